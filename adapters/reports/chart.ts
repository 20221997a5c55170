import { extent, nice, ticks } from "d3-array";
import type { Curve } from "../../plants/studies/tuning/recorder.ts";
import { html, type Markup } from "./html.ts";

const HEIGHT = 210;
const EDGE = { left: 54, right: 16, top: 26, bottom: 34 };

export interface Series extends Curve {
  label: string;
  colour: keyof Palette;
  /** The radius of its dots. Without one it is a line. */
  dots?: number;
}

export interface Chart {
  title: string;
  across: string;
  series: Series[];
  /** A band of this half height about 0. */
  band?: number;
  /** What it shows of y, if not all. */
  within?: [number, number];
  width?: number;
}

export type Palette = Record<"ink" | "faint" | "line" | "live" | "good" | "accent", string>;

export const PAPER: Palette = {
  ink: "#1b222b",
  faint: "#8793a1",
  line: "#e1e5ea",
  live: "#1668d9",
  good: "#1a9147",
  accent: "#f08a1c",
};

function rangeOf(values: number[]): [number, number] {
  const [least = 0, most = 1] = extent(values);
  const room = most - least > 1e-9 * Math.abs(most) ? 0 : Math.abs(most) / 10 || 1;
  return nice(least - room, most + room, 5) as [number, number];
}

/** A whole SVG picture, for a page or on its own. */
export function drawChart(
  { title, across, series, band, within, width = 540 }: Chart,
  colours: Palette = PAPER,
): Markup {
  const [xRange, yRange] = [rangeOf(series.flatMap(({ x }) => x)), within ?? rangeOf(series.flatMap(({ y }) => y))];
  const [wide, high] = [width - EDGE.left - EDGE.right, HEIGHT - EDGE.top - EDGE.bottom];
  const along = (value: number, [from, to]: [number, number], length: number): number =>
    (length * (value - from)) / (to - from);
  const xOf = (value: number): string => along(value, xRange, wide).toFixed(1);
  const yOf = (value: number): string => (high - along(value, yRange, high)).toFixed(1);
  const label = (value: number): number => Number(value.toPrecision(6));
  const draw = ({ x, y, colour, dots }: Series): Markup =>
    dots
      ? html`<path d="${x.map((each, at) => `M${xOf(each)} ${yOf(y[at])}h0`)}" stroke="${colours[colour]}" stroke-width="${2 * dots}" stroke-linecap="round"/>`
      : html`<polyline points="${x.map((each, at) => `${xOf(each)},${yOf(y[at])} `)}" fill="none" stroke="${colours[colour]}" stroke-width="1.7" stroke-linejoin="round"/>`;
  return html`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${HEIGHT}" role="img" aria-label="${title}" font-family="system-ui, sans-serif" font-size="11" fill="${colours.ink}">
<text y="14" font-size="13" font-weight="600">${title}</text>
<text x="${width - EDGE.right}" y="14" text-anchor="end">${series.map((each) => html`<tspan fill="${colours[each.colour]}" dx="10">● ${each.label}</tspan>`)}</text>
<g transform="translate(${EDGE.left} ${EDGE.top})">
${ticks(...yRange, 5).map((value) => html`<path d="M0 ${yOf(value)}h${wide}" stroke="${colours.line}"/><text x="-6" y="${yOf(value)}" dy="4" text-anchor="end">${label(value)}</text>`)}
${ticks(...xRange, 6).map((value) => html`<path d="M${xOf(value)} 0v${high}" stroke="${colours.line}"/><text x="${xOf(value)}" y="${high + 14}" text-anchor="middle">${label(value)}</text>`)}
<text x="${wide / 2}" y="${high + 29}" text-anchor="middle">${across}</text>
${band !== undefined && html`<path d="M0 ${yOf(band)}h${wide}V${yOf(-band)}H0z" fill="${colours.good}" opacity="0.18"/>`}
<svg width="${wide}" height="${high}" overflow="${within ? "hidden" : "visible"}">${series.map(draw)}</svg>
</g></svg>`;
}
