import type { ReactElement } from "react";
import type { FieldView } from "../../adapters/builder/forms/view.ts";

export function Notes({ id, notes }: { id?: string; notes: FieldView["notes"] }): ReactElement | null {
  if (notes.length === 0) return null;
  return (
    <div id={id} className="form-notes" role="alert">
      {notes.map(({ severity, message }, at) => (
        <p key={at} data-severity={severity}>
          {message}
        </p>
      ))}
    </div>
  );
}
