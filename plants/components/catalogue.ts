import type { ComponentDefinition } from "../definition/component.ts";
import { beltConveyor } from "./belt-conveyor.ts";
import { contactor } from "./contactor.ts";
import { displayModule } from "./display-module.ts";
import { linearAxis } from "./linear-axis.ts";
import { emergencyStop, lamp, pushButton } from "./operator.ts";
import { partSink } from "./part-sink.ts";
import { partSource } from "./part-source.ts";
import { photoEye } from "./photo-eye.ts";
import { pusher } from "./pusher.ts";
import { servoAmplifier } from "./servo-amplifier.ts";
import { limitSwitch, proximitySensor } from "./track-switches.ts";

export const CATALOGUE: readonly ComponentDefinition[] = [
  pushButton,
  emergencyStop,
  lamp,
  displayModule,
  contactor,
  servoAmplifier,
  linearAxis,
  proximitySensor,
  limitSwitch,
  beltConveyor,
  partSource,
  partSink,
  photoEye,
  pusher,
];
