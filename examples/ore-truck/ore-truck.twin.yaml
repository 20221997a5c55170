# yaml-language-server: $schema=../../schemas/twin.schema.json
version: 2
name: Ore truck
plc:
  model: FX1S-20MR
  program: ore-truck.il
components:
  start: { type: push-button, label: Start, colour: green }
  trips: { type: selector, label: Trips, positions: [once, repeat] }
  estop: { type: emergency-stop, label: E-stop }
  busyLamp: { type: lamp, label: Running, colour: green }

  kOut: { type: contactor }
  kBack: { type: contactor }
  motor: { type: induction-motor, drives: rail, brakeTorque: 2 Nm }
  rail:
    {
      type: linear-axis,
      drive: belt,
      at: [0 mm, 0 mm, 800 mm],
      stroke: 1800 mm,
      lead: 14 mm,
      load: 100 kg,
      friction: 150 N,
      start: 90 mm,
    }
  atTip: { type: limit-switch, on: rail, below: 120 mm, normally: open }
  atSilo: { type: limit-switch, on: rail, above: 1650 mm, normally: open }
  truck:
    type: hopper
    mount: rail
    at: [0 mm, -400 mm, 150 mm]
    length: 420 mm
    width: 320 mm
    depth: 240 mm
    mass: 40 kg

  silo: { type: hopper, at: [1670 mm, -400 mm, 1520 mm], length: 200 mm, width: 200 mm, depth: 400 mm, colour: grey }
  ore:
    type: part-source
    at: [1670 mm, -400 mm, 1300 mm]
    every: 0.2 s
    scatter: 40 mm
    skew: 45 deg
    housing: none
    parts:
      - { name: lump, size: [70 mm, 60 mm, 50 mm], mass: 0.8 kg, material: stone, colour: black }
      - { name: pebble, shape: ball, size: [55 mm, 55 mm, 55 mm], mass: 0.3 kg, material: stone, colour: brown }
  heap: { type: part-sink, at: [100 mm, -480 mm, 640 mm], length: 760 mm, width: 540 mm, depth: 400 mm, colour: brown }
wiring:
  X0: start.contact
  X1: atSilo.output
  X2: atTip.output
  X3: trips.repeat
  X4: estop.contact
  X5: truck.retracted
  X6: silo.retracted
  # Hard-wired: each contactor locks the other out.
  kOut.coil: Y0 and estop.contact and not kBack.contact
  kBack.coil: Y2 and estop.contact and not kOut.contact
  motor.forward: kOut.contact
  motor.reverse: kBack.contact
  silo.solenoid: Y1
  ore.enable: silo.extended
  truck.solenoid: Y3
  busyLamp.power: Y4
