# yaml-language-server: $schema=../../schemas/twin.schema.json
version: 2
name: Inverter line
plc:
  model: FX2N-16MT
  program: inverter-line.il
plcs:
  desk: { model: FX1N-24MT, program: desk.il, preset: { D200: 6 } }
  packer: { model: FX1N-24MT, program: packer.il }
serial:
  - [desk, packer]
components:
  start: { type: push-button, label: Start, colour: green }
  stop: { type: push-button, label: Stop, colour: red, normally: closed }
  tower: { type: tower-light }
  hmi:
    type: touch-panel
    plc: desk
    fields:
      batch: { device: D200, label: Batch, min: 1, max: 99 }
    displays:
      packed: { device: D500, label: Packed }

  drive: { type: inverter, motor: motor, plc: plc, station: 1, linkTimeout: 1 s }
  motor: { type: induction-motor, drives: incline }
  infeed: { type: roller-conveyor, at: [0 mm, 0 mm, 700 mm], length: 1000 mm, width: 300 mm, speed: 300 mm/s }
  incline:
    type: belt-conveyor
    after: infeed
    tilt: 10 deg
    length: 2000 mm
    width: 300 mm
    lead: 24 mm
    load: 26 kg
    bedFriction: 0.3
  slide: { type: chute, after: incline, tilt: -25 deg, length: 500 mm, width: 330 mm }
  bin: { type: part-sink, on: slide }
  boxes:
    type: part-source
    on: infeed
    every: 1.5 s
    scatter: 20 mm
    parts:
      - { name: carton, size: [200 mm, 150 mm, 100 mm] }
  topEye: { type: photo-eye, on: slide, position: 330 mm, height: 40 mm }
wiring:
  desk.X0: start.contact
  desk.X1: stop.contact
  tower.green: desk.Y0
  tower.amber: desk.Y1
  tower.red: desk.Y2
  packer.X0: topEye.output
  # Between the packer and the drive's PLC, whose one serial port goes to the inverter.
  X0: packer.Y0
  X1: packer.Y1
  packer.X1: Y0
  infeed.run: Y1
  boxes.enable: Y1
