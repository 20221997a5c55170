import { type MouseEvent, type ReactElement, useState } from "react";
import { type ContactKind, contactsIn, settingContact } from "../../adapters/builder/forms/contacts.ts";
import { reworded } from "../../adapters/builder/forms/notes.ts";
import { flowText, isSame, listIn } from "../../adapters/builder/forms/values.ts";
import type { Sketch } from "../../adapters/builder/sketch.ts";
import { build } from "../state/editing.ts";
import { List } from "./controls.tsx";
import { handFocusOn } from "./field-line.tsx";
import { Notes } from "./notes.tsx";

const KINDS = [
  { value: "touch", label: "are meant to touch" },
  { value: "ignore", label: "pass through each other" },
];

function NewPair({ sketch }: { sketch: Sketch }): ReactElement {
  const [pair, setPair] = useState(["", ""]);
  const [kind, setKind] = useState("touch");
  const names = sketch.components.filter(({ place }) => place === "floor").map(({ name }) => name);
  const add = (event: MouseEvent<HTMLElement>): void => {
    handFocusOn(event, ".form-entries", ".form-pair select");
    void build(settingContact(pair, kind as ContactKind));
    setPair(["", ""]);
  };
  return (
    <div className="form-pair">
      {["First", "Second"].map((which, at) => (
        <select
          key={which}
          aria-label={`${which} of the pair`}
          value={pair[at]}
          onChange={({ target }) => setPair(pair.with(at, target.value))}
        >
          <option value="">Component…</option>
          {names.map((name) => name !== pair[1 - at] && <option key={name}>{name}</option>)}
        </select>
      ))}
      <select aria-label="Contact of the new pair" value={kind} onChange={({ target }) => setKind(target.value)}>
        {KINDS.map(({ value, label }) => (
          <option key={value} value={value}>
            {label}
          </option>
        ))}
      </select>
      <button type="button" disabled={!pair.every((name) => names.includes(name))} onClick={add}>
        Add the pair
      </button>
    </div>
  );
}

/** The `contacts` of the twin file. Its lists offer only pairs that the file can have. */
export function ContactsTable({ sketch }: { sketch: Sketch }): ReactElement {
  const notes = sketch.mistakes.filter(({ path }) => path[0] === "contacts");
  return (
    <div className="form-entries">
      {contactsIn(sketch).map(({ kind, pair }, at, all) => {
        const names = listIn(pair).map(flowText).join(" and ") || kind;
        const twins = all.slice(0, at).filter((each) => isSame(each.pair, pair)).length;
        const remove = (event: MouseEvent<HTMLElement>): void => {
          handFocusOn(event, ".form-entries", ".form-pair select");
          void build(settingContact(pair));
        };
        return (
          <div key={`${names} ${twins}`} className="form-entry form-control">
            <span className="grow">{names}</span>
            <List
              labelling={{ "aria-label": `Contact of ${names}` }}
              value={kind}
              options={KINDS}
              editorFor={(to) => settingContact(pair, to as ContactKind)}
            />
            <button type="button" className="form-icon" aria-label={`Remove the contact of ${names}`} onClick={remove}>
              ×
            </button>
          </div>
        );
      })}
      <Notes notes={notes.map(({ severity, message }) => ({ severity, message: reworded(message, undefined, []) }))} />
      {sketch.version > 1 && <NewPair sketch={sketch} />}
    </div>
  );
}
