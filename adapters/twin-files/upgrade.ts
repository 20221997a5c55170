import { type Diagnostic, refuse } from "../../engine/simulation/diagnostic.ts";
import { withTwin } from "../../plants/twin/twin.ts";
import type { Files } from "../files/files.ts";
import { withOneRaised } from "../yaml/raise-digit.ts";
import { YamlFile } from "../yaml/yaml-file.ts";
import { isYaml, type LoadOptions, loadTwinSpec } from "./load.ts";
import { FORMAT_VERSION, kindsOf, TWIN_VERSION } from "./shared-schema.ts";
import { readTwinOutline } from "./twin-file.ts";
import { upgradeNotes } from "./upgrade-notes.ts";

export interface Upgrade {
  before: Uint8Array;
  after: Uint8Array;
  /** What the user should look at. */
  notes: Diagnostic[];
}

const versionOf = ({ content }: YamlFile): number => Number((content as { version: unknown }).version);
const restOf = ({ content }: YamlFile): string => JSON.stringify({ ...(content as object), version: undefined });

function readTwinYaml(bytes: Uint8Array, file: string): YamlFile {
  const remedy = "Name a *.twin.yaml file, or its folder.";
  if (!isYaml(bytes, file)) refuse(`This is not a twin file, and only a twin file is upgraded. ${remedy}`, { file });
  const yaml = new YamlFile(bytes, file);
  const kinds = kindsOf(yaml);
  if (kinds.length > 0 && !kinds.includes("twin"))
    refuse(
      `This is a ${kinds[0]} file. It keeps version: ${FORMAT_VERSION}, also for a twin of version ${TWIN_VERSION}. ${remedy}`,
      { file },
    );
  readTwinOutline(bytes, file);
  return yaml;
}

function withNewVersion(bytes: Uint8Array, yaml: YamlFile): Uint8Array {
  const source = yaml.source(["version"]);
  const raised = withOneRaised(bytes, source);
  const reread = raised && new YamlFile(raised, yaml.file);
  if (raised && reread && versionOf(reread) === TWIN_VERSION && restOf(reread) === restOf(yaml)) return raised;
  return refuse(
    "The version cannot be changed alone, because of an anchor, an alias or an escape. Write a plain version: 1, and upgrade again.",
    source,
  );
}

/** A twin file as version 2, or undefined if it has that version already. It writes nothing. */
export async function upgradeTwin(files: Files, file: string, options?: LoadOptions): Promise<Upgrade | undefined> {
  const before = await files.read(file);
  const yaml = readTwinYaml(before, file);
  if (versionOf(yaml) === TWIN_VERSION) return undefined;
  const after = withNewVersion(before, yaml);
  // It is the new file that has to be sound. The old one may be refused only for using what version 2 has.
  const upgraded: Files = {
    read: async (path) => (path === file ? after : files.read(path)),
    list: (folder) => files.list(folder),
  };
  return { before, after, notes: await withTwin(await loadTwinSpec(upgraded, file, options), upgradeNotes) };
}
