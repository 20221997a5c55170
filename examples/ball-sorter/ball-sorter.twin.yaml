# yaml-language-server: $schema=../../schemas/twin.schema.json
version: 2
name: Ball sorter
plc:
  model: FX1N-24MR
  program: ball-sorter.il
components:
  start: { type: push-button, label: Start, colour: green }
  stop: { type: push-button, label: Stop, colour: red, normally: closed }
  homeLamp: { type: lamp, label: At home, colour: blue }

  motor: { type: induction-motor, drives: gantry, ratedPower: 0.2 kW, brakeTorque: 2 Nm }
  gantry:
    {
      type: linear-axis,
      at: [0 mm, 0 mm, 1200 mm],
      stroke: 1000 mm,
      lead: 12 mm,
      load: 15 kg,
      friction: 60 N,
      start: 73 mm,
    }
  overFeed: { type: proximity-sensor, on: gantry, from: 60 mm, to: 100 mm }
  overSmall: { type: proximity-sensor, on: gantry, from: 480 mm, to: 520 mm }
  overLarge: { type: proximity-sensor, on: gantry, from: 850 mm, to: 890 mm }
  liftValve: { type: solenoid-valve, kind: double }
  # Fully down, the magnet's face is 51 mm above the shelf: just over a small ball.
  lift:
    {
      type: cylinder,
      valve: liftValve,
      mount: gantry,
      at: [0 mm, -330 mm, -173 mm],
      tilt: -90 deg,
      stroke: 200 mm,
      load: 1 kg,
      mass: 1.5 kg,
      extendSpeed: 250 mm/s,
    }
  magnet: { type: magnet-head, mount: lift, diameter: 60 mm, mass: 1 kg }

  shelf: { type: plate, at: [-27 mm, -330 mm, 800 mm], length: 200 mm, width: 200 mm }
  balls:
    type: part-source
    on: shelf
    position: 100 mm
    every: 0.1 s
    seed: 5
    housing: none
    parts:
      - { name: small, shape: ball, size: [50 mm, 50 mm, 50 mm], mass: 0.5 kg, material: steel, colour: blue }
      - { name: large, shape: ball, size: [80 mm, 80 mm, 80 mm], mass: 2.1 kg, material: steel, colour: red }
  smallBin:
    {
      type: part-sink,
      at: [507 mm, -350 mm, 820 mm],
      length: 280 mm,
      width: 280 mm,
      depth: 300 mm,
      accepts: small,
      colour: blue,
    }
  largeBin:
    {
      type: part-sink,
      at: [877 mm, -350 mm, 820 mm],
      length: 280 mm,
      width: 280 mm,
      depth: 300 mm,
      accepts: large,
      colour: red,
    }
wiring:
  X0: start.contact
  X1: overFeed.output
  X2: lift.extended
  X3: lift.retracted
  X4: overSmall.output
  X5: overLarge.output
  X6: stop.contact
  liftValve.extend: Y0
  magnet.power: Y1
  liftValve.retract: Y2
  motor.forward: Y3
  motor.reverse: Y4
  homeLamp.power: Y5
  balls.enable: lift.retracted
