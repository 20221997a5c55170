import { type DragEvent, type ReactNode, useState } from "react";
import { BUTTONS, type Button, makingButton } from "../../../adapters/builder/io/buttons.ts";
import { choicesForPoint, choicesOn, connectionOf, sideFor } from "../../../adapters/builder/io/choices.ts";
import { Circuit } from "../../../adapters/builder/io/circuit.ts";
import { flawsOfPoint } from "../../../adapters/builder/io/mistakes.ts";
import { ownerOf, shortOf } from "../../../adapters/builder/io/names.ts";
import { farEndsOf, standingOf, switchOf } from "../../../adapters/builder/io/placeholders.ts";
import { accepting, type Suggestion } from "../../../adapters/builder/io/suggestions.ts";
import type { Sketch, SketchPoint } from "../../../adapters/builder/sketch.ts";
import { DRAGGED_COMPONENT, pick, useBuilding } from "../../state/building.ts";
import { Lamp } from "./lamp.tsx";
import { DRAGGED_TERMINAL, latest, useRow } from "./use-row.tsx";
import { Flaws, WireLine } from "./wire-line.tsx";

interface Props {
  sketch: Sketch;
  point: SketchPoint;
  suggestion?: Suggestion;
}

export function PointRow({ sketch, point, suggestion }: Props): ReactNode {
  const row = useRow(sketch);
  const [isUnderDrag, setUnderDrag] = useState(false);
  const { side, comment, wires } = point;
  const name = shortOf(point.name);
  const prompt = `Click the component that ${side === "X" ? `drives ${name}` : `${name} drives`}${comment ? ` (${comment})` : ""}`;
  const isPicking = useBuilding(({ picking }) => picking?.prompt === prompt);
  const isSelected = useBuilding(({ selection }) => {
    const circuit = Circuit.of(sketch);
    const ends = farEndsOf(point);
    return selection.some((selected) => {
      const component = circuit.component(selected);
      const behind = component && side === "Y" ? circuit.endsOf(component, side) : [];
      return ends.some((end) => ownerOf(end) === selected || behind.some(({ terminal }) => terminal === end));
    });
  });
  const standing = standingOf(sketch, point);
  const cannot = (what: string): void =>
    row.ask({ title: side === "X" ? `${what} cannot drive an X.` : `A Y cannot drive ${what}.`, answers: [] });

  const takeComponent = (picked: string): void => {
    const now = latest(sketch);
    const component = Circuit.of(now).component(picked);
    const choices = component ? choicesOn(now, point, component) : [];
    if (choices.length === 0) cannot(picked);
    else if (choices.length === 1) row.connect(choices[0]);
    else row.ask({ title: `Which terminal for ${name}?`, answers: choices.map(row.answerOf) });
  };
  const choose = (): void => {
    const placeholder = switchOf(sketch, point);
    const buttons = (Object.keys(BUTTONS) as Button[]).flatMap((button) =>
      placeholder
        ? {
            title: BUTTONS[button].title,
            detail: "In place of the switch",
            take: () => row.edit(makingButton(placeholder, button)),
          }
        : [],
    );
    const answers = [...buttons, ...choicesForPoint(sketch, point).map(row.answerOf)];
    row.ask({ title: answers.length > 0 ? `Wire ${name} to` : "Add a component first. None has an input.", answers });
  };
  const onDragOver = (event: DragEvent): void => {
    if (![DRAGGED_TERMINAL, DRAGGED_COMPONENT].some((type) => event.dataTransfer.types.includes(type))) return;
    event.preventDefault();
    setUnderDrag(true);
  };
  const onDrop = (event: DragEvent): void => {
    const [dragged, component] = [DRAGGED_TERMINAL, DRAGGED_COMPONENT].map((type) => event.dataTransfer.getData(type));
    setUnderDrag(false);
    if (!dragged && !component) return;
    event.preventDefault();
    event.stopPropagation();
    const terminal = Circuit.of(sketch).terminal(dragged);
    if (!dragged) takeComponent(component);
    else if (terminal && sideFor(terminal) === side) row.connect(connectionOf(point, dragged));
    else cannot(dragged);
  };

  return (
    <li
      ref={row.element}
      className="io-row"
      tabIndex={-1}
      aria-label={name}
      data-standing={standing}
      data-selected={isSelected}
      data-target={isUnderDrag || isPicking}
      onDragEnter={onDragOver}
      onDragOver={onDragOver}
      onDragLeave={() => setUnderDrag(false)}
      onDrop={onDrop}
    >
      <div className="io-line">
        <Lamp name={point.name} />
        <b>{name}</b>
        <span className="io-comment" title={comment}>
          {comment}
        </span>
        {standing === "unwired" && <small className="io-unwired">unwired</small>}
        <button
          type="button"
          aria-label={`Pick for ${name}`}
          aria-pressed={isPicking}
          title="Then click a component in the picture or in the tree"
          onClick={() => pick(isPicking ? undefined : { prompt, onPick: takeComponent })}
        >
          Pick
        </button>
        <button type="button" aria-label={`Choose for ${name}`} title="Choose from a list" onClick={choose}>
          List
        </button>
      </div>
      {wires.map((wire) => (
        <WireLine key={wire.input} sketch={sketch} wire={wire} from={point.name} row={row} />
      ))}
      <Flaws flaws={flawsOfPoint(sketch, point)} />
      {suggestion && (
        <div className="io-line io-suggestion">
          <span className="grow">
            <code>{suggestion.title}</code> <small>{suggestion.why}</small>
          </span>
          <button
            type="button"
            aria-label={`Accept ${suggestion.title} for ${name}`}
            onClick={() => row.edit(accepting([suggestion]))}
          >
            Accept
          </button>
        </div>
      )}
      {row.list}
    </li>
  );
}
