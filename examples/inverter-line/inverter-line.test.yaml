# yaml-language-server: $schema=../../schemas/test.schema.json
version: 1
twin: inverter-line.twin.yaml
rules:
  - never: boxes.lost > 0
tests:
  - name: packs a batch, with the last box at the slow speed
    rules:
      - never: M8157 or drive.alarm
    steps:
      - wait: 1 s
      - press: start
      - until: drive.frequency = 40 Hz
        within: 1500 ms
      - until: D0 = 4000 # the monitor, in 0.01 Hz
        within: 300 ms
      - until: hmi.packed = 5
        within: 20 s
      - until: drive.frequency = 20 Hz
        within: 1 s
      - until: tower.amberLit
        within: 5 s
      - wait: 3 s
      - expect: bin.count = 6 and incline.speed = 0

  - name: an inverter's alarm reaches the desk, and stops the feed
    allow: [drive.drive-alarm]
    steps:
      - wait: 1 s
      - press: start
      - wait: 3 s
      - set: { incline.stalled: on }
      - until: tower.redLit and not Y1
        within: 1 s

  - name: the inverter stops by itself when its PLC does
    allow: [drive.drive-alarm]
    steps:
      - wait: 1 s
      - press: start
      - until: drive.upToFrequency
        within: 2 s
      - set: { plc.run: off }
      - until: drive.alarm and incline.speed = 0 and tower.redLit
        within: 3 s

  - name: the packer stops when the desk falls silent
    steps:
      - wait: 1 s
      - press: start
      - until: drive.upToFrequency
        within: 2 s
      - set: { desk.power: off }
      - until: not drive.running
        within: 3 s
