// The run under way, the earlier ones, and their reports.

import { $, ask, button, html, note, say, table } from "./dom.js";

const MODES = { rules: "Rules", lp: "Optimum", compare: "Both" };
const ticked = () => [...document.querySelectorAll("#run-list :checked")].map((box) => Number(box.value)).sort((a, b) => a - b);

function showReports(...numbers) {
  $("differences").replaceChildren();
  $("reports").replaceChildren(...numbers.map((number) => html("iframe", { src: `/_/runs/${number}/report.html`, title: `Report of run ${number}` })));
}

export async function listRuns() {
  const { error, runs } = await ask("runs");
  if (error) return say(error);
  const rows = runs.map((run) => [
    html("input", { type: "checkbox", value: run.number, "aria-label": `Tick run ${run.number}`, change: () => ($("pair").disabled = ticked().length !== 2) }),
    button(`Show run ${run.number}`, () => showReports(run.number), { class: "small" }),
    run.name + (run.synthetic ? " (synthetic data)" : ""), MODES[run.mode], run.ended, run.costs.join(", "),
    html("span", {}, run.files.map((file) => html("a", { href: `/_/runs/${run.number}/${encodeURIComponent(file)}?download`, download: true }, file))),
  ]);
  const header = ["", "", "Scenario", "Mode", "Ended", "Total cost", "Download"];
  $("pair").disabled = true;
  return $("run-list").replaceChildren(rows.length ? table({ header, rows, text_columns: 7, notes: [] }) : note("There are none yet. Open a scenario and run it."));
}

// Shows the progress until the run ends, and then calls `done`. It also picks up a run from before a reload.
export async function watch(done, justStarted) {
  let status = await ask("status");
  for (; status.state === "running"; status = await ask("status")) {
    $("progress").hidden = false;
    $("stage").textContent = `${status.message} (${Math.floor(status.seconds)} s)`;
    await new Promise((resolve) => setTimeout(resolve, 250));
  }
  const seen = !$("progress").hidden;
  $("progress").hidden = true;
  if (!seen && !justStarted) return;
  if (status.state !== "done") return say(status.error ?? status.message);
  await done();
  showReports(status.number);
}

$("cancel").addEventListener("click", () => ask("cancel", {}));
$("pair").addEventListener("click", async () => {
  const [first, second] = ticked();
  const { error, tables } = await ask("side-by-side", { first, second });
  if (error) return say(error);
  showReports(first, second);
  return $("differences").append(...tables.map(table));
});
