# yaml-language-server: $schema=../../schemas/twin.schema.json
version: 2
name: Conveyor sorter
plc:
  model: FX2N-32MR
  program: conveyor-sorter.il
components:
  start: { type: push-button, label: Start, colour: green }
  stop: { type: push-button, label: Stop, colour: red, normally: closed }
  runLamp: { type: lamp, label: Running, colour: green }
  faultLamp: { type: lamp, label: Fault, colour: red }
  estop: { type: emergency-stop, label: E-stop }

  k1: { type: contactor }
  belt: { type: belt-conveyor, length: 3000 mm, width: 400 mm, speed: 400 mm/s }
  infeed:
    type: part-source
    on: belt
    position: 220 mm
    every: 1.4 s
    jitter: 0.4 s
    scatter: 40 mm
    skew: 5 deg
    count: 200
    seed: 7
    parts:
      - { name: low, size: [180 mm, 150 mm, 80 mm], mass: 1 kg, colour: brown, share: 3 }
      - { name: tall, size: [180 mm, 150 mm, 170 mm], mass: 2 kg, colour: blue, share: 2 }
  entryEye: { type: photo-eye, on: belt, position: 900 mm, height: 30 mm }
  heightEye: { type: photo-eye, on: belt, position: 900 mm, height: 130 mm }
  gateEye: { type: photo-eye, on: belt, position: 1800 mm, height: 30 mm }
  pusher:
    {
      type: pusher,
      on: belt,
      position: 2000 mm,
      stroke: 420 mm,
      plateWidth: 340 mm,
      extendSpeed: 900 mm/s,
      retractSpeed: 1200 mm/s,
    }
  tallBin: { type: part-sink, on: belt, side: right, position: 2050 mm, length: 700 mm, accepts: tall, colour: blue }
  lowBin: { type: part-sink, on: belt, accepts: low, colour: brown }
wiring:
  X0: start.contact
  X1: stop.contact
  X2: estop.contact
  X3: entryEye.output
  X4: heightEye.output
  X5: gateEye.output
  X6: pusher.extended
  X7: pusher.retracted
  k1.coil: Y0 and estop.contact # hard-wired: the emergency stop needs no program
  belt.run: k1.contact
  infeed.enable: k1.contact
  pusher.solenoid: Y1
  runLamp.power: Y2
  faultLamp.power: Y3
