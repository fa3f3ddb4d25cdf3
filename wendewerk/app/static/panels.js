// What the side panel shows apart from the form of a component. Each takes the editor and gives elements.

import { button, html, note, replacing, upload } from "./dom.js";
import { makeForm } from "./form.js";

const heading = (text) => html("h3", { tabindex: -1 }, text);
const labelled = (text, input) => html("div", { class: "field" }, html("label", { for: input.id }, text), input);

function faultLine() {
  const line = html("p", { class: "error", hidden: true });
  line.show = (answer) => {
    Object.assign(line, { textContent: answer.error ?? "", hidden: !answer.error });
    return !answer.error;
  };
  return line;
}

export function welcome({ view }) {
  return [heading("This scenario"), html("p", {}, view.description), note("Click a component in the diagram to edit it.")];
}

export function add(editor) {
  const groups = Map.groupBy(editor.catalogue.types, ([, category]) => category);
  const kind = html("select", { id: "new-type" }, html("option", { value: "" }, "(choose)"),
    [...groups].map(([label, types]) => html("optgroup", { label }, types.map(([name]) => html("option", {}, name)))));
  const [name, place] = [html("input", { id: "new-name" }), html("div")];
  let offered = "";
  kind.addEventListener("change", async () => {
    if (!kind.value) return place.replaceChildren();
    if (name.value === offered) {
      const stem = (editor.view.region ? `${editor.view.region}.` : "") + kind.value;
      offered = stem;
      for (let count = 2; editor.view.sketch.boxes.some((box) => box.name === offered); count++) offered = `${stem}_${count}`;
      name.value = offered;
    }
    const description = await editor.ask("form", { type: kind.value });
    if (description.error) return place.replaceChildren(note(description.error));
    const form = makeForm(description, editor.view.columns, () => {});
    const submit = button("Add component", async () => {
      const added = name.value.trim();
      const answer = await editor.change("add", { name: added, type: description.type, fields: form.texts() });
      if (answer.error) form.blame(answer.error, ["", `components.${added}.`], true);
      else editor.choose(added);
    }, { class: "primary" });
    return place.replaceChildren(note(description.summary), submit, form.element);
  });
  return [heading("Add a component"), labelled("Type", kind), labelled("Name", name), place];
}

export function buses(editor) {
  const [fault, name] = [faultLine(), html("input", { id: "bus-name" })];
  const carrier = html("select", { id: "bus-carrier" }, editor.catalogue.carriers.map((word) => html("option", {}, word)));
  const send = async (body) => fault.show(await editor.change("bus", body)) && editor.show("buses");
  return [
    heading("Buses"), fault,
    ...editor.view.buses.map((bus) => html("div", { class: "row" }, html("span", {}, `${bus.name} (${bus.carrier})`),
      button("Remove", () => send({ name: bus.name }), { class: "small", "aria-label": `Remove ${bus.name}` }))),
    labelled("Name", name), labelled("Carrier", carrier),
    button("Add bus", () => send({ name: name.value.trim(), carrier: carrier.value })),
  ];
}

export function priority(editor) {
  const fault = faultLine();
  function mover(names, at, by, word) {
    const swapped = names.map((name, k) => (k === at ? names[at + by] : k === at + by ? names[at] : name));
    const move = async () => fault.show(await editor.change("order", { names: swapped })) && editor.show("priority");
    return button(by < 0 ? "↑" : "↓", move, { disabled: !names[at + by], "aria-label": `${names[at]} ${word}` });
  }
  const lists = editor.view.priorities.flatMap(({ title, names }) => [html("h4", {}, title),
    ...names.map((name, at) => html("div", { class: "row" }, html("span", {}, `${at + 1}. ${name}`), mover(names, at, -1, "earlier"), mover(names, at, 1, "later")))]);
  const about = lists.length ? "The rules use the first one first. The optimum goes by cost." : "Nothing here goes by priority.";
  return [heading("Priority"), note(about), fault, ...lists];
}

export function data(editor) {
  const [fault, state, { catalogue, view }] = [faultLine(), note(""), editor];
  const known = [...new Set([...catalogue.data, ...view.data])];
  const boxes = known.map((value) => html("input", { type: "checkbox", value, checked: view.data.includes(value) }));
  const download = html("input", { id: "download", placeholder: "smard:2024" });
  async function use(sources) {
    state.textContent = "Reading the data…";
    const taken = fault.show(await editor.change("data", { sources }));
    state.textContent = "";
    await editor.reloadCatalogue();
    if (taken) editor.show("data");
  }
  const files = html("input", { type: "file", multiple: true, id: "upload-data", accept: ".csv,.txt,.xlsx,.zip,.json" });
  files.addEventListener("change", async () => {
    const paths = [];
    for (const file of files.files) {
      const answer = await upload(file, false, catalogue.max_upload);
      if (!fault.show(answer)) return;
      paths.push(answer.path);
    }
    await use(paths);
  });
  const ticked = () => [...boxes.filter((box) => box.checked).map((box) => box.value), download.value.trim()].filter(Boolean);
  return [
    heading("Data"), note("Series with {column: …} come from here. Synthetic data fills in only the columns that the real data lacks."),
    ...boxes.map((box) => html("label", { class: "choice" }, box, box.value)),
    labelled("A download", download), button("Use this data", () => use(ticked()), { class: "primary" }),
    html("label", { class: "upload" }, "Or upload files, and use those", files), state, fault,
    html("details", {}, html("summary", {}, `${view.columns.length} columns in use`), note(view.columns.join(", "))),
  ];
}

export function save(editor) {
  const [fault, done] = [faultLine(), html("p")];
  const name = html("input", { id: "file-name", value: editor.view.name });
  const saver = (text, ending) => button(text, async () => {
    const file = name.value.trim().replace(/\.(ya?ml|xlsx)$/i, "") + ending;
    done.replaceChildren();
    const answer = editor.refused ? { error: editor.refused } : await replacing((replace) => editor.ask("save", { name: file, replace }));
    if (!fault.show(answer)) return;
    editor.unsaved = false;
    done.append("Saved. ", html("a", { href: `/_/saved/${encodeURIComponent(answer.path)}`, download: true }, `Download ${answer.path}`));
  }, { class: "primary" });
  return [
    heading("Save"), note("It goes into the working folder, where wendewerk run reads it. Data files are referred to, not copied."),
    labelled("File name", name), html("div", { class: "buttons" }, saver("Save as YAML", ".yaml"), saver("Save as workbook", ".xlsx")), fault, done,
  ];
}

export { heading };
