import type { ReactElement } from "react";
import { changing } from "../../adapters/builder/edit.ts";
import { withUnit } from "../../adapters/builder/measures.ts";
import { slides, sliding } from "../../adapters/builder/placing/moving.ts";
import { setting } from "../../adapters/builder/placing/rehost.ts";
import type { Sketch, SketchComponent, SketchTravel } from "../../adapters/builder/sketch.ts";
import { kindOf } from "../../adapters/builder/types/kinds.ts";
import { useBuilding } from "../state/building.ts";
import { build } from "../state/editing.ts";
import { figures } from "../state/figures.ts";
import { jog } from "../state/sketching.ts";
import { applyPlan } from "./commands.ts";

/** For a mechanism without ends: one turn, or a metre. */
const ENDLESS = { deg: 360, mm: 1000 };

/** The mechanisms that a component is, stands on or drives, the nearest first. */
function mechanismsOf(component: SketchComponent, { components }: Sketch): SketchComponent[] {
  const chain = new Set([component]);
  for (const { name, host, links } of chain)
    for (const each of components)
      if (each.name === (host ?? links.drives ?? links.motor) || each.links.valve === name) chain.add(each);
  return [...chain].filter((each) => each.jog);
}

function Clearance({ name, sketch: { posture } }: { name: string; sketch: Sketch }): ReactElement | null {
  const { between, millimetres } = posture.clearances[name] ?? {};
  if (!between) return null;
  const [a, b] = between;
  const isInside = posture.overlaps.some((pair) => pair.includes(a) && pair.includes(b));
  const text = isInside ? `${a} is inside ${b}.` : `${a} is ${Number(millimetres.toFixed(1))} mm from ${b}.`;
  return <p className={isInside ? "refusal" : "hint"}>{text}</p>;
}

interface JogProps {
  mechanism: SketchComponent;
  selected: SketchComponent;
  sketch: Sketch;
}

function Mechanism({ mechanism, selected, sketch }: JogProps): ReactElement {
  const { name, type, terminals } = mechanism;
  const { unit, min, max, start } = mechanism.jog as SketchTravel;
  const jogged = useBuilding((state) => state.jogged[name]);
  const [least, most] = max < Infinity ? [min, max] : [0, ENDLESS[unit]];
  const position = Math.min(max, Math.max(min, jogged ?? start));
  const switches = [
    ...terminals.flatMap((each) => (each.kind === "outputs" ? [[each.name, `${name}.${each.name}`]] : [])),
    ...sketch.components.flatMap((each) =>
      each.links.on === name && each.terminals.some((terminal) => terminal.name === "output")
        ? [[each.name, `${each.name}.output`]]
        : [],
    ),
  ];
  const { from, below, above } = selected.numbers;
  const switchPoint = selected.links.on === name && slides(selected, sketch) ? (from ?? below ?? above) : undefined;
  const reach = from !== undefined ? "onwards" : below === undefined ? "and above" : "and below";
  const says = `${selected.name} is now actuated at ${withUnit(position, unit)} ${reach}.`;
  const setSwitch = (): void =>
    applyPlan((names, now) => ({ ...sliding(selected, now, position - Number(switchPoint), 0.001), names, says }));
  const setStart = (): void => void build(changing(setting(mechanism, { start: withUnit(position, unit) })));
  return (
    <div className="jog">
      <div className="row">
        <span>Jog {name}</span>
        <input
          type="range"
          aria-label={`Jog ${name}`}
          {...{ min: least, max: most, step: most - least < 50 ? 0.1 : 1, value: position }}
          onChange={({ target }) => jog(name, target.valueAsNumber)}
        />
        <input
          key={position}
          type="number"
          step="any"
          aria-label={`Position of ${name}`}
          defaultValue={figures(position)}
          onKeyDown={({ key, currentTarget: { valueAsNumber } }) =>
            key === "Enter" && Number.isFinite(valueAsNumber) && jog(name, valueAsNumber)
          }
        />
        {unit}
      </div>
      <div className="row lamps">
        {switches.map(([label, output]) => {
          const on = sketch.posture.on.includes(output);
          return (
            <span key={output} role="img" aria-label={`${output} ${on ? "on" : "off"}`}>
              <i className="led" data-on={on} /> {label}
            </span>
          );
        })}
      </div>
      {jogged !== undefined && (
        <>
          <Clearance name={name} sketch={sketch} />
          <div className="row">
            {switchPoint !== undefined && (
              <button type="button" onClick={setSwitch}>
                Switch here
              </button>
            )}
            {kindOf(type, sketch).parameters.includes("start") && (
              <button type="button" aria-label={`Start ${name} here`} onClick={setStart}>
                Start here
              </button>
            )}
            <button type="button" aria-label={`Put ${name} back`} onClick={() => jog(name, undefined)}>
              Put back
            </button>
          </div>
        </>
      )}
    </div>
  );
}

/** Moves mechanisms by hand, without the program. */
export function Jog({ component, sketch }: { component: SketchComponent; sketch: Sketch }): ReactElement[] {
  return mechanismsOf(component, sketch).map((mechanism) => (
    <Mechanism key={mechanism.name} mechanism={mechanism} selected={component} sketch={sketch} />
  ));
}
