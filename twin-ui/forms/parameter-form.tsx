import { type ReactElement, useMemo } from "react";
import type { Field as FieldSpec } from "../../adapters/builder/form-fields.ts";
import { choose } from "../state/choices.ts";
import { useProject } from "../state/project.ts";
import { changeTwin, removeComponent, setParameter, twinDocument, writtenAt } from "../state/yaml-edits.ts";
import type { ComponentLayout, Layout } from "../worker/layout.ts";
import { Field } from "./field.tsx";

export function suggestionsFor({ control, name }: FieldSpec, layout: Layout | undefined): string[] | undefined {
  if (control.kind !== "link") return control.kind === "choice" ? control.options.map(({ value }) => value) : undefined;
  const port = name === "mount" ? undefined : control.port;
  return layout?.components.filter(({ ports }) => !port || ports.includes(port)).map((component) => component.name);
}

/** A component's entry in the twin file. A field that is empty has its default, which shows in grey. */
export function ParameterForm({
  component,
  layout,
}: {
  component: ComponentLayout;
  layout: Layout;
}): ReactElement | null {
  const project = useProject((state) => state.project);
  const document = useMemo(() => project && twinDocument(project), [project]);
  const path = ["components", component.name];
  if (!document?.hasIn(path)) return null;
  const remove = (): void => {
    choose({ selected: undefined });
    const inputs = component.wires.map(({ input }) => input);
    changeTwin((twin) => removeComponent(twin, component.name, inputs));
  };
  return (
    <>
      <h2>
        Parameters <small>a change restarts the twin</small>
      </h2>
      {component.fields.map((field) => (
        <div key={field.name} className="parameter" title={field.summary}>
          <code>{field.name}</code>
          <Field
            label={field.name}
            value={writtenAt(document, [...path, field.name])}
            placeholder={field.usual?.toString()}
            suggestions={suggestionsFor(field, layout)}
            onCommit={(text) => setParameter(component.name, field.name, text)}
          />
        </div>
      ))}
      <button type="button" onClick={remove}>
        Remove it, with its wires
      </button>
    </>
  );
}
