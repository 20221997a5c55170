import { z } from "zod";
import { plainNumber, text } from "../../plants/components/definition/parameters.ts";
import { assignments, path, scalar, version } from "./shared-schema.ts";

const MOST_SETTINGS = 12;
const MOST_LIMITS = 50;
const RANGE = "Write a range, such as { from: 50, to: 400 }, or a list of values, such as [50, 100, 200].";

const value = scalar("250");
const values = z
  .array(value, { error: RANGE })
  .min(1, { error: RANGE })
  .max(1000, { error: "Write at most 1000 values." });

export const VARIATION_SCHEMA = z.strictObject(
  {
    from: value.optional(),
    to: value.optional(),
    by: value.optional().describe("The increment. A round hundredth of the range or less, if left out"),
    values: values.optional().describe("In place of from and to"),
    instruction: text("DDRVI K8000 K30000 Y0 Y4").optional().describe("The instruction whose constant varies"),
    operand: plainNumber([1, 16], "whole number").optional().describe("Which of its operands, from 1"),
    step: plainNumber([0, 64_000], "whole number")
      .optional()
      .describe("Its step, if the program has it more than once"),
    plc: text("feeder").optional().describe("Its PLC, if that is not the first"),
  },
  { error: (issue) => (issue.code === "invalid_type" ? RANGE : undefined) },
);
export const VALUES_SCHEMA = values;

/** The reader takes each step, rule and variation on its own. The published schema lists all their forms at once. */
export function tuneSchema<Step extends z.ZodType, Rule extends z.ZodType, Variation extends z.ZodType>(
  step: Step,
  rule: Rule,
  variation: Variation,
) {
  const steps = z.array(step).min(1, { error: "Give it at least one step." });
  const variations = z
    .record(z.string(), variation)
    .refine((all) => Object.keys(all).length <= MOST_SETTINGS, { error: `Vary at most ${MOST_SETTINGS} things.` })
    .nullish();
  return z.strictObject({
    version,
    name: text("Feed cycle").optional(),
    twin: path("feeder.twin.yaml").describe("A twin file, relative to this file"),
    preset: assignments.describe("What is set before the first scan"),
    rules: z.array(rule).nullish().describe("A trial that breaks one has failed"),
    setUp: z.array(step).nullish().describe("Steps that come first, and are neither timed nor measured"),
    steps: steps.describe("The cycle that is tuned"),
    vary: variations.describe("Devices, constants and parameters that the search may change"),
    across: variations.describe("Values, such as loads, with each of which the limits must hold too"),
    limits: z
      .array(scalar("amp.overshoot <= 0.02 mm"))
      .max(MOST_LIMITS, { error: `Write at most ${MOST_LIMITS} limits.` })
      .nullish(),
    minimise: scalar("time").optional().describe("The score. The time of the steps, if left out"),
    accuracy: scalar("amp.finalError").optional().describe("What the trade-off sets against the score"),
    search: z
      .strictObject({
        grid: plainNumber([0, 10_000], "whole number").optional().describe("Points of the grid for each setting"),
        trials: plainNumber([0, 20_000], "whole number")
          .default(150)
          .describe("The most that the optimiser tries after it"),
      })
      .prefault({}),
    homing: z
      .strictObject({
        drive: text("amp").optional().describe("The drive that is homed, if there are several"),
        steps: steps.optional().describe("Steps that end at home. Those of setUp, if left out"),
        across: variations.describe("Such as creep and D8020. Each combination is homed again and again"),
      })
      .optional(),
  });
}
