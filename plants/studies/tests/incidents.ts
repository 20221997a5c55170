import { type Diagnostic, errorAt, Problems, refuse, type Source } from "../../../engine/simulation/diagnostic.ts";
import { didYouMean, listOf, quote } from "../../../engine/simulation/wording.ts";
import { INCIDENT_KINDS, type Incident, type IncidentKind } from "../../physics/incidents.ts";
import type { TwinSpec } from "../../twin/spec.ts";
import type { Twin } from "../../twin/twin.ts";

/** An incident as results give it. */
export type IncidentRecord = Omit<Incident, "at">;

/** An entry of `allow`: a kind of incident, anywhere or at one component. */
export interface Allowance {
  kind: IncidentKind;
  component?: string;
  source: Source;
}

export function parseAllowance(text: string, source: Source): Allowance {
  const dot = text.lastIndexOf(".");
  const word = text.slice(dot + 1);
  const kind = INCIDENT_KINDS.find((each) => each === word);
  if (!kind)
    refuse(
      `${quote(word)} is not a kind of incident. ${didYouMean(word, INCIDENT_KINDS)}Use ${listOf(INCIDENT_KINDS)}, alone or after a component's name, as in slide.collision.`,
      source,
    );
  return { kind, component: dot < 0 ? undefined : text.slice(0, dot), source };
}

export const allowanceText = ({ kind, component }: Omit<Allowance, "source">): string =>
  component === undefined ? kind : `${component}.${kind}`;

/** The entry of `allow` that fits an incident most closely. */
export const allowanceFor = ({ kind, components: [component] }: IncidentRecord): string =>
  allowanceText({ kind, component });

export function requireComponents({ plant }: Twin, allow: readonly Allowance[]): void {
  const problems = new Problems();
  for (const { component, source } of allow)
    if (component !== undefined) problems.attempt(source, () => plant.component(component));
  problems.throwIfAny();
}

export function isAllowed(allow: readonly Allowance[], incident: Pick<Incident, "kind" | "components">): boolean {
  return allow.some(
    ({ kind, component }) =>
      kind === incident.kind && (component === undefined || incident.components.includes(component)),
  );
}

/** The incidents so far that fail a run of this twin. */
export function forbiddenIn({ spec, incidents }: Twin, allow: readonly Allowance[]): IncidentRecord[] {
  return spec.physics.incidentsFail ? recordsOf(incidents.filter((each) => !isAllowed(allow, each))) : [];
}

/** An incident that cannot fail its run. If it is not `allowed`, that is because the twin has version 1. */
export type ExcusedIncident = IncidentRecord & { allowed: boolean };

export function excused<T extends IncidentRecord>(
  { physics }: TwinSpec,
  allow: readonly Allowance[],
  incidents: readonly T[],
): (T & ExcusedIncident)[] {
  const all = incidents.map((each) => ({ ...each, allowed: isAllowed(allow, each) }));
  return all.filter(({ allowed }) => allowed || !physics.incidentsFail);
}

/** Whether the JSON of a test, a tuning or a rehearsal has incidents. That of a bare program or of version 1 keeps its form. */
export const listsIncidents = ({ physics, bare }: TwinSpec): boolean => physics.incidentsFail && !bare;

export function recordsOf(incidents: readonly IncidentRecord[]): IncidentRecord[] {
  return incidents.map(({ kind, time, components, message }) => ({ kind, time, components: [...components], message }));
}

/** What is the same when an incident comes in another run, at another time and with other numbers. */
export const identityOf = ({ kind, components, message }: IncidentRecord): string =>
  [kind, ...components, message.replace(/-?[\d.]+/g, "")].join();

/** The first of each, from several runs. */
export function distinct<T extends IncidentRecord>(incidents: readonly T[]): T[] {
  const first = new Map<string, T>();
  for (const each of incidents) if (!first.has(identityOf(each))) first.set(identityOf(each), each);
  return [...first.values()];
}

/** `source` is in the file that could allow it. */
export function failureOf(incident: IncidentRecord, source: Source): Diagnostic {
  const { kind, message, time } = incident;
  const remedy = `If this incident is intended, add allow: [${allowanceFor(incident)}] to this file.`;
  return { ...errorAt(source, `Incident (${kind}): ${message} ${remedy}`), time };
}

/** Each incident is a warning too. */
export const isWarningOf = ({ message, time }: Diagnostic, incident: IncidentRecord | undefined): boolean =>
  message === incident?.message && time === incident.time;

/** An incident that is shown as a failure need not be shown again. */
export function withoutWarningOf(
  diagnostics: readonly Diagnostic[],
  incident: IncidentRecord | undefined,
): Diagnostic[] {
  return diagnostics.filter((each) => !isWarningOf(each, incident));
}
