import { type ReactElement, useEffect, useMemo, useState } from "react";
import type { Document } from "yaml";
import type { TypeForm } from "../../adapters/builder/forms.ts";
import { Field } from "../forms/field.tsx";
import { UpgradeOffer } from "../forms/upgrade-offer.tsx";
import { MessageList } from "../panels/messages.tsx";
import { choose, useChoices } from "../state/choices.ts";
import { fileWorker } from "../state/file-worker.ts";
import { useProject } from "../state/project.ts";
import { changeTwin, keysAt, twinDocument, versionOf, write, writtenAt } from "../state/yaml-edits.ts";
import type { Layout } from "../worker/layout.ts";
import { ContactsTable } from "./contacts-table.tsx";
import { NewComponent } from "./new-component.tsx";

interface Props {
  layout: Layout | undefined;
  document: Document;
}

function Palette(props: Props): ReactElement {
  const [shelves, setShelves] = useState<[string, TypeForm[]][]>([]);
  const [type, setType] = useState("");
  useEffect(() => void fileWorker().palette().then(setShelves), []);
  const form = shelves.flatMap(([, forms]) => forms).find((each) => each.type === type);
  return (
    <>
      <select aria-label="Palette" value={type} onChange={({ target }) => setType(target.value)}>
        <option value="">Add a component…</option>
        {shelves.map(([shelf, forms]) => (
          <optgroup key={shelf} label={shelf}>
            {forms.map((each) => (
              <option key={each.type} title={each.summary}>
                {each.type}
              </option>
            ))}
          </optgroup>
        ))}
      </select>
      {form && <NewComponent key={type} {...props} form={form} onDone={() => setType("")} />}
    </>
  );
}

function Wiring({ layout, document }: Props): ReactElement {
  const [input, setInput] = useState("");
  const wired = keysAt(document, "wiring");
  const members = (...kinds: string[]): string[] =>
    layout?.components.flatMap(({ name, members: all }) =>
      all.filter(({ kind }) => kinds.includes(kind)).map((member) => `${name}.${member.name}`),
    ) ?? [];
  const inputs = [
    ...(layout?.inputs.filter(({ caption }) => !caption).map(({ name }) => name) ?? []),
    ...members("inputs", "analogInputs"),
  ];
  const sources = [...(layout?.outputs.map(({ name }) => name) ?? []), ...members("outputs", "probes")];
  const connect = (name: string, text: string): void => changeTwin((twin) => write(twin, ["wiring", name], text));
  return (
    <table className="wiring">
      <thead>
        <tr>
          <th>Input</th>
          <th>is driven by</th>
          <td />
        </tr>
      </thead>
      <tbody>
        <tr>
          <td>
            <Field
              label="New wire's input"
              value={input}
              placeholder="X5, or lamp.power"
              suggestions={inputs.filter((name) => !wired.includes(name))}
              onCommit={setInput}
            />
          </td>
          <td>
            <Field
              label="New wire's source"
              value=""
              placeholder="start.contact, or Y0"
              suggestions={sources}
              onCommit={(text) => {
                if (input.trim()) connect(input.trim(), text);
                setInput("");
              }}
            />
          </td>
        </tr>
        {wired.map((name) => (
          <tr key={name}>
            <td>
              <code>{name}</code>
            </td>
            <td>
              <Field
                label={`Wire of ${name}`}
                value={writtenAt(document, ["wiring", name])}
                onCommit={(text) => connect(name, text)}
              />
            </td>
            <td>
              <button type="button" aria-label={`Remove the wire of ${name}`} onClick={() => connect(name, "")}>
                ×
              </button>
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

/** The twin file as a list of components, a palette, and tables of its wiring and its contacts. */
export function MachinePanel({ layout }: Pick<Props, "layout">): ReactElement | null {
  const project = useProject((state) => state.project);
  const selected = useChoices((choices) => choices.selected);
  const notes = useChoices((choices) => choices.upgradeNotes);
  const document = useMemo(() => project && twinDocument(project), [project]);
  if (!document) return null;
  return (
    <section className="sheet" aria-label="Machine editor">
      <UpgradeOffer />
      {versionOf(document) > 1 && notes.length > 0 && (
        <div className="card">
          <div className="heading">
            <span>Look at these, now that the twin has version 2</span>
            <button type="button" aria-label="Close the notes" onClick={() => choose({ upgradeNotes: [] })}>
              ×
            </button>
          </div>
          <MessageList diagnostics={notes} prefers="line" />
        </div>
      )}
      <h2>Components</h2>
      <div>
        {layout?.components.map(({ name, type }) => (
          <button
            key={name}
            type="button"
            className="chip"
            title={type}
            aria-pressed={name === selected}
            onClick={() => choose({ selected: name })}
          >
            {name}
          </button>
        ))}
      </div>
      <Palette layout={layout} document={document} />
      <h2>
        Wiring <small>a change restarts the twin</small>
      </h2>
      <Wiring layout={layout} document={document} />
      {versionOf(document) > 1 && (
        <>
          <h2>
            Contacts <small>pairs whose meeting is no collision</small>
          </h2>
          <ContactsTable document={document} />
        </>
      )}
    </section>
  );
}
