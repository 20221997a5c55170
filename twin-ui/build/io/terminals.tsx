import "../../styles/io-map.css";
import { type DragEvent, type ReactNode, useState } from "react";
import { choicesForTerminal, isInput } from "../../../adapters/builder/io/choices.ts";
import { Circuit } from "../../../adapters/builder/io/circuit.ts";
import type { Sketch, SketchComponent, SketchTerminal } from "../../../adapters/builder/sketch.ts";
import { select } from "../../state/building.ts";
import { Lamp, Lamps } from "./lamp.tsx";
import { stepFocus } from "./question.tsx";
import { DRAGGED_TERMINAL, useRow } from "./use-row.tsx";
import { WireLine } from "./wire-line.tsx";

const ANALOG_SIGNALS = ["V", "mA"];

function TerminalRow({
  sketch,
  name,
  terminal,
}: {
  sketch: Sketch;
  name: string;
  terminal: SketchTerminal;
}): ReactNode {
  const row = useRow(sketch);
  const circuit = Circuit.of(sketch);
  const wires = isInput(terminal) ? [circuit.wireTo(name) ?? []].flat() : circuit.wiresFrom(name);
  const objection = isInput(terminal) ? circuit.objectionTo(name) : undefined;
  const isBit = terminal.kind === "inputs" || terminal.kind === "outputs";
  const onDragStart = (event: DragEvent): void => event.dataTransfer.setData(DRAGGED_TERMINAL, name);
  const choose = (): void => {
    const answers = choicesForTerminal(sketch, name).map(row.answerOf);
    row.ask({ title: answers.length > 0 ? `Wire ${name} to` : `Nothing in the machine fits ${name}.`, answers });
  };
  return (
    <li ref={row.element} className="io-row" tabIndex={-1} aria-label={name}>
      <div className="io-line">
        {isBit ? <Lamp name={name} /> : <i className="io-lamp" data-on="unknown" />}
        {/* biome-ignore lint/a11y/noStaticElementInteractions: the list beside it does the same from the keyboard */}
        <b
          className="io-terminal"
          draggable={!objection}
          title="Drag it to a row of the I/O map"
          onDragStart={onDragStart}
        >
          {terminal.name}
        </b>
        <span className="io-comment caption" title={terminal.summary}>
          {objection ? `Not used: ${objection}` : terminal.summary.replaceAll("`", "")}
        </span>
        {terminal.unwired && wires.length === 0 && <small>on</small>}
        {!objection && (
          <button type="button" aria-label={`Wire ${name}`} title="Choose from a list" onClick={choose}>
            List
          </button>
        )}
      </div>
      {wires.map((wire) => (
        <WireLine key={wire.input} sketch={sketch} wire={wire} from={name} row={row} />
      ))}
      {row.list}
    </li>
  );
}

/** A component's inputs and outputs. Its probes and its unused inputs are shown on request, unless they have a wire. */
export function Terminals({ component, sketch }: { component: SketchComponent; sketch: Sketch }): ReactNode {
  const [showsAll, setShowsAll] = useState(false);
  const circuit = Circuit.of(sketch);
  const nameOf = (terminal: SketchTerminal): string => `${component.name}.${terminal.name}`;
  const isUsual = (terminal: SketchTerminal): boolean => {
    const name = nameOf(terminal);
    if (circuit.wireTo(name) || circuit.wiresFrom(name).length > 0 || terminal.kind === "outputs") return true;
    return isInput(terminal) ? !circuit.objectionTo(name) : ANALOG_SIGNALS.includes(terminal.unit ?? "");
  };
  const shown = component.terminals.filter((terminal) => showsAll || isUsual(terminal));
  const driver = circuit.driverOf(component);
  if (component.terminals.length === 0) return null;
  return (
    <section aria-label="Terminals" className="io-terminals" onKeyDown={(event) => stepFocus(event, ".io-row")}>
      {driver && (
        <p className="hint">
          {driver.name} drives {component.name}.{" "}
          <button type="button" onClick={() => select([driver.name])}>
            Select {driver.name}
          </button>
        </p>
      )}
      {["Inputs", "Outputs"].map((heading) => {
        const own = shown.filter((terminal) => isInput(terminal) === (heading === "Inputs"));
        return (
          own.length > 0 && (
            <div key={heading}>
              <h2>{heading}</h2>
              <Lamps>
                <ul>
                  {own.map((terminal) => (
                    <TerminalRow key={nameOf(terminal)} sketch={sketch} name={nameOf(terminal)} terminal={terminal} />
                  ))}
                </ul>
              </Lamps>
            </div>
          )
        );
      })}
      {!component.terminals.every(isUsual) && (
        <button type="button" className="io-more" aria-expanded={showsAll} onClick={() => setShowsAll(!showsAll)}>
          {showsAll ? "Hide" : "Show"} probes and unused inputs
        </button>
      )}
    </section>
  );
}
