const LONGEST_QUOTE = 60;

/** A user's text inside a message: short, on one line, and without control characters. */
export function quote(text: string): string {
  const short = text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}...` : text;
  return `"${short.replace(/\p{Cc}/gu, "?")}"`;
}

/** Folds full-width characters, and the dashes that word processors make of a minus, to their ASCII forms. */
export function plainText(text: string): string {
  return text.normalize("NFKC").replace(/[\u2010-\u2014\u2212]/g, "-");
}

/** "a, b or c" */
export function listOf(items: readonly string[], joint: "or" | "and" = "or"): string {
  return items.length < 2 ? items.join("") : `${items.slice(0, -1).join(", ")} ${joint} ${items.at(-1)}`;
}

/** "1 pulse", "2 pulses" */
export function countOf(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** "Did you mean MOV? " when a candidate is a slip of the finger away, else nothing. */
export function didYouMean(word: string, candidates: Iterable<string>): string {
  if (word.length > LONGEST_QUOTE) return "";
  let best = "";
  let bestDistance = word.length > 4 ? 3 : 2;
  for (const candidate of candidates) {
    const distance = slips(word.toLowerCase(), candidate.toLowerCase());
    if (distance < bestDistance) [best, bestDistance] = [candidate, distance];
  }
  return best && `Did you mean ${best}? `;
}

/** Edit distance, with two swapped neighbours counted as one slip. */
function slips(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const replaced = rows[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      row[j] = Math.min(rows[i - 1][j] + 1, row[j - 1] + 1, replaced, swapped ? rows[i - 2][j - 2] + 1 : Infinity);
    }
    rows.push(row);
  }
  return rows[a.length][b.length];
}

/** The first few names for `listOf`, and then how many more there are. */
export function someOf(names: readonly string[], most: number): string[] {
  return names.length > most + 1 ? [...names.slice(0, most), `${names.length - most} more`] : [...names];
}
