import { type ReactElement, useEffect, useMemo, useState } from "react";
import type { Document } from "yaml";
import { Field } from "../forms/field.tsx";
import { suggestionsFor } from "../forms/parameter-form.tsx";
import { choose, useChoices } from "../state/choices.ts";
import { fileWorker } from "../state/file-worker.ts";
import { useProject } from "../state/project.ts";
import { changeTwin, keysAt, twinDocument, write, writtenAt } from "../state/yaml-edits.ts";
import type { TypeForm } from "../worker/forms.ts";
import type { Layout } from "../worker/layout.ts";

interface Props {
  layout: Layout | undefined;
  document: Document;
}

/** It asks for a name, and for what the type cannot do without. */
function NewComponent({ form, layout, document, onDone }: Props & { form: TypeForm; onDone(): void }): ReactElement {
  const taken = keysAt(document, "components");
  const stem = form.type.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
  const free = Array.from({ length: taken.length + 1 }, (_, at) => `${stem}${at + 1}`).find(
    (name) => !taken.includes(name),
  );
  const [values, setValues] = useState<Record<string, string>>({ name: free ?? stem });
  const fields = [
    { name: "name", summary: "The name used in wires and tests", required: true },
    ...form.fields.filter(({ required }) => required),
  ];
  const add = (): void => {
    const { name, ...rest } = values;
    changeTwin((twin) => {
      write(twin, ["components", name], `{ type: ${form.type} }`);
      for (const [key, text] of Object.entries(rest)) write(twin, ["components", name, key], text);
    });
    choose({ selected: name });
    onDone();
  };
  return (
    <div className="card">
      <p className="hint">{form.summary}</p>
      {fields.map((field) => (
        <div key={field.name} className="parameter">
          <code>{field.name}</code>
          <Field
            label={`New ${field.name}`}
            value={values[field.name] ?? ""}
            placeholder={field.summary}
            suggestions={suggestionsFor(field, layout)}
            onCommit={(text) => setValues({ ...values, [field.name]: text })}
          />
        </div>
      ))}
      {taken.includes(values.name) ? (
        <p className="refusal">That name is already used.</p>
      ) : (
        <button type="button" onClick={add}>
          Add
        </button>
      )}
    </div>
  );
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

/** The twin file as a list of components, a palette and a wiring table. */
export function MachinePanel({ layout }: Pick<Props, "layout">): ReactElement | null {
  const project = useProject((state) => state.project);
  const selected = useChoices((choices) => choices.selected);
  const document = useMemo(() => project && twinDocument(project), [project]);
  if (!document) return null;
  return (
    <section className="sheet" aria-label="Machine editor">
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
    </section>
  );
}
