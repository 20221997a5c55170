import { XMLBuilder } from "fast-xml-parser";
import { type Diagnostic, formatDiagnostic } from "../../engine/simulation/diagnostic.ts";
import { notExercised } from "../../plants/studies/tests/rules.ts";
import type { TestResult } from "../twin-files/run-tests.ts";
import { causeOf, DISCLAIMER, type Rehearsed } from "./rehearsal.ts";

/** A test file that could not be run at all. */
export interface UnusableFile {
  file: string;
  diagnostics: Diagnostic[];
}

/** XML 1.0 has no way to write most control characters. */
const plain = (text: string): string => text.replace(/(?![\n\t])[\p{Cc}\ufffe\uffff]/gu, "?");

function problem(diagnostics: Diagnostic[]): object {
  return { "@_message": plain(diagnostics[0].message), "#text": plain(diagnostics.map(formatDiagnostic).join("\n")) };
}

function xmlOf(testsuites: object): string {
  const builder = new XMLBuilder({
    ignoreAttributes: false,
    format: true,
    suppressEmptyNode: true,
    suppressBooleanAttributes: false,
  });
  return `<?xml version="1.0" encoding="UTF-8"?>\n${builder.build({ testsuites })}`;
}

/** One suite for each file. Times are virtual, so the same tests always give the same report. */
export function junitReport(results: TestResult[], unusable: UnusableFile[]): string {
  const totals = (tests: TestResult[], errors: UnusableFile[]): object => ({
    "@_tests": tests.length + errors.length,
    "@_failures": tests.filter(({ passed }) => !passed).length,
    "@_errors": errors.length,
  });
  const testsuite = [...new Set([...results, ...unusable].map(({ file }) => file))].map((file) => {
    const [tests, errors] = [
      results.filter((each) => each.file === file),
      unusable.filter((each) => each.file === file),
    ];
    const testcase = [
      ...tests.map(({ name, time, failure, diagnostics }) => ({
        "@_name": plain(name),
        "@_classname": plain(file),
        "@_time": time,
        failure: failure && problem([failure]),
        "system-err": diagnostics.length > 0 ? plain(diagnostics.map(formatDiagnostic).join("\n")) : undefined,
      })),
      ...errors.map(({ diagnostics }) => ({
        "@_name": plain(file),
        "@_classname": plain(file),
        error: problem(diagnostics),
      })),
    ];
    return { "@_name": plain(file), ...totals(tests, errors), testcase };
  });
  return xmlOf({ ...totals(results, unusable), testsuite });
}

/** One case for each rule. One that was not exercised fails, so that no tool shows it as passed. */
export function rehearsalJunit(file: string, { campaign, outcome }: Rehearsed): string {
  const failuresOf = (rule: number): Diagnostic[] => {
    if (outcome.rules[rule].status === "not exercised")
      return [outcome.failure ?? notExercised(campaign.watch.rules[rule])];
    return outcome.violations
      .filter((violation) => violation.rule === rule)
      .map((violation) => ({
        ...violation.replay.failure,
        message: `${causeOf(campaign, violation)}: ${violation.replay.failure.message}`,
      }));
  };
  const testcase = campaign.watch.rules.map(({ text }, rule) => ({
    "@_name": plain(text),
    "@_classname": plain(file),
    failure: outcome.rules[rule].status === "passed" ? undefined : problem(failuresOf(rule)),
  }));
  const totals = {
    "@_tests": testcase.length,
    "@_failures": testcase.filter(({ failure }) => failure).length,
    "@_errors": 0,
  };
  return xmlOf({ ...totals, testsuite: { "@_name": plain(file), ...totals, testcase, "system-out": DISCLAIMER } });
}
