import { type ReactElement, useState } from "react";
import { MILLISECOND, SECOND, toSeconds } from "../../engine/simulation/time.ts";
import { choose, toggled, useChoices } from "../state/choices.ts";
import { seek, useFramePart, useRun } from "../state/run.ts";
import { Chip } from "./chip.tsx";
import { Entry } from "./entry.tsx";

function Slider(): ReactElement | null {
  const [dragged, setDragged] = useState<number>();
  const times = useFramePart(({ time, history: { start, end, seeking } }) => ({
    seeking,
    ms: [start, time, end].map((each) => Math.floor(each / MILLISECOND)),
  }));
  if (!times) return null;
  const [start, now, end] = times.ms;
  return (
    <>
      <input
        type="range"
        aria-label="Timeline"
        title="Drag back to any moment. Your actions are replayed as the twin runs on, until you do something else."
        {...{ min: start, max: end, value: dragged ?? now }}
        onPointerDown={() => setDragged(now)}
        onLostPointerCapture={() => setDragged(undefined)}
        onPointerUp={() => setDragged(undefined)}
        onChange={({ target: { valueAsNumber } }) => {
          if (dragged !== undefined) setDragged(valueAsNumber);
          seek(valueAsNumber * MILLISECOND);
        }}
      />
      <span className="behind" data-behind={now < end}>
        {times.seeking
          ? "Going there…"
          : now < end
            ? `${toSeconds((end - now) * MILLISECOND).toFixed(3)} s back`
            : "Latest"}
      </span>
    </>
  );
}

export function Timeline(): ReactElement {
  const conditions = useChoices(({ stopConditions }) => stopConditions);
  const stopped = useRun(({ context }) => context.stopped);
  const toggle = (text: string): void => choose({ stopConditions: toggled(conditions, text) });
  const goTo = (text: string): void =>
    void (
      Number.isFinite(Number.parseFloat(text)) &&
      seek(Number.parseFloat(text) * (/ms/.test(text) ? MILLISECOND : SECOND))
    );
  return (
    <footer>
      <Slider />
      <Entry label="Go to" placeholder="Go to 1.5 s" onEnter={goTo} />
      {stopped && (
        <strong className="stopped" role="status">
          {stopped}
        </strong>
      )}
      {conditions.map((text) => (
        <Chip key={text} text={text} onRemove={() => toggle(text)} />
      ))}
      <Entry label="Stop when" placeholder="Stop when Y0 and X1" onEnter={toggle} />
    </footer>
  );
}
