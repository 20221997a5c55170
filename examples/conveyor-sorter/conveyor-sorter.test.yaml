# yaml-language-server: $schema=../../schemas/test.schema.json
version: 1
twin: conveyor-sorter.twin.yaml
rules:
  - never: lowBin.wrong > 0 or tallBin.wrong > 0
  - never: infeed.lost > 0
tests:
  - name: puts 200 boxes in the right bins
    rules:
      - never: faultLamp.lit
    steps:
      - press: start
      - until: lowBin.count + tallBin.count = 200
        within: 400 s
      - expect: lowBin.count > 0 and tallBin.count > 0
      - expect: CN0 = 200 and CN1 = tallBin.count and heightEye.count = tallBin.count

  - name: stands still until Start is pressed
    steps:
      - expect: belt.speed = 0 and infeed.fed = 0
        for: 2 s
      - press: start
      - until: belt.speed = 400 mm/s and runLamp.lit
        within: 500 ms

  - name: keeps track of the boxes through a stop
    steps:
      - press: start
      - until: entryEye.count = 4
        within: 12 s
      - press: stop
      - wait: 2 s
      - expect: belt.speed = 0
      - press: start
      - until: lowBin.count + tallBin.count = 10
        within: 30 s

  - name: the emergency stop halts the belt, and it does not restart by itself
    steps:
      - press: start
      - wait: 1 s
      - press: estop
      - until: belt.speed = 0
        within: 200 ms
      - release: estop
      - expect: belt.speed = 0
        for: 2 s

  - name: a stuck valve stops the line before a tall box reaches the wrong bin
    steps:
      - set: { pusher.valveStuck: on }
      - press: start
      - until: faultLamp.lit
        within: 30 s
      - wait: 3 s
      - expect: belt.speed = 0
