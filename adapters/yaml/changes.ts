import { isCollection, visit } from "yaml";
import { refuse } from "../../engine/simulation/diagnostic.ts";
import { parseYaml } from "./parse.ts";

/** A single value is given as the text that a reader is to get. It is put in quotes where YAML needs that. */
export type Value = string | Value[] | { [key: string]: Value };

export interface Change {
  /** Keys, and the numbers of items in lists. What is missing on the way is made. */
  path: readonly (string | number)[];
  /** Without one, the entry is removed. */
  value?: Value;
  /** For a new key: the key beside it that it is to follow. Otherwise it comes last. */
  after?: string;
}

/** Makes changes to a YAML text, one after the other. */
export function applyChanges(text: string, changes: readonly Change[]): string {
  const document = parseYaml(text);
  if (document.errors.length > 0) refuse("The file has a mistake in its YAML. Fix it in the Text tab.");
  for (const { path, value } of changes) {
    if (value === undefined) {
      if (document.hasIn(path)) document.deleteIn(path);
      continue;
    }
    if (path.length > 1 && !isCollection(document.get(path[0], true))) document.set(path[0], document.createNode({}));
    const node = document.createNode(value, { flow: true });
    visit(node, {
      Scalar(_, scalar) {
        if (/^(-?\d+(\.\d+)?|true|false)$/.test(String(scalar.value))) scalar.value = JSON.parse(String(scalar.value));
      },
    });
    document.setIn(path, node);
  }
  return document.toString({ lineWidth: 0 });
}
