/** What the engine models. The reader of twin files sets these from a file's version. */
export interface PhysicsOptions {
  /** Mechanisms stop on solids and on parts that cannot give way, and heavy parts do not sink into light ones. */
  contacts: boolean;
  /** What a mechanism carries counts in its inertia and its gravity. */
  loads: boolean;
  /** An incident fails a test, a tuning trial, and a rehearsal's run without a fault. */
  incidentsFail: boolean;
}

export const PHYSICS_OF_VERSION = {
  1: { contacts: false, loads: false, incidentsFail: false },
  2: { contacts: true, loads: true, incidentsFail: true },
} satisfies Record<number, PhysicsOptions>;
