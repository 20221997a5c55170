import { type KeyboardEvent, type ReactNode, useEffect, useRef, useState } from "react";

export interface Answer {
  title: string;
  detail?: string;
  /** What has it now. */
  takenBy?: string;
  take(): void;
}

export interface Question {
  title: string;
  answers: Answer[];
}

const MOST_WITHOUT_FILTER = 10;

export function hasWords(text: string, filter: string): boolean {
  const lower = text.toLowerCase();
  return filter
    .toLowerCase()
    .split(/\s+/)
    .every((word) => lower.includes(word));
}

/** Up and Down move the focus among the elements that `selector` finds. */
export function stepFocus(event: KeyboardEvent<HTMLElement>, selector: string): void {
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (!step) return;
  const all = [...event.currentTarget.querySelectorAll<HTMLElement>(selector)];
  all[all.findIndex((each) => each.contains(document.activeElement)) + step]?.focus();
  event.preventDefault();
  event.stopPropagation();
}

/** A list under a row. It is no `select`, because the arrow keys of one would make a wire at each step. */
export function QuestionList({ question, close }: { question: Question; close(): void }): ReactNode {
  const { title, answers } = question;
  const [filter, setFilter] = useState("");
  const list = useRef<HTMLFieldSetElement>(null);
  useEffect(() => {
    (list.current?.querySelector<HTMLElement>("input, .io-answer") ?? list.current?.querySelector("button"))?.focus({
      preventScroll: true,
    });
    list.current?.scrollIntoView({ block: "nearest" });
  }, []);
  const shown = answers.filter((answer) => hasWords(`${answer.title} ${answer.detail ?? ""}`, filter));
  const onKeyDown = (event: KeyboardEvent<HTMLElement>): void => {
    stepFocus(event, "input, .io-answer");
    if (event.key !== "Escape") return;
    event.stopPropagation();
    close();
  };
  return (
    <fieldset ref={list} className="io-question" aria-label={title} onKeyDown={onKeyDown}>
      <div className="io-line">
        <b className="grow">{title}</b>
        <button type="button" aria-label="Close the list" onClick={close}>
          ✕
        </button>
      </div>
      {answers.length > MOST_WITHOUT_FILTER && (
        <input
          aria-label="Filter the list"
          placeholder="Filter"
          value={filter}
          onChange={(event) => setFilter(event.target.value)}
          onKeyDown={(event) => {
            if (event.key !== "Enter") return;
            event.preventDefault();
            (shown.length === 1 ? shown[0] : shown.find((answer) => answer.title === filter.trim()))?.take();
          }}
        />
      )}
      <div className="io-answers">
        {shown.map(({ title: name, detail, takenBy, take }) => (
          <button key={name} type="button" className="io-answer" aria-label={name} title={detail} onClick={take}>
            <code>{name}</code>
            {takenBy && <em>has {takenBy}</em>}
            <span className="caption">{detail}</span>
          </button>
        ))}
        {shown.length === 0 && answers.length > 0 && <p className="hint">Nothing has these words.</p>}
      </div>
    </fieldset>
  );
}
