import { type ReactElement, useState } from "react";
import type { Document } from "yaml";
import { type Contact, contactsIn, removeContacts, setContact } from "../state/contact-edits.ts";
import { changeTwin, keysAt } from "../state/yaml-edits.ts";

const KINDS: Record<Contact["kind"], string> = { touch: "are meant to touch", ignore: "pass through each other" };

interface ChoiceProps {
  label: string;
  value: string;
  /** By value, its text. */
  options: Record<string, string>;
  onChange(value: string): void;
}

function Choice({ label, value, options, onChange }: ChoiceProps): ReactElement {
  return (
    <td>
      <select aria-label={label} value={value} onChange={({ target }) => onChange(target.value)}>
        {Object.entries(options).map(([each, text]) => (
          <option key={each} value={each}>
            {text}
          </option>
        ))}
      </select>
    </td>
  );
}

/** The `contacts` of the twin file. Its lists offer only pairs that the file can have. */
export function ContactsTable({ document }: { document: Document }): ReactElement {
  const [names, setNames] = useState<Contact["names"]>(["", ""]);
  const components = keysAt(document, "components");
  const besides = (other: string): Record<string, string> => ({
    "": "Component…",
    ...Object.fromEntries(components.filter((name) => name !== other).map((name) => [name, name])),
  });
  const set = (pair: Contact["names"], kind: string): void =>
    changeTwin((twin) => setContact(twin, { names: pair, kind: kind as Contact["kind"] }));
  const [kind, setKind] = useState("touch");
  const add = (): void => {
    set(names, kind);
    setNames(["", ""]);
  };
  return (
    <table className="wiring contacts">
      <tbody>
        <tr>
          <Choice
            label="First of the pair"
            value={names[0]}
            options={besides(names[1])}
            onChange={(name) => setNames([name, names[1]])}
          />
          <Choice
            label="Second of the pair"
            value={names[1]}
            options={besides(names[0])}
            onChange={(name) => setNames([names[0], name])}
          />
          <Choice label="Contact of the new pair" value={kind} options={KINDS} onChange={setKind} />
          <td>
            <button
              type="button"
              aria-label="Add the pair"
              disabled={!names.every((name) => components.includes(name))}
              onClick={add}
            >
              Add
            </button>
          </td>
        </tr>
        {contactsIn(document).map((contact, at) => (
          <tr key={at}>
            {contact.names.map((name, side) => (
              <td key={side}>
                <code>{name}</code>
              </td>
            ))}
            <Choice
              label={`Contact of ${contact.names.join(" and ")}`}
              value={contact.kind}
              options={KINDS}
              onChange={(other) => set(contact.names, other)}
            />
            <td>
              <button
                type="button"
                aria-label={`Remove the contact of ${contact.names.join(" and ")}`}
                onClick={() => changeTwin((twin) => removeContacts(twin, contact.names))}
              >
                ×
              </button>
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
