import { type ReactElement, useContext } from "react";
import type { Editor } from "../../adapters/builder/edit.ts";
import { ANY_UNITS } from "../../adapters/builder/forms/component.ts";
import { isNumberAlone, shownText, splitQuantity, writtenValue } from "../../adapters/builder/forms/typing.ts";
import { listIn, textIn } from "../../adapters/builder/forms/values.ts";
import type { FieldView } from "../../adapters/builder/forms/view.ts";
import { type Control, type Option, optionsOf } from "../../adapters/builder/types/fields.ts";
import { COLOURS, type ColourName } from "../../plants/physics/geometry/finishes.ts";
import { Editing, useHeld } from "./held.ts";
import { type Labelling, TextBox } from "./text-box.tsx";

// The controls for one value.

interface Props<Kind = Control["kind"]> {
  view: FieldView;
  control: Control & { kind: Kind };
  labelling: Labelling;
}

interface ListProps {
  labelling: Labelling;
  value: string;
  options: readonly Option[];
  /** It is then drawn in grey. */
  isDefault?: boolean;
  editorFor(value: string): Editor;
}

/** It also shows a value that is none of its options, since the file can have one. */
export function List({ labelling, value, options, isDefault, editorFor }: ListProps): ReactElement {
  const [held, send] = useHeld<string>();
  const shown = held ?? value;
  const all = options.some((each) => each.value === shown)
    ? options
    : [{ value: shown, label: shown || "Choose…" }, ...options];
  return (
    <select
      {...labelling}
      value={shown}
      data-default={isDefault && held === undefined}
      onChange={({ target }) => void send(target.value, editorFor(target.value))}
    >
      {all.map((each) => (
        <option key={each.value} value={each.value}>
          {each.label}
        </option>
      ))}
    </select>
  );
}

function Choice({ view, control, labelling }: Props<"choice">): ReactElement {
  const editing = useContext(Editing);
  const { path, value, usual, required, absent = "Default" } = view;
  const chosen = control.chosen ?? (textIn(value) || textIn(usual)) ?? "";
  const none = required || usual !== undefined ? [] : [{ value: "", label: absent[0].toUpperCase() + absent.slice(1) }];
  const lack = required && control.options.length === 0 ? [{ value: "", label: "None fits yet" }] : [];
  const colour = view.name === "colour" && Object.hasOwn(COLOURS, chosen) && COLOURS[chosen as ColourName];
  return (
    <>
      {colour && <span className="form-swatch" style={{ background: colour }} />}
      <List
        labelling={labelling}
        value={chosen}
        options={[...none, ...lack, ...control.options]}
        isDefault={value === undefined}
        editorFor={(to) =>
          editing({ kind: "set", path, value: to === "" || (to === usual && !required) ? undefined : to })
        }
      />
    </>
  );
}

function Tick({ view, value }: { view: FieldView; value: string }): ReactElement {
  const editing = useContext(Editing);
  const [held, send] = useHeld<boolean>();
  return (
    <label className="form-tick">
      <input
        type="checkbox"
        checked={held ?? listIn(view.value).includes(value)}
        onChange={({ target: { checked } }) =>
          void send(checked, editing({ kind: "tick", path: view.path, value, isOn: checked }))
        }
      />
      {value}
    </label>
  );
}

function Ticks({ view, control, labelling }: Props<"ticks">): ReactElement {
  const ticked = listIn(view.value).map(String);
  const names = [...new Set([...control.options.map(({ value }) => value), ...ticked])];
  return (
    <fieldset {...labelling} className="form-ticks">
      {names.map((name) => (
        <Tick key={name} view={view} value={name} />
      ))}
      {ticked.length === 0 && <span className="hint">{view.value ? "None" : view.absent}</span>}
    </fieldset>
  );
}

function Typed({ view, control, labelling }: Props): ReactElement {
  const editing = useContext(Editing);
  const { path, value, usual, absent } = view;
  const [unit] = control.kind === "number" ? control.units : [];
  const hasList = control.kind === "number" && control.takesAnyUnit;
  // A number that the file has without its unit must not look as if it had one.
  const unitFor = (text: string, isTyped: boolean): string | undefined =>
    !hasList && (text === "" || (isNumberAlone(text) && (isTyped || text !== value || text === "0")))
      ? unit
      : undefined;
  const [digits = "0"] = splitQuantity(textIn(value) ?? "") ?? [];
  return (
    <>
      <TextBox
        labelling={labelling}
        text={shownText(control, value)}
        placeholder={usual === undefined ? absent : shownText(control, usual)}
        unitFor={unitFor}
        editorFor={(text) => editing({ kind: "set", path, value: writtenValue(control, text, value) })}
      />
      {hasList && (
        <List
          labelling={{ "aria-label": `Unit of ${view.title}` }}
          value={unit}
          options={optionsOf(ANY_UNITS)}
          editorFor={(to) => editing({ kind: "set", path, value: `${digits} ${to}` })}
        />
      )}
    </>
  );
}

export function ValueControl({ view, labelling }: Omit<Props, "control">): ReactElement {
  const { control } = view;
  if (control.kind === "choice") return <Choice {...{ view, control, labelling }} />;
  if (control.kind === "ticks") return <Ticks {...{ view, control, labelling }} />;
  return <Typed {...{ view, control, labelling }} />;
}
