import { refuse } from "../../../engine/simulation/diagnostic.ts";
import { listOf } from "../../../engine/simulation/wording.ts";
import type { Side } from "../../../plants/twin/terminals.ts";
import type { Editor } from "../edit.ts";
import type { Sketch, SketchComponent, SketchPoint } from "../sketch.ts";
import { BUTTONS, type Button, makeButton } from "./buttons.ts";
import { connectionOf, servesPulseUse, takerOf } from "./choices.ts";
import { Circuit, type End } from "./circuit.ts";
import { connect } from "./connecting.ts";
import { memberOf, ownerOf, shortOf } from "./names.ts";
import { farEndsOf, placeholdersOf, standingOf, switchOf } from "./placeholders.ts";
import { editing } from "./rewiring.ts";
import { isChief, type Trait, traitsOf } from "./traits.ts";
import { meaningsOf, restOf, type Word, wordsOf } from "./words.ts";

export type Suggestion = {
  /** The name of the X or the Y. */
  point: string;
  title: string;
  why: string;
} & ({ terminal: string } | { button: Button });

interface Candidate {
  end: End;
  side: Side;
  /** By meaning, the strongest. */
  traits: Map<string, Trait>;
}

interface Match {
  point: SketchPoint;
  terminal: string;
  score: number;
  why: string;
}

const WEIGHTS: Record<Trait["from"], number> = { role: 3, name: 3, type: 2, place: 2, near: 1 };
/** By themselves, these could be about anything. */
const VAGUE = /^(sensor|switch|run|home|ready|alarm|open|close|position|enable|power|part|\d+|[a-z])$/;
/** Even together, as in "sensor 1". */
const EMPTY = /^(sensor|switch|\d+)$/;
/** On an X, these by themselves are as often a button as a sensor. */
const WAYS = /^(out|back|up|down|left|right|grip|belt|motor|pusher|feeder)$/;
const ABOUT_A_BUTTON = /^(button|switch|cycle|auto|machine|system|\d+)$/;

function candidatesOf(sketch: Sketch, circuit: Circuit): Candidate[] {
  const real = sketch.components.filter(({ name }) => !placeholdersOf(sketch).has(name));
  const outputs = real.flatMap((component) => circuit.endsOf(component, "X").filter(({ chain }) => chain.length === 1));
  // A coil is described by all that it works, so the longest chain to it counts.
  const inputs = real.flatMap((component) => circuit.endsOf(component, "Y"));
  const longest = new Map<string, End>();
  for (const end of inputs)
    if (end.chain.length > (longest.get(end.terminal)?.chain.length ?? 0)) longest.set(end.terminal, end);
  const ends = [
    ...outputs.map((end) => ({ end, side: "X" as const })),
    ...[...longest.values()].map((end) => ({ end, side: "Y" as const })),
  ];
  return ends
    .filter(({ end }) => !takerOf(circuit, end.terminal))
    .map(({ end, side }) => {
      const traits = traitsOf(circuit, end, side)
        .sort((a, b) => WEIGHTS[b.from] - WEIGHTS[a.from])
        .reverse();
      return { end, side, traits: new Map(traits.map((trait) => [trait.meaning, trait])) };
    });
}

/** Every word of the comment must be true of the terminal. One that is not may be about something else altogether. */
function matchOf(circuit: Circuit, point: SketchPoint, words: Word[], { end, traits }: Candidate): Match | undefined {
  if (words.length === 0 || !words.every(({ meaning }) => traits.has(meaning))) return undefined;
  if (traits.has("emergency") && !words.some(({ meaning }) => meaning === "emergency")) return undefined;
  const found = words.flatMap(({ meaning }) => traits.get(meaning) ?? []);
  const isPulsed = servesPulseUse(circuit, point, end);
  const member = memberOf(end.works);
  if (point.side === "Y" && (point.pulseUse ? !isPulsed : member === "pulse")) return undefined;
  const hasRole = found.some(({ from, meaning }) => from === "role" && meaning !== "run");
  if (!hasRole && !isPulsed && (!isChief(end) || member === "direction")) return undefined;
  const isNamed = found.some(
    ({ from, meaning }) => from === "name" && end.chain[0].place === "panel" && /\D/.test(meaning),
  );
  const isTelling = ({ from, meaning }: Trait): boolean =>
    from !== "near" && !VAGUE.test(meaning) && !(point.side === "X" && WAYS.test(meaning));
  const addsUp = found.length > 1 && found.some(({ meaning }) => !EMPTY.test(meaning));
  if (!isNamed && !isPulsed && !found.some(isTelling) && !addsUp) return undefined;
  const reasons = new Set(found.flatMap(({ reason }) => reason ?? []));
  const through = end.terminal === end.works ? [] : [`it switches ${end.works}`];
  const why = `The comment says ${listOf([`"${point.comment}"`, ...reasons, ...through], "and")}.`;
  return { point, terminal: end.terminal, score: found.reduce((sum, { from }) => sum + WEIGHTS[from], 0), why };
}

