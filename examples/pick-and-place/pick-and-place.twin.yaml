# yaml-language-server: $schema=../../schemas/twin.schema.json
version: 2
name: Pick and place
plc:
  model: FX1N-40MR
  program: pick-and-place.il
components:
  mode: { type: selector, label: Mode, positions: [manual, zero, step, cycle, auto], start: zero }
  home: { type: push-button, label: Zero return, colour: blue }
  start: { type: push-button, label: Start, colour: green }
  stop: { type: push-button, label: Stop, colour: red }
  homeLamp: { type: lamp, label: At zero, colour: blue }
  hand:
    type: touch-panel
    buttons:
      up: { device: M10, label: Up }
      down: { device: M11, label: Down }
      left: { device: M12, label: Left }
      right: { device: M13, label: Right }
      clamp: { device: M14, label: Clamp, colour: amber }
      unclamp: { device: M15, label: Unclamp, colour: amber }

  air: { type: air-supply }
  xValve: { type: solenoid-valve, kind: closed-centre, air: air }
  zValve: { type: solenoid-valve, kind: closed-centre, air: air }
  gripValve: { type: solenoid-valve, air: air }
  traverse:
    {
      type: cylinder,
      style: rodless,
      valve: xValve,
      at: [775 mm, 130 mm, 1260 mm],
      stroke: 500 mm,
      bore: 40 mm,
      load: 1.5 kg,
      extendSpeed: 400 mm/s,
      retractSpeed: 400 mm/s,
    }
  lift:
    {
      type: cylinder,
      valve: zValve,
      mount: traverse,
      at: [0 mm, -130 mm, -200 mm],
      tilt: -90 deg,
      stroke: 150 mm,
      load: 1 kg,
      mass: 1.5 kg,
    }
  gripper: { type: gripper, valve: gripValve, mount: lift, turn: 90 deg, mass: 0.7 kg }

  infeed:
    { type: belt-conveyor, at: [0 mm, 0 mm, 800 mm], length: 900 mm, width: 160 mm, speed: 150 mm/s, friction: 0.3 }
  parts:
    type: part-source
    on: infeed
    position: 110 mm
    every: 5 s
    scatter: 8 mm
    parts:
      - { name: block, size: [50 mm, 50 mm, 50 mm], mass: 0.3 kg, material: aluminium, colour: red }
  endStop: { type: part-stop, on: infeed, position: 800 mm, stroke: 30 mm }
  partThere: { type: photo-eye, on: infeed, position: 795 mm, height: 8 mm }
  outfeed: { type: belt-conveyor, at: [1150 mm, 0 mm, 800 mm], length: 700 mm, width: 160 mm, speed: 200 mm/s }
  bin: { type: part-sink, on: outfeed, length: 300 mm, width: 300 mm, depth: 250 mm }
wiring:
  X1: lift.extended
  X2: lift.retracted
  X3: traverse.extended
  X4: traverse.retracted
  X5: gripper.gripping
  X6: gripper.opened
  X7: partThere.output
  X20: mode.manual
  X21: mode.zero
  X22: mode.step
  X23: mode.cycle
  X24: mode.auto
  X25: home.contact
  X26: start.contact
  X27: stop.contact
  zValve.extend: Y0
  gripValve.extend: Y1
  zValve.retract: Y2
  xValve.extend: Y3
  xValve.retract: Y4
  outfeed.run: Y5
  homeLamp.power: Y6
  infeed.run: plc.running
  endStop.solenoid: on
