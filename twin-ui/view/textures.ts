import { CanvasTexture, RepeatWrapping, SRGBColorSpace } from "three";

function painted(width: number, height: number, paint: (context: CanvasRenderingContext2D) => void): CanvasTexture {
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  paint(canvas.getContext("2d") as CanvasRenderingContext2D);
  return Object.assign(new CanvasTexture(canvas), { colorSpace: SRGBColorSpace, anisotropy: 4 });
}

/** Dark text that fills a clear plate of this shape. */
export function labelTexture(text: string, aspect: number): CanvasTexture {
  const height = 64;
  const width = Math.round(height * aspect);
  return painted(width, height, (context) => {
    Object.assign(context, {
      font: "600 50px system-ui, sans-serif",
      fillStyle: "#14181d",
      textAlign: "center",
      textBaseline: "middle",
    });
    context.fillText(text, width / 2, height / 2 + 3, width - 12);
  });
}

/** Bands across a running surface, by which the eye sees it move. */
export function bandTexture(): CanvasTexture {
  const texture = painted(64, 2, (context) => {
    context.fillStyle = "#ffffff";
    context.fillRect(0, 0, 64, 2);
    context.fillStyle = "#b4b4b4";
    context.fillRect(0, 0, 5, 2);
  });
  return Object.assign(texture, { wrapS: RepeatWrapping });
}
