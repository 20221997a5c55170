import { CanvasTexture } from "three";

const [WIDTH, ROW, GAP] = [1024, 48, 8];
const [LEAST_HEIGHT, MOST_HEIGHT] = [256, 4096];
const FONT = "600 38px system-ui, sans-serif";

/** Left, top, width and height, in pixels. */
export type Rectangle = [number, number, number, number];

/** One texture with every text that is shown, so that all labels take one draw call. Only its alpha counts. */
export class Lettering {
  readonly uniform: { value: CanvasTexture | null } = { value: null };
  /** Whether a text found no room. */
  isFull = false;
  private readonly places = new Map<string, Rectangle>();
  private context = this.sheet(LEAST_HEIGHT);
  private x = 0;
  private y = 0;

  private sheet(height: number): CanvasRenderingContext2D {
    const canvas = Object.assign(document.createElement("canvas"), { width: WIDTH, height });
    this.dispose();
    this.uniform.value = Object.assign(new CanvasTexture(canvas), { flipY: false, anisotropy: 4 });
    const context = canvas.getContext("2d", { willReadFrequently: true }) as CanvasRenderingContext2D;
    return Object.assign(context, { font: FONT, textBaseline: "middle" });
  }

  placeOf(text: string): Rectangle {
    const known = this.places.get(text);
    if (known) return known;
    const width = Math.min(WIDTH, Math.ceil(this.context.measureText(text).width));
    if (this.x + width > WIDTH) [this.x, this.y] = [0, this.y + ROW + GAP];
    const { canvas } = this.context;
    if (this.y + ROW > canvas.height) {
      this.isFull = canvas.height === MOST_HEIGHT;
      if (this.isFull) return [0, 0, 0, ROW];
      this.context = this.sheet(2 * canvas.height);
      this.context.drawImage(canvas, 0, 0);
    }
    const place: Rectangle = [this.x, this.y, width, ROW];
    this.context.fillText(text, this.x, this.y + ROW / 2 + 2, width);
    this.x += width + GAP;
    this.places.set(text, place);
    if (this.uniform.value) this.uniform.value.needsUpdate = true;
    return place;
  }

  /** Every place that was given out is then void. */
  clear(): void {
    this.places.clear();
    this.context = this.sheet(LEAST_HEIGHT);
    [this.x, this.y, this.isFull] = [0, 0, false];
  }

  dispose(): void {
    this.uniform.value?.dispose();
  }
}
