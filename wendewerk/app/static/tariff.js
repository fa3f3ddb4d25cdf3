// One case of the tariff study, from five controls.

import { $, ask, html, latest, table } from "./dom.js";

const compute = latest(async (superseded) => {
  const inputs = [...document.querySelectorAll("#controls [data-key]")];
  const values = Object.fromEntries(inputs.map((input) => [input.dataset.key, input.value]));
  const answer = await ask("tariff", { data: $("tariff-data").value, values });
  if (superseded()) return;
  $("tariff-state").textContent = "";
  $("case").classList.remove("stale");
  if (answer.error) $("case").replaceChildren(html("p", { class: "error" }, answer.error));
  else $("case").replaceChildren(table(answer.table), ...answer.pictures.map(({ title, png }) => html("img", { alt: title, src: `data:image/png;base64,${png}` })));
});

function update() {
  $("tariff-state").textContent = "Working…";
  $("case").classList.add("stale");
  compute();
}

function control({ key, help, unit, values, value }) {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const step = key === "window" ? 1 : 10 ** Math.floor(Math.log10((high - low) / 15));
  const input = html("input", { id: `tariff-${key}`, "data-key": key, value, change: () => ((range.value = input.value), update()) });
  const range = html("input", {
    type: "range", min: key === "window" ? 2 : low, max: high + (high - low) / 2, step, value, "aria-label": `${key} slider`, tabindex: -1,
    input: () => ((input.value = range.value), update()),
  });
  const head = html("div", { class: "head" }, html("label", { for: input.id }, key), html("span", { class: "note" }, unit === "1" ? "" : unit));
  return html("div", { class: "field" }, head, input, range, html("p", { class: "note" }, `The ${help}.`));
}

export function showTariff({ tariff, data }) {
  const fresh = !$("tariff-data");
  if (fresh) {
    const source = html("div", { class: "field" }, html("label", { for: "tariff-data" }, "Data"), html("select", { id: "tariff-data", change: update }));
    $("controls").append(source, ...tariff.map(control));
  }
  const chosen = $("tariff-data").value;
  $("tariff-data").replaceChildren(...data.filter((name) => name !== "synthetic:sunny").map((name) => html("option", { selected: name === chosen }, name)));
  if (fresh) update();
}
