// The screens, and opening a scenario.

import { $, ask, html, note, say, upload } from "./dom.js";
import { editor } from "./editor.js";
import { listRuns, watch } from "./runs.js";
import { showTariff } from "./tariff.js";

const tabs = [...document.querySelectorAll("[data-screen]")];

async function go(screen) {
  say("");
  if (screen === "open" || screen === "tariff") await editor.reloadCatalogue();
  if (screen === "open" && editor.catalogue) listScenarios(editor.catalogue);
  if (screen === "tariff" && editor.catalogue) showTariff(editor.catalogue);
  if (screen === "runs") await listRuns();
  for (const tab of tabs) {
    $(tab.dataset.screen).hidden = tab.dataset.screen !== screen;
    tab.setAttribute("aria-current", String(tab.dataset.screen === screen));
  }
}

async function resume(key) {
  const { error } = await editor.open(key);
  if (error) return error;
  history.replaceState(null, "", `#${key}`);
  tabs[1].disabled = false;
  await go("edit");
  return "";
}

async function open(name, bundled) {
  if (editor.unsaved && !confirm(`${editor.view.name} has changes that are not saved. Leave them?`)) return;
  const { error, key } = await ask("open", { name, bundled });
  say(error ?? (await resume(key)));
}

function listScenarios({ folder, saved, bundled }) {
  const card = (name, text, isBundled) => html("button", { click: () => open(name, isBundled), "aria-label": name },
    html("strong", {}, name), text && html("span", { class: "note" }, text));
  $("folder").textContent = folder;
  $("saved").replaceChildren(...(saved.length ? saved.map((name) => card(name, "", false)) : [note("There are none yet.")]));
  $("bundled").replaceChildren(...bundled.map(([name, text]) => card(name, text, true)));
}

for (const tab of tabs) tab.addEventListener("click", () => go(tab.dataset.screen));
for (const run of document.querySelectorAll("[data-mode]")) {
  run.addEventListener("click", async () => {
    await editor.settled;
    if (editor.refused || editor.view.problem) return;
    const { error } = await editor.ask("run", { mode: run.dataset.mode });
    say(error ?? "");
    if (!error) watch(() => go("runs"), true);
  });
}
$("upload-scenario").addEventListener("change", async ({ target }) => {
  const { error, path } = await upload(target.files[0], true, editor.catalogue.max_upload);
  target.value = "";
  if (error) say(error);
  else open(path, false);
});

await go("open");
if (location.hash) say(await resume(encodeURIComponent(location.hash.slice(1))));
watch(() => go("runs"), false);
