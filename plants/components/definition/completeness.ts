import { refuse } from "../../../engine/simulation/diagnostic.ts";
import type { Solid } from "../../physics/geometry/solid.ts";
import { type Behaviour, type ComponentDefinition, EVERY_KIND, namesOf } from "./component.ts";

/** Refuses a definition whose parts do not agree, which no type checker does for a user's module. */
export function requireComplete(definition: ComponentDefinition, behaviour: Behaviour<string>, solids: Solid[]): void {
  const fault = (text: string): never => refuse(`The definition of ${definition.type} ${text}`);
  if (typeof behaviour !== "object" || behaviour === null)
    fault("returns nothing from create. Return an object, or {}.");
  if (!Array.isArray(solids)) fault("returns no list from shape. Return a list of box and cylinder solids, or [].");
  for (const probe of namesOf(definition, ["probes"])) {
    if (typeof behaviour.probes?.[probe] !== "function")
      fault(`declares the probe ${probe}, but does not provide it. Return it from create, as a function under probes.`);
  }
  const members = namesOf(definition, EVERY_KIND);
  for (const solid of solids) {
    const { joint, glow, control, shows, size = [], at = [] } = solid ?? {};
    if (size.length !== 3 || at.length !== 3 || ![...size, ...at].every(Number.isFinite) || !solid.finish)
      fault("has a solid without a size, a place or a finish. size and at each need three numbers.");
    if (joint !== undefined && !behaviour.joints?.[joint])
      fault(`has a solid on the joint ${joint}, but does not provide that joint. Return it from create, under joints.`);
    const unknown = [glow, control, shows].find((name) => name !== undefined && !members.includes(name));
    if (unknown) fault(`has a solid that names ${unknown}. Declare that name among its terminals, probes or controls.`);
  }
}
