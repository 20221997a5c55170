import { refuse } from "../../engine/simulation/diagnostic.ts";
import { listOf, quote } from "../../engine/simulation/wording.ts";
import { viewOf } from "./bytes.ts";

const [MAGIC, JSON_CHUNK] = [0x46546c67, 0x4e4f534a];
const HEADERS = 20;
/** These need a decoder that would have to be fetched. */
const COMPRESSIONS = /draco|meshopt|basisu/i;

interface Gltf {
  extensionsRequired?: unknown;
  buffers?: unknown;
  images?: unknown;
}

const itemsOf = (list: unknown): unknown[] => (Array.isArray(list) ? list : []);

/** Refuses what is no binary glTF, and a model that needs anything from outside its file. */
export function requireGlb(bytes: Uint8Array, file: string): void {
  const view = viewOf(bytes);
  const word = (at: number): number => (bytes.length >= HEADERS ? view.getUint32(4 * at, true) : 0);
  const unusable = (cause: string, remedy = "Export the model again as binary glTF 2.0 (.glb)."): never =>
    refuse(`${cause} ${remedy}`, { file });
  if (word(0) !== MAGIC || word(1) !== 2 || word(4) !== JSON_CHUNK) unusable("This is not a GLB model.");
  if (word(2) > bytes.length || HEADERS + word(3) > bytes.length) unusable("This model is incomplete.");
  let gltf: Gltf = {};
  try {
    gltf = { ...JSON.parse(new TextDecoder().decode(bytes.subarray(HEADERS, HEADERS + word(3)))) };
  } catch {
    unusable("This model is damaged.");
  }
  const compressions = itemsOf(gltf.extensionsRequired)
    .map(String)
    .filter((name) => COMPRESSIONS.test(name));
  if (compressions.length > 0)
    unusable(`This model needs ${listOf(compressions.map(quote), "and")}.`, "Export it without compression.");
  const [outside] = [...itemsOf(gltf.buffers), ...itemsOf(gltf.images)].flatMap(
    (item) => (item as { uri?: unknown } | null)?.uri ?? [],
  );
  if (outside !== undefined)
    unusable(`This model refers to ${quote(String(outside))}.`, "Export it with everything inside one file.");
}
