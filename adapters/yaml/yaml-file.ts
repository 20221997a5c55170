import { type Document, isMap, isNode, isScalar, isSeq, LineCounter, type Node, parseDocument, visit } from "yaml";
import type { z } from "zod";
import { Problems, refuse, type Source } from "../../engine/simulation/diagnostic.ts";
import { didYouMean, listOf, quote } from "../../engine/simulation/wording.ts";
import { decodeText, UNDECODED } from "../files/text.ts";
import { makeScalarsPlain, withPlainPunctuation } from "./typing.ts";

export type Path = readonly PropertyKey[];

const LARGEST_YAML = 256 * 1024;
const DEEPEST_NESTING = 16;
const MOST_ALIASES = 100;

const SYNTAX_REMEDIES: Record<string, string> = {
  TAB_AS_INDENT: "Indent with spaces.",
  MULTIPLE_DOCS: "Remove the line of three dashes.",
};

const TYPE_NOUNS: Record<string, string> = {
  object: "entries of the form name: value",
  record: "entries of the form name: value",
  array: "a list, with a dash before each item",
};

/** The words for what a schema does not word itself. */
const explain: z.core.$ZodErrorMap = (issue) => {
  if (issue.code === "invalid_type") return `Write ${TYPE_NOUNS[issue.expected] ?? `a ${issue.expected}`} here.`;
  if (issue.code === "unrecognized_keys") return Object.keys((issue.inst as z.ZodObject).shape).join(" ");
  return undefined;
};

/** The subject of a message about the missing entry at `path`: "slide", "This item of steps" or "The file". */
function ownerOf(path: Path): string {
  const parents = path.slice(0, -1);
  const name = parents.findLast((part) => typeof part === "string");
  if (name === undefined) return "The file";
  return typeof parents.at(-1) === "string" ? name : `This item of ${name}`;
}

/** The first sentence of the schema's description of the entry at `path`, worded to follow a colon. */
function meaningOf(schema: z.ZodType, path: Path): string | undefined {
  const entry = path.reduce<z.ZodType | undefined>(
    (parent, name) => (parent as z.ZodObject | undefined)?.shape?.[String(name)],
    schema,
  );
  return entry?.description?.split(/\.(?: |$)/)[0].replace(/^[A-Z](?![A-Z\d])/, (letter) => letter.toLowerCase());
}

/** A user's YAML file, which knows the line and column of everything in it. */
export class YamlFile {
  readonly content: unknown;
  private readonly lines = new LineCounter();
  private readonly document: Document;

  constructor(
    bytes: Uint8Array,
    readonly file: string,
  ) {
    if (bytes.length > LARGEST_YAML) refuse("A YAML file can be at most 256 kB. Split it.", { file });
    const { text, encoding } = decodeText(bytes);
    this.document = parseDocument(withPlainPunctuation(text), {
      // The library would compare every pair of keys, which takes many seconds in the largest file.
      uniqueKeys: false,
      lineCounter: this.lines,
      prettyErrors: false,
      merge: true,
      logLevel: "error",
    });
    const [error] = [...this.document.errors, ...this.document.warnings];
    if (error?.code === "RESOURCE_EXHAUSTION") this.refuseNesting(error.pos[0]);
    if (error) {
      const remedy = SYNTAX_REMEDIES[error.code] ?? "Check the indentation, the brackets and the quotes here.";
      refuse(
        `This is not valid YAML: ${error.message.split(/[;\n]/)[0].slice(0, 200)}. ${remedy}`,
        this.at(error.pos[0]),
      );
    }
    if (!this.document.contents)
      refuse("The file is empty. Begin a twin file with version: 2, and any other file with version: 1.", this.at(0));
    this.inspect(encoding.doubts(file).length > 0);
    makeScalarsPlain(this.document);
    this.requireUniqueKeys();
    try {
      this.content = this.document.toJS({ maxAliasCount: MOST_ALIASES });
    } catch {
      refuse(
        `An alias (*name) has no anchor, or aliases expand more than ${MOST_ALIASES} times. Write the values out.`,
        this.at(0),
      );
    }
  }

