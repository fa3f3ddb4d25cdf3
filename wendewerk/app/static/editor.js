// The screen of a scenario: its diagram, the side panel, and the key figures that follow each change.

import { $, ask, button, html, latest, note, say } from "./dom.js";
import { makeForm } from "./form.js";
import * as panels from "./panels.js";
import { drawSketch } from "./sketch.js";

export const editor = {
  key: null, view: null, catalogue: null, chosen: null, unsaved: false,
  // Why what the form shows is not in the scenario, if it is not.
  refused: "",
  // Resolves once all that was typed has reached the server.
  settled: Promise.resolve(),

  ask(action, body = {}) {
    return ask(`drafts/${this.key}/${action}`, body);
  },

  async reloadCatalogue() {
    const answer = await ask("catalogue");
    if (answer.error) say(answer.error);
    else this.catalogue = answer;
  },

  async open(key) {
    Object.assign(this, { key, view: null, chosen: null, refused: "", unsaved: false });
    $("figures").replaceChildren();
    const answer = await this.change("view");
    if (!answer.error) this.show("welcome");
    return answer;
  },

  async change(action, body = {}) {
    const answer = await this.ask(action, { region: this.view?.region, ...body });
    if (!answer.error) {
      Object.assign(this, { view: answer, refused: "", unsaved: this.unsaved || action !== "view" });
      if (!("region" in body)) follow();
    }
    draw();
    return answer;
  },

  async show(name) {
    await this.settled;
    if (name === "settings") return this.choose(null);
    if (name === "data") await this.reloadCatalogue();
    return place(null, name, panels[name](this));
  },

  // Opens the form of a component, or with null that of the settings.
  async choose(name) {
    await this.settled;
    const description = await this.ask("form", { name });
    if (description.error) return say(description.error);
    const send = latest(async (superseded) => {
      const answer = await this.change("edit", { name, fields: form.texts() });
      if (superseded()) return;
      this.refused = answer.error ? "A value in the form is not valid, so the scenario does not have it. Correct or reset it." : "";
      if (answer.error) form.blame(answer.error, ["", `components.${name}.`], true);
      else form.blame(answer.problem, [name === null ? "" : `${name}.`], false);
      draw();
    });
    const form = makeForm(description, this.view.columns, () => (this.settled = send()), name !== null);
    const remove = name !== null && button("Remove", async () => {
      const answer = await this.change("remove", { name });
      if (answer.error) form.blame(`It cannot be removed. ${answer.error}`, [], true);
      else this.show("welcome");
    }, { class: "small", "aria-label": "Remove component" });
    form.blame(this.view.problem, [name === null ? "" : `${name}.`], false);
    return place(name, name === null && "settings", [
      html("div", { class: "row" }, html("span", {}, panels.heading(name ?? "Settings")), remove),
      note(`${description.type && `${description.type}: `}${description.summary}`),
      description.more && html("details", {}, html("summary", {}, "Equations"), html("pre", {}, description.more)),
      form.element,
    ]);
  },
};

function place(chosen, panel, elements) {
  Object.assign(editor, { chosen, refused: "" });
  say("");
  $("panel").replaceChildren(...elements.filter(Boolean));
  $("panel").scrollTop = 0;
  for (const tab of document.querySelectorAll("[data-panel]")) tab.setAttribute("aria-current", String(tab.dataset.panel === panel));
  draw();
  if (panel !== "welcome") $("panel").querySelector("h3").focus();
}

function draw() {
  const { view, refused } = editor;
  if (!view) return;
  const blocked = refused || (view.problem && `This scenario cannot run yet. ${view.problem}`);
  $("name").textContent = view.name;
  const sources = view.data.length > 2 ? `${view.data.length} sources of data` : view.data.join(", ");
  $("span").textContent = [view.span, view.synthetic ? "synthetic data" : sources].filter(Boolean).join(", ");
  Object.assign($("problem"), { textContent: blocked, hidden: !blocked });
  $("undo").disabled = !view.undo;
  $("figures").hidden = Boolean(blocked);
  for (const run of document.querySelectorAll("[data-mode]")) {
    const noRules = run.dataset.mode !== "lp" && view.refusals.length > 0;
    Object.assign(run, { disabled: Boolean(blocked) || noRules, title: noRules ? view.refusals.join("\n") : "" });
  }
  $("regions").replaceChildren(...view.regions.map((region) =>
    button(region || "(shared)", () => editor.change("view", { region }), { "aria-current": String(region === view.region) })));
  $("sketch").replaceChildren(drawSketch(view.sketch, editor.chosen, view.problem, (name) => editor.choose(name)));
}

// Whether the rules have answered yet.
let warm = false;

const compute = latest(async (superseded) => {
  const { key, view } = editor;
  const show = (state, ...elements) => {
    $("live-state").textContent = state;
    $("figures").replaceChildren(...elements);
  };
  if (view.problem || !$("follow").checked) return show("");
  if (view.refusals.length) return show("", note(`This scenario runs only as an LP. ${view.refusals[0]}`));
  const answer = await editor.ask("preview");
  warm = true;
  if (key !== editor.key) return undefined;
  $("figures").classList.toggle("stale", superseded());
  const state = superseded() ? "Updating…" : "";
  if (answer.error) return show(state, html("p", { class: "error" }, answer.error));
  const tiles = answer.rows.filter(([label]) => !label.startsWith(" ")).map(([label, unit, value]) =>
    html("div", {}, html("span", { class: "note" }, label), html("strong", { "data-figure": label }, `${value} ${unit}`)));
  return show(state, html("div", { class: "tiles" }, tiles), ...answer.notes.map(note));
});

function follow() {
  $("live-state").textContent = warm ? "Updating…" : "Starting… The first time in a folder, this can take half a minute.";
  $("figures").classList.add("stale");
  compute().then(() => $("figures").classList.remove("stale"));
}

$("follow").addEventListener("change", follow);
$("undo").addEventListener("click", async () => {
  await editor.settled;
  const { error, sketch } = await editor.change("undo");
  if (error) say(error);
  else if (sketch.boxes.some((box) => box.name === editor.chosen)) editor.choose(editor.chosen);
  else editor.show(document.querySelector("[data-panel][aria-current=true]")?.dataset.panel ?? "welcome");
});
for (const tab of document.querySelectorAll("[data-panel]")) tab.addEventListener("click", () => editor.show(tab.dataset.panel));
