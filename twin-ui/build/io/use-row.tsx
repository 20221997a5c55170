import { type ReactNode, type RefObject, useRef, useState } from "react";
import type { Editor } from "../../../adapters/builder/edit.ts";
import type { Choice } from "../../../adapters/builder/io/choices.ts";
import { Circuit } from "../../../adapters/builder/io/circuit.ts";
import { type Connection, connecting, waysToConnect } from "../../../adapters/builder/io/connecting.ts";
import { shortOf } from "../../../adapters/builder/io/names.ts";
import type { Sketch } from "../../../adapters/builder/sketch.ts";
import { useBuilding } from "../../state/building.ts";
import { build } from "../../state/editing.ts";
import { type Answer, type Question, QuestionList } from "./question.tsx";

/** The type of the data that is dragged from a component's terminals. The data is a name such as `eye.output`. */
export const DRAGGED_TERMINAL = "application/x-fxtwin-terminal";

export interface Row {
  element: RefObject<HTMLLIElement | null>;
  /** The open question, to stand under the row. */
  list: ReactNode;
  ask(question: Question | undefined): void;
  /** Makes an edit that may take away the button that asked for it. The focus stays in the row. */
  edit(editor: Editor): void;
  /** Asks first, if a wire that somebody wrote is in the way. */
  connect(connection: Connection): void;
  answerOf(choice: Choice): Answer;
}

/** An answer can come long after its question, as from a pick, and must go by the twin as it is then. */
export const latest = (sketch: Sketch): Sketch => useBuilding.getState().sketch ?? sketch;

/** The answers to a question hold only as long as this stays. */
const stateOf = ({ components, wires }: Sketch): string => JSON.stringify([components.map(({ name }) => name), wires]);

export function useRow(sketch: Sketch): Row {
  const element = useRef<HTMLLIElement>(null);
  const [question, setQuestion] = useState<Question & { about: string }>();
  const ask = (next: Question | undefined): void => {
    if (!next) element.current?.focus();
    setQuestion(next && { ...next, about: stateOf(latest(sketch)) });
  };
  const edit = (editor: Editor): void => {
    ask(undefined);
    void build(editor);
  };
  const connect = (connection: Connection): void => {
    const now = latest(sketch);
    const ways = waysToConnect(now, connection);
    const old = Circuit.of(now).wireTo(connection.input)?.expression;
    const answers = ways.map((way) => ({ title: way, take: () => edit(connecting(connection, way)) }));
    if (ways.length === 1) edit(connecting(connection));
    else ask({ title: `${shortOf(connection.input)} has "${old}". What is it to have?`, answers });
  };
  return {
    ...{ element, ask, edit, connect },
    list: question && question.about === stateOf(sketch) && (
      <QuestionList key={question.title} question={question} close={() => ask(undefined)} />
    ),
    answerOf: (choice) => ({ ...choice, take: () => connect(choice) }),
  };
}