  /** Where a value stands, or its key. For something that is missing, where it would belong. */
  source(path: Path, part: "key" | "value" = "value"): Source {
    let node: unknown = this.document.contents;
    let key = node;
    for (const name of path) {
      const pair = isMap(node)
        ? node.items.find((item) => isScalar(item.key) && String(item.key.value) === String(name))
        : undefined;
      const item = isSeq(node) ? node.items[Number(name)] : undefined;
      if (!pair && !item) return this.sourceOf(key);
      [key, node] = pair ? [pair.key, pair.value] : [item, item];
    }
    return this.sourceOf(part === "value" && isScalar(node) ? node : key);
  }

  /** The part of the file at `path`, as `schema` reads it. Every mismatch is refused with its place. */
  read<T>(schema: z.ZodType<T>, path: Path = []): T {
    const result = schema.safeParse(this.valueAt(path), { error: explain });
    if (result.success) return result.data;
    const problems = new Problems();
    for (const issue of result.error.issues) {
      if (!problems.full) this.report(issue, [...path, ...issue.path], meaningOf(schema, issue.path), problems);
    }
    problems.throwIfAny();
    throw result.error;
  }

  private report(issue: z.core.$ZodIssue, path: Path, meaning: string | undefined, problems: Problems): void {
    const name = String(path.findLast((part) => typeof part === "string") ?? "the file");
    if (issue.code === "unrecognized_keys") {
      const known = issue.message.split(" ");
      for (const key of issue.keys) {
        if (problems.full) return;
        problems.add(
          this.source([...path, key], "key"),
          `${quote(key)} is not known in ${name}. ${didYouMean(key, known)}Use ${listOf(known)}.`,
        );
      }
    } else if (issue.code === "invalid_key") problems.add(this.source(path, "key"), issue.issues[0].message);
    else if (this.valueAt(path) === undefined && typeof path.at(-1) === "string")
      problems.add(
        this.source(path),
        `${ownerOf(path)} needs "${name}"${meaning ? `: ${meaning}` : ""}. ${issue.message}`,
      );
    else
      problems.add(
        this.source(path),
        `${name}${this.valueAt(path) == null ? " needs a value." : ":"} ${issue.message}`,
      );
  }

  private valueAt(path: Path): unknown {
    return path.reduce<unknown>(
      (value, name) => (value as Record<PropertyKey, unknown> | undefined)?.[name],
      this.content,
    );
  }

  private inspect(codePageInDoubt: boolean): void {
    visit(this.document, {
      Collection: (_, node, ancestors) => {
        if (ancestors.filter((each) => isMap(each) || isSeq(each)).length >= DEEPEST_NESTING)
          this.refuseNesting(node.range?.[0] ?? 0);
      },
      Scalar: (_, node) => {
        const text = String(node.value);
        if (text.includes(UNDECODED) || (codePageInDoubt && /[^\0-\x7f]/.test(text)))
          refuse("The code page of this text cannot be detected. Save the file as UTF-8.", this.sourceOf(node));
        if (text === "__proto__") refuse("__proto__ cannot be a name. Choose another.", this.sourceOf(node));
      },
    });
  }

  private requireUniqueKeys(): void {
    visit(this.document, {
      Map: (_, { items }) => {
        const seen = new Set<string>();
        for (const { key } of items) {
          if (!isScalar(key)) continue;
          const name = String(key.value);
          if (seen.has(name)) refuse(`${quote(name)} appears twice here. Keep one of the two.`, this.sourceOf(key));
          seen.add(name);
        }
      },
    });
  }

  private refuseNesting(offset: number): never {
    return refuse(
      `The file is nested more than ${DEEPEST_NESTING} levels deep. Check the brackets and the indentation.`,
      this.at(offset),
    );
  }

  private sourceOf(node: unknown): Source {
    return this.at(isNode(node) ? ((node as Node).range?.[0] ?? 0) : 0);
  }

  private at(offset: number): Source {
    const { line, col } = this.lines.linePos(offset);
    return { file: this.file, line: Math.max(1, line), column: Math.max(1, col) };
  }
}
