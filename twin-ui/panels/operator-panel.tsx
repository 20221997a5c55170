import { type CSSProperties, type KeyboardEvent, type ReactElement, useRef } from "react";
import { useCommand, useFramePart } from "../state/run-context.ts";
import type { OperatorDevice } from "../worker/protocol.ts";

interface DeviceProps {
  device: OperatorDevice;
  on: boolean;
}

const tinted = (colour: string): CSSProperties => ({ "--tint": colour }) as CSSProperties;
const isPressKey = ({ key }: KeyboardEvent): boolean => key === " " || key === "Enter";

function PanelButton({ device: { name, kind, label, colour }, on }: DeviceProps): ReactElement {
  const command = useCommand();
  const held = useRef(false);
  const hold = (down: boolean): void => {
    if (down !== held.current) command({ type: "work", control: name, on: down });
    held.current = down;
  };
  const face = {
    className: `device ${kind === "button" ? "push" : "mushroom"}`,
    style: tinted(colour),
    "aria-pressed": on,
  };
  if (kind === "latching button") {
    return (
      <button
        type="button"
        {...face}
        title="Stays in until clicked again"
        onClick={() => command({ type: "work", control: name, on: !on })}
      >
        <i />
        {label}
      </button>
    );
  }
  return (
    <button
      type="button"
      {...face}
      onPointerDown={({ currentTarget, pointerId, button }) => {
        if (button !== 0) return;
        currentTarget.setPointerCapture(pointerId);
        hold(true);
      }}
      onLostPointerCapture={() => hold(false)}
      onKeyDown={(event) => isPressKey(event) && hold(true)}
      onKeyUp={(event) => isPressKey(event) && hold(false)}
      onBlur={() => hold(false)}
      onClick={({ detail }) => {
        // A screen reader clicks without pressing anything.
        if (detail !== 0 || on || held.current) return;
        hold(true);
        hold(false);
      }}
    >
      <i />
      {label}
    </button>
  );
}

function PanelLamp({ device: { label, colour }, on }: DeviceProps): ReactElement {
  return (
    <span
      className="device lamp"
      style={tinted(colour)}
      role="img"
      aria-label={`${label} lamp, ${on ? "on" : "off"}`}
      data-on={on}
    >
      <i />
      {label}
    </span>
  );
}

export function OperatorPanel({ devices }: { devices: OperatorDevice[] }): ReactElement | null {
  const levels = useFramePart((frame) => frame.operatorDevices) ?? [];
  if (devices.length === 0) return null;
  return (
    <section aria-label="Operator panel">
      <h2>Operator panel</h2>
      <div className="devices">
        {devices.map((device, at) => {
          const Device = device.kind === "lamp" ? PanelLamp : PanelButton;
          return <Device key={device.name} device={device} on={levels[at]} />;
        })}
      </div>
    </section>
  );
}
