import { Special, SpecialRegister } from "../../../engine/devices/special.ts";
import { specialRowOf } from "../../../engine/devices/special-table.ts";
import type { Plc } from "../../../engine/plc.ts";
import { fromMilliseconds } from "../../../engine/simulation/time.ts";
import { Finishes } from "../../physics/geometry/finishes.ts";
import { box, cylinder, type Solid } from "../../physics/geometry/solid.ts";
import { clamp } from "../../physics/mechanisms/steps.ts";
import { ON_PLC } from "../common/plc-unit.ts";
import { type Dial, defineComponent, type Surroundings } from "../definition/component.ts";
import { quantity } from "../definition/parameters.ts";
import { boardShape, inputChannels, outputProbes, outputReaders, sampleChannel } from "./channels.ts";

// What plugs into a main unit, or is part of it.

const IN_SLOT = { plc: { ...ON_PLC.plc, takes: "board slot" } } as const;
/** 9.3: what 0 to 10 V, and 4 to 20 mA, come to. */
const COUNTS = { V: 4000, mA: 2000 };

function requireFx1({ model: { family } }: Plc, reject: Surroundings["reject"]): void {
  if (family.processor !== "FX1") reject("plc", `An ${family.name} has no slot for this board. Use an FX1S or FX1N.`);
}

export const inputBoard = defineComponent({
  type: "fx1n-2ad-bd",
  summary:
    "The two analog inputs of an FX1S or FX1N. D8112 and D8113 read 0 to 10 V as 0 to 4000, or with M8112 and M8113 " +
    "4 to 20 mA as 0 to 2000. They are written at END.",
  omits: "Gain and offset errors. The board reads nothing beyond its range.",
  place: "cabinet",
  links: IN_SLOT,
  parameters: {
    conversionTime: quantity("Conversion time for each channel. The two channels take turns", "ms", [1, 1000], 15),
  },
  ...inputChannels(2),
  create(context) {
    const { parameters, simulation, links, reject } = context;
    const { hardware } = links.plc;
    const { bits, words } = hardware.memory;
    requireFx1(links.plc, reject);
    hardware.fittings.analogBoard = "2AD";
    const state = simulation.keep({ channel: 0, counts: [0, 0] });
    const converted = simulation.clock.alarm(() => {
      const mode = bits[Special.currentInput + state.channel] ? "mA" : "V";
      const signal = sampleChannel(context, state.channel, mode);
      const share = mode === "V" ? signal / 10 : (signal - 4) / 16;
      state.counts[state.channel] = Math.round(COUNTS[mode] * clamp(share, 0, 1));
      state.channel = 1 - state.channel;
      next();
    });
    const next = (): void => converted.after(fromMilliseconds(parameters.conversionTime));
    next();
    hardware.attach({ endOfScan: () => words.set(state.counts, SpecialRegister.analogInput) });
    return {};
  },
  shape: () => boardShape("2AD-BD"),
});

export const outputBoard = defineComponent({
  type: "fx1n-1da-bd",
  summary:
    "The analog output of an FX1S or FX1N. At END it takes 0 to 4000 in D8114 for 0 to 10 V, or with M8114 0 to 2000 " +
    "for 4 to 20 mA. The terminal of the other mode outputs nothing. In STOP the output goes to the low end of its range.",
  omits: "Gain and offset errors, and the load on the output.",
  place: "cabinet",
  links: IN_SLOT,
  parameters: { conversionTime: quantity("Time from END until the output changes", "ms", [0.1, 1000], 10) },
  probes: outputProbes(1),
  faults: { dead: "The output is 0 V and 0 mA" },
  create({ parameters, simulation, links, switches, warn, reject }) {
    const { hardware } = links.plc;
    const { bits, words } = hardware.memory;
    requireFx1(links.plc, reject);
    hardware.fittings.analogBoard = "1DA";
    const state = simulation.keep({ shown: { share: 0, mode: "V" }, taken: { share: 0, mode: "V" } });
    const converted = simulation.clock.alarm(() => {
      state.shown = state.taken;
    });
    hardware.attach({
      endOfScan() {
        if (converted.pending) return;
        const [counts, mode] = [words[SpecialRegister.analogOutput], bits[Special.currentOutput] ? "mA" : "V"] as const;
        const share = clamp(counts / COUNTS[mode], 0, 1);
        if (counts < 0 || counts > COUNTS[mode])
          warn(
            "range",
            `D8114 holds ${counts}, so the output stays at the end of its range. Keep it within 0 to ${COUNTS[mode]}.`,
          );
        if (share === state.shown.share && mode === state.shown.mode) return;
        state.taken = { share, mode };
        converted.after(fromMilliseconds(parameters.conversionTime));
      },
      stop() {
        converted.cancel();
        state.shown = { ...state.shown, share: 0 };
      },
    });
    return {
      probes: outputReaders(links.plc, 1, (_, unit) => {
        const { share, mode } = state.shown;
        return unit !== mode || switches.dead.on ? 0 : unit === "V" ? 10 * share : 4 + 16 * share;
      }),
    };
  },
  shape: () => boardShape("1DA-BD"),
});

function pots(first: number, count: number): Record<string, Dial> {
  const dial: Dial = { summary: "How far a pot is turned", range: [0, 100], unit: "%" };
  return Object.fromEntries(Array.from({ length: count }, (_, at) => [`vr${first + at}`, dial]));
}

function potShape(legend: string, count: number): Solid[] {
  return [
    box([70, 10, 56], [0, -5, 0], Finishes.board),
    box([64, 2, 13], [0, -11, 19], Finishes.plate, { label: legend }),
    ...Array.from({ length: count }, (_, at) =>
      cylinder("y", 13, 10, [16 * (at % 4) - 8 * (Math.min(4, count) - 1), -14, at < 4 ? 1 : -16], Finishes.plate),
    ),
  ];
}

export const settingPots = defineComponent({
  type: "setting-pots",
  summary: "The two pots of an FX1S or FX1N, which the PLC shows in D8030 and D8031 as 0 to 255.",
  omits: "Noise.",
  place: "panel",
  links: { plc: { ...ON_PLC.plc, takes: "pots" } },
  parameters: {},
  dials: pots(1, 2),
  create({ links, levels, reject }) {
    const { hardware } = links.plc;
    if (!specialRowOf(hardware.family, { type: "D", number: SpecialRegister.settingPot }))
      reject("plc", `An ${hardware.family.name} has no setting pots. Use an FX1S, FX1N, FX3S or FX3G.`);
    const show = (): void => {
      for (const at of [0, 1])
        hardware.memory.words[SpecialRegister.settingPot + at] = Math.round((255 * levels[`vr${at + 1}`].value) / 100);
    };
    hardware.attach({ start: show, endOfScan: show });
    return {};
  },
  shape: () => potShape("VR1 VR2", 2),
});

export const potBoard = defineComponent({
  type: "fx-8av-bd",
  summary: "The board of eight pots, which VRRD reads as 0 to 255 and VRSC as 0 to 10.",
  omits: "Noise.",
  place: "panel",
  links: IN_SLOT,
  parameters: {},
  dials: pots(0, 8),
  create({ links, levels, reject }) {
    const { family, fittings } = links.plc.hardware;
    if (family.name === "FX2NC") reject("plc", "An FX2NC has no slot for a board. Use an FX1S, FX1N or FX2N.");
    fittings.potBoard = (pot) => levels[`vr${pot}`].value / 100;
    return {};
  },
  shape: () => potShape("8AV-BD", 8),
});
