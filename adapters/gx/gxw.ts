import { XMLParser } from "fast-xml-parser";
import { formatStatement, type Listing, type Statement } from "../../engine/program/listing.ts";
import { type Diagnostic, InputError, refuse, warningAt } from "../../engine/simulation/diagnostic.ts";
import { quote } from "../../engine/simulation/wording.ts";
import { openCompoundFile } from "./compound-file.ts";
import { decodeTokens } from "./tokens.ts";

const Compiled = { length: 54, tokens: 58 } as const;
const Source = { language: 54, length: 55, tokens: 79, lengthSurplus: 20, ladder: 0x01, sfc: 0xf0 } as const;
const REBUILD = "In GX Works2, choose Compile > Rebuild All, and save.";

/** A project's inner files, by name. */
type Project = Map<string, () => Uint8Array | undefined>;

interface Row {
  iID?: string;
  szName?: string;
  bScrapFlag?: string;
}

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);

function openProject(bytes: Uint8Array, file: string): Project {
  const outer = openCompoundFile(bytes);
  const [index, store] = [outer("projectdatalist.xml"), outer("_hdb")];
  if (!index || !store) refuse("This is a compound file, but no GX Works2 project. Give the project's .gxw.", { file });
  const inner = openCompoundFile(store);
  const parser = new XMLParser({
    parseTagValue: false,
    processEntities: false,
    isArray: (tag) => tag === "D_Projectdata",
  });
  const rows: Row[] = parser.parse(new TextDecoder().decode(index))["diffgr:diffgram"].DSPROJECTDATA.D_Projectdata;
  return new Map(
    rows.filter((row) => row.bScrapFlag !== "true").map((row) => [String(row.szName), () => inner(String(row.iID))]),
  );
}

function filesEndingIn(project: Project, ending: string): { name: string; bytes: Uint8Array }[] {
  return [...project]
    .filter(([name]) => name.endsWith(ending))
    .map(([name, read]) => ({ name, bytes: read() ?? new Uint8Array() }));
}

/** The project's header has two counted strings: its title, and then its CPU. */
function cpuOf(header: Uint8Array): string {
  const view = viewOf(header);
  const start = 4 + 2 * view.getUint32(0, true);
  const characters = view.getUint32(start, true) - 1;
  return new TextDecoder("utf-16le").decode(header.subarray(start + 4, start + 4 + 2 * characters));
}

function compiledTokens(project: Project, file: string): Uint8Array {
  const compiled = filesEndingIn(project, ".res").filter(
    ({ bytes }) => bytes.length > Compiled.tokens && viewOf(bytes).getUint32(Compiled.length, true) > 0,
  );
  const main = compiled.find(({ name }) => name === "MAIN.res") ?? compiled[0];
  if (!main) refuse(`The project holds no compiled program. ${REBUILD}`, { file });
  return main.bytes.subarray(Compiled.tokens, Compiled.tokens + viewOf(main.bytes).getUint32(Compiled.length, true));
}

/** A lone ladder without labels is stored twice, as drawn and as compiled. If the two differ, it was saved uncompiled. */
function staleness(sources: { bytes: Uint8Array }[], compiled: Statement[], file: string): Diagnostic[] {
  if (sources.length !== 1 || sources[0].bytes[Source.language] !== Source.ladder) return [];
  const [{ bytes }] = sources;
  const length = viewOf(bytes).getUint32(Source.length, true) - Source.lengthSurplus;
  let drawn: string[];
  try {
    drawn = decodeTokens(bytes.subarray(Source.tokens, Source.tokens + length), file).statements.map(formatStatement);
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
  const usesLabels = drawn.some((line) => line.includes("?"));
  const differing = compiled.find((statement, at) => formatStatement(statement) !== drawn[at]);
  if (usesLabels || !differing) return [];
  const text = "The ladder differs from the compiled program from here on, and the compiled one is used.";
  return [warningAt({ file, step: differing.step }, `${text} ${REBUILD}`)];
}

function readProject(project: Project, file: string): Listing {
  const cpu = cpuOf(filesEndingIn(project, ".prj")[0].bytes);
  if (!cpu.startsWith("FX"))
    refuse(`The project is for the CPU ${quote(cpu)}. fxtwin runs only programs of the FX series.`, { file });
  const sources = filesEndingIn(project, ".Program.pou");
  if (sources.some(({ bytes }) => bytes[Source.language] === Source.sfc)) {
    refuse("This is an SFC project, which fxtwin does not read. In GX Works2, change the project type to ladder.", {
      file,
    });
  }
  const { statements, warnings } = decodeTokens(compiledTokens(project, file), file);
  return { file, cpu, statements, errors: [], warnings: [...warnings, ...staleness(sources, statements, file)] };
}

/** Reads the compiled program of a GX Works2 project, and the CPU that it is for. */
export function readGxw(bytes: Uint8Array, file: string): Listing {
  try {
    return readProject(openProject(bytes, file), file);
  } catch (error) {
    if (error instanceof InputError) throw error;
    // Whatever else goes wrong in here is an offset or a length that the file got wrong.
    return refuse("The project is damaged or cut short. Copy it again, or save it again from GX Works2.", { file });
  }
}
