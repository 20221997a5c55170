import { Special, SpecialRegister } from "../devices/special.ts";
import type { Hardware, Peripheral } from "../hardware/hardware.ts";
import { warningAt } from "../simulation/diagnostic.ts";
import { MILLISECOND, type Nanoseconds } from "../simulation/time.ts";
import { type Area, areaOf, type Role, STATIONS } from "./link-areas.ts";

const TIMEOUT_ERROR = 6306;
const REMEDY = "Put both PLCs on one cable under serial in the twin file, in RUN and with matching settings.";
/** The code of a station that does not answer. */
const NO_ANSWER = 1;
/** 6-21: the FX1S keeps its N:N status in ordinary devices. */
const FX1S_STATUS = { active: 503, errors: 504, registerOffset: -8000 };

/** What one station sends in a cycle. */
export interface Packet {
  station: number;
  area: Area;
  bits: number[];
  words: number[];
}

/** One cycle of a link, as a station is told of it. */
export interface Delivery {
  packets: Packet[];
  master: Role;
  cycle: Nanoseconds;
}

interface State {
  role: Role | undefined;
  /** Its own devices as of its latest END. */
  outbox: Packet | undefined;
  inbox: Delivery | undefined;
  /** The master's settings, which the slaves of an N:N network follow. */
  master: Role | undefined;
  lastHeard: Nanoseconds;
  /** Two masters or two slaves face each other. */
  mismatch: boolean;
}

/** One PLC's end of a parallel link or an N:N network. It swaps devices with the cable at END. */
export class LinkStation implements Peripheral {
  readonly state: State;

  /** `networked` is whether the program begins with the rung of N:N settings. */
  constructor(
    private readonly hardware: Hardware,
    private readonly networked: boolean,
  ) {
    this.state = hardware.simulation.keep<State>({
      role: undefined,
      outbox: undefined,
      inbox: undefined,
      master: undefined,
      lastHeard: 0,
      mismatch: false,
    });
  }

  start(): void {
    const { bits, words } = this.hardware.memory;
    this.state.lastHeard = this.hardware.simulation.clock.now;
    if (!this.networked) return;
    bits[Special.networkSettings] = 1;
    words.set([0, STATIONS - 1, 0, 3, 5], SpecialRegister.networkSettings);
  }

  stop(): void {
    Object.assign(this.state, {
      role: undefined,
      outbox: undefined,
      inbox: undefined,
      master: undefined,
      mismatch: false,
    });
    this.hardware.memory.bits[Special.linkActive] = 0;
  }

  endOfScan(): void {
    const { state } = this;
    const { bits, words } = this.hardware.memory;
    state.role ??= this.roleFromProgram();
    if (!state.role) return;
    if (this.hardware.serial.unsent > 0) this.reportSharedPort();
    const { role, inbox } = state;
    state.inbox = undefined;
    if (inbox) this.take(inbox);
    if (role.kind === "parallel") this.showParallelStatus(inbox);
    else this.showNetworkStatus(role, inbox);
    const area = areaOf(role, state.master ?? role);
    const [ownBits, ownWords] = [bits.subarray(...area.bits), words.subarray(...area.words)];
    state.outbox = { station: role.station, area, bits: Array.from(ownBits), words: Array.from(ownWords) };
  }

  private reportSharedPort(): void {
    const { simulation, name } = this.hardware;
    const text =
      "RS or EXTR is sending on the port that the PLC link uses. Both work in the twin, but not on a real PLC.";
    simulation.report(`${name} shared port`, () =>
      warningAt({}, `${name}: ${text} Move one of the two to another PLC.`),
    );
  }

