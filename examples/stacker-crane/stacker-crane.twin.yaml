# yaml-language-server: $schema=../../schemas/twin.schema.json
version: 2
name: Stacker crane
plc:
  model: FX1N-24MT
  program: stacker-crane.il
components:
  deliver: { type: push-button, label: Deliver, colour: white }
  store: { type: push-button, label: Store, colour: green }
  readyLamp: { type: lamp, label: Ready, colour: green }
  fullLamp: { type: lamp, label: Rack full, colour: amber }

  # 2000 pulses to a lead of 20 mm: 100 pulses a millimetre. Each load is only the carriage, and the twin adds the rest.
  travelAmp:
    { type: servo-amplifier, drives: travel, pulsesPerRevolution: 2000, ratedTorque: 2.4 Nm, maxTorque: 7.2 Nm }
  travel: { type: linear-axis, at: [14 mm, 0 mm, 120 mm], stroke: 1200 mm, lead: 20 mm, load: 15 kg, start: 100 mm }
  travelHome: { type: proximity-sensor, on: travel, from: 98 mm, to: 102 mm }
  liftAmp: { type: servo-amplifier, drives: lift, pulsesPerRevolution: 2000, brakeTorque: 1.3 Nm }
  lift:
    type: linear-axis
    mount: travel
    at: [0 mm, 0 mm, 110 mm]
    tilt: 90 deg
    drive: belt
    stroke: 700 mm
    lead: 20 mm
    load: 10 kg
    mass: 25 kg
    start: 50 mm
  liftHome: { type: proximity-sensor, on: lift, from: 48 mm, to: 52 mm }
  ballast: { type: counterweight, on: lift, mass: 45 kg }
  # At home the fork is at x = -200 mm, and its top is 31 mm below the station's.
  reach:
    type: cylinder
    mount: lift
    at: [-240 mm, 170 mm, 0 mm]
    turn: 90 deg
    stroke: 480 mm
    bore: 40 mm
    mass: 5 kg
    extendSpeed: 350 mm/s
    retractSpeed: 350 mm/s
  fork:
    {
      type: block,
      mount: reach,
      at: [-170 mm, 0 mm, 35 mm],
      size: [340 mm, 160 mm, 20 mm],
      mass: 8 kg,
      friction: 0.6,
      colour: yellow,
    }

  stationLeft: { type: block, at: [-340 mm, 480 mm, 0 mm], size: [60 mm, 340 mm, 440 mm] }
  stationRight: { type: block, at: [-60 mm, 480 mm, 0 mm], size: [60 mm, 340 mm, 440 mm] }
  pallets:
    type: part-source
    at: [-200 mm, 480 mm, 440 mm]
    housing: none
    every: 0.1 s
    parts:
      - { name: pallet, size: [300 mm, 300 mm, 200 mm], mass: 40 kg, material: wood }
  station: { type: photo-eye, at: [-330 mm, 660 mm, 470 mm], turn: -90 deg, range: 340 mm }

  # Each bay is two rails, with room for the fork between them. Bays 1 and 3 are the upper ones.
  upright1: { type: block, at: [50 mm, 480 mm, 0 mm], size: [40 mm, 200 mm, 1150 mm], colour: blue }
  upright2: { type: block, at: [550 mm, 480 mm, 0 mm], size: [40 mm, 200 mm, 1150 mm], colour: blue }
  upright3: { type: block, at: [1050 mm, 480 mm, 0 mm], size: [40 mm, 200 mm, 1150 mm], colour: blue }
  left1: { type: block, at: [130 mm, 480 mm, 860 mm], size: [120 mm, 340 mm, 30 mm], colour: amber }
  right1: { type: block, at: [470 mm, 480 mm, 860 mm], size: [120 mm, 340 mm, 30 mm], colour: amber }
  bay1: { type: photo-eye, at: [170 mm, 660 mm, 920 mm], turn: -90 deg, range: 340 mm }
  left2: { type: block, at: [130 mm, 480 mm, 410 mm], size: [120 mm, 340 mm, 30 mm], colour: amber }
  right2: { type: block, at: [470 mm, 480 mm, 410 mm], size: [120 mm, 340 mm, 30 mm], colour: amber }
  bay2: { type: photo-eye, at: [170 mm, 660 mm, 470 mm], turn: -90 deg, range: 340 mm }
  left3: { type: block, at: [630 mm, 480 mm, 860 mm], size: [120 mm, 340 mm, 30 mm], colour: amber }
  right3: { type: block, at: [970 mm, 480 mm, 860 mm], size: [120 mm, 340 mm, 30 mm], colour: amber }
  bay3: { type: photo-eye, at: [670 mm, 660 mm, 920 mm], turn: -90 deg, range: 340 mm }
  left4: { type: block, at: [630 mm, 480 mm, 410 mm], size: [120 mm, 340 mm, 30 mm], colour: amber }
  right4: { type: block, at: [970 mm, 480 mm, 410 mm], size: [120 mm, 340 mm, 30 mm], colour: amber }
  bay4: { type: photo-eye, at: [670 mm, 660 mm, 470 mm], turn: -90 deg, range: 340 mm }
wiring:
  X0: store.contact
  X1: station.output
  X2: reach.extended
  X3: reach.retracted
  X4: travelAmp.inPosition
  X5: liftAmp.inPosition
  X6: travelHome.output
  X7: liftHome.output
  X10: bay1.output
  X11: bay2.output
  X12: bay3.output
  X13: bay4.output
  travelAmp.pulse: Y0
  liftAmp.pulse: Y1
  travelAmp.direction: Y2
  liftAmp.direction: Y3
  reach.solenoid: Y4
  readyLamp.power: Y5
  fullLamp.power: Y6
  pallets.enable: deliver.contact and reach.retracted
