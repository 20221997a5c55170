import { type MouseEvent, type ReactElement, useContext, useId, useRef, useState } from "react";
import { deviceFrom } from "../../adapters/builder/forms/typing.ts";
import { type FieldView, hasNotes } from "../../adapters/builder/forms/view.ts";
import { build } from "../state/editing.ts";
import { FieldLine, handFocusOn, labellingOf, notesOf, Values } from "./field-line.tsx";
import { Editing } from "./held.ts";
import { Notes } from "./notes.tsx";
import { TextBox } from "./text-box.tsx";
import { UpgradeOffer } from "./upgrade-offer.tsx";

// Fields in their folds, and the lists and groups that hold more of them.

const FOLDS = ["Placing", "More"];

const isNested = ({ control, isStray }: FieldView): boolean =>
  !isStray && ["group", "list", "map"].includes(control.kind);
const isInUse = (view: FieldView): boolean => view.value !== undefined || hasNotes(view);
/** Two lists can set one key. */
const keyOf = ({ name, control }: FieldView, views: readonly FieldView[], at: number): string =>
  `${name} ${control.kind} ${views.slice(0, at).filter((each) => each.name === name).length}`;

function Entry({ view, of }: { view: FieldView; of: FieldView }): ReactElement {
  const editing = useContext(Editing);
  const id = useId();
  const { path, name, title, label } = view;
  const { control } = of;
  const remove = (event: MouseEvent<HTMLElement>): void => {
    handFocusOn(event, ".form-entries", ":scope > .form-add");
    void build(editing({ kind: "remove", path }));
  };
  const isOfDevices = control.kind === "map" && control.keys === "devices";
  return (
    <div className="form-entry" data-nested={isNested(view)}>
      <div className="form-control">
        {control.kind === "map" && (
          <TextBox
            labelling={{ "aria-label": `${isOfDevices ? "Device" : "Name"} of ${title}` }}
            text={name}
            editorFor={(text) =>
              editing({ kind: "rename", path, to: isOfDevices ? deviceFrom(text, name) : text.trim() })
            }
          />
        )}
        {isNested(view) ? (
          control.kind === "list" && <b>{label}</b>
        ) : (
          <Values view={view} labelling={labellingOf(view, id)} />
        )}
        <button
          type="button"
          className="form-icon"
          aria-label={`Remove ${title}`}
          title="Remove"
          disabled={control.kind === "list" && of.children.length <= control.least}
          onClick={remove}
        >
          ×
        </button>
      </div>
      <Notes id={`${id}-notes`} notes={notesOf(view)} />
      {isNested(view) && <Inside view={view} />}
    </div>
  );
}

function Inside({ view }: { view: FieldView }): ReactElement {
  const editing = useContext(Editing);
  const { control, children, path } = view;
  if (!("item" in control)) return <Fields views={children} />;
  // By place, so that a field keeps its focus when its entry is renamed.
  return (
    <div className="form-entries">
      {children.map((child, at) => (
        <Entry key={at} view={child} of={view} />
      ))}
      <button
        type="button"
        className="form-add"
        disabled={control.kind === "list" && children.length >= control.most}
        onClick={() => void build(editing({ kind: "add", path }))}
      >
        Add {control.item.label.toLowerCase()}
      </button>
    </div>
  );
}

function AnyField({ view }: { view: FieldView }): ReactElement {
  if (!isNested(view)) return <FieldLine view={view} />;
  if (view.label === "")
    return (
      <>
        <Notes notes={view.notes} />
        <Inside view={view} />
      </>
    );
  return (
    <FieldLine view={view}>
      <Inside view={view} />
    </FieldLine>
  );
}

const drawn = (views: readonly FieldView[]): ReactElement[] =>
  views.map((view, at) => <AnyField key={keyOf(view, views, at)} view={view} />);

/** While it is closed, it still shows each field that has a value or a mistake. */
function Fold({ name, views }: { name: string; views: FieldView[] }): ReactElement {
  const [isOpen, setOpen] = useState(false);
  // A field that is emptied stays, since it may have the focus.
  const used = useRef(new Set<string>());
  for (const view of views) if (isInUse(view)) used.current.add(view.name);
  const shown = views.filter((view) => isOpen || used.current.has(view.name));
  const hidden = views.filter((view) => !used.current.has(view.name));
  const offers = isOpen && views.some(({ needsUpgrade, notes }) => needsUpgrade && notes.length === 0);
  return (
    <div className="form-fold">
      <button
        type="button"
        aria-label={name}
        aria-expanded={isOpen}
        disabled={hidden.length === 0}
        onClick={() => setOpen(!isOpen)}
      >
        {name}
        {!isOpen && <small>{hidden.map(({ label }) => label).join(", ")}</small>}
      </button>
      {drawn(shown)}
      {offers && <UpgradeOffer />}
    </div>
  );
}

export function Fields({ views }: { views: readonly FieldView[] }): ReactElement {
  const shown = views.filter((view) => !view.isIdle || isInUse(view));
  const isUnknown = ({ isStray, control }: FieldView): boolean => isStray && control.kind === "yaml";
  return (
    <>
      {drawn([...shown.filter(isUnknown), ...shown.filter((view) => !view.fold && !isUnknown(view))])}
      {FOLDS.map((name) => {
        const folded = shown.filter(({ fold }) => fold === name);
        return folded.length > 0 && <Fold key={name} name={name} views={folded} />;
      })}
    </>
  );
}
