import { XMLBuilder } from "fast-xml-parser";
import { type Diagnostic, formatDiagnostic } from "../../engine/simulation/diagnostic.ts";
import type { TestResult } from "../twin-files/run-tests.ts";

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
  const builder = new XMLBuilder({
    ignoreAttributes: false,
    format: true,
    suppressEmptyNode: true,
    suppressBooleanAttributes: false,
  });
  return `<?xml version="1.0" encoding="UTF-8"?>\n${builder.build({ testsuites: { ...totals(results, unusable), testsuite } })}`;
}
