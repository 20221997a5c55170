import { inputBoard, outputBoard, potBoard, settingPots } from "./analog/boards.ts";
import { fx0n3a, fx2n2ad, fx2n2da } from "./analog/byte-blocks.ts";
import { fx2n4ad, fx2n4da } from "./analog/four-channel-blocks.ts";
import { fx2n4adPt, fx2n4adTc } from "./analog/temperature-blocks.ts";
import { transmitter } from "./analog/transmitter.ts";
import { cam } from "./axes/cam.ts";
import { counterweight } from "./axes/counterweight.ts";
import { crank } from "./axes/crank.ts";
import { linearAxis } from "./axes/linear-axis.ts";
import { pivot } from "./axes/pivot.ts";
import { rollFeeder } from "./axes/roll-feeder.ts";
import { rotaryTable } from "./axes/rotary-table.ts";
import { block } from "./conveying/block.ts";
import { beltConveyor, rollerConveyor } from "./conveying/conveyors.ts";
import { curvedConveyor } from "./conveying/curved-conveyor.ts";
import { chute, guide, plate } from "./conveying/fixed-surfaces.ts";
import { partSink } from "./conveying/part-sink.ts";
import { partSource } from "./conveying/part-source.ts";
import type { ComponentDefinition } from "./definition/component.ts";
import { contactor } from "./drives/contactor.ts";
import { inductionMotor } from "./drives/induction-motor.ts";
import { inverter } from "./drives/inverter.ts";
import { controlRelay, timerRelay } from "./drives/relays.ts";
import { servoAmplifier } from "./drives/servo-amplifier.ts";
import { stepperDrive } from "./drives/stepper-drive.ts";
import { emergencyStop, pushButton, toggleSwitch } from "./operator/buttons.ts";
import { keypad, segmentDigit, sevenSegment, thumbwheel } from "./operator/digits.ts";
import { displayModule } from "./operator/display-module.ts";
import { buzzer, lamp, towerLight } from "./operator/indicators.ts";
import { potentiometer, selector } from "./operator/selectors.ts";
import { serialDevice } from "./operator/serial-device.ts";
import { touchPanel } from "./operator/touch-panel.ts";
import { airCylinder } from "./pneumatics/cylinder.ts";
import { gripper } from "./pneumatics/gripper.ts";
import { magnetHead, vacuumHead } from "./pneumatics/heads.ts";
import { hopper } from "./pneumatics/hopper.ts";
import { diverter, partStop, pusher } from "./pneumatics/lane-actuators.ts";
import { rotaryActuator } from "./pneumatics/rotary-actuator.ts";
import { airSupply, solenoidValve } from "./pneumatics/valves.ts";
import { oven } from "./process/oven.ts";
import { processValve, pump } from "./process/pipework.ts";
import { processForce } from "./process/process-force.ts";
import { spindle } from "./process/spindle.ts";
import { tank } from "./process/tank.ts";
import { dumpValve } from "./safety/dump-valve.ts";
import { fence, guardDoor, lightCurtain } from "./safety/guards.ts";
import { hazardZone, person } from "./safety/people.ts";
import { safetyRelay } from "./safety/safety-relay.ts";
import { twoHandControl } from "./safety/two-hand-control.ts";
import { absoluteEncoder, encoder } from "./sensors/encoders.ts";
import { handwheel } from "./sensors/handwheel.ts";
import { colourSensor, distanceSensor, inductiveSensor, photoEye } from "./sensors/part-sensors.ts";
import { camSwitch, limitSwitch, proximitySensor } from "./sensors/track-switches.ts";

/** The built-in components, by the heading under which the reference page has them. */
// biome-ignore format: a table
export const SHELVES: Readonly<Record<string, readonly ComponentDefinition[]>> = {
  Drives: [servoAmplifier, stepperDrive, inductionMotor, inverter, contactor, controlRelay, timerRelay],
  Mechanisms: [linearAxis, rotaryTable, pivot, crank, cam, counterweight, rollFeeder],
  Conveying: [beltConveyor, rollerConveyor, curvedConveyor, chute, plate, guide, block, partSource, partSink],
  "Pneumatics and handling": [airSupply, solenoidValve, airCylinder, rotaryActuator, pusher, partStop, diverter, hopper, gripper, magnetHead, vacuumHead],
  Sensors: [proximitySensor, limitSwitch, camSwitch, encoder, absoluteEncoder, photoEye, inductiveSensor, colourSensor, distanceSensor, transmitter],
  "Analog boards and blocks": [inputBoard, outputBoard, fx0n3a, fx2n2ad, fx2n2da, fx2n4ad, fx2n4da, fx2n4adTc, fx2n4adPt, settingPots, potBoard],
  Processes: [tank, pump, processValve, oven, spindle, processForce],
  Safety: [emergencyStop, guardDoor, lightCurtain, twoHandControl, safetyRelay, dumpValve, hazardZone, person, fence],
  "Operator devices": [pushButton, toggleSwitch, selector, potentiometer, handwheel, lamp, towerLight, buzzer, thumbwheel, keypad, sevenSegment, segmentDigit, touchPanel, displayModule, serialDevice],
};

export const CATALOGUE: readonly ComponentDefinition[] = Object.values(SHELVES).flat();
