import { Finishes } from "../../physics/geometry/finishes.ts";
import { box, cylinder } from "../../physics/geometry/solid.ts";
import { EncoderScale, Quadrature } from "../../physics/mechanisms/encoder-scale.ts";
import { clamp } from "../../physics/mechanisms/steps.ts";
import { Travel } from "../../physics/mechanisms/travel.ts";
import { DARK_GREY } from "../common/fittings.ts";
import { defineComponent } from "../definition/component.ts";
import { quantity } from "../definition/parameters.ts";

const MOST_CLICKS = 10_000;
const CLICKS_A_TURN = 100;
/** In clicks: a detent is in the middle of the quarter in which both phases are off. */
const DETENT = 1 / 8;
const AT_REST_CLICKS = 1e-9;

export const handwheel = defineComponent({
  type: "handwheel",
  summary:
    "A manual pulse generator. Each click is one cycle of its two phases, for a drive with `pulseInput: a-b` or an A/B counter.",
  omits: "The uneven speed of a hand, and switches for the axis and the step size.",
  place: "panel",
  parameters: { rate: quantity("Clicks a second while it is turned", "Hz", [0.1, 5000], CLICKS_A_TURN) },
  outputs: { a: "Phase A, which leads going up", b: "Phase B" },
  dials: {
    clicks: {
      summary: "Where the hand turns it to, in clicks from its place at time 0",
      range: [-MOST_CLICKS, MOST_CLICKS],
      start: 0,
      step: 1,
    },
  },
  create({ parameters: { rate }, simulation, steps, levels: { clicks } }) {
    const travel = new Travel(simulation, 0);
    const { a, b } = new Quadrature(new EncoderScale(simulation, travel, 4, DETENT), CLICKS_A_TURN).tracks;
    steps.each(() => {
      const left = clicks.value - travel.position;
      travel.move(Math.abs(left) < AT_REST_CLICKS ? 0 : clamp(left / steps.seconds, -rate, rate), steps.length);
    });
    return { lines: { a, b } };
  },
  shape: ({ name }) => [
    cylinder("y", 60, 24, [0, -12, 0], Finishes.aluminium),
    cylinder("y", 12, 20, [18, -34, 0], Finishes.black),
    box([60, 2, 16], [0, -1, 44], Finishes.plate, { label: name }),
    box([60, 2, 16], [0, -1, -44], Finishes.plate, { shows: "clicks" }),
  ],
  trim: () => [cylinder("y", 68, 6, [0, -3, 0], Finishes.black), cylinder("y", 40, 2, [0, -24, 0], DARK_GREY)],
});
