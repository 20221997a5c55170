import fc from "fast-check";
import { expect, test } from "vitest";
import { plc } from "../support/twins.ts";

// Random ladder networks, run by the engine and by a plain evaluator of their trees.
const RELAYS = 12;
const relay = fc.nat(RELAYS - 1);
const { network } = fc.letrec((tie) => ({
  network: fc.oneof(
    { maxDepth: 3 },
    fc.record({ contact: fc.constantFrom("open", "closed", "rising", "falling"), relay }),
    fc.record({ join: fc.constantFrom("series", "parallel"), left: tie("network"), right: tie("network") }),
    fc.record({ inverse: tie("network") }),
  ),
}));
const coil = fc.record({ coil: fc.constantFrom("OUT", "SET", "RST", "PLS", "PLF"), relay });
const rung = fc.record({
  head: network,
  branches: fc.array(fc.record({ network, coil }), { minLength: 1, maxLength: 3 }),
});

const CONTACTS = {
  open: ["LD", "AND", "OR"],
  closed: ["LDI", "ANI", "ORI"],
  rising: ["LDP", "ANDP", "ORP"],
  falling: ["LDF", "ANDF", "ORF"],
};

function joined(node, join) {
  if (node.contact) return [`${CONTACTS[node.contact][join === "series" ? 1 : 2]} M${node.relay}`];
  return [...listed(node), join === "series" ? "ANB" : "ORB"];
}

function listed(node) {
  if (node.contact) return [`${CONTACTS[node.contact][0]} M${node.relay}`];
  return node.inverse ? [...listed(node.inverse), "INV"] : [...listed(node.left), ...joined(node.right, node.join)];
}

function listedRung({ head, branches }) {
  const point = (at) => (branches.length === 1 ? [] : [at === 0 ? "MPS" : at === branches.length - 1 ? "MPP" : "MRD"]);
  return [
    ...listed(head),
    ...branches.flatMap(({ network, coil }, at) => [
      ...point(at),
      ...joined(network, "series"),
      `${coil.coil} M${coil.relay}`,
    ]),
  ];
}

function evaluator(relays) {
  const before = new Map();
  const edge = (node, now, rising) => {
    const was = before.get(node) ?? false;
    before.set(node, now);
    return now !== was && now === rising;
  };
  const flows = (node) => {
    if (node.inverse) return !flows(node.inverse);
    if (node.join) return [flows(node.left), flows(node.right)][node.join === "series" ? "every" : "some"](Boolean);
    const on = relays[node.relay];
    return node.contact === "open" ? on : node.contact === "closed" ? !on : edge(node, on, node.contact === "rising");
  };
  return ({ head, branches }) => {
    const power = flows(head);
    for (const { network, coil } of branches) {
      const on = flows(network) && power;
      if (coil.coil === "OUT") relays[coil.relay] = on;
      else if (coil.coil.startsWith("PL")) relays[coil.relay] = edge(coil, on, coil.coil === "PLS");
      else if (on) relays[coil.relay] = coil.coil === "SET";
    }
  };
}

test("random ladders behave as their networks do", async () => {
  await fc.assert(
    fc.asyncProperty(
      fc.array(rung, { minLength: 1, maxLength: 30, size: "max" }),
      fc.array(fc.boolean(), { minLength: RELAYS, maxLength: RELAYS }),
      async (rungs, start) => {
        const relays = [...start];
        const names = relays.map((_, at) => `M${at}`);
        const bench = await plc(rungs.flatMap(listedRung).join("\n"));
        bench.set(Object.fromEntries(names.map((name, at) => [name, Number(relays[at])]))).watch(...names);
        const evaluate = evaluator(relays);
        for (let scan = 0; scan < 6; scan++) {
          rungs.forEach(evaluate);
          expect(names.map(bench.scan().get)).toEqual(relays.map(Number));
        }
      },
    ),
    { seed: 3, numRuns: 120 },
  );
});

test.each([16, 32])("%i-bit arithmetic agrees with BigInt", async (width) => {
  const [prefix, suffix] = width === 32 ? ["D", ":i32"] : ["", ""];
  const limit = 1n << BigInt(width - 1);
  const bench = await plc(
    `LD M8000 / ${prefix}ADD D0 D2 D10 / ${prefix}SUB D0 D2 D12 / ${prefix}MUL D0 D2 D20 / ${prefix}DIV D0 D2 D30`,
  );
  const read = (register, item = 0) => BigInt(bench.get(`D${register + (item * width) / 16}${suffix}`));
  // 5-30: the magnitude starts again from zero past a limit, and keeps its sign.
  const limited = (exact) => (exact >= limit ? exact - limit : exact < -limit ? exact + limit + 1n : exact);
  const value = fc.oneof(fc.bigInt(-limit, limit - 1n), fc.constantFrom(-limit, -1n, 1n, limit - 1n));
  fc.assert(
    fc.property(value, value, (a, b) => {
      bench.set({ [`D0${suffix}`]: a, [`D2${suffix}`]: b }).scan(2);
      expect([read(10), read(12)]).toEqual([limited(a + b), limited(a - b)]);
      expect((read(20, 1) << BigInt(width)) + BigInt.asUintN(width, read(20))).toBe(a * b);
      if (b !== 0n) expect([read(30), read(30, 1)]).toEqual([BigInt.asIntN(width, a / b), a % b]);
    }),
    { seed: 4, numRuns: 2000 },
  );
});
