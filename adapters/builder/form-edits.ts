import { refuse } from "../../engine/simulation/diagnostic.ts";
import { changing, type Editor } from "./edit.ts";
import { afterAction, type FormAction, withKey } from "./form-actions.ts";
import { fieldsOf } from "./form-component.ts";
import { couple, type Draft } from "./form-couplings.ts";
import type { FormEntries } from "./form-fields.ts";
import { componentNamed } from "./form-options.ts";
import { changesBetween, isMap, valueAt } from "./form-values.ts";
import type { Sketch, SketchComponent } from "./sketch.ts";

function existing(sketch: Sketch, name: string): SketchComponent {
  return componentNamed(sketch, name) ?? refuse(`There is no component ${name} any more, so it was not changed.`);
}

/** An action in a component's form, with all that has to change with it. */
export function editingComponent(name: string, action: FormAction): Editor {
  return (twin) => {
    const { sketch } = twin;
    const component = existing(sketch, name);
    const { type, written } = component;
    const fields = fieldsOf(component, sketch);
    const [key] = action.path;
    const isKnown = fields.some((field) => field.name === key);
    const usual: Draft["usual"] = (each) => fields.find((field) => field.name === each)?.usual;
    const entry = afterAction(fields, written, action);
    const draft: Draft = { component, sketch, action, entry, usual, changes: [], notices: [] };
    if (isKnown) couple(draft);
    const order = fields.map((field) => field.name);
    const kept = Object.entries(entry).filter(([each]) => Object.hasOwn(written, each));
    const sorted = Object.entries(entry).reduce<FormEntries>((map, [each, value]) => withKey(map, each, value, order), {
      type,
      ...Object.fromEntries(kept),
    });
    const own = changesBetween(["components", name], { type, ...written }, sorted);
    return { ...changing([...own, ...draft.changes])(twin), notice: draft.notices.join(" ") || undefined };
  };
}

/** The keys that it has stay, to be mended or removed in the new form. An entry that is no map is replaced. */
export function retyping(name: string, type: string): Editor {
  return (twin) => {
    const path = ["components", existing(twin.sketch, name).name];
    const entry = valueAt(valueAt(twin.sketch.written, "components"), name);
    return changing([isMap(entry) ? { path: [...path, "type"], value: type } : { path, value: { type } }])(twin);
  };
}
