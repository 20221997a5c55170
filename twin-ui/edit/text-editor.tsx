import { yaml } from "@codemirror/lang-yaml";
import { syntaxHighlighting } from "@codemirror/language";
import { lintGutter, setDiagnostics } from "@codemirror/lint";
import { Annotation, EditorState } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";
import { basicSetup } from "codemirror";
import { type ReactElement, useEffect, useRef } from "react";
import { YAML_FILE } from "../../adapters/files/bundle.ts";
import type { Diagnostic } from "../../engine/simulation/diagnostic.ts";
import { typeInto } from "../state/project.ts";
import { listLanguage } from "./list-language.ts";

const fromOutside = Annotation.define<true>();

interface EditorProps {
  path: string;
  text: string;
  editable: boolean;
  findings: Diagnostic[];
  /** Each new one brings its line into view. */
  goal?: { line?: number };
  onLine(text: string): void;
}

export function TextEditor({ path, text, editable, findings, goal, onLine }: EditorProps): ReactElement {
  const holder = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView>(undefined);
  const first = useRef(text);

  useEffect(() => {
    const listener = EditorView.updateListener.of(({ state, docChanged, transactions }) => {
      if (docChanged && !transactions.some((each) => each.annotation(fromOutside)))
        typeInto(path, state.doc.toString());
      onLine(state.doc.lineAt(state.selection.main.head).text);
    });
    const language = YAML_FILE.test(path) ? yaml() : listLanguage;
    const attributes = EditorView.contentAttributes.of({ "aria-label": "Text of the file" });
    const extensions = [
      basicSetup,
      language,
      syntaxHighlighting(classHighlighter),
      lintGutter(),
      EditorState.readOnly.of(!editable),
      attributes,
      listener,
    ];
    const made = new EditorView({ doc: first.current, extensions, parent: holder.current as HTMLElement });
    view.current = made;
    return () => made.destroy();
  }, [path, editable, onLine]);

  useEffect(() => {
    const { doc } = (view.current as EditorView).state;
    if (doc.toString() !== text)
      view.current?.dispatch({ changes: { from: 0, to: doc.length, insert: text }, annotations: fromOutside.of(true) });
  }, [text]);

  useEffect(() => {
    const { state } = view.current as EditorView;
    const marks = findings.flatMap(({ file, line, column = 1, severity, message }) => {
      if (file !== path || line === undefined || line > state.doc.lines) return [];
      const { from, to } = state.doc.line(line);
      return { from: Math.min(to, from + column - 1), to, severity, message };
    });
    view.current?.dispatch(setDiagnostics(state, marks));
  }, [findings, path]);

  useEffect(() => {
    const { doc } = (view.current as EditorView).state;
    if (!goal?.line) return;
    const { from } = doc.line(Math.min(goal.line, doc.lines));
    view.current?.dispatch({ selection: { anchor: from }, effects: EditorView.scrollIntoView(from, { y: "center" }) });
  }, [goal]);

  return <div ref={holder} className="editor" />;
}
