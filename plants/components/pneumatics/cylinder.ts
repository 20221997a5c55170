import { Finishes } from "../../physics/geometry/finishes.ts";
import { bothSides, box } from "../../physics/geometry/solid.ts";
import { upright } from "../../physics/geometry/space.ts";
import { PROFILE } from "../common/fittings.ts";
import { leg } from "../common/stands.ts";
import { defineComponent } from "../definition/component.ts";
import { choice } from "../definition/parameters.ts";
import { ACTUATOR, barrel, cylinderParameters, fitReeds, REEDS, runPiston } from "./piston.ts";
import { barrelTrim, rodlessTrim } from "./trim.ts";

const END = 12;

export const airCylinder = defineComponent({
  type: "cylinder",
  summary:
    "A double-acting air cylinder with two reed switches. It starts retracted, and extends along its +X, so `tilt: -90 deg` points it " +
    "down. Its origin is the end of the retracted rod, or the slide of a rodless cylinder, where mounted things sit. It " +
    "stalls when the pressure cannot lift its load, and without air it sinks. " +
    `The rod ends in a plate that collides: it is ${END} mm thick, and as wide and as high as the bore. ` +
    "For a thin pin, mount a `block` of the pin's size on the cylinder. Make it long enough to keep the plate clear of the hole.",
  omits: "Cushioning, the springiness of air, and the time that it takes to fill.",
  place: "floor",
  links: ACTUATOR.links,
  parameters: {
    style: choice("What the 3D view shows", ["rod", "rodless"], "rod"),
    ...cylinderParameters({ stroke: 100, bore: 32, load: 2, out: 300, back: 300 }),
  },
  inputs: ACTUATOR.inputs,
  ...REEDS,
  create(context) {
    const { parameters, frame } = context;
    const { travel } = runPiston(context, parameters, frame.gravityAlongX);
    const side = -parameters.bore / 2 - 20;
    const behind = parameters.style === "rod" ? parameters.stroke + 55 : 0;
    return {
      probes: fitReeds(context, travel),
      joints: { rod: { kind: "slide", axis: "x", at: (time) => travel.at(time) } },
      masses: [{ kilograms: parameters.load, at: [0, 0, 0], joint: "rod", counted: true }],
      ports: {
        mount: { joint: "rod", at: [0, 0, 0], travel },
        track: { travel, unit: "mm", seat: (x) => upright([x - behind, side, 0]), hub: upright([-behind, side, 0]) },
      },
    };
  },
  shape({ parameters, frame }) {
    const { stroke, bore, style } = parameters;
    if (style === "rod") {
      return [
        ...barrel(parameters, -30),
        box([END, bore, bore], [-END / 2, 0, 0], Finishes.moving, { joint: "rod", friction: 0.2 }),
        ...(frame.gravityAlongX === 0 ? [-45, -stroke - 65].flatMap((x) => leg(frame, [x, 0, -bore / 2], 30)) : []),
      ];
    }
    const behind = bore + 24;
    return [
      box([stroke + 200, bore + 16, bore + 16], [stroke / 2, behind, 0], Finishes.aluminium, PROFILE),
      box([110, 30, bore + 30], [0, behind / 2 - 6, 0], Finishes.moving, { joint: "rod" }),
      ...bothSides((side) => {
        const x = stroke / 2 + side * (stroke / 2 + 100);
        return [
          box([24, bore + 22, bore + 22], [x, behind, 0], Finishes.black),
          box([18, 10, 8], [x - side * 26, behind, bore / 2 + 12], Finishes.led, {
            glow: side > 0 ? "extended" : "retracted",
          }),
          ...leg(frame, [x, behind, -bore / 2]),
        ];
      }),
    ];
  },
  trim({ parameters: { stroke, bore, style }, frame }, site) {
    if (style !== "rod") return rodlessTrim(stroke, bore, bore + 24);
    const stand = frame.gravityAlongX === 0 ? [] : site.hold([-40, bore / 2 + 9, 0], 40);
    return [...barrelTrim(bore, -stroke - 80, -30), ...stand];
  },
});
