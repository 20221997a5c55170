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
  # The rest of the truck is plain blocks without a mass. A wheel is a cylinder that is laid on its side.
  nearBeam: { type: block, mount: rail, at: [-135 mm, -582 mm, -135 mm], size: [730 mm, 16 mm, 50 mm], colour: black }
  farBeam: { type: block, mount: rail, at: [-135 mm, -218 mm, -135 mm], size: [730 mm, 16 mm, 50 mm], colour: black }
  bumper: { type: block, mount: rail, at: [-540 mm, -400 mm, -135 mm], size: [80 mm, 380 mm, 50 mm], colour: black }
  cab: { type: block, mount: rail, at: [-400 mm, -400 mm, -85 mm], size: [320 mm, 348 mm, 145 mm], colour: amber }
  windows: { type: block, mount: rail, at: [-345 mm, -400 mm, 60 mm], size: [190 mm, 330 mm, 105 mm], colour: black }
  cabBack: { type: block, mount: rail, at: [-265 mm, -400 mm, 60 mm], size: [50 mm, 348 mm, 105 mm], colour: amber }
  roof: { type: block, mount: rail, at: [-345 mm, -400 mm, 165 mm], size: [210 mm, 348 mm, 18 mm], colour: amber }
  frontWheels:
    {
      type: block,
      mount: rail,
      shape: cylinder,
      at: [-410 mm, -160 mm, -115 mm],
      turn: 90 deg,
      tilt: 90 deg,
      size: [166 mm, 166 mm, 480 mm],
      colour: black,
    }
  frontHubs:
    {
      type: block,
      mount: rail,
      shape: cylinder,
      at: [-410 mm, -156 mm, -115 mm],
      turn: 90 deg,
      tilt: 90 deg,
      size: [84 mm, 84 mm, 488 mm],
      colour: amber,
    }
  nearWheel:
    {
      type: block,
      mount: rail,
      shape: cylinder,
      at: [120 mm, -590 mm, -115 mm],
      turn: 90 deg,
      tilt: 90 deg,
      size: [166 mm, 166 mm, 50 mm],
      colour: black,
    }
  nearHub:
    {
      type: block,
      mount: rail,
      shape: cylinder,
      at: [120 mm, -594 mm, -115 mm],
      turn: 90 deg,
      tilt: 90 deg,
      size: [84 mm, 84 mm, 50 mm],
      colour: amber,
    }
  farWheel:
    {
      type: block,
      mount: rail,
      shape: cylinder,
      at: [120 mm, -160 mm, -115 mm],
      turn: 90 deg,
      tilt: 90 deg,
      size: [166 mm, 166 mm, 50 mm],
      colour: black,
    }
  nearTrack: { type: plate, at: [-560 mm, -615 mm, 674 mm], length: 2640 mm, width: 70 mm }
  farTrack: { type: plate, at: [-560 mm, -185 mm, 674 mm], length: 2640 mm, width: 70 mm }

  silo: { type: hopper, at: [1670 mm, -400 mm, 1520 mm], length: 200 mm, width: 200 mm, depth: 400 mm, colour: blue }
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
contacts:
  ignore: [[frontWheels, nearTrack], [frontWheels, farTrack], [nearWheel, nearTrack], [farWheel, farTrack]]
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
