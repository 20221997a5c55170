# yaml-language-server: $schema=../../schemas/twin.schema.json
version: 2
name: Cut to length
plc:
  model: FX1N-24MT
  program: cut-to-length.il
  preset: { "D200:i32": 4000, D202: 5 }
components:
  hmi:
    type: touch-panel
    buttons:
      start: { device: M0, label: Start, colour: green }
      stop: { device: M1, label: Stop, colour: red }
    lamps:
      running: { device: M2, label: Running }
      fault: { device: M3, label: Fault, colour: red }
    fields:
      length: { device: "D200:i32", label: Length mm, decimals: 1, min: 120, max: 700 }
      batch: { device: D202, label: Batch, min: 1, max: 999 }
    displays:
      made: { device: D0, label: Made }
      measured: { device: CN251, label: Wheel mm, decimals: 1 }

  # 1600 pulses to a turn of a 64 mm roll: 0.1257 mm a pulse, less the slip.
  stepper: { type: stepper-drive, drives: feeder, microsteps: 8 }
  feeder: { type: roll-feeder, at: [0 mm, 0 mm, 850 mm], diameter: 64 mm, slip: 1.5 % }
  wheel: { type: encoder, on: feeder, circumference: 200 mm, pulsesPerRevolution: 2000 }
  knife: { type: cylinder, at: [0 mm, 0 mm, 925 mm], tilt: -90 deg, stroke: 30 mm, bore: 50 mm, load: 1.5 kg }
  blade:
    { type: plate, mount: knife, at: [-12 mm, 0 mm, 0 mm], tilt: -90 deg, length: 50 mm, width: 124 mm, mass: 0.5 kg }
wiring:
  X0: wheel.a
  X1: wheel.b
  X4: knife.retracted
  X5: knife.extended
  stepper.pulse: Y0
  stepper.direction: Y4
  knife.solenoid: Y5
  feeder.knife: knife.position > 20 mm
