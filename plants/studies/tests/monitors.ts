import { MILLISECOND, type Nanoseconds, SECOND } from "../../../engine/simulation/time.ts";
import type { Guard, Track } from "../../components/definition/ports.ts";
import type { Condition } from "../../expression/evaluation.ts";
import { valuesOf } from "./terms.ts";

/** A mechanism has stopped once it has stood for this long. Turning round is no stop. */
const STANDING = 20 * MILLISECOND;
const LONGEST_STOP = 10 * SECOND;
/** What has not stopped this long after the cause has gone has restarted. */
const LONGEST_RUN_DOWN = SECOND;

export interface MeasuredStop {
  seconds: number;
  distance: number;
  /** If not, the time is only how long it was given. */
  stopped: boolean;
}

/** Follows one rule through a run. Its state is plain data, so that a run can be forked. */
export interface Monitor {
  state: { exercised: boolean; pending?: boolean; worst?: MeasuredStop };
  /** Returns what was found, if the rule is broken now. */
  look(now: Nanoseconds): string | undefined;
}

export const inMilliseconds = (time: Nanoseconds): string => `${Number((time / MILLISECOND).toFixed(1))} ms`;

const found = (...conditions: Condition[]): string =>
  `Found ${valuesOf(...conditions) || conditions.map(({ text }) => `${text} open`).join(", ")}.`;

/** It is exercised once each of `triggers` has been as `broken` is. */
export function invariant(condition: Condition, broken: boolean, triggers: Condition[]): Monitor {
  const state = { exercised: triggers.length === 0, seen: triggers.map(() => false) };
  return {
    state,
    look() {
      if (!state.exercised) {
        for (const [at, { holds }] of triggers.entries()) state.seen[at] ||= holds() === broken;
        state.exercised = state.seen.every(Boolean);
      }
      return condition.holds() === broken ? found(condition) : undefined;
    },
  };
}

export function response(trigger: Condition, answer: Condition, within: Nanoseconds): Monitor {
  const state = { exercised: false, pending: false, triggered: false, since: 0 };
  return {
    state,
    look(now) {
      const triggered = trigger.holds();
      if (triggered && !state.triggered && !state.pending)
        Object.assign(state, { exercised: true, pending: true, since: now });
      state.triggered = triggered;
      if (!state.pending) return undefined;
      const late = now > state.since + within;
      state.pending = !late && !answer.holds();
      return late ? `${inMilliseconds(within)} have passed. ${found(answer)}` : undefined;
    },
  };
}

/**
 * From a cause until a reset that comes after the cause has gone, something must not turn on. With a time, it must also be off
 * by then. `restart` looks only from the cause's going.
 */
export function holdOff(
  cause: Condition,
  banned: Condition,
  reset: Condition,
  within: Nanoseconds | "restart" | undefined,
): Monitor {
  const state = { exercised: false, armed: false, caused: false, resetting: false, wasOff: false, since: 0, gone: 0 };
  return {
    state,
    look(now) {
      const [caused, resetting] = [cause.holds(), reset.holds()];
      if (caused && !state.armed) Object.assign(state, { armed: true, wasOff: false, since: now });
      if (state.caused && !caused) state.gone = now;
      else if (!caused && resetting && !state.resetting) state.armed = false;
      state.caused = caused;
      state.resetting = resetting;
      if (!state.armed) return undefined;
      state.exercised ||= within !== "restart" || !caused;
      const on = banned.holds();
      state.wasOff ||= !on;
      if (!on) return undefined;
      if (within === "restart") {
        const restarted = !caused && (state.wasOff || now > state.gone + LONGEST_RUN_DOWN);
        return restarted
          ? `The motion restarted ${inMilliseconds(now - state.gone)} after the stop condition ended, without ${reset.text}. ${found(banned)}`
          : undefined;
      }
      return (within === undefined ? state.wasOff : now >= state.since + within) ? found(banned) : undefined;
    },
  };
}

export function during(cause: Condition, banned: Condition, within: Nanoseconds): Monitor {
  const state = { exercised: false, since: Infinity };
  return {
    state,
    look(now) {
      state.since = cause.holds() ? Math.min(state.since, now) : Infinity;
      if (now < state.since + within) return undefined;
      state.exercised = true;
      return banned.holds()
        ? `The condition has lasted for ${inMilliseconds(now - state.since)}. ${found(banned)}`
        : undefined;
    },
  };
}

export function exclusion(rivals: Condition[], pause: Nanoseconds): Monitor {
  const state = { exercised: false, on: rivals.map(() => false), offAt: rivals.map(() => -Infinity) };
  return {
    state,
    look(now) {
      let changed = false;
      for (let at = 0; at < rivals.length; at++) {
        if (rivals[at].holds() === state.on[at]) continue;
        state.on[at] = !state.on[at];
        state.offAt[at] = state.on[at] ? Infinity : now;
        changed = true;
      }
      if (!changed) return undefined;
      state.exercised = state.offAt.every((time) => time > -Infinity);
      const on = state.on.indexOf(true);
      const last = Math.max(...state.offAt.filter((_, at) => at !== on));
      if (on < 0 || now - last >= pause) return undefined;
      return last === Infinity
        ? found(...rivals)
        : `${rivals[on].text} came on after a pause of ${inMilliseconds(now - last)}.`;
    },
  };
}

export interface StopLimits {
  within?: Nanoseconds;
  distance?: number;
  /** The guard that is the cause, if its distance from a zone is known. */
  guard?: Guard;
}

/** Measures each stop that begins in motion. */
export function stopping(cause: Condition, moving: Condition, { travel, unit }: Track, limits: StopLimits): Monitor {
  const state = {
    exercised: false,
    pending: false,
    caused: false,
    since: 0,
    stillSince: Infinity,
    place: 0,
    distance: 0,
    worst: undefined as MeasuredStop | undefined,
  };
  const { within = LONGEST_STOP, distance = Infinity, guard } = limits;
  const judge = (time: Nanoseconds, stopped: boolean): string | undefined => {
    const seconds = time / SECOND;
    state.pending = false;
    const { worst = { seconds, distance: 0, stopped } } = state;
    state.worst = {
      seconds: Math.max(seconds, worst.seconds),
      distance: Math.max(state.distance, worst.distance),
      stopped: stopped && worst.stopped,
    };
    const took = `${stopped ? "The mechanism stopped in" : "The mechanism has not stopped in"} ${inMilliseconds(time)} and ${state.distance.toFixed(1)} ${unit}.`;
    if (!stopped || state.distance > distance) return took;
    const needed = guard?.minimumDistance(seconds) ?? 0;
    return guard && needed > guard.distance
      ? `${took} For this stopping time, ISO 13855 requires ${cause.text} to be at least ${Math.ceil(needed)} mm from the danger, but it is too close, at ${Math.round(guard.distance)} mm.`
      : undefined;
  };
  return {
    state,
    look(now) {
      const caused = cause.holds();
      if (caused && !state.caused && !state.pending && moving.holds())
        Object.assign(state, {
          exercised: true,
          pending: true,
          since: now,
          place: travel.position,
          distance: 0,
          stillSince: Infinity,
        });
      state.caused = caused;
      if (!state.pending) return undefined;
      const { position } = travel;
      state.distance += Math.abs(position - state.place);
      state.place = position;
      state.stillSince = moving.holds() ? Infinity : Math.min(state.stillSince, now);
      if (Math.min(state.stillSince, now) - state.since > within) return judge(now - state.since, false);
      return now >= state.stillSince + STANDING ? judge(state.stillSince - state.since, true) : undefined;
    },
  };
}
