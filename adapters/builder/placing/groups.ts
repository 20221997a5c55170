import type { Value } from "../../yaml/changes.ts";

export type Entry = { type: string } & Record<string, Value>;

/** Components that come together. `$axis` stands for the name that the member `axis` gets. */
export interface Group {
  id: string;
  title: string;
  summary: string;
  /** By the stem of its name. The first is the one that is placed. */
  members: Record<string, Entry>;
  wires?: Record<string, string>;
}

function axisWith(drive: Record<string, Entry>, more: Record<string, Value> = {}): Group["members"] {
  return {
    axis: { type: "linear-axis", stroke: "600 mm", lead: "10 mm", start: "100 mm", ...more },
    ...drive,
    dog: { type: "proximity-sensor", on: "$axis", from: "30 mm", to: "50 mm" },
    reverseLimit: { type: "limit-switch", on: "$axis", below: "10 mm" },
    forwardLimit: { type: "limit-switch", on: "$axis", above: "590 mm" },
  };
}

const SERVO = { type: "servo-amplifier", drives: "$axis", pulsesPerRevolution: "2000" };
const CONTACTOR = { contactor: { type: "contactor" } };
const FORWARD = { "$motor.forward": "$contactor.contact" };

const ALL: Group[] = [
  {
    id: "belt-with-motor",
    title: "Belt with motor",
    summary: "A belt conveyor, its motor and a contactor. It runs at 280 to 300 mm/s while the contactor's coil is on.",
    members: {
      conveyor: { type: "belt-conveyor", length: "3000 mm" },
      motor: { type: "induction-motor", drives: "$conveyor" },
      ...CONTACTOR,
    },
    wires: FORWARD,
  },
  {
    id: "belt-with-inverter",
    title: "Belt with inverter",
    summary: "A belt conveyor, and a motor that an inverter feeds.",
    members: {
      conveyor: { type: "belt-conveyor", length: "3000 mm" },
      motor: { type: "induction-motor", drives: "$conveyor" },
      inverter: { type: "inverter", motor: "$motor" },
    },
  },
  {
    id: "low-and-tall-boxes",
    title: "Low and tall boxes",
    summary: "A source of boxes that are 80 mm or 170 mm high.",
    members: {
      source: {
        type: "part-source",
        every: "2.5 s",
        parts: [
          { name: "low", size: ["180 mm", "150 mm", "80 mm"] },
          { name: "tall", size: ["180 mm", "150 mm", "170 mm"], colour: "blue" },
        ],
      },
    },
  },
  {
    id: "small-blocks",
    title: "Small blocks",
    summary: "A source of 50 mm blocks without a hood, for a gripper to pick.",
    members: {
      source: {
        type: "part-source",
        housing: "none",
        parts: [
          { name: "block", size: ["50 mm", "50 mm", "50 mm"], mass: "0.3 kg", material: "aluminium", colour: "red" },
        ],
      },
    },
  },
  {
    id: "servo-axis",
    title: "Servo axis",
    summary: "A ball screw with its servo, a dog and two limit switches, at 200 pulses a millimetre.",
    members: axisWith({ amp: SERVO }),
  },
  {
    id: "stepper-axis",
    title: "Stepper axis",
    summary: "A ball screw with its stepper, a dog and two limit switches, at 160 pulses a millimetre.",
    members: axisWith({ stepper: { type: "stepper-drive", drives: "$axis" } }),
  },
  {
    id: "vertical-servo-axis",
    title: "Vertical servo axis",
    summary: "A servo axis that stands upright, with a holding brake. Forward is up.",
    members: axisWith({ amp: { ...SERVO, brakeTorque: "1.3 Nm" } }, { tilt: "90 deg" }),
  },
  {
    id: "cylinder-with-valve",
    title: "Cylinder with valve",
    summary: "A level air cylinder with two reed switches, and its solenoid valve.",
    members: {
      cylinder: { type: "cylinder", valve: "$valve", stroke: "200 mm" },
      valve: { type: "solenoid-valve" },
    },
  },
  {
    id: "lift-with-valve",
    title: "Lift with valve",
    summary: "An air cylinder that points down, to carry a gripper, and its solenoid valve.",
    members: {
      lift: { type: "cylinder", valve: "$valve", stroke: "150 mm", tilt: "-90 deg" },
      valve: { type: "solenoid-valve" },
    },
  },
  {
    id: "index-table",
    title: "Index table",
    summary: "A rotary table with a braked motor, a contactor, and a cam switch at each of its eight stations.",
    members: {
      table: { type: "rotary-table" },
      motor: { type: "induction-motor", drives: "$table", brakeTorque: "4 Nm" },
      ...CONTACTOR,
      station: { type: "cam-switch", on: "$table", from: "-2 deg", to: "2 deg", lobes: "8" },
    },
    wires: FORWARD,
  },
  {
    id: "tank-with-pump",
    title: "Tank with pump",
    summary: "A tank with a filling pump, a drain valve and two float switches.",
    members: {
      tank: { type: "tank" },
      pump: { type: "pump", on: "$tank" },
      drain: { type: "process-valve", on: "$tank" },
      lowLevel: { type: "limit-switch", on: "$tank", below: "200 mm", normally: "open" },
      highLevel: { type: "limit-switch", on: "$tank", above: "800 mm", normally: "open" },
    },
  },
  {
    id: "start-and-stop",
    title: "Start and stop",
    summary: "A start button, a stop button that is normally closed, an emergency stop and a lamp.",
    members: {
      start: { type: "push-button", label: "Start", colour: "green" },
      stop: { type: "push-button", label: "Stop", colour: "red", normally: "closed" },
      estop: { type: "emergency-stop", label: "E-stop" },
      running: { type: "lamp", label: "Running", colour: "green" },
    },
  },
];

/** A twin file with nothing but the group, whose program is `idle.il`. */
function sampleOf({ members, wires }: Group): string {
  const twin = { version: 2, plc: { model: "FX3U", program: "idle.il" }, components: members, wiring: wires };
  return JSON.stringify(twin, undefined, 1)
    .replace(/\$(?=\w)/g, "")
    .replace(/"(\d+)"/g, "$1");
}

/** `twin` is what its picture is made from. */
export const GROUPS: (Group & { twin: string })[] = ALL.map((group) => ({ ...group, twin: sampleOf(group) }));
