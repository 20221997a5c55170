# yaml-language-server: $schema=../../schemas/twin.schema.json
version: 2
name: Rotary table
plc:
  model: FX2N-32MT
  program: rotary-table.il
components:
  station: { type: thumbwheel, digits: 1, label: Station }
  go: { type: push-button, label: Go, colour: green }
  load: { type: push-button, label: Load, colour: white }
  estop: { type: emergency-stop, label: E-stop }
  front: { type: segment-digit, label: At front }
  readyLamp: { type: lamp, label: In place, colour: green }
  faultLamp: { type: lamp, label: Fault, colour: red }

  kForward: { type: contactor }
  kReverse: { type: contactor }
  kSlow: { type: contactor }
  motor: { type: induction-motor, drives: table, slowRatio: 4, brakeTorque: 4 Nm }
  table: { type: rotary-table, at: [0 mm, 0 mm, 850 mm], diameter: 800 mm, gear: 120, inertia: 60 kgm2, start: -25 deg }
  # 20 counts from one station to the next. The phase puts each station in the middle of a count.
  wheel: { type: encoder, on: table, pulsesPerRevolution: 160, phase: 1.69 deg }
  zero: { type: cam-switch, on: table, from: -0.5 deg, to: 0.5 deg }
  loader:
    type: part-source
    at: [0 mm, -300 mm, 850 mm]
    every: 0.5 s
    housing: none
    parts:
      - { name: blank, shape: cylinder, size: [90 mm, 90 mm, 50 mm], mass: 0.5 kg, material: rubber, colour: blue }
  partEye: { type: photo-eye, at: [0 mm, -440 mm, 875 mm], turn: 90 deg, range: 220 mm }
wiring:
  X0: wheel.a
  X1: wheel.b
  X2: zero.output
  X3: go.contact
  X4: load.contact
  X5: estop.contact
  X6: partEye.output
  X10: station.bit0
  X11: station.bit1
  X12: station.bit2
  X13: station.bit3
  # Hard-wired: each contactor locks the other out.
  kForward.coil: Y0 and estop.contact and not kReverse.contact and not motor.overload
  kReverse.coil: Y1 and estop.contact and not kForward.contact and not motor.overload
  kSlow.coil: Y2
  motor.forward: kForward.contact
  motor.reverse: kReverse.contact
  motor.slow: kSlow.contact
  loader.enable: Y3
  readyLamp.power: Y4
  faultLamp.power: Y5
  front.a: Y10
  front.b: Y11
  front.c: Y12
  front.d: Y13
  front.e: Y14
  front.f: Y15
  front.g: Y16
