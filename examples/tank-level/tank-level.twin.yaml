# yaml-language-server: $schema=../../schemas/twin.schema.json
version: 2
name: Tank level
plc:
  model: FX1N-24MT
  program: tank-level.il
  preset: { D200: 500 }
plcs:
  pumpHouse: { model: FX1S-10MT, program: pump-house.il }
components:
  hmi:
    type: touch-panel
    buttons:
      run: { device: M0, label: On / off, action: toggle, colour: green }
    lamps:
      running: { device: M1, label: Running }
      alarm: { device: M2, label: Alarm, colour: red }
    fields:
      setPoint: { device: D200, label: Set mm, min: 50, max: 800 }
    displays:
      level: { device: D0, label: Level mm }
      output: { device: D4, label: Pump %, decimals: 1 }
  demand: { type: potentiometer, label: Draw-off, start: 50 % }

  inputs: { type: fx1n-2ad-bd }
  output: { type: fx1n-1da-bd, plc: pumpHouse }
  # The span starts below the bottom, so that an empty tank can be told from a broken wire.
  sensor: { type: transmitter, from: -100 mm, to: 900 mm, noise: 0.05 % }
  tank: { type: tank, at: [0 mm, 0 mm, 600 mm], diameter: 400 mm, height: 900 mm, start: 100 mm }
  pump: { type: pump, on: tank, ratedFlow: 180 l/min }
  outlet: { type: process-valve, on: tank, ratedFlow: 140 l/min }
  high: { type: limit-switch, on: tank, above: 850 mm, hysteresis: 20 mm }
wiring:
  sensor.input: tank.level
  inputs.ch1: sensor.current
  X2: high.output
  pumpHouse.X0: Y0
  pump.speed: output.voltage
  pump.run: high.output # hard-wired: the float switch needs no program
  outlet.demand: demand.voltage
