import { FX2N_ONWARD } from "../models/families.ts";
import { constantOf } from "../operands/operand.ts";
import { CONSTANTS, constant, destination, source, TABLE, WRITABLE_TABLE } from "../operands/rules.ts";
import { applied, driven, type InstructionDefinition, inRange, ONCE, type Site } from "./definition.ts";

const COUNT = { accepts: [...CONSTANTS, "D"], width: 16 } as const;

/** A table for SORT lies field by field: all the records' first values, then all their second ones. */
function sortTable(site: Site): void {
  const [from, recordCount, fieldCount, to, key] = site.references;
  const [records, fields] = [recordCount.get(), fieldCount.get()];
  const rows = Array.from({ length: records }, (_, record) =>
    Array.from({ length: fields }, (_, field) => from.get(field * records + record)),
  );
  const by = key.get() - 1;
  for (const [record, row] of rows.sort((a, b) => a[by] - b[by]).entries()) {
    for (const [field, value] of row.entries()) to.set(value, field * records + record);
  }
}

export const TABLE_INSTRUCTIONS: InstructionDefinition[] = [
  applied({
    mnemonic: "MEAN",
    fnc: 45,
    page: "5-60",
    summary: "D = the mean of n values from S, without its fraction",
    forms: "D P",
    families: FX2N_ONWARD,
    operands: [source("S", { accepts: TABLE }), destination("D"), source("n", { accepts: CONSTANTS })],
    timing: driven([], [83.8, 90.9], { fx2: [3.4, 6.7] }),
    execute(site) {
      const [from, to, length] = site.references;
      return () => {
        if (!inRange(site, "n", length.get(), 1, 64)) return;
        const count = Math.min(length.get(), from.room);
        let sum = 0;
        for (let item = 0; item < count; item++) sum += from.get(item);
        to.set(Math.trunc(sum / count));
        site.spend(count);
      };
    },
  }),
  applied({
    mnemonic: "SER",
    fnc: 61,
    page: "5-87",
    summary:
      "Searches n values from S1 for S2. D gets the count, the first and last match, and the minimum and maximum",
    forms: "D P",
    families: FX2N_ONWARD,
    operands: (_, width) => [
      source("S1", { accepts: TABLE }),
      source("S2"),
      destination("D", { accepts: WRITABLE_TABLE, span: 5 }),
      source("n", { ...COUNT, limits: [1, 4096 / width] }),
    ],
    timing: {
      FX2: [
        [129.2, 22.9, 8.6],
        [147, 22.9, 9],
      ],
    },
    execute(site) {
      const [table, sought, result, length] = site.references;
      return () => {
        const count = length.get();
        if (!inRange(site, "n", count, 1, Math.min(4096 / site.width, table.room))) return;
        const values = Array.from({ length: count }, (_, item) => table.get(item));
        const wanted = sought.get();
        const places = [
          values.filter((value) => value === wanted).length,
          values.indexOf(wanted),
          values.lastIndexOf(wanted),
          values.lastIndexOf(Math.min(...values)),
          values.lastIndexOf(Math.max(...values)),
        ];
        for (const [item, place] of places.entries()) result.set(Math.max(0, place), item);
        site.spend(count);
      };
    },
  }),
  applied({
    mnemonic: "SORT",
    fnc: 69,
    page: "5-97",
    summary: "Sorts m1 records of m2 fields from S into D by field n, over m1 executions",
    forms: "",
    families: FX2N_ONWARD,
    completes: true,
    mostUses: ONCE,
    operands(given) {
      const table = { accepts: ["D"], span: constantOf(given[1], 1) * constantOf(given[2], 1), noIndex: true } as const;
      const key = source("n", { ...COUNT, limits: [1, constantOf(given[2], 6)] });
      return [source("S", table), constant("m1", [1, 32]), constant("m2", [1, 6]), destination("D", table), key];
    },
    timing: { FX2: [[50.5, 19.5]] },
    drive(site) {
      const [, records, fields, , key] = site.references;
      const state = site.keep({ passes: 0 });
      return (on) => {
        if (!on) state.passes = 0;
        else if (
          state.passes < records.get() &&
          inRange(site, "n", key.get(), 1, fields.get()) &&
          ++state.passes === records.get()
        )
          sortTable(site);
        site.complete(state.passes === records.get());
      };
    },
  }),
];
