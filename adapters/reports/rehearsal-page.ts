import { toSeconds } from "../../engine/simulation/time.ts";
import { countOf } from "../../engine/simulation/wording.ts";
import type { Cell } from "../../plants/studies/rehearsal/findings.ts";
import { html, type Markup, page, remarks, section, table, verdict, warnings } from "./html.ts";
import {
  CELL_WORDS,
  causeOf,
  cycleWarnings,
  DISCLAIMER,
  missedTable,
  notesOf,
  type Rehearsed,
  rulesTable,
  stopsTable,
  summaryOf,
} from "./rehearsal.ts";

const MOST_ROWS = 2000;
/** So that the matrix reads without its colours too. */
const MARKS: Record<Cell, string> = { safe: "✓", detected: "D", undetected: "u", inherited: "x", dangerous: "X" };
const GRAVITY: Cell[] = ["dangerous", "inherited", "undetected", "detected", "safe"];

function matrix({ campaign, outcome }: Rehearsed, pairs: boolean): Markup | undefined {
  const summaries = new Map(campaign.faults.singles.map(({ name, summary }) => [name, summary]));
  const rank = ({ faults, cells }: (typeof outcome.matrix)[number]): number =>
    faults.length === 0 ? -1 : GRAVITY.findIndex((cell) => cells.includes(cell));
  const rows = outcome.matrix.filter(({ faults }) => faults.length > 1 === pairs).sort((a, b) => rank(a) - rank(b));
  if (rows.length === 0) return undefined;
  const line = ({ faults, cells }: (typeof rows)[number]): Markup =>
    html`<tr><th>${faults.join(" + ") || "no fault"}</th>${cells.map((cell) => html`<td class="${cell}" title="${CELL_WORDS[cell]}">${MARKS[cell]}</td>`)}<th class="faint">${summaries.get(faults.join())}</th></tr>`;
  return html`<div class="wide"><table class="matrix"><thead><tr><th>Fault</th>${campaign.cycle.phases.map(({ name }, at) => html`<th title="${name}">${at + 1}</th>`)}<th></th></tr></thead>
<tbody>${rows.slice(0, MOST_ROWS).map(line)}</tbody></table></div>${rows.length > MOST_ROWS && html`<p>These are the worst ${MOST_ROWS} of ${rows.length}. The JSON has them all.</p>`}`;
}

function violations({ campaign, outcome, replays }: Rehearsed): Markup | undefined {
  const items = outcome.violations.map((violation, at) => {
    const { file, text } = replays[at];
    const phases = violation.phases.map((phase) => phase + 1).join(", ");
    return html`<li><p><b>${causeOf(campaign, violation)}</b></p><p>${violation.replay.failure.message}</p>
<details><summary class="faint">${countOf(violation.runs, "run")}${phases && `, in phase ${phases}`}. Replay${file && `: ${file}`}</summary><pre>${text}</pre></details></li>`;
  });
  return items.length > 0 ? html`<ol>${items}</ol>` : undefined;
}

export function rehearsalPage(rehearsed: Rehearsed): string {
  const { campaign, outcome } = rehearsed;
  const { rehearsal, cycle, faults } = campaign;
  const phases = cycle.phases.map(({ name, start, end }, at) => [
    at + 1,
    name,
    ...[start, end].map((time) => `${toSeconds(time).toFixed(3)} s`),
  ]);
  const legend = html`<table class="matrix"><tr>${(["detected", "undetected", "dangerous", "inherited"] as const).map(
    (cell) =>
      html`<td class="${cell}">${MARKS[cell]}</td><td>${CELL_WORDS[cell]}${cell === "inherited" && ", but the same rule is already broken with fewer faults"}</td>`,
  )}</tr></table><p class="faint">${rehearsal.detected ? `Detected: ${rehearsal.detected.text}, at the end of a run.` : "The file has no detected condition, so no fault counts as detected."}</p>`;
  const singles = matrix(rehearsed, false);
  const details = [
    section("Rules", table(rulesTable(rehearsed))),
    section("Stop times and distances", table(stopsTable(rehearsed))),
    section(
      "Faults that were not tried",
      faults.excluded.length > 0
        ? table([["Fault", "Reason given"], ...faults.excluded.map(({ name, reason }) => [name, reason])])
        : undefined,
    ),
    section("Phases", table([["Phase", "What is on", "From", "To"], ...phases])),
    section("Each fault in each phase", singles && html`${legend}${singles}`),
    section("Pairs of faults", matrix(rehearsed, true)),
    section("Not reached by any run", table(missedTable(rehearsed))),
  ];
  return page(`Rehearsal: ${rehearsal.name}`, [
    html`<p><b>${DISCLAIMER}</b></p>`,
    verdict(outcome.passed, summaryOf(rehearsed)),
    remarks(notesOf(rehearsed)),
    section("Warnings in the cycle without a fault", warnings(cycleWarnings(rehearsed))),
    section("Violations", violations(rehearsed)),
    !outcome.failure && details,
  ]);
}
