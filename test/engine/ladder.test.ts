import fc from "fast-check";
import { expect, test } from "vitest";
import { disk } from "../../adapters/disk/disk.ts";
import { loadTwinSpec } from "../../adapters/twin-files/load.ts";
import { draw, powerIn } from "../../engine/ladder/drawing.ts";
import { networksOf } from "../../engine/ladder/networks.ts";
import { lacksReferences, plc, realProgram, realProjects } from "../support/twins.ts";

const INPUTS = 6;
const contact = (open, closed) =>
  fc.tuple(fc.constantFrom(open, closed), fc.nat(INPUTS - 1)).map(([name, relay]) => [`${name} M${relay}`]);

const { rung } = fc.letrec((tie) => ({
  block: fc.tuple(contact("LD", "LDI"), fc.array(tie("more"), { maxLength: 3 })).map((parts) => parts.flat(2)),
  more: fc.oneof(
    { maxDepth: 3, depthIdentifier: "blocks" },
    contact("AND", "ANI"),
    contact("OR", "ORI"),
    fc.tuple(tie("block"), fc.constantFrom("ANB", "ORB")).map((parts) => parts.flat()),
  ),
  // Also what no editor writes: OR and ORB after a coil or a branch point.
  tail: fc.tuple(fc.array(tie("more"), { maxLength: 2 }), tie("end")).map((parts) => parts.flat(2)),
  end: fc.oneof(
    { maxDepth: 3, depthIdentifier: "branches" },
    fc.constant(["OUT"]),
    tie("tail").map((rest) => ["OUT", ...rest]),
    fc
      .array(tie("tail"), { minLength: 2, maxLength: 3 })
      .map((all) => all.flatMap((each, at) => [at === 0 ? "MPS" : at < all.length - 1 ? "MRD" : "MPP", ...each])),
  ),
  rung: fc.tuple(tie("block"), tie("end")).map((parts) => parts.flat()),
}));

/** No two things in one cell, and every contact and coil in some cell. */
function drawingsOf(instructions) {
  const drawings = networksOf(instructions).map((network) => draw(network, (position) => 1 + (position % 2)));
  for (const { pieces, coils, columns, rows } of drawings) {
    const stretches = [...pieces, ...coils.map(({ row, column }) => ({ row, from: column, to: columns + 1 }))];
    const cells = stretches.flatMap(({ row, from, to }) =>
      Array.from({ length: to - from }, (_, at) => `${row} ${from + at}`),
    );
    expect(new Set(cells).size).toBe(cells.length);
    expect(stretches.every(({ row }) => row < rows)).toBe(true);
  }
  const drawn = new Set(
    drawings.flatMap(({ pieces, coils }) => [...pieces, ...coils].flatMap(({ position }) => position ?? [])),
  );
  const symbols = instructions.flatMap(({ definition: { role } }, at) =>
    ["load", "contact", "coil", "bus"].includes(role) ? at : [],
  );
  expect([...drawn].sort((a, b) => a - b)).toEqual(symbols);
  return drawings;
}

test("power reaches a drawn coil exactly when the PLC turns that coil on, for every state of the contacts", async () => {
  await fc.assert(
    fc.asyncProperty(fc.array(rung, { minLength: 1, maxLength: 3 }), async (rungs) => {
      const bench = await plc(
        rungs
          .flat()
          .map((line, at) => (line === "OUT" ? `OUT M${100 + at}` : line))
          .join(" / "),
      );
      const { instructions } = bench.twin.plc.program;
      const drawings = drawingsOf(instructions).slice(0, -1);
      const coils = drawings.flatMap((drawing) => drawing.coils.map(({ position }) => `M${100 + position}`));
      bench.watch(...coils);
      for (let state = 0; state < 1 << INPUTS; state++) {
        bench
          .set({
            ...Object.fromEntries(Array.from({ length: INPUTS }, (_, relay) => [`M${relay}`, (state >> relay) & 1])),
          })
          .scan(2);
        const isClosed = ({ form, operands }) =>
          ((state >> operands[0].number) & 1) !== Number(form.mnemonic.endsWith("I"));
        const drawn = drawings.flatMap((drawing) => {
          const isLive = powerIn(drawing, true, (position, fed) => fed && isClosed(instructions[position]));
          return drawing.coils.map(({ row, column }) => Number(isLive(row, column)));
        });
        expect(drawn).toEqual(coils.map(bench.get));
      }
    }),
    { seed: 6, numRuns: 200 },
  );
});

test("a seal-in with a branch is drawn as an editor draws it", async () => {
  const { instructions } = (await plc("LD X0 / OR Y0 / MPS / ANI X1 / OUT Y0 / MPP / OUT Y1 / LD X2 / OUT Y2")).twin.plc
    .program;
  const networks = networksOf(instructions);
  expect(networks.map(({ first }) => first)).toEqual([0, 7, 9]);
  expect(draw(networks[0], () => 1)).toMatchObject({
    rows: 2,
    pieces: [
      { position: 0, row: 0, from: 0 },
      { position: 1, row: 1, from: 0 },
      { position: 3, row: 0, from: 1 },
    ],
    coils: [
      { position: 4, row: 0, column: 2 },
      { position: 6, row: 1, column: 1 },
    ],
  });
});

test.skipIf(lacksReferences).each(realProjects)("%s is drawn whole, with no contact twice", async (path) => {
  const { plcs } = await loadTwinSpec(disk, realProgram(path), { skipUnsupported: true });
  const contacts = drawingsOf(plcs[0].program.instructions).flatMap(({ pieces }) =>
    pieces.flatMap(({ position }) => position ?? []),
  );
  expect(new Set(contacts).size).toBe(contacts.length);
});
