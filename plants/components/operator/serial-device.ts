import { z } from "zod";
import { fromMilliseconds, fromSeconds } from "../../../engine/simulation/time.ts";
import { COLOURS, Finishes } from "../../physics/geometry/finishes.ts";
import { box } from "../../physics/geometry/solid.ts";
import { ON_PLC } from "../common/plc-unit.ts";
import { SerialEnd, serialFormat } from "../common/serial-end.ts";
import { defineComponent, type Probe } from "../definition/component.ts";
import { named, quantity } from "../definition/parameters.ts";

const LONGEST_MESSAGE = 512;
const VALUE = /\{(0{1,9})\}/g;

const TEXT = `Write 1 to ${LONGEST_MESSAGE} bytes as text in double quotes, such as "\\x02OK\\r\\n".`;
const message = z
  .string({ error: TEXT })
  .refine((text) => text.length > 0 && text.length <= LONGEST_MESSAGE && [...text].every((each) => each <= "\xff"), {
    error: TEXT,
  });

export const serialDevice = defineComponent({
  type: "serial-device",
  summary:
    "The device that RS talks to: a bar-code reader, a scale or a printer. Its texts are in double quotes, where `\\r` and " +
    "`\\x02` are bytes. In what it sends, `{0000}` stands for its value, in that many digits.",
  omits: "Handshake lines, check sums that the device would have to calculate, and collisions on the cable.",
  place: "cabinet",
  links: ON_PLC,
  parameters: {
    format: serialFormat,
    requests: named(
      "The requests that the device knows, each as `name: { hears: TEXT, answers: TEXT }`. The answer may be left out. Each name is a probe that counts its request",
      z.strictObject({ hears: message, answers: message.optional() }),
    ),
    delay: quantity("Time from a request to its answer", "ms", [0, 60_000], 10),
    messages: z
      .array(message, { error: "Write a list of texts." })
      .max(1000)
      .default([])
      .describe("Messages that the device sends without a request, in order, and then again from the first"),
    every: quantity(
      "The time from one message to the next. At 0, a message is sent only by trigger",
      "s",
      [0, 86_400],
      0,
    ),
  },
  inputs: { trigger: { summary: "Sends the next message when it turns on" } },
  dials: {
    value: { summary: "The number that the device puts in the texts that it sends", range: [0, 999_999_999], step: 1 },
  },
  probes: {
    received: { summary: "Bytes received" },
    unknown: { summary: "Bytes received since the latest known request" },
    sent: { summary: "Answers and messages sent" },
    sending: { summary: "The device is sending", unit: "bit" },
  } as Record<string, Probe>,
  faults: { unplugged: "The device receives nothing, and sends nothing" },
  membersFor: ({ requests }) => ({
    probes: Object.fromEntries(
      Object.keys(requests).map((name) => [name, { summary: "How many times this request was received" }]),
    ),
  }),

  create(context) {
    const { parameters, simulation, links, inputs, levels, switches, reject } = context;
    const { messages, every } = parameters;
    const requests = Object.entries(parameters.requests);
    const end = new SerialEnd(context, links.plc, parameters.format);
    const state = simulation.keep({
      heard: "",
      received: 0,
      unknown: 0,
      sent: 0,
      next: 0,
      counts: requests.map(() => 0),
    });
    const probes = {
      received: () => state.received,
      unknown: () => state.unknown,
      sent: () => state.sent,
      sending: () => end.busy,
    };
    const taken = requests.find(([name]) => name in probes);
    if (taken) reject(`requests.${taken[0]}`, "The device already has a probe with this name. Rename the request.");
    const send = (text: string, wait = 0): void => {
      // What it could not send in time is dropped, so that nothing piles up.
      if (switches.unplugged.on || end.busy) return;
      end.send(
        text.replace(VALUE, (_, zeros: string) => (zeros + levels.value.value).slice(-zeros.length)),
        wait,
      );
      state.sent++;
    };
    end.onCharacter((character) => {
      if (switches.unplugged.on) return;
      Object.assign(state, {
        heard: (state.heard + character).slice(-LONGEST_MESSAGE),
        received: state.received + 1,
        unknown: state.unknown + 1,
      });
      const at = requests.findIndex(([, { hears }]) => state.heard.endsWith(hears));
      if (at < 0) return;
      Object.assign(state, { heard: "", unknown: 0 });
      state.counts[at]++;
      const { answers } = requests[at][1];
      if (answers) send(answers, fromMilliseconds(parameters.delay));
    });
    const sendNext = (): void => {
      if (messages.length > 0) send(messages[state.next++ % messages.length]);
    };
    inputs.trigger.onChange((on) => on && simulation.clock.started && sendNext());
    const period = Math.max(fromMilliseconds(1), fromSeconds(every));
    const due = simulation.clock.alarm(() => {
      sendNext();
      due.after(period);
    });
    if (every > 0) due.after(period);
    return {
      probes: { ...probes, ...Object.fromEntries(requests.map(([name], at) => [name, () => state.counts[at]])) },
    };
  },

  shape: ({ name }) => [
    box([110, 50, 70], [0, -25, 0], Finishes.frame),
    box([96, 2, 18], [0, -51, 18], Finishes.plate, { label: name }),
    box([40, 12, 14], [-22, -54, -16], Finishes.steel),
    box([10, 4, 10], [32, -51, -16], { colour: COLOURS.green }, { glow: "sending" }),
  ],
});
