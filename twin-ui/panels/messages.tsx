import { basename } from "pathe";
import type { ReactElement } from "react";
import { type Diagnostic, formatDiagnostic } from "../../engine/simulation/diagnostic.ts";
import { useFramePart } from "../state/run-context.ts";

export function MessageList({ diagnostics }: { diagnostics: Diagnostic[] }): ReactElement {
  return (
    <ul className="message-list">
      {diagnostics.map((diagnostic) => {
        const text = formatDiagnostic({ ...diagnostic, file: diagnostic.file && basename(diagnostic.file) });
        return (
          <li key={text} className={diagnostic.severity} title={diagnostic.file}>
            {text}
          </li>
        );
      })}
    </ul>
  );
}

/** What the twin has reported so far, the latest first. */
export function Messages(): ReactElement | null {
  const diagnostics = useFramePart((frame) => frame.diagnostics) ?? [];
  if (diagnostics.length === 0) return null;
  return (
    <section className="messages" aria-label="Messages">
      <MessageList diagnostics={diagnostics.toReversed()} />
    </section>
  );
}
