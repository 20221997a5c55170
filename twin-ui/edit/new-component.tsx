import { type ReactElement, useState } from "react";
import type { Document } from "yaml";
import { fieldOf } from "../../adapters/builder/form-fields.ts";
import type { TypeForm } from "../../adapters/builder/forms.ts";
import { Field } from "../forms/field.tsx";
import { suggestionsFor } from "../forms/parameter-form.tsx";
import { choose } from "../state/choices.ts";
import { fileWorker } from "../state/file-worker.ts";
import { bundleOf, useProject } from "../state/project.ts";
import { addComponent, changeTwin, keysAt, versionOf } from "../state/yaml-edits.ts";
import type { Layout } from "../worker/layout.ts";

interface Props {
  form: TypeForm;
  layout: Layout | undefined;
  document: Document;
  onDone(): void;
}

/** Why the twin could not run after a change. */
async function errorsAfter(document: Document, alter: (twin: Document) => void): Promise<string[]> {
  const { project } = useProject.getState();
  if (!project) return [];
  const trial = document.clone();
  alter(trial);
  const edits = { ...project.edits, [project.entry]: trial.toString() };
  return (await fileWorker().errors(bundleOf({ ...project, edits }))).map(({ message }) => message);
}

/**
 * It asks for a name, and for what the type cannot do without. A twin that cannot run has no forms, so a component that would
 * stop it is not added: the card then says why, and shows every field.
 */
export function NewComponent({ form, layout, document, onDone }: Props): ReactElement {
  const taken = keysAt(document, "components");
  const stem = form.type.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
  const free = Array.from({ length: taken.length + 1 }, (_, at) => `${stem}${at + 1}`).find(
    (name) => !taken.includes(name),
  );
  const [values, setValues] = useState<Record<string, string>>({ name: free ?? stem });
  const [errors, setErrors] = useState<string[]>([]);
  const [checking, setChecking] = useState(false);
  const fields = [
    fieldOf("name", "Name", { kind: "text" }, { summary: "The name used in wires and tests" }),
    ...form.fields.filter(({ required }) => required || errors.length > 0),
  ];
  const add = async (): Promise<void> => {
    const { name, ...rest } = values;
    const alter = (twin: Document): void => addComponent(twin, name, form.type, rest);
    setChecking(true);
    // One that cannot run may be waiting for this very component.
    const found = layout && document.errors.length === 0 ? await errorsAfter(document, alter) : [];
    setChecking(false);
    setErrors(found);
    if (found.length > 0) return;
    changeTwin(alter);
    choose({ selected: name });
    onDone();
  };
  const obstacle = taken.includes(values.name)
    ? "That name is already used."
    : versionOf(document) < (form.since ?? 0) && `This type needs version ${form.since}. Press Upgrade, above.`;
  return (
    <div className="card">
      <p className="hint">{form.summary}</p>
      {fields.map((field) => (
        <div key={field.name} className="parameter" title={field.summary}>
          <code>{field.name}</code>
          <Field
            label={`New ${field.name}`}
            value={values[field.name] ?? ""}
            placeholder={field.usual?.toString() ?? field.summary}
            suggestions={suggestionsFor(field, layout)}
            onCommit={(text) => setValues({ ...values, [field.name]: text })}
          />
        </div>
      ))}
      {errors.map((message, at) => (
        <p key={at} className="refusal" role="alert">
          {message}
        </p>
      ))}
      {obstacle ? (
        <p className="refusal">{obstacle}</p>
      ) : (
        <button type="button" disabled={checking} onClick={add}>
          Add
        </button>
      )}
    </div>
  );
}
