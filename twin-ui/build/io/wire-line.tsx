import { type FormEvent, type ReactNode, useState } from "react";
import { Circuit } from "../../../adapters/builder/io/circuit.ts";
import { inverting, rewriting, unwiring } from "../../../adapters/builder/io/connecting.ts";
import { type Flaw, flawsOfWire } from "../../../adapters/builder/io/mistakes.ts";
import {
  keyOf,
  namesIn,
  ownerOf,
  pointNamed,
  shortOf,
  soleNameOf,
  treeOf,
} from "../../../adapters/builder/io/names.ts";
import { placeholdersOf } from "../../../adapters/builder/io/placeholders.ts";
import type { Sketch, SketchWire } from "../../../adapters/builder/sketch.ts";
import { select } from "../../state/building.ts";
import { build } from "../../state/editing.ts";
import type { Row } from "./use-row.tsx";

export function Flaws({ flaws }: { flaws: Flaw[] }): ReactNode {
  return flaws.map(({ severity, message }) => (
    <p key={message} className="io-flaw" data-severity={severity}>
      {message}
    </p>
  ));
}

function ExpressionForm({ wire, close }: { wire: SketchWire; close(): void }): ReactNode {
  const [text, setText] = useState(wire.expression);
  const [refusal, setRefusal] = useState<string>();
  const submit = async (event: FormEvent): Promise<void> => {
    event.preventDefault();
    const refused = text === wire.expression ? undefined : await build(rewriting(wire.input, text));
    if (refused) setRefusal(refused);
    else close();
  };
  return (
    <form
      onSubmit={submit}
      onKeyDown={(event) => {
        if (event.key === "Escape" || event.key.startsWith("Arrow")) event.stopPropagation();
        if (event.key === "Escape") close();
      }}
    >
      <div className="io-line">
        <code>{wire.input}:</code>
        <input
          // biome-ignore lint/a11y/noAutofocus: it takes the place of the button that had the focus
          autoFocus
          aria-label={`Expression of ${wire.input}`}
          aria-invalid={refusal !== undefined}
          spellCheck={false}
          value={text}
          onChange={(event) => setText(event.target.value)}
        />
        <button type="submit">OK</button>
        <button type="button" aria-label="Close the expression" onClick={close}>
          ✕
        </button>
      </div>
      {refusal && <Flaws flaws={[{ severity: "error", message: refusal }]} />}
    </form>
  );
}

interface Props {
  sketch: Sketch;
  wire: SketchWire;
  /** The end of the wire whose row this is, and which so need not be shown. */
  from?: string;
  row: Row;
}

/** A wire, and what can be done with it. */
export function WireLine({ sketch, wire, from, row }: Props): ReactNode {
  const [isEdited, setEdited] = useState(false);
  const { input, expression } = wire;
  const circuit = Circuit.of(sketch);
  const isAtInput = from === keyOf(input);
  const isAtSource = from !== undefined && !isAtInput;
  const farEnds = [...(isAtInput ? [] : [input]), ...(isAtSource ? [] : namesIn(expression))];
  const components = [...new Set(farEnds.filter((end) => !pointNamed(end)).map(ownerOf))].filter((name) =>
    circuit.component(name),
  );
  const isPlaceholder = components.length > 0 && components.every((name) => placeholdersOf(sketch).has(name));
  const tree = treeOf(expression);
  const isInverted = tree?.kind === "unary" && tree.operator === "not";
  const isPlain = soleNameOf(expression) !== undefined && !isInverted;
  const text = isAtInput ? expression : isAtSource && isPlain ? input : `${input}: ${expression}`;
  const within = isAtSource && !soleNameOf(expression) ? from : undefined;
  const close = (): void => {
    row.element.current?.focus();
    setEdited(false);
  };
  return (
    <>
      {isEdited ? (
        <ExpressionForm wire={wire} close={close} />
      ) : (
        <div className="io-line io-wire" data-placeholder={isPlaceholder}>
          <button
            type="button"
            className="io-far"
            title={`${input}: ${expression}`}
            onClick={() => components.length > 0 && select(components)}
          >
            <span aria-hidden>{isAtInput ? "← " : isAtSource ? "→ " : ""}</span>
            {text}
          </button>
          {isPlaceholder && <small>placeholder</small>}
          <span className="io-tools">
            {circuit.terminal(input)?.kind !== "analogInputs" && (
              <button
                type="button"
                aria-label={within ? `Invert ${shortOf(within)} in ${input}` : `Invert ${input}`}
                aria-pressed={within ? undefined : isInverted}
                title="Invert"
                onClick={() => build(inverting(input, within))}
              >
                Invert
              </button>
            )}
            <button
              type="button"
              aria-label={`Edit the wire of ${input}`}
              title="Edit as an expression"
              onClick={() => setEdited(true)}
            >
              ✎
            </button>
            <button
              type="button"
              aria-label={`Remove the wire of ${input}`}
              title="Remove the wire"
              onClick={() => row.edit(unwiring(input))}
            >
              ✕
            </button>
          </span>
        </div>
      )}
      <Flaws flaws={flawsOfWire(sketch, wire)} />
    </>
  );
}
