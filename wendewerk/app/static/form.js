// The form of a component or of the settings, from the fields that the server describes.

import { button, html } from "./dom.js";

const QUANTITY = /^(-?\d[\d_]*\.?\d*)\s*([^\d{[(,.\s].*)?$/;

// A slider for a plain quantity. It runs from 0 to twice the value that was last typed, in the unit as typed.
function slider(field, input, changed) {
  const range = html("input", { type: "range", "aria-label": `${field.key} slider`, tabindex: -1 });
  let unit = "";
  range.fit = () => {
    const parts = field.number && QUANTITY.exec(input.value.trim());
    const number = parts ? Number(parts[1].replaceAll("_", "")) : 0;
    range.hidden = !(number > 0) || /^e[-+]?\d/i.test(parts[2] ?? "");
    if (range.hidden) return;
    unit = parts[2] ?? "";
    const most = field.share ? (unit.startsWith("%") ? 100 : 1) : 2 * number;
    const step = Math.max(10 ** Math.floor(Math.log10(most / 50)), field.key === "time.steps" ? 1 : 0);
    Object.assign(range, { min: 0, max: most, step, value: number });
  };
  range.addEventListener("input", () => {
    input.value = `${range.value} ${unit}`.trim();
    changed();
  });
  range.fit();
  return range;
}

function control(field, id, columns) {
  const fallback = field.required ? "required" : field.default && `default: ${field.default}`;
  if (field.choices) {
    const options = field.choices.map((choice) => html("option", { value: choice, selected: choice === field.value }, choice));
    return [html("select", { id }, html("option", { value: "" }, fallback && `(${fallback})`), options)];
  }
  const offers = field.series ? columns.map((column) => `{column: ${column}}`) : field.size ? ["{min: 0}"] : [];
  const input = html("input", { id, value: field.value, placeholder: fallback, list: `${id}-offers`, spellcheck: "false", autocomplete: "off" });
  return [input, html("datalist", { id: `${id}-offers` }, offers.map((value) => html("option", { value })))];
}

function row(field, columns, changed) {
  const id = `field-${field.key}`;
  const [input, offers] = control(field, id, columns);
  const range = slider(field, input, changed);
  const fault = html("p", { class: "fault", id: `${id}-fault`, hidden: true });
  const settle = () => (range.fit(), changed());
  const reset = button("Reset", () => ((input.value = field.value), settle()), {
    class: "small", "aria-label": `Reset ${field.key}`, title: "Back to the value it had when this form was opened",
  });
  const clear = !field.required && button("Default", () => ((input.value = ""), settle()), { class: "small", "aria-label": `Default ${field.key}` });
  input.addEventListener("change", settle);
  input.setAttribute("aria-describedby", fault.id);
  const element = html("div", { class: "field" },
    html("div", { class: "head" }, html("label", { for: id }, field.key), html("span", { class: "note" }, field.unit), reset, clear),
    input, offers, range, fault, html("p", { class: "note" }, field.help));
  const refresh = () => {
    reset.hidden = input.value === field.value;
    if (clear) clear.hidden = !input.value;
  };
  refresh();
  return { field, input, fault, element, refresh };
}

export function makeForm(description, columns, changed, foldUnused = true) {
  const rows = description.fields.map((field) => row(field, columns, () => (rows.forEach((r) => r.refresh()), changed())));
  const unused = description.fields.every((field) => !field.value);
  const first = ({ field }) => !foldUnused || field.value || field.required || field.size || (unused && /^(bus|input|output|power|energy)$/.test(field.key));
  const others = rows.filter((r) => !first(r));
  const more = html("details", {}, html("summary", {}, `${others.length} more parameters`), others.map((r) => r.element));
  const general = html("p", { class: "error", hidden: true });
  return {
    element: html("div", {}, general, rows.filter(first).map((r) => r.element), others.length > 0 && more),
    texts: () => Object.fromEntries(rows.map((r) => [r.field.key, r.input.value])),
    // Puts each line beside the field whose key starts it, after one of `prefixes`. Others go on top, if `all`.
    blame(text, prefixes, all) {
      const left = new Set(text ? text.split("\n") : []);
      for (const r of rows) {
        const starts = prefixes.map((prefix) => prefix + r.field.key);
        const own = [...left].flatMap((line) => {
          const start = starts.find((key) => line.startsWith(`${key}:`) || line.startsWith(`${key}.`));
          return start && left.delete(line) ? [line.slice(start.length + 1).trim()] : [];
        });
        r.fault.textContent = own.join("\n");
        r.fault.hidden = !own.length;
        r.input.setAttribute("aria-invalid", String(own.length > 0));
        if (own.length && others.includes(r)) more.open = true;
      }
      general.textContent = [...left].join("\n");
      general.hidden = !(all && left.size);
    },
  };
}
