import CFB from "cfb";
import { viewOf } from "../files/bytes.ts";

const HEADER_FAT_SECTORS = 109;
const DIRECTORY_ENTRY = 128;
const MOST_ENTRIES = 10_000;
/** `cfb` copies a chain once for each way into it. A sound file stays far below this many copies of itself. */
const MOST_COPIES = 16;

function ensure(sound: boolean): void {
  if (!sound) throw new RangeError("The compound file's sectors or directory are inconsistent");
}

/** `cfb` follows links without looking for loops, so a damaged file is found out here before it can hang the reader. */
function checkLinks(bytes: Uint8Array): void {
  const view = viewOf(bytes);
  const size = 1 << view.getUint16(30, true);
  ensure(size === 512 || size === 4096);
  const sectors = Math.ceil(bytes.length / size) - 1;
  const word = (sector: number, index: number): number => view.getInt32((sector + 1) * size + 4 * index, true);
  const perSector = size / 4;

  const table = Array.from({ length: HEADER_FAT_SECTORS }, (_, at) => view.getInt32(76 + 4 * at, true));
  const extensions = view.getUint32(72, true);
  ensure(extensions <= sectors / perSector);
  for (
    let sector = view.getInt32(68, true), left = extensions;
    left > 0;
    left--, sector = word(sector, perSector - 1)
  ) {
    for (let at = 0; at < perSector - 1; at++) table.push(word(sector, at));
  }
  const next = (sector: number): number => {
    const holder = table[Math.floor(sector / perSector)];
    return holder >= 0 ? word(holder, sector % perSector) : -1;
  };

  let budget = MOST_COPIES * sectors;
  const visited = new Uint8Array(sectors);
  const chainFrom = (first: number): number[] => {
    const chain: number[] = [];
    for (let sector = first; sector >= 0; sector = next(sector)) {
      ensure(sector < sectors && budget-- > 0);
      visited[sector] = 1;
      chain.push(sector);
    }
    return chain;
  };
  const directoryStart = view.getInt32(48, true);
  const directory = chainFrom(directoryStart);
  for (let offset = 0; offset < sectors; offset++) {
    const sector = (directoryStart + offset) % sectors;
    if (!visited[sector]) chainFrom(sector);
  }

  const entries = directory.flatMap((sector) =>
    Array.from({ length: size / DIRECTORY_ENTRY }, (_, at) => (sector + 1) * size + at * DIRECTORY_ENTRY),
  );
  ensure(entries.length > 0 && entries.length <= MOST_ENTRIES);
  const parents = new Map<number, number>();
  for (const [entry, offset] of entries.entries()) {
    if (view.getInt32(offset + 120, true) >= 4096) chainFrom(view.getInt32(offset + 116, true));
    // Left sibling, right sibling and child. An unused entry may hold zeros there.
    for (const linked of [68, 72, 76].map((field) => view.getInt32(offset + field, true))) {
      if (linked === -1 || (linked === 0 && bytes[offset + 66] === 0)) continue;
      ensure(linked > 0 && linked < entries.length && !parents.has(linked));
      parents.set(linked, entry);
    }
  }
  for (const entry of parents.keys()) {
    let depth = 0;
    for (let above = parents.get(entry); above !== undefined; above = parents.get(above))
      ensure(++depth <= entries.length);
  }
}

/** Opens an OLE compound file, and returns a way to get its streams by name. Throws if the file is damaged. */
export function openCompoundFile(bytes: Uint8Array): (name: string) => Uint8Array | undefined {
  checkLinks(bytes);
  // The library adds methods to what it is given, so it gets a copy.
  const container = CFB.parse(Uint8Array.from(bytes));
  return (name) => {
    const entry = CFB.find(container, `/${name}`);
    if (!entry) return undefined;
    const content = Uint8Array.from(entry.content ?? []);
    ensure(content.length === entry.size);
    return content;
  };
}