  /** 5-119: once taken, a role holds until STOP. */
  private roleFromProgram(): Role | undefined {
    const { memory, family } = this.hardware;
    const { bits, words } = memory;
    const small = family.name === "FX1S";
    if (this.networked) {
      bits[Special.networkSettings] = 0;
      const [station, slaves, pattern] = words.subarray(SpecialRegister.networkSettings);
      const valid =
        station >= 0 && station < STATIONS && slaves >= 1 && slaves < STATIONS && pattern >= 0 && pattern <= 2;
      return valid ? { kind: "network", station, slaves, pattern, small } : undefined;
    }
    const master = bits[Special.linkMaster];
    const slave = bits[Special.linkSlave];
    if (master && slave) bits[Special.linkSettingError] = 1;
    return master === slave
      ? undefined
      : { kind: "parallel", station: slave, slaves: 1, pattern: bits[Special.fastLink], small };
  }

  private take({ packets, master }: Delivery): void {
    const { bits, words } = this.hardware.memory;
    this.state.master = master;
    for (const packet of packets) {
      if (packet.station === this.state.role?.station) continue;
      bits.set(packet.bits, packet.area.bits[0]);
      words.set(packet.words, packet.area.words[0]);
      this.state.lastHeard = this.hardware.simulation.clock.now;
    }
  }

  private silentFor(milliseconds: number): boolean {
    return this.hardware.simulation.clock.now - this.state.lastHeard > milliseconds * MILLISECOND;
  }

  private showParallelStatus(delivery: Delivery | undefined): void {
    const { bits, words } = this.hardware.memory;
    bits[Special.linkSettingError] = this.state.mismatch ? 1 : 0;
    if (delivery) bits[Special.linkActive] = 1;
    if (!this.silentFor(words[SpecialRegister.linkTimeoutMilliseconds])) return;
    bits[Special.linkActive] = 0;
    this.hardware.serial.fail(TIMEOUT_ERROR, `the parallel link has no partner. ${REMEDY}`);
  }

  private showNetworkStatus(role: Role, delivery: Delivery | undefined): void {
    const { bits, words } = this.hardware.memory;
    const { active, errors, registerOffset } = role.small
      ? FX1S_STATUS
      : { active: Special.networkActive, errors: Special.stationErrors, registerOffset: 0 };
    const { slaves, pattern } = this.state.master ?? role;
    words.set([role.station, slaves, pattern], SpecialRegister.networkStatus);
    const flag = (station: number, silent: boolean): void => {
      if (silent && !bits[errors + station]) words[SpecialRegister.stationErrorCounts + registerOffset + station]++;
      if (silent) words[SpecialRegister.stationErrorCodes + registerOffset + station] = NO_ANSWER;
      // A slave without its master hears nobody, and cannot know who else should be there.
      if (silent && (delivery || station === 0 || role.station === 0)) this.reportSilence(station);
      bits[errors + station] = silent ? 1 : 0;
    };
    if (delivery) {
      const { networkCycle, longestNetworkCycle } = SpecialRegister;
      words[networkCycle + registerOffset] = delivery.cycle / MILLISECOND;
      words[longestNetworkCycle + registerOffset] = Math.max(
        words[longestNetworkCycle + registerOffset],
        delivery.cycle / MILLISECOND,
      );
      for (let station = 0; station <= slaves; station++)
        flag(station, !delivery.packets.some((packet) => packet.station === station));
      bits[active] = delivery.packets.length > 1 ? 1 : 0;
    } else if (this.silentFor(this.networkPatience())) {
      bits[active] = 0;
      for (let station = 0; station <= slaves; station++) if (station !== role.station) flag(station, true);
    }
  }

  private reportSilence(station: number): void {
    const { name, simulation } = this.hardware;
    simulation.report(`${name} station ${station}`, () =>
      warningAt({}, `${name}: station ${station} of the N:N network does not answer. ${REMEDY}`),
    );
  }

  /** Milliseconds of silence that all the retries take, and at least two of the longest cycle. */
  private networkPatience(): number {
    const [retries, timeout] = this.hardware.memory.words.subarray(SpecialRegister.networkSettings + 3);
    return Math.max((retries + 1) * timeout * 10, 270);
  }
}
