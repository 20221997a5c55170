import "../../styles/io-map.css";
import { type ReactNode, useRef, useState } from "react";
import { choicesForTerminal } from "../../../adapters/builder/io/choices.ts";
import { Circuit } from "../../../adapters/builder/io/circuit.ts";
import { otherWiresOf } from "../../../adapters/builder/io/mistakes.ts";
import { namesIn, ownerOf, shortOf } from "../../../adapters/builder/io/names.ts";
import { type Standing, standingOf } from "../../../adapters/builder/io/placeholders.ts";
import { accepting, suggestionsFor } from "../../../adapters/builder/io/suggestions.ts";
import type { Sketch, SketchPoint, SketchWire } from "../../../adapters/builder/sketch.ts";
import { countOf } from "../../../engine/simulation/wording.ts";
import { useBuilding } from "../../state/building.ts";
import { build } from "../../state/editing.ts";
import { Lamps } from "./lamp.tsx";
import { PointRow } from "./point-row.tsx";
import { hasWords, stepFocus } from "./question.tsx";
import { useRow } from "./use-row.tsx";
import { WireLine } from "./wire-line.tsx";

const textOfWire = ({ input, expression }: SketchWire): string => `${input} ${expression}`;

const textOfPoint = ({ name, comment = "", wires }: SketchPoint): string =>
  [name, shortOf(name), comment, ...wires.map(textOfWire)].join(" ");

function OtherRow({ sketch, wire }: { sketch: Sketch; wire: SketchWire }): ReactNode {
  const row = useRow(sketch);
  const { input, expression } = wire;
  const isSelected = useBuilding(({ selection }) =>
    [input, ...namesIn(expression)].some((end) => selection.includes(ownerOf(end))),
  );
  const circuit = Circuit.of(sketch);
  const choose = (): void =>
    row.ask({ title: `Wire ${input} to`, answers: choicesForTerminal(sketch, input).map(row.answerOf) });
  return (
    <li ref={row.element} className="io-row io-other" tabIndex={-1} aria-label={input} data-selected={isSelected}>
      <div className="grow">
        <WireLine sketch={sketch} wire={wire} row={row} />
      </div>
      {circuit.terminal(input) && !circuit.objectionTo(input) && (
        <button type="button" aria-label={`Choose for ${input}`} title="Choose from a list" onClick={choose}>
          List
        </button>
      )}
      {row.list}
    </li>
  );
}

/** Each X and Y with its wire, and then the other wires. */
export function IoMap({ sketch }: { sketch: Sketch }): ReactNode {
  const [filter, setFilter] = useState("");
  const [only, setOnly] = useState<Standing>();
  const field = useRef<HTMLInputElement>(null);
  const having = (standing: Standing): SketchPoint[] =>
    sketch.points.filter((point) => standingOf(sketch, point) === standing);
  const points = (only ? having(only) : sketch.points).filter((point) => hasWords(textOfPoint(point), filter));
  const others = only ? [] : otherWiresOf(sketch).filter((wire) => hasWords(textOfWire(wire), filter));
  const suggestions = suggestionsFor(sketch).filter(({ point }) => points.some(({ name }) => name === point));
  const count = (standing: Standing, text: string): ReactNode => (
    <button
      type="button"
      className="chip"
      data-standing={standing}
      data-none={having(standing).length === 0}
      aria-pressed={only === standing}
      title="Show only these"
      onClick={() => setOnly(only === standing ? undefined : standing)}
    >
      {text}
    </button>
  );
  const acceptAll = (): void => {
    field.current?.focus();
    void build(accepting(suggestions));
  };
  return (
    <section aria-label="I/O map" className="io-map" onKeyDown={(event) => stepFocus(event, ".io-filter, .io-row")}>
      <div className="io-head">
        <div className="io-line">
          <input
            ref={field}
            className="io-filter"
            aria-label="Filter the I/O map"
            placeholder="Filter"
            value={filter}
            onChange={(event) => setFilter(event.target.value)}
          />
          {count("unwired", `${having("unwired").length} unwired`)}
          {count("placeholder", countOf(having("placeholder").length, "placeholder"))}
        </div>
        {suggestions.length > 0 && (
          <div className="io-line io-suggestion">
            <span className="grow">{countOf(suggestions.length, "suggestion")}</span>
            <button type="button" onClick={acceptAll}>
              Accept all
            </button>
          </div>
        )}
      </div>
      <div className="io-rows">
        <Lamps>
          <ul>
            {points.map((point) => (
              <PointRow
                key={point.name}
                sketch={sketch}
                point={point}
                suggestion={suggestions.find((each) => each.point === point.name)}
              />
            ))}
          </ul>
        </Lamps>
        {others.length > 0 && <h2>Other wires</h2>}
        <ul>
          {others.map((wire) => (
            <OtherRow key={wire.input} sketch={sketch} wire={wire} />
          ))}
        </ul>
        {points.length + others.length === 0 && (
          <p className="hint">{filter || only ? "No row fits the filter." : "The program uses no X and no Y."}</p>
        )}
      </div>
    </section>
  );
}
