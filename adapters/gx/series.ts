import { refuse } from "../../engine/simulation/diagnostic.ts";
import { quote } from "../../engine/simulation/wording.ts";

/** The name of a CPU, if it is of the FX series. The FX5 is of another. */
export function requireFxSeries(cpu: string, file: string): string {
  if (/^FX[0-3U]/.test(cpu)) return cpu;
  const series = /^Q/.test(cpu) ? "Q-series " : "";
  return refuse(
    `This program is for the ${series}CPU ${quote(cpu)}, but fxtwin runs only the FX1, FX2 and FX3. Use a project for one of those.`,
    { file },
  );
}

export function refuseSfc(file: string): never {
  return refuse(
    "This is an SFC project, which fxtwin does not read. In a copy of the project, change the program type to ladder, and save the copy.",
    { file },
  );
}
