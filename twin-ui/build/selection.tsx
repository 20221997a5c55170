import { type ReactElement, useState } from "react";
import { renaming } from "../../adapters/builder/entries/rename.ts";
import type { Sketch } from "../../adapters/builder/sketch.ts";
import { ComponentForm } from "../forms/component-form.tsx";
import { TwinForm } from "../forms/twin-form.tsx";
import { useBuilding } from "../state/building.ts";
import { build } from "../state/editing.ts";
import { duplicateSelection, removeSelection } from "./commands.ts";
import { Terminals } from "./io/terminals.tsx";
import { Jog } from "./jog.tsx";

function Name({ name }: { name: string }): ReactElement {
  const [typed, setTyped] = useState(name);
  const [refusal, setRefusal] = useState<string>();
  const rename = async (): Promise<void> =>
    setRefusal(typed.trim() === name ? undefined : await build(renaming(name, typed.trim())));
  return (
    <>
      <input
        aria-label="Name"
        title="Its wires and tests are renamed with it (F2)"
        aria-invalid={refusal !== undefined}
        spellCheck={false}
        value={typed}
        onChange={({ target }) => setTyped(target.value)}
        onFocus={({ target }) => target.select()}
        onBlur={rename}
        onKeyDown={({ key, currentTarget }) => key === "Enter" && currentTarget.closest("section")?.focus()}
      />
      {refusal && <p className="refusal">{refusal}</p>}
    </>
  );
}

function Actions(): ReactElement {
  return (
    <>
      <button type="button" title="Ctrl+D" onClick={duplicateSelection}>
        Duplicate
      </button>
      <button type="button" title="Delete" onClick={removeSelection}>
        Delete
      </button>
    </>
  );
}

/** The form of what is selected, or else that of the twin and its PLCs. */
export function Selection({ sketch }: { sketch: Sketch }): ReactElement {
  const selection = useBuilding((state) => state.selection);
  const components = sketch.components.filter(({ name }) => selection.includes(name));
  const [component] = components;
  return (
    <section className="selection" aria-label="Form" tabIndex={-1}>
      {components.length === 0 && <TwinForm sketch={sketch} />}
      {components.length > 1 && (
        <>
          <div className="title">
            <strong>{components.length} components</strong>
            <Actions />
          </div>
          <p className="hint">{components.map(({ name }) => name).join(", ")}</p>
        </>
      )}
      {components.length === 1 && (
        <div key={component.name}>
          <div className="title">
            <Name name={component.name} />
            <Actions />
          </div>
          <Jog component={component} sketch={sketch} />
          <ComponentForm component={component} sketch={sketch} />
          <Terminals component={component} sketch={sketch} />
        </div>
      )}
    </section>
  );
}