/** Those in which the point and the terminal each fit the other better than any else does. */
function clearMatches(all: Match[]): Match[] {
  const winners = (keyOf: (match: Match) => string): Set<Match> => {
    const best = new Map<string, Match[]>();
    for (const match of all) {
      const rivals = best.get(keyOf(match)) ?? [];
      if (match.score >= (rivals[0]?.score ?? 0))
        best.set(keyOf(match), match.score === rivals[0]?.score ? [rivals[0], match] : [match]);
    }
    return new Set([...best.values()].flatMap((rivals) => (rivals.length === 1 ? rivals : [])));
  };
  const ofTerminals = winners(({ terminal }) => terminal);
  return [...winners(({ point }) => point.name)].filter((match) => ofTerminals.has(match));
}

/** With one pulse output and one drive left, they belong together. Then each drive brings its direction, clear and dog. */
function byPulseUse(sketch: Sketch, open: SketchPoint[], candidates: Candidate[], made: Match[]): Match[] {
  const circuit = Circuit.of(sketch);
  const matches: Match[] = [];
  const isLeft = (name: string): boolean =>
    ![...made, ...matches].some(({ point, terminal }) => point.name === name || terminal === name);
  const outputs = open.filter(({ name, pulseUse }) => pulseUse?.as === "pulse" && isLeft(name));
  const drives = candidates.filter(({ end }) => memberOf(end.terminal) === "pulse" && isLeft(end.terminal));
  if (outputs.length === 1 && drives.length === 1) {
    const [[point], [{ end }]] = [outputs, drives];
    const why = `${shortOf(point.name)} is the only pulse output without a drive, and ${ownerOf(end.terminal)} is the only drive without pulses.`;
    matches.push({ point, terminal: end.terminal, score: 0, why });
  }
  const driveOn = (output: string): SketchComponent | undefined => {
    const suggested = [...made, ...matches]
      .filter(({ point }) => point.name === output)
      .map(({ terminal }) => terminal);
    const wired = sketch.points.filter(({ name }) => name === output).flatMap(farEndsOf);
    const drive = [...suggested, ...wired].find(
      (end) => memberOf(end) === "pulse" && !placeholdersOf(sketch).has(ownerOf(end)),
    );
    return circuit.component(drive && ownerOf(drive));
  };
  for (const point of open) {
    if (!point.pulseUse || point.pulseUse.as === "pulse" || !isLeft(point.name)) continue;
    const { as, output } = point.pulseUse;
    const drive = driveOn(output);
    const mechanism = circuit.component(drive?.links.drives);
    const end = mechanism && circuit.endsOf(mechanism, point.side).find((each) => servesPulseUse(circuit, point, each));
    if (!end || takerOf(circuit, end.terminal) || !isLeft(end.terminal)) continue;
    const why = `The program uses it as the ${as === "dog" ? as : `${as} signal`} of ${shortOf(output)}, which drives ${drive?.name}.`;
    matches.push({ point, terminal: end.terminal, score: 0, why });
  }
  return matches;
}

