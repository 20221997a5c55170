import type { ReactElement } from "react";
import { fromSeconds } from "../../engine/simulation/time.ts";
import type { Incident } from "../../plants/physics/incidents.ts";
import { choose } from "../state/choices.ts";
import { seek, useFramePart } from "../state/run.ts";
import type { OnIncident } from "../worker/layout.ts";

const WHY_NO_PAUSE: Record<OnIncident, string | undefined> = {
  pauses: undefined,
  "version 1": "This twin has version 1, so an incident does not pause it, and does not fail a test.",
  connected: "An incident does not pause this twin, because that would break its connections to the outside.",
};

export const headingOf = ({ kind, time }: Incident): string => `${kind} at ${time.toFixed(3)} s`;

export const goToIncident = ({ time }: Incident): void => seek(fromSeconds(time));

/** The incidents up to now, the latest first. Each has the number of its marks in the 3D view and on the timeline. */
export function Incidents({ onIncident }: { onIncident: OnIncident }): ReactElement | null {
  const incidents = useFramePart((frame) => frame.incidents) ?? [];
  if (incidents.length === 0) return null;
  const items = incidents.map((incident, at) => (
    <li key={at}>
      <span className="incident-number">{at + 1}</span>
      <div>
        <button type="button" className="when" title="Go to this moment" onClick={() => goToIncident(incident)}>
          {headingOf(incident)}
        </button>
        {incident.components.map((name) => (
          <button
            key={name}
            type="button"
            className="chip"
            aria-label={`Select ${name}`}
            onClick={() => choose({ selected: name })}
          >
            {name}
          </button>
        ))}
        <p>{incident.message}</p>
      </div>
    </li>
  ));
  return (
    <section key={incidents.length} className="incidents" aria-label="Incidents">
      <ul>{items.reverse()}</ul>
      {WHY_NO_PAUSE[onIncident] && <p className="hint">{WHY_NO_PAUSE[onIncident]}</p>}
    </section>
  );
}
