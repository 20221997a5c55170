import { CanvasTexture, SRGBColorSpace } from "three";
import { colourOf } from "../state/theme.ts";

function painted(width: number, height: number, paint: (context: CanvasRenderingContext2D) => void): CanvasTexture {
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  paint(canvas.getContext("2d") as CanvasRenderingContext2D);
  return Object.assign(new CanvasTexture(canvas), { colorSpace: SRGBColorSpace, anisotropy: 4 });
}

/** A ring with a number beside it. Its white edge shows it against a red solid too. */
export function markTexture(number: number): CanvasTexture {
  const [size, red] = [168, colourOf("incident")];
  return painted(size, size, (context) => {
    const circle = (x: number, y: number, radius: number, style: Partial<CanvasRenderingContext2D>): void => {
      Object.assign(context, style).beginPath();
      context.arc(x, y, radius, 0, 2 * Math.PI);
      context.fill();
      context.stroke();
    };
    const middle = size / 2;
    circle(middle, middle, 38, { fillStyle: "transparent", strokeStyle: "#ffffff", lineWidth: 14 });
    circle(middle, middle, 38, { strokeStyle: red, lineWidth: 8 });
    circle(middle, middle, 6, { fillStyle: red, strokeStyle: "#ffffff", lineWidth: 2 });
    // The next incident is often at the same place, so the numbers go round the ring.
    const angle = (Math.PI / 4) * (2 * number - 3);
    const [x, y] = [middle + 58 * Math.cos(angle), middle + 58 * Math.sin(angle)];
    circle(x, y, 20, { lineWidth: 3 });
    Object.assign(context, {
      font: "700 26px system-ui, sans-serif",
      fillStyle: "#ffffff",
      textAlign: "center",
      textBaseline: "middle",
    });
    context.fillText(String(number), x, y + 2, 34);
  });
}
