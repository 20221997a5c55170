import { createContext, type ReactNode, useContext } from "react";
import { shortOf } from "../../../adapters/builder/io/names.ts";
import { useLevels } from "../../state/building.ts";

const Levels = createContext<readonly string[]>([]);

/** Reads the levels once for all lamps inside it. A twin that runs then draws only the lamps again, and not the rows. */
export function Lamps({ children }: { children: ReactNode }): ReactNode {
  return <Levels.Provider value={useLevels()}>{children}</Levels.Provider>;
}

export function Lamp({ name }: { name: string }): ReactNode {
  const isOn = useContext(Levels).includes(name);
  return <i className="io-lamp" role="img" aria-label={`${shortOf(name)} is ${isOn ? "on" : "off"}`} data-on={isOn} />;
}
