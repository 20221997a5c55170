import { changing, type Editor } from "../edit.ts";
import { componentOf, rehosting } from "../placing/rehost.ts";
import type { Sketch, SketchComponent } from "../sketch.ts";
import type { FormEntries } from "../types/fields.ts";
import { afterAction, type FormAction, withKey } from "./actions.ts";
import { fieldsOf } from "./component.ts";
import { couple, type Draft } from "./couplings.ts";
import { changesBetween, isMap, textIn, valueAt } from "./values.ts";

const HOST_KEYS = ["mount", "on", "after"];

/** For an action that gives a component a host, or takes its one host away. A link that does not hold is simply removed. */
function rehostingFor(
  { name, type, written, links }: SketchComponent,
  { forms }: Sketch,
  action: FormAction,
): Editor | undefined {
  const [key] = action.path;
  const isLink = forms[type]?.fields.some((field) => field.name === key && field.control.kind === "link");
  if (!isLink || !HOST_KEYS.includes(key) || action.kind !== "set") return undefined;
  const holds = key in links && HOST_KEYS.every((each) => each === key || !(each in written));
  return action.value !== undefined || holds ? rehosting(name, key, textIn(action.value)) : undefined;
}

/** With each new key after those that come before it in the form. */
function inOrder(entry: FormEntries, written: FormEntries, order: readonly string[]): FormEntries {
  const kept = Object.entries(entry).filter(([key]) => Object.hasOwn(written, key));
  return Object.entries(entry).reduce((map, [key, value]) => withKey(map, key, value, order), Object.fromEntries(kept));
}

/** An action in a component's form, with all that has to change with it. */
export function editingComponent(name: string, action: FormAction): Editor {
  return (twin) => {
    const { sketch } = twin;
    const component = componentOf(sketch, name);
    const { type, written } = component;
    const fields = fieldsOf(component, sketch);
    const order = fields.map((field) => field.name);
    const usual: Draft["usual"] = (key) => fields.find((field) => field.name === key)?.usual;
    const acted = afterAction(fields, written, action);
    const draft: Draft = { component, sketch, action, entry: { ...acted }, usual, changes: [], notices: [] };
    if (order.includes(action.path[0])) couple(draft);
    const moved = rehostingFor(component, sketch, action)?.(twin);
    const own = changesBetween(
      ["components", name],
      { type, ...(moved ? acted : written) },
      { type, ...inOrder(draft.entry, written, order) },
    );
    const { texts } = changing([...own, ...draft.changes])({ ...twin, texts: { ...twin.texts, ...moved?.texts } });
    return { texts, notice: draft.notices.join(" ") || undefined };
  };
}

/** The keys that it has stay, to be mended or removed in the new form. An entry that is no map is replaced. */
export function retyping(name: string, type: string): Editor {
  return (twin) => {
    const path = ["components", componentOf(twin.sketch, name).name];
    const entry = valueAt(valueAt(twin.sketch.written, "components"), name);
    return changing([isMap(entry) ? { path: [...path, "type"], value: type } : { path, value: { type } }])(twin);
  };
}
