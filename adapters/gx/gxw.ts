import { XMLParser } from "fast-xml-parser";
import { commentsOf } from "../../engine/program/comments.ts";
import { formatStatement, type Listing, type Statement } from "../../engine/program/listing.ts";
import { type Diagnostic, InputError, refuse, warningAt } from "../../engine/simulation/diagnostic.ts";
import { slice, viewOf } from "../files/bytes.ts";
import { encodingNamed } from "../files/text.ts";
import { openCompoundFile } from "./compound-file.ts";
import { COMMENTS_DAMAGED, gxWorks2Comments } from "./device-comments.ts";
import { optionalPart } from "./optional-part.ts";
import { latchedRanges, PARAMETERS_DAMAGED } from "./parameters.ts";
import { refuseSfc, requireFxSeries } from "./series.ts";
import { decodeTokens } from "./tokens.ts";

const Compiled = { length: 54, tokens: 58 } as const;
const Source = { language: 54, length: 55, tokens: 79, lengthSurplus: 20, ladder: 0x01, sfc: 0xf0 } as const;
/** Bytes from the name of the CPU to the code page. */
const TO_CODE_PAGE = 48;
const REBUILD = "In GX Works2, choose Compile > Rebuild All, and save.";

/** A project's inner files, by name. */
type Project = Map<string, () => Uint8Array | undefined>;

interface Row {
  iID?: string;
  szName?: string;
  bScrapFlag?: string;
}

function openProject(bytes: Uint8Array, file: string): Project {
  const outer = openCompoundFile(bytes);
  const [index, store] = [outer("projectdatalist.xml"), outer("_hdb")];
  if (!index || !store)
    refuse("This is a compound file, but not a GX Works2 project. Use the project's .gxw file.", { file });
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
    .filter(([name]) => name.toLowerCase().endsWith(ending))
    .map(([name, read]) => ({ name, bytes: read() ?? new Uint8Array() }));
}

/** The project's header has two counted strings: its title, and then its CPU. */
function readHeader(header: Uint8Array): { cpu: string; encoding?: string } {
  const view = viewOf(header);
  const start = 8 + 2 * view.getUint32(0, true);
  const length = 2 * view.getUint32(start - 4, true);
  const codePage = start + length + TO_CODE_PAGE;
  return {
    cpu: new TextDecoder("utf-16le").decode(slice(header, start, length - 2)),
    encoding: codePage + 4 <= header.length ? encodingNamed(String(view.getUint32(codePage, true))) : undefined,
  };
}

function compiledTokens(project: Project, file: string): Uint8Array {
  const compiled = filesEndingIn(project, ".res").filter(
    ({ bytes }) => bytes.length > Compiled.tokens && viewOf(bytes).getUint32(Compiled.length, true) > 0,
  );
  const main = compiled.find(({ name }) => name === "MAIN.res") ?? compiled[0];
  if (!main) refuse(`The project contains no compiled program. ${REBUILD}`, { file });
  return main.bytes.subarray(Compiled.tokens, Compiled.tokens + viewOf(main.bytes).getUint32(Compiled.length, true));
}

/** A lone ladder without labels is stored twice, as drawn and as compiled. If the two differ, it was saved uncompiled. */
function staleness(
  sources: { bytes: Uint8Array }[],
  compiled: Statement[],
  file: string,
  encoding: string,
): Diagnostic[] {
  if (sources.length !== 1 || sources[0].bytes[Source.language] !== Source.ladder) return [];
  const [{ bytes }] = sources;
  const length = viewOf(bytes).getUint32(Source.length, true) - Source.lengthSurplus;
  let drawn: string[];
  try {
    drawn = decodeTokens(bytes.subarray(Source.tokens, Source.tokens + length), file, encoding).map(formatStatement);
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
  const usesLabels = drawn.some((line) => line.includes("?"));
  const differing = compiled.find((statement, at) => formatStatement(statement) !== drawn[at]);
  if (differing && compiled.length === 1) refuse(`The project contains no compiled program. ${REBUILD}`, { file });
  if (usesLabels || !differing) return [];
  const text = "The ladder differs from the compiled program from here on, and fxtwin uses the compiled program.";
  return [warningAt({ file, step: differing.step }, `${text} ${REBUILD}`)];
}

function readProject(project: Project, file: string, chosenEncoding: string | undefined): Listing {
  const header = readHeader(filesEndingIn(project, ".prj")[0].bytes);
  const cpu = requireFxSeries(header.cpu, file);
  const encoding = chosenEncoding ?? header.encoding ?? "windows-1252";
  const sources = filesEndingIn(project, ".program.pou");
  if (sources.some(({ bytes }) => bytes[Source.language] === Source.sfc)) refuseSfc(file);
  const statements = decodeTokens(compiledTokens(project, file), file, encoding);
  const warnings = staleness(sources, statements, file, encoding);
  const comments = optionalPart(file, COMMENTS_DAMAGED, warnings, () =>
    filesEndingIn(project, ".qcd").flatMap(({ bytes }) => gxWorks2Comments(bytes)),
  );
  const latched = optionalPart(file, PARAMETERS_DAMAGED, warnings, () =>
    filesEndingIn(project, "param.wpa")
      .map(({ bytes }) => latchedRanges(bytes))
      .at(0),
  );
  return { file, cpu, statements, comments: commentsOf(comments ?? []), latched, errors: [], warnings };
}

/** Reads the compiled program of a GX Works2 project, with its CPU, its comments and its latched ranges. */
export function readGxw(bytes: Uint8Array, file: string, chosenEncoding?: string): Listing {
  try {
    return readProject(openProject(bytes, file), file, chosenEncoding);
  } catch (error) {
    if (error instanceof InputError) throw error;
    // Whatever else goes wrong in here is an offset or a length that the file got wrong.
    return refuse("The project is damaged or incomplete. Copy it again, or save it again from GX Works2.", { file });
  }
}
