// What scripts/pictures.js runs in the browser.
import { GROUPS } from "../../adapters/builder/placing/groups.ts";
import { CATALOGUE } from "../../plants/components/catalogue.ts";
import { componentPicture, groupPicture } from "./components.ts";
import { EXAMPLES, examplePicture } from "./examples.ts";

const PICTURES = new Map<string, () => Promise<HTMLCanvasElement>>([
  ...EXAMPLES.map((name) => [`examples/${name}/picture.jpg`, () => examplePicture(name)] as const),
  ...CATALOGUE.map(({ type }) => [`docs/pictures/components/${type}.webp`, () => componentPicture(type)] as const),
  ...GROUPS.map(({ id, twin }) => [`docs/pictures/components/group-${id}.webp`, () => groupPicture(twin)] as const),
]);

export const paths = (): string[] => [...PICTURES.keys()];

/** The bytes of its file, in base 64. */
export async function picture(path: string): Promise<string | undefined> {
  const canvas = await PICTURES.get(path)?.();
  return canvas?.toDataURL(path.endsWith(".jpg") ? "image/jpeg" : "image/webp", 0.86).split(",")[1];
}
