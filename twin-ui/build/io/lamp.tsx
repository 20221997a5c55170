import type { ReactNode } from "react";
import { shortOf } from "../../../adapters/builder/io/names.ts";
import { useLevels } from "../../state/building.ts";

/** Only the lamps follow the levels, so that a twin that runs does not draw the rows again. */
export function Lamp({ name }: { name: string }): ReactNode {
  const isOn = useLevels().includes(name);
  return <i className="io-lamp" role="img" aria-label={`${shortOf(name)} is ${isOn ? "on" : "off"}`} data-on={isOn} />;
}