function buttonFor({ comment = "", uses }: SketchPoint): Button | undefined {
  const meanings = meaningsOf(comment);
  const telling = meanings.filter((meaning) => !ABOUT_A_BUTTON.test(meaning)).join(" ");
  const rest = restOf(comment);
  const isUsedOnlyBy = (mnemonics: RegExp): boolean => uses.length > 0 && uses.every((use) => mnemonics.test(use));
  // The wrong sense would stop the machine for good, or never.
  if (/^emergency( stop)?$/.test(telling))
    return rest === "closed" || (!rest && isUsedOnlyBy(/^AND$/)) ? "emergency" : undefined;
  if (telling === "stop" && rest === "closed") return "stop";
  if (telling === "stop") return rest === "open" || isUsedOnlyBy(/^ANI$/) ? "push" : undefined;
  if (rest === "closed" || meanings.includes("stop") || meanings.includes("emergency")) return undefined;
  const isButton =
    meanings.includes("button") || (!meanings.includes("switch") && /^(start|reset|jog.*)$/.test(telling));
  return isButton ? "push" : undefined;
}

/** A wire is suggested as it is, so the user is told where its sense may be the wrong one. */
function senseOf(sketch: Sketch, { point, terminal }: Match): string {
  const component = Circuit.of(sketch).component(ownerOf(terminal));
  const usual = sketch.forms[component?.type ?? ""]?.fields.find(({ name }) => name === "normally")?.usual;
  const normally = component?.written.normally ?? usual;
  if (point.side === "Y" || !normally || normally === (restOf(point.comment ?? "") ?? "open")) return "";
  return ` ${component?.name} is normally ${normally}: check whether the program expects that.`;
}

function suggest(sketch: Sketch): Suggestion[] {
  const circuit = Circuit.of(sketch);
  const open = sketch.points.filter(
    (point) => point.finding !== "beyond the terminals" && standingOf(sketch, point) !== "wired",
  );
  const candidates = open.length > 0 ? candidatesOf(sketch, circuit) : [];
  const countsFromZero = sketch.points.some(({ comment = "" }) => meaningsOf(comment).includes("0"));
  const all = open.flatMap((point) => {
    const words = wordsOf(point.comment ?? "");
    // The palette counts from 1, so then its numbers are not those of the comments.
    if (countsFromZero && words.some(({ meaning }) => /^\d/.test(meaning))) return [];
    return candidates.flatMap((each) => (each.side === point.side && matchOf(circuit, point, words, each)) || []);
  });
  // What belongs to a pulse output follows its drive, whatever else its comment would fit.
  const follows = ({ point: { pulseUse } }: Match): boolean => pulseUse !== undefined && pulseUse.as !== "pulse";
  const byWords = clearMatches(all.filter((match) => !follows(match)));
  const matches = [...byWords, ...byPulseUse(sketch, open, candidates, byWords)];
  return open.flatMap((point): Suggestion[] => {
    const match = matches.find((each) => each.point === point);
    if (match) {
      const { terminal, why } = match;
      return [{ point: point.name, terminal, title: terminal, why: why + senseOf(sketch, match) }];
    }
    const button = switchOf(sketch, point) && !all.some((each) => each.point === point) ? buttonFor(point) : undefined;
    if (!button) return [];
    const why = `The comment says "${point.comment}", and the program reads it with ${listOf(point.uses, "and")}.`;
    return [{ point: point.name, button, title: BUTTONS[button].title, why }];
  });
}

const known = new WeakMap<Sketch, Suggestion[]>();

/** For the points that have no wire, or only a placeholder. No terminal is in two of them, and none has a wire to lose. */
export function suggestionsFor(sketch: Sketch): Suggestion[] {
  const suggestions = known.get(sketch) ?? suggest(sketch);
  known.set(sketch, suggestions);
  return suggestions;
}

/** Takes the suggestions that the user saw, as one edit. */
export function accepting(suggestions: readonly Suggestion[]): Editor {
  return editing((rewiring) => {
    const { sketch } = rewiring;
    // A pulse output comes last, so that it finds the other wires of its axis made, and has only the rest to move.
    const isPulse = (each: Suggestion): number => Number("terminal" in each && memberOf(each.terminal) === "pulse");
    for (const suggestion of suggestions.toSorted((a, b) => isPulse(a) - isPulse(b))) {
      const point = sketch.points.find(({ name }) => name === suggestion.point);
      if (!point || standingOf(sketch, point) === "wired")
        refuse(`${shortOf(suggestion.point)} has changed since that was suggested. Look at its row again.`);
      if ("terminal" in suggestion) connect(rewiring, connectionOf(point, suggestion.terminal));
      else makeButton(rewiring, switchOf(sketch, point) ?? point.name, suggestion.button);
    }
  });
}
