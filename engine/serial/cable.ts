import type { SerialPort } from "../io/serial-port.ts";
import type { Simulation } from "../simulation/simulation.ts";
import { MILLISECOND } from "../simulation/time.ts";
import { cycleOf, follows, type Role } from "./link-areas.ts";
import type { Delivery, LinkStation } from "./link-station.ts";

/** How often a cable without a master looks for one. */
const IDLE = 5 * MILLISECOND;

export interface CableEnd {
  serial: SerialPort;
  linkStation: LinkStation;
}

/**
 * Joins the serial ports of several PLCs. As on a real cable, their programs decide what runs over it: RS, a parallel
 * link or an N:N network. A link takes each station's devices as a cycle begins, and hands them over as it ends.
 */
export function layCable(simulation: Simulation, ends: readonly CableEnd[]): void {
  for (const end of ends) for (const other of ends) if (other !== end) end.serial.connect(other.serial);
  const stations = ends.map(({ linkStation }) => linkStation.state);
  const cable = simulation.keep({ underWay: undefined as Delivery | undefined });

  /** The stations that can talk. Two with one number drown each other out. */
  const partiesOf = (master: Role): typeof stations => {
    const able = stations.filter(({ role }, at) => role && follows(role, master) && !ends[at].serial.cut.on);
    return able.filter(({ role }) => able.filter((other) => other.role?.station === role?.station).length === 1);
  };

  const alarm = simulation.clock.alarm(() => {
    const { underWay } = cable;
    if (underWay) for (const station of partiesOf(underWay.master)) station.inbox = underWay;
    const master = stations.find(({ role }) => role?.station === 0)?.role;
    const parties = master ? partiesOf(master) : [];
    const led =
      master && parties.some(({ role }) => role === master) && (master.kind === "network" || parties.length === 2);
    const facing = stations.filter(({ role }, at) => role?.kind === "parallel" && !ends[at].serial.cut.on).length > 1;
    for (const station of stations) station.mismatch = facing && !led;
    cable.underWay = led
      ? { master, cycle: cycleOf(master), packets: parties.flatMap(({ outbox }) => outbox ?? []) }
      : undefined;
    alarm.after(cable.underWay?.cycle ?? IDLE);
  });
  alarm.at(0);
}
