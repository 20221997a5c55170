import type { TuningOutcome } from "../../plants/studies/tuning/find-best.ts";
import type { AxisPlots } from "../../plants/studies/tuning/recorder.ts";
import type { TrialRunner } from "../../plants/studies/tuning/trial-runner.ts";
import { drawChart } from "./chart.ts";
import { html, type Markup, page, remarks, section, table, verdict, warnings } from "./html.ts";
import { moveTable } from "./moves.ts";
import { brief } from "./numbers.ts";
import {
  homingIncident,
  homingTable,
  limitsTable,
  notesOf,
  settingsTable,
  summaryOf,
  TITLES,
  tradeOffTable,
} from "./tuning.ts";
import { cycleChart, moveCharts, tradeOffChart } from "./tuning-charts.ts";

const PAGE_WIDTH = 1100;

function axisPlots(before: AxisPlots | undefined, after: AxisPlots): Markup {
  const moves = after.moves.map(
    (
      { move },
      at,
    ) => html`<details${at === 0 && html` open`}><summary>${after.drive}, move ${move.number}: ${brief(move.distance)} ${move.unit}</summary>
<div class="charts">${moveCharts(before, after, at).map((chart) => drawChart(chart))}</div></details>`,
  );
  return html`${drawChart({ ...cycleChart(before, after), width: PAGE_WIDTH })}${moves}`;
}

export function tuningPage(runner: TrialRunner, outcome: TuningOutcome): string {
  const { baseline, best, notes } = outcome;
  const tradeOff = table(tradeOffTable(runner, outcome));
  const plots = best.plots.map((after, at) => axisPlots(baseline.plots[at], after));
  return page(`Tuning: ${runner.tuning.name}`, [
    html`These figures come from the model, and are only as good as its data. On the real machine, approach them in small steps.`,
    verdict(best.feasible && !homingIncident(outcome), summaryOf(runner, outcome)),
    remarks(notesOf(runner, outcome)),
    section(
      best.feasible ? "What to enter" : "The nearest settings, which break a limit",
      table(settingsTable(runner, best)),
    ),
    section("Limits", table(limitsTable(baseline, best))),
    section("Warnings with these settings", warnings([...notes, ...best.diagnostics])),
    section("Before and after", plots.length > 0 ? html`${plots}` : undefined),
    section(
      TITLES.tradeOff,
      tradeOff && html`${drawChart({ ...tradeOffChart(runner, outcome), width: PAGE_WIDTH })}${tradeOff}`,
    ),
    section(TITLES.homing, table(homingTable(runner, outcome))),
    section("Moves after", table(moveTable(best.moves))),
    section("Moves before", table(moveTable(baseline.moves))),
    section("Warnings before", warnings([...(baseline.failure ? [baseline.failure] : []), ...baseline.diagnostics])),
  ]);
}
