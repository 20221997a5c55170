import { type MouseEvent, type ReactElement, type ReactNode, useContext, useId, useState } from "react";
import { flowText } from "../../adapters/builder/forms/values.ts";
import type { FieldView } from "../../adapters/builder/forms/view.ts";
import { build } from "../state/editing.ts";
import { ValueControl } from "./controls.tsx";
import { Editing } from "./held.ts";
import { Notes } from "./notes.tsx";
import type { Labelling } from "./text-box.tsx";
import { UpgradeOffer } from "./upgrade-offer.tsx";

const LARGE = 1e15;

const isWrong = ({ notes }: FieldView): boolean => notes.some(({ severity }) => severity === "error");

function rangeOf({ control }: FieldView): string | undefined {
  const single = control.kind === "row" ? control.fields[0]?.control : control;
  if (single?.kind !== "number") return undefined;
  const [unit = ""] = single.units;
  const [least, most] = single.limits[unit] ?? [-LARGE, LARGE];
  return least > -LARGE && most < LARGE ? `From ${least} to ${`${most} ${unit}`.trim()}.` : undefined;
}

/** A button that goes away hands the focus on, so that the keyboard keeps its place. */
export function handFocusOn({ currentTarget }: MouseEvent<HTMLElement>, within: string, to: string): void {
  const near = [...(currentTarget.closest(within)?.querySelectorAll<HTMLElement>(to) ?? [])].find(
    (each) => each !== currentTarget,
  );
  (near ?? currentTarget.closest<HTMLElement>(".form"))?.focus({ preventScroll: true });
}

/** The numbers of a row stand side by side, and their mistakes under them. */
export function Values({ view, labelling }: { view: FieldView; labelling: Labelling }): ReactElement {
  if (view.isStray) return <code className="form-stray">{flowText(view.value ?? "")}</code>;
  if (view.control.kind !== "row") return <ValueControl view={view} labelling={labelling} />;
  const shown = view.children.filter((each) => !each.isIdle);
  return (
    <>
      {shown.map((each, at) => (
        <div key={each.name} className="form-column">
          <small aria-hidden="true">{each.label}</small>
          <ValueControl
            view={each}
            labelling={{
              ...labelling,
              id: at === 0 ? labelling.id : undefined,
              "aria-label": each.title,
              "aria-invalid": isWrong(each) || isWrong(view),
            }}
          />
        </div>
      ))}
    </>
  );
}

export function notesOf(view: FieldView): FieldView["notes"] {
  const columns = view.control.kind === "row" ? view.children : [];
  const all = columns.flatMap(({ label, notes }) =>
    notes.map((note) => ({ ...note, message: `${label}: ${note.message}` })),
  );
  // The hidden numbers of a round size only repeat the diameter.
  const repeats = ({ message }: FieldView["notes"][number]): boolean =>
    columns.some(({ isIdle, label }) => isIdle && message.startsWith(`${label}: `)) && columns[0].notes.length > 0;
  return [...view.notes, ...all.filter((note) => !repeats(note))];
}

export function labellingOf(view: FieldView, id: string): Labelling {
  return { id, "aria-label": view.title, "aria-describedby": `${id}-notes ${id}-help`, "aria-invalid": isWrong(view) };
}

/** A label, a control, the way back to the default, help, and mistakes. A list or a group brings its entries as `children`. */
export function FieldLine({ view, children }: { view: FieldView; children?: ReactNode }): ReactElement {
  const editing = useContext(Editing);
  const id = useId();
  const [isHelped, setHelped] = useState(false);
  const { title, label, summary, value, isStray, required, needsUpgrade, path, control } = view;
  const removes = isStray || needsUpgrade || (control.kind === "group" && view.usual === undefined);
  const reset = (event: MouseEvent<HTMLElement>): void => {
    handFocusOn(event, ".form-field", "input, select, .form-icon");
    void build(editing({ kind: "set", path }));
  };
  const isLocked = needsUpgrade && value === undefined && view.since !== undefined;
  const action = removes ? `Remove ${title}` : `Reset ${title}`;
  return (
    <div className="form-field" data-kind={isStray ? "stray" : control.kind}>
      <div className="form-line">
        <label htmlFor={children ? undefined : id} title={summary}>
          {label}
        </label>
        <div className="form-control">
          {isLocked ? (
            <span className="hint">Needs version 2</span>
          ) : (
            !children && <Values view={view} labelling={labellingOf(view, id)} />
          )}
        </div>
        <div className="form-icons">
          {value !== undefined && (isStray || !required) && (
            <button
              type="button"
              className="form-icon"
              aria-label={action}
              title={removes ? "Remove" : "Back to the default"}
              onClick={reset}
            >
              {removes ? "×" : "↺"}
            </button>
          )}
          <button
            type="button"
            className="form-icon"
            aria-label={`Help on ${title}`}
            aria-expanded={isHelped}
            onClick={() => setHelped(!isHelped)}
          >
            ?
          </button>
        </div>
      </div>
      <p id={`${id}-help`} className="form-help" hidden={!isHelped}>
        {[summary && `${summary}.`, rangeOf(view), "In the file: "].filter(Boolean).join(" ")}
        <code>{path.join(".")}</code>
      </p>
      <Notes id={`${id}-notes`} notes={notesOf(view)} />
      {needsUpgrade && view.notes.length > 0 && <UpgradeOffer />}
      {children}
    </div>
  );
}
