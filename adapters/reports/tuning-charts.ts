import type { TuningOutcome } from "../../plants/studies/tuning/find-best.ts";
import type { AxisPlots, Curve, MovePlots } from "../../plants/studies/tuning/recorder.ts";
import type { TrialRunner } from "../../plants/studies/tuning/trial-runner.ts";
import type { Verdict } from "../../plants/studies/tuning/verdict.ts";
import type { Chart, Series } from "./chart.ts";

/** The end of a move is shown within so many of its windows, or more if it overshoots further. */
const WINDOWS_SHOWN = 5;

function pair(before: Curve | undefined, after: Curve | undefined): Series[] {
  return [
    ...(before ? [{ ...before, label: "before", colour: "faint" } as const] : []),
    ...(after ? [{ ...after, label: "after", colour: "live" } as const] : []),
  ];
}

export function cycleChart(before: AxisPlots | undefined, after: AxisPlots): Chart {
  return {
    title: `${after.drive}: position of the load, ${after.unit}`,
    across: "s",
    series: pair(before?.position, after.position),
  };
}

/** One move with the new settings, over the same with the old. Each counts its own direction as forward. */
export function moveCharts(before: AxisPlots | undefined, { moves, unit, window }: AxisPlots, at: number): Chart[] {
  const [old, fresh] = [before?.moves[at], moves[at]];
  const both = (curve: Exclude<keyof MovePlots, "move">): Series[] => pair(old?.[curve], fresh?.[curve]);
  const across = "ms from the first pulse";
  const reach = Math.max(WINDOWS_SHOWN * window, ...[old, fresh].map((each) => 1.2 * (each?.move.overshoot ?? 0)));
  return [
    { title: `Speed, ${unit}/s`, across, series: both("speed") },
    {
      title: `Past the target, ${unit}`,
      across: "ms from the last pulse",
      series: both("settling"),
      band: window,
      within: [-reach, reach],
    },
    { title: "Torque, %", across, series: both("torque") },
    { title: `Following error, ${unit}`, across, series: both("following") },
  ];
}

export function tradeOffChart({ criteria, units }: TrialRunner, { tried, best, baseline }: TuningOutcome): Chart {
  const dots = (label: string, colour: Series["colour"], size: number, verdicts: Verdict[]): Series => {
    const measured = verdicts.filter(({ score, accuracy }) => score !== null && accuracy !== null);
    return {
      label,
      colour,
      dots: size,
      x: measured.map(({ score }) => score ?? 0),
      y: measured.map(({ accuracy }) => accuracy ?? 0),
    };
  };
  const named = (text: string | undefined, unit: string): string => [text, unit].filter(Boolean).join(", ");
  return {
    title: named(criteria.accuracy?.text, units.accuracy),
    across: named(criteria.minimise.text, units.score),
    series: [
      dots(
        "breaks a limit",
        "accent",
        2,
        tried.filter(({ feasible }) => !feasible),
      ),
      dots(
        "meets all limits",
        "good",
        2,
        tried.filter(({ feasible }) => feasible),
      ),
      dots("before", "faint", 5, [baseline]),
      dots("after", "live", 5, [best]),
    ],
  };
}
