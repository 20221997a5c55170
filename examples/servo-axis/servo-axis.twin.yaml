# yaml-language-server: $schema=../../schemas/twin.schema.json
version: 2
name: Servo axis
plc:
  model: FX1N-40MT
  program: servo-axis.il
components:
  start: { type: push-button, label: Start, colour: green }
  stop: { type: push-button, label: Stop, colour: red, normally: closed }
  home: { type: push-button, label: Home, colour: blue }
  index: { type: push-button, label: +25 mm, colour: white }
  jogMinus: { type: push-button, label: Jog - }
  jogPlus: { type: push-button, label: Jog + }
  toLoad: { type: push-button, label: To load, colour: white }
  toWork: { type: push-button, label: To work, colour: white }
  homedLamp: { type: lamp, label: Homed, colour: blue }
  cycleLamp: { type: lamp, label: Cycle, colour: green }
  faultLamp: { type: lamp, label: Fault, colour: red }
  estop: { type: emergency-stop, label: E-stop }

  k1: { type: contactor, dropOut: 20 ms }
  # 2000 pulses to a turn of a 10 mm screw: 200 pulses a millimetre.
  amp: { type: servo-amplifier, drives: slide, pulsesPerRevolution: 2000, positionGain: 35 1/s, inertiaRatio: 0.9 }
  slide: { type: linear-axis, stroke: 600 mm, lead: 10 mm, load: 12 kg, start: 220 mm }
  dog: { type: proximity-sensor, on: slide, from: 30 mm, to: 42 mm }
  reverseLimit: { type: limit-switch, on: slide, below: 10 mm }
  forwardLimit: { type: limit-switch, on: slide, above: 580 mm }
wiring:
  X0: stop.contact
  X1: home.contact
  X2: jogPlus.contact
  X3: jogMinus.contact
  X4: toWork.contact
  X5: toLoad.contact
  X6: dog.output
  X7: start.contact
  X10: index.contact
  X11: amp.ready
  X12: amp.inPosition
  X13: forwardLimit.output
  X14: reverseLimit.output
  amp.pulse: Y0
  amp.clear: Y2
  amp.direction: Y4
  homedLamp.power: Y10
  cycleLamp.power: Y11
  faultLamp.power: Y12
  # Hard-wired: these stop the motor whatever the program does.
  k1.coil: estop.contact
  amp.power: k1.contact
  amp.forwardEnable: forwardLimit.output
  amp.reverseEnable: reverseLimit.output
