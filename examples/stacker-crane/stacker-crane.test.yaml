# yaml-language-server: $schema=../../schemas/test.schema.json
version: 1
twin: stacker-crane.twin.yaml
tests:
  - name: lifts a pallet off the station, and stores it in bay 1
    steps:
      - press: deliver
      - expect: station.output and liftAmp.torque < 0 Nm # the counterweight is heavier than the empty fork
      - press: store
      - until: travel.speed > 0
        within: 4 s
      - until: bay1.output
        within: 4 s
      - expect: not station.output and liftAmp.torque > 0 Nm
      - until: readyLamp.lit
        within: 5 s
      - expect: bay1.output and not bay2.output and not station.output

  - name: does not start without a pallet
    steps:
      - press: store
      - expect: readyLamp.lit and reach.retracted
        for: 500 ms
