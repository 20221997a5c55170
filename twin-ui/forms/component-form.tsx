import { type ReactElement, useEffect, useMemo, useState } from "react";
import { componentView } from "../../adapters/builder/forms/component.ts";
import { editingComponent, retyping } from "../../adapters/builder/forms/edits.ts";
import type { Sketch, SketchComponent } from "../../adapters/builder/sketch.ts";
import { optionsOf } from "../../adapters/builder/types/fields.ts";
import { List } from "./controls.tsx";
import { Fields } from "./fields.tsx";
import { Editing } from "./held.ts";
import { Notes } from "./notes.tsx";
import { UpgradeOffer } from "./upgrade-offer.tsx";
import "../styles/forms.css";

interface Props {
  component: SketchComponent;
  sketch: Sketch;
}

/** The catalogue is large, and is loaded only for this. */
function TypeList({ component: { name, type }, sketch }: Props): ReactElement {
  const [types, setTypes] = useState<string[]>([]);
  useEffect(() => {
    void import("../../plants/components/catalogue.ts").then(({ CATALOGUE }) =>
      setTypes(CATALOGUE.map((each) => each.type)),
    );
  }, []);
  return (
    <div className="form-line">
      <label htmlFor="form-type">Type</label>
      <div className="form-control">
        <List
          labelling={{ id: "form-type", "aria-label": "Type", "aria-invalid": true }}
          value={type}
          options={optionsOf([...types, ...sketch.ownTypes].sort())}
          editorFor={(to) => retyping(name, to)}
        />
      </div>
    </div>
  );
}

/** A component's entry in the twin file. A field that is empty has its default, which shows in grey. */
export function ComponentForm({ component, sketch }: Props): ReactElement {
  const { name, type } = component;
  const root = useMemo(() => componentView(component, sketch), [component, sketch]);
  // The list stays once it was needed: the arrow keys choose each type that they pass.
  const [retyped, setRetyped] = useState<string>();
  if (!Object.hasOwn(sketch.forms, type) && retyped !== name) setRetyped(name);
  return (
    <Editing value={(action) => editingComponent(name, action)}>
      <fieldset
        key={name}
        className="form"
        aria-label={`Settings of ${name}`}
        tabIndex={-1}
        disabled={!sketch.isEditable}
      >
        {retyped === name && <TypeList component={component} sketch={sketch} />}
        <Notes notes={root.notes} />
        {root.needsUpgrade && <UpgradeOffer />}
        <Fields key={type} views={root.children} />
      </fieldset>
    </Editing>
  );
}
