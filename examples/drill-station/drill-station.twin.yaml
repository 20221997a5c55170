# yaml-language-server: $schema=../../schemas/twin.schema.json
version: 2
name: Drill station
plc:
  model: FX1N-24MR
  program: drill-station.il
components:
  start: { type: push-button, label: Start, colour: green }
  readyLamp: { type: lamp, label: Ready, colour: green }
  faultLamp: { type: lamp, label: Fault, colour: red }

  # The nest and the ejector turn with the table. They start at the front, and the drill is at the back.
  table:
    type: rotary-actuator
    at: [0 mm, 0 mm, 850 mm]
    diameter: 360 mm
    inertia: 0.06 kgm2
    extendSpeed: 150 deg/s
    retractSpeed: 150 deg/s
  leftCheek: { type: block, mount: table, at: [-41 mm, -130 mm, 0 mm], size: [20 mm, 80 mm, 15 mm], mass: 0.1 kg }
  rightCheek: { type: block, mount: table, at: [41 mm, -130 mm, 0 mm], size: [20 mm, 80 mm, 15 mm], mass: 0.1 kg }
  ejector:
    {
      type: cylinder,
      mount: table,
      at: [0 mm, -85 mm, 20 mm],
      turn: -90 deg,
      stroke: 120 mm,
      bore: 20 mm,
      load: 0.2 kg,
    }
  loader:
    type: part-source
    at: [0 mm, -130 mm, 850 mm]
    housing: none
    every: 0.5 s
    parts:
      - { name: blank, size: [60 mm, 80 mm, 30 mm], mass: 0.4 kg, material: aluminium, colour: blue }
  partEye: { type: photo-eye, at: [-220 mm, -130 mm, 872 mm], range: 440 mm }
  bin: { type: part-sink, at: [0 mm, -320 mm, 760 mm], length: 260 mm, width: 260 mm, depth: 160 mm, colour: green }

  bench: { type: plate, at: [-320 mm, 35 mm, 772 mm], length: 640 mm, width: 380 mm }
  column: { type: block, at: [-35 mm, 260 mm, 0 mm], size: [150 mm, 60 mm, 1320 mm], colour: white }
  clampBracket: { type: block, at: [-80 mm, 190 mm, 980 mm], size: [40 mm, 80 mm, 50 mm] }
  feedBracket: { type: block, at: [5 mm, 192 mm, 1230 mm], size: [50 mm, 76 mm, 60 mm] }
  # The finger meets the part after 35 mm of the clamp's 50.
  clamp: { type: cylinder, at: [-80 mm, 130 mm, 925 mm], tilt: -90 deg, stroke: 50 mm, bore: 20 mm, load: 0.2 kg }
  finger: { type: block, mount: clamp, at: [25 mm, 0 mm, -10 mm], size: [80 mm, 24 mm, 10 mm], colour: amber }
  clamped: { type: proximity-sensor, on: clamp, from: 33 mm, to: 37 mm }
  # The tool's tip starts 280 mm below the feed, which is 20 mm above the part.
  feed:
    type: cylinder
    at: [5 mm, 130 mm, 1180 mm]
    tilt: -90 deg
    stroke: 40 mm
    extendSpeed: 40 mm/s
    retractSpeed: 60 mm/s
  drill: { type: spindle, mount: feed, toolDiameter: 8 mm, toolLength: 80 mm, thrust: 250 N }
contacts:
  ignore: [[feedBracket, feed]] # The bracket goes round the barrel.
wiring:
  X0: start.contact
  X1: partEye.output
  X2: table.retracted
  X3: table.extended
  X4: clamped.output
  X5: clamp.retracted
  X6: feed.retracted
  X7: feed.extended
  X10: drill.atSpeed
  X11: ejector.extended
  X12: ejector.retracted
  loader.enable: Y0
  table.solenoid: Y1
  clamp.solenoid: Y2
  drill.run: Y3
  feed.solenoid: Y4
  ejector.solenoid: Y5
  readyLamp.power: Y6
  faultLamp.power: Y7
