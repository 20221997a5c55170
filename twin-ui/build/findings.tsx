import type { ReactElement } from "react";
import { contactsIn, settingContact } from "../../adapters/builder/forms/contacts.ts";
import type { Mistake, Sketch } from "../../adapters/builder/sketch.ts";
import { Incidents } from "../panels/incidents.tsx";
import { goTo, MessageList, messageOf } from "../panels/messages.tsx";
import { select, useBuilding } from "../state/building.ts";
import { build } from "../state/editing.ts";
import { isStale, useProject } from "../state/project.ts";
import { useRun } from "../state/run.ts";
import { unjog } from "../state/sketching.ts";

const MOST_SHOWN = 50;

function MistakeItem({ mistake, sketch }: { mistake: Mistake; sketch: Sketch }): ReactElement {
  const { path, message, severity } = mistake;
  const [top, name] = path;
  const hasForm = top !== undefined && sketch.isEditable;
  const place =
    top === "wiring" ? `Wire of ${name}: ` : top === "components" && !message.startsWith(name) ? `${name}: ` : "";
  const show = (): void => {
    if (!hasForm) goTo(mistake, "line");
    else if (top === "wiring")
      document.querySelector<HTMLElement>('[aria-label="I/O map"] .io-flaw')?.scrollIntoView({ block: "center" });
    else select(top === "components" ? [name] : []);
  };
  return (
    <li className={severity}>
      <button type="button" title="Go there" onClick={show}>
        {hasForm ? place + message : messageOf(mistake)}
      </button>
    </li>
  );
}

function OverlapItem({ pair, sketch }: { pair: [string, string]; sketch: Sketch }): ReactElement {
  const isTouching = contactsIn(sketch).some((each) => pair.every((name) => [each.pair].flat().includes(name)));
  const isJogged = useBuilding(({ jogged }) => Object.keys(jogged).length > 0);
  const notice = `${pair.join(" and ")} now pass through each other, and no test will report a crash between them.`;
  return (
    <li className="overlap">
      <button type="button" title="Select both" onClick={() => select(pair)}>
        {isJogged ? `At this jog position, ${pair.join(" and ")} collide.` : `${pair.join(" and ")} overlap.`}
      </button>
      {sketch.version > 1 && !isTouching && !isJogged && (
        <button
          type="button"
          title="They will pass through each other, and never collide"
          onClick={() => build((twin) => ({ ...settingContact(pair, "ignore")(twin), notice }))}
        >
          Let them pass through
        </button>
      )}
    </li>
  );
}

/** Under the picture: what is wrong with the file, what overlaps, and what has happened in a run. */
export function Findings({ sketch }: { sketch: Sketch }): ReactElement | null {
  const showsRun = useBuilding((state) => state.showsRun);
  const layout = useRun(({ context }) => context.layout);
  const errors = useRun(({ context }) => context.errors);
  const jogged = Object.keys(useBuilding((state) => state.jogged));
  const stale = useProject(isStale);
  if (showsRun && layout) return <Incidents onIncident={layout.onIncident} />;
  const { mistakes, posture } = sketch;
  // Whatever stops a run and has not shown in the sketch.
  const others = stale || mistakes.some(({ severity }) => severity === "error") ? [] : errors;
  if (mistakes.length + posture.overlaps.length + others.length + jogged.length === 0) return null;
  return (
    <section className="messages findings" aria-label="Findings">
      {!stale && errors.length > 0 && <p className="refusal">The twin cannot run until this is fixed.</p>}
      {jogged.length > 0 && (
        <p className="jogged">
          Jogged, and not at the start: {jogged.join(", ")}
          <button type="button" onClick={unjog}>
            Put all back
          </button>
        </p>
      )}
      <ul className="message-list">
        {mistakes.slice(0, MOST_SHOWN).map((mistake, at) => (
          <MistakeItem key={at} mistake={mistake} sketch={sketch} />
        ))}
        {posture.overlaps.slice(0, MOST_SHOWN).map((pair) => (
          <OverlapItem key={String(pair)} pair={pair} sketch={sketch} />
        ))}
      </ul>
      <MessageList diagnostics={others} />
    </section>
  );
}
