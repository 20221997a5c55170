import { type ReactElement, useState } from "react";
import { useCommand, useFramePart } from "../state/run-context.ts";

interface EntryProps {
  label: string;
  placeholder: string;
  onEnter(text: string): void;
}

function Entry({ label, placeholder, onEnter }: EntryProps): ReactElement {
  const [text, setText] = useState("");
  return (
    <form
      onSubmit={(event) => {
        event.preventDefault();
        if (text.trim()) onEnter(text.trim());
        setText("");
      }}
    >
      <input
        aria-label={label}
        placeholder={placeholder}
        value={text}
        spellCheck={false}
        onChange={({ target }) => setText(target.value)}
      />
    </form>
  );
}

/** Shows any device or probe, and writes devices as a touch panel would. */
export function WatchPanel(): ReactElement {
  const command = useCommand();
  const watched = useFramePart((frame) => frame.watched) ?? [];
  const refusal = useFramePart((frame) => frame.refusal);
  return (
    <section aria-label="Watch">
      <h2>Watch</h2>
      {watched.map(({ name, text, writable }) => (
        <div key={name} className="watched">
          <code title={name}>{name}</code>
          <output aria-label={name} aria-live="off">
            {text}
          </output>
          {writable ? (
            <Entry
              label={`Write ${name}`}
              placeholder="write"
              onEnter={(value) => command({ type: "write", name, value })}
            />
          ) : (
            <span />
          )}
          <button type="button" aria-label={`Remove ${name}`} onClick={() => command({ type: "unwatch", name })}>
            ×
          </button>
        </div>
      ))}
      <Entry
        label="Add to watch"
        placeholder="Add M0, D8140:i32, TN0 or a probe, and press Enter"
        onEnter={(name) => command({ type: "watch", name })}
      />
      {refusal && (
        <p className="refusal" role="alert">
          {refusal}
        </p>
      )}
    </section>
  );
}
