// All that `import ... from "fxtwin"` gives. docs/api-report.md has the same, so that no change to it goes unseen.

export { type Diagnostic, InputError } from "../../engine/simulation/diagnostic.ts";
export type { ComponentDefinition } from "../../plants/components/definition/component.ts";
export * from "../../plants/components/kit.ts";
export { type Incident, loadTwin, type SavedState, type Twin, type TwinOptions } from "./twin.ts";
