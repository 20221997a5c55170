# yaml-language-server: $schema=../../schemas/twin.schema.json
version: 2
name: Oven
plc:
  model: FX2N-16MT
  program: oven.il
  preset: { D200: 1800 }
components:
  hmi:
    type: touch-panel
    buttons:
      start: { device: M0, label: Start, colour: green }
      stop: { device: M1, label: Stop, colour: red }
    lamps:
      tuning: { device: M4, label: Tuning, colour: amber }
    fields:
      setPoint: { device: D200, label: Set °C, decimals: 1, min: 80, max: 240 }
    displays:
      actual: { device: D0, label: Actual °C, decimals: 1 }
      power: { device: D10, label: Power %, decimals: 1 }
      gain: { device: D303, label: Gain % }
      integral: { device: D304, label: Integral s, decimals: 1 }
  tower: { type: tower-light }
  horn: { type: buzzer, label: Alarm }

  inputs: { type: fx2n-4ad-tc }
  k1: { type: contactor }
  oven: { type: oven, at: [0 mm, 0 mm, 700 mm], rise: 400 °C, timeConstant: 120 s, deadTime: 6 s, limit: 300 °C }
wiring:
  inputs.ch1: oven.temperature
  X0: oven.doorClosed
  oven.heater: Y0
  k1.coil: Y1 and oven.doorClosed
  oven.supply: k1.contact
  tower.green: Y2
  tower.amber: Y3
  tower.red: Y4
  horn.power: Y4
