import { type ReactElement, useEffect, useMemo } from "react";
import { toSeconds } from "../../engine/simulation/time.ts";
import type { Cause } from "../../plants/twin/history/cause.ts";
import { addChannel, choose, showInLadder, useChoices, watch } from "../state/choices.ts";
import { pauseFor, seek } from "../state/run.ts";
import type { LadderLayout } from "../worker/ladder-layout.ts";
import { listed, referencesTo } from "./cross-reference.ts";

const REGISTER = /[DRZV]\d+$/;
const MOST_REFERENCES = 60;

interface Props {
  plc: number;
  ladder: LadderLayout;
  device: string;
}

const seconds = (time: number): string => `${Number(toSeconds(time).toFixed(6))} s`;

function Explanation({ plc, ladder: { instructions }, device, cause }: Props & { cause: Cause }): ReactElement {
  const { time, value, rung, contacts, newlyRun } = cause;
  useEffect(() => void (rung !== undefined && showInLadder(plc, rung)), [plc, rung]);
  const change = REGISTER.test(device)
    ? `became ${Number(value.toPrecision(Number.isInteger(value) ? 10 : 7))}`
    : value
      ? "turned on"
      : "turned off";
  const place =
    rung === undefined
      ? "between two scans: from its terminal, a touch panel, a force or the PLC itself"
      : `in the rung at step ${instructions[rung].step}`;
  return (
    <p className="why" role="status">
      {device} {change} at {seconds(time)}, {place}.{" "}
      {newlyRun && "That rung had just started to run, or its MC or STL power had just changed. "}
      {rung !== undefined &&
        !newlyRun &&
        contacts.length === 0 &&
        "None of its contacts had changed, so check the timers, counters and values in the rung. "}
      {contacts.map(({ position, closed }) => {
        const [operand] = instructions[position].operands;
        return (
          <button
            key={position}
            type="button"
            className="chip"
            title="Pick this device"
            onClick={() => choose({ device: operand?.device ?? device, why: undefined })}
          >
            {listed(instructions[position])}
            {operand?.comment && ` (${operand.comment})`} {closed ? "closed" : "opened"}
          </button>
        );
      })}
      <button type="button" onClick={() => seek(time)}>
        Go to that moment
      </button>
    </p>
  );
}

/** What there is to know and to do about the device that is marked. */
export function DeviceBar(props: Props): ReactElement {
  const { plc, ladder, device } = props;
  const references = useMemo(() => referencesTo(ladder, device), [ladder, device]);
  const operand = useMemo(
    () => ladder.instructions.flatMap(({ operands }) => operands).find((each) => each.device === device),
    [ladder, device],
  );
  const name = operand?.watch ?? device;
  // Of a timer or a counter, it is the contact that is asked about.
  const asked = REGISTER.test(device) ? name : device;
  const why = useChoices((choices) => (choices.why?.name === asked ? choices.why.cause : undefined));
  return (
    <section className="device-bar" aria-label="Device">
      <div className="heading">
        <strong>{device}</strong> <span className="caption">{operand?.comment}</span>
        {!/[PIN]\d+$/.test(device) && (
          <>
            <button type="button" onClick={() => pauseFor({ type: "why", name: asked })}>
              {REGISTER.test(device) ? "Why this value?" : "Why is this on or off?"}
            </button>
            <button type="button" onClick={() => watch(name)}>
              Watch
            </button>
            <button type="button" onClick={() => addChannel(name)}>
              Scope
            </button>
          </>
        )}
        <button
          type="button"
          aria-label="Close the device"
          onClick={() => choose({ device: undefined, why: undefined })}
        >
          ×
        </button>
      </div>
      {why &&
        ("since" in why ? (
          <p className="why" role="status">
            {device} has not changed since {seconds(why.since)}.
          </p>
        ) : (
          <Explanation {...props} cause={why} />
        ))}
      {references.slice(0, MOST_REFERENCES).map(({ position, text, writes }) => (
        <button
          key={position}
          type="button"
          className="chip"
          data-writes={writes}
          title={writes ? "Writes this device" : "Reads this device"}
          onClick={() => showInLadder(plc, position)}
        >
          {text}
        </button>
      ))}
      {references.length > MOST_REFERENCES && (
        <span className="hint">and {references.length - MOST_REFERENCES} more. Use Find to step through them</span>
      )}
    </section>
  );
}
