import { type ReactElement, useEffect, useState } from "react";
import type { TwinIndex } from "../../adapters/files/bundle.ts";
import { Run, useFramePart } from "../state/run-context.ts";
import { fetchJson } from "../state/twin-link.ts";

const SPEEDS = [0.001, 0.01, 0.1, 0.5, 1, 2, 5, 10, 100, Infinity];

function speedName(speed: number): string {
  return speed === Infinity ? "Flat out" : speed < 1 ? `1/${1 / speed}×` : `${speed}×`;
}

function TwinChoice(): ReactElement {
  const actor = Run.useActorRef();
  const index = Run.useSelector(({ context }) => context.index);
  const name = Run.useSelector(({ context }) => context.layout?.name);
  const [twins, setTwins] = useState<TwinIndex>([]);
  // If the list cannot be fetched, neither can the twin, and that is reported.
  useEffect(() => void fetchJson<TwinIndex>("twins.json").then(setTwins, () => setTwins([])), []);
  if (twins.length < 2) return <strong className="twin-name">{name}</strong>;
  return (
    <select
      aria-label="Twin"
      value={index}
      onChange={({ target }) => actor.send({ type: "open", index: Number(target.value) })}
    >
      {twins.map((twin, at) => (
        <option key={twin.name} value={at}>
          {twin.name}
        </option>
      ))}
    </select>
  );
}

function Status(): ReactElement | null {
  const model = Run.useSelector(({ context }) => context.layout?.model);
  const status = useFramePart(({ seconds, state, scanMilliseconds, achievedSpeed }) => ({
    state,
    time: seconds.toFixed(3),
    scan: scanMilliseconds.toFixed(2),
    speed: achievedSpeed === 0 ? "–" : `${Number(achievedSpeed.toPrecision(2))}×`,
  }));
  if (!status) return null;
  return (
    <div className="status">
      <span>
        Time <b data-testid="time">{status.time} s</b>
      </span>
      <span>
        Achieved <b>{status.speed}</b>
      </span>
      <span>
        Scan <b>{status.scan} ms</b>
      </span>
      <span>
        {model} <b className={`plc-state ${status.state}`}>{status.state}</b>
      </span>
    </div>
  );
}

export function Toolbar(): ReactElement {
  const actor = Run.useActorRef();
  const paused = Run.useSelector((state) => state.matches({ open: "paused" }));
  const ready = Run.useSelector(({ context }) => context.layout !== undefined);
  const speed = Run.useSelector(({ context }) => context.speed);
  return (
    <header>
      <h1>fxtwin</h1>
      <TwinChoice />
      <button
        type="button"
        className="primary"
        disabled={!ready}
        onClick={() => actor.send({ type: paused ? "run" : "pause" })}
      >
        {paused ? "Run" : "Pause"}
      </button>
      <button
        type="button"
        title="Read the files again, and begin at time 0"
        onClick={() => actor.send({ type: "open", index: actor.getSnapshot().context.index })}
      >
        Restart
      </button>
      <label>
        Speed{" "}
        <select value={speed} onChange={({ target }) => actor.send({ type: "speed", speed: Number(target.value) })}>
          {SPEEDS.map((each) => (
            <option key={each} value={each}>
              {speedName(each)}
            </option>
          ))}
        </select>
      </label>
      <Status />
    </header>
  );
}
