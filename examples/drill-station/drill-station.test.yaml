# yaml-language-server: $schema=../../schemas/test.schema.json
version: 1
twin: drill-station.twin.yaml
tests:
  - name: drills a clamped part 20 mm deep, and puts it in the bin
    steps:
      - press: start
      - until: drill.cutting
        within: 4 s
      - expect: abs(clamp.position - 35 mm) < 0.2 mm and not clamp.extended
      - until: bin.count = 1 and readyLamp.lit
        within: 5 s
      - expect: drill.holes = 1 and abs(drill.depth - 20 mm) < 0.2 mm

  - name: does not feed a spindle that has stalled, and shows a fault
    steps:
      - set: { drill.stalled: on }
      - press: start
      - until: faultLamp.lit
        within: 11 s
      - expect: feed.strokes = 0 and feed.retracted and clamped.output
