import { type ReactElement, useId, useState } from "react";

interface FieldProps {
  label: string;
  value: string;
  placeholder?: string;
  suggestions?: readonly string[];
  onCommit(text: string): void;
}

/** Text that is handed over on Enter, or on leaving the field, if it has changed. */
export function Field({ label, value, placeholder, suggestions, onCommit }: FieldProps): ReactElement {
  const [typed, setTyped] = useState<string>();
  const list = useId();
  const commit = (): void => {
    if (typed !== undefined && typed !== value) onCommit(typed);
    setTyped(undefined);
  };
  return (
    <>
      <input
        aria-label={label}
        list={suggestions && list}
        placeholder={placeholder}
        spellCheck={false}
        value={typed ?? value}
        onChange={({ target }) => setTyped(target.value)}
        onBlur={commit}
        onKeyDown={({ key }) => key === "Enter" && commit()}
      />
      {suggestions && (
        <datalist id={list}>
          {suggestions.map((each) => (
            <option key={each} value={each} />
          ))}
        </datalist>
      )}
    </>
  );
}
