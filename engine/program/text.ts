import { appliedSteps, operandCountProblem } from "../instructions/definition.ts";
import { isSupported, SPELLINGS, type Spelling } from "../instructions/table.ts";
import { type Operand, parseOperand } from "../operands/operand.ts";
import { Problems, refuse } from "../simulation/diagnostic.ts";
import { didYouMean, plainText, quote } from "../simulation/wording.ts";
import type { Listing, Statement } from "./listing.ts";

const LONGEST_LINE = 1000;
const MOST_INSTRUCTIONS = 64_000;

const ALIASES: Record<string, string> = { ANP: "ANDP", ANF: "ANDF" };
const LABEL = /^[PI]\d+:?$/;
const LONE_LETTER = /^(K\d)?[XYMSTCDPNIKH]$/;

interface Written {
  line: number;
  spelling: Spelling;
  operands: Operand[];
}

/** The words of a line, without its comment and its step number. */
function wordsOf(line: string): string[] {
  const code = /^(?:"[^"]*"|[^;/]|\/(?!\/))*/.exec(plainText(line))?.[0] ?? "";
  const words = code.match(/"[^"]*"|[^\s,]+/g) ?? [];
  const capitals = words.map((word) => (word.startsWith('"') ? word : word.toUpperCase()));
  return /^\d+:?$/.test(capitals[0]) ? capitals.slice(1) : capitals;
}

function spellingOf(text: string): Spelling | undefined {
  // 5-218 prints DLD= where the tools write LDD=.
  return SPELLINGS.get(ALIASES[text] ?? text.replace(/^D(LD|AND|OR)(?=[<=>])/, "$1D"));
}

/** Takes the longest run of words that spells a mnemonic: printed lists split them, as in `D MOV P` and `LD >=`. */
function takeMnemonic(words: string[]): Spelling | undefined {
  for (let count = Math.min(3, words.length); count > 0; count--) {
    // In `CJ P 9` the P belongs to the pointer.
    if (count > 1 && words[count - 1] === "P" && /^\d/.test(words[count] ?? "")) continue;
    const spelling = spellingOf(words.slice(0, count).join(""));
    if (!spelling) continue;
    words.splice(0, count);
    return spelling;
  }
  return undefined;
}

/** Printed lists part a letter from its number, as in `X 0`, `K -5` and `H FF`. */
function joinLetters(words: string[]): string[] {
  const joined: string[] = [];
  for (let at = 0; at < words.length; at++) {
    const next = words[at + 1] ?? "";
    const parted = LONE_LETTER.test(words[at]) || (/^[VZ]$/.test(words[at]) && /^\d$/.test(next));
    joined.push(parted && next ? words[at] + words[++at] : words[at]);
  }
  return joined;
}

function lacksOperands({ spelling: { instruction, form }, operands }: Written): boolean {
  return !isSupported(instruction) || operands.length < instruction.operands(operands[0], form.width).length;
}

function readLine(words: string[], line: number, written: Written[]): void {
  const [first] = words;
  const spelling = takeMnemonic(words);
  if (spelling) {
    written.push({ line, spelling, operands: joinLetters(words).map(parseOperand) });
    return;
  }
  const rest = joinLetters(first === "SP" ? words.slice(1) : words);
  const previous = written.at(-1);
  const continues = previous && lacksOperands(previous);
  const isLabel = LABEL.test(rest[0]) && !(continues && isSupported(previous.spelling.instruction));
  if (isLabel) {
    written.push({ line, spelling: SPELLINGS.get("") as Spelling, operands: [parseOperand(rest[0].replace(":", ""))] });
    if (rest.length > 1) readLine(words.slice(LABEL.test(first) ? 1 : 2), line, written);
  } else if (continues && (first === "SP" || /^([A-Z]\W?\d|H[\dA-F]+$|[VZ]$)/.test(rest[0]))) {
    previous.operands.push(...rest.map(parseOperand));
  } else {
    const suggestion = didYouMean(first, [...SPELLINGS.keys()].filter(Boolean));
    const remedy = "Write one instruction a line, such as LD X0, and put ; ahead of a comment.";
    refuse(`${quote(first)} is not an FX instruction. ${suggestion}${remedy}`, {}, 6506);
  }
}

function stepsOf({ spelling: { instruction, form }, operands }: Written): number {
  if (!isSupported(instruction)) return instruction.steps ?? appliedSteps(operands, form.width);
  const problem = operandCountProblem(instruction, form, operands);
  if (problem) refuse(problem, {}, 6503);
  return instruction.steps(operands, form.width);
}

/** Reads an instruction list. Step numbers in the text are ignored, and a missing END is added. */
export function parseProgramText(text: string, file: string): Listing {
  const problems = new Problems();
  const written: Written[] = [];
  for (const [index, content] of text.split(/\r\n|\r|\n/).entries()) {
    const line = index + 1;
    if (written.length > MOST_INSTRUCTIONS) {
      refuse(`The program has more than ${MOST_INSTRUCTIONS} instructions, which no FX holds. Shorten it.`, {
        file,
        line,
      });
    }
    problems.attempt({ file, line }, () => {
      if (content.length > LONGEST_LINE) refuse(`The line is longer than ${LONGEST_LINE} characters. Split it.`);
      const words = wordsOf(content);
      if (words.length > 0) readLine(words, line, written);
    });
  }
  const statements: Statement[] = [];
  let step = 0;
  for (const each of written) {
    statements.push({ step, mnemonic: each.spelling.form.mnemonic, operands: each.operands, line: each.line });
    step += problems.attempt({ file, line: each.line }, () => stepsOf(each)) ?? 0;
  }
  problems.throwIfAny();
  if (statements.length === 0)
    refuse("The file holds no instructions. Write one a line, such as LD X0.", { file, line: 1 });
  if (!statements.some(({ mnemonic }) => mnemonic === "END")) {
    statements.push({ step, mnemonic: "END", operands: [], line: written[written.length - 1].line });
  }
  return { file, statements, warnings: [] };
}
