import { EVERY_KIND } from "../../plants/components/definition/component.ts";
import type { Reading } from "../../plants/expression/evaluation.ts";
import { findMember, readingOf } from "../../plants/twin/members.ts";
import type { Twin } from "../../plants/twin/twin.ts";

/** `Twin.watch` would take the output `a` of a drive called M2 for a bit of a device. */
export const memberReading = ({ plant }: Twin, component: string, member: string): Reading =>
  readingOf(findMember(plant, `${component}.${member}`, EVERY_KIND, "a terminal or probe"));
