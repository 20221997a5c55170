# yaml-language-server: $schema=../../schemas/test.schema.json
version: 1
twin: servo-axis.twin.yaml
rules:
  - never: slide.position < 2 mm or slide.position > 598 mm
  - never: amp.alarm
  - never: M8067 # an operation error, such as a drive repeated too soon
tests:
  # Home is where the carriage leaves the dog, at 30 mm, less what it creeps through the 10 ms input filter:
  # 5 mm/s x 10.2 ms = 0.051 mm. Every position below is counted from that 29.949 mm.
  - name: homes on the dog
    steps:
      - press: home
      - until: homedLamp.lit
        within: 12 s
      - wait: 300 ms
      - expect: D8140:i32 = 0
      - expect: abs(slide.position - 29.949 mm) < 0.005 mm

  - name: homes again to the same place from behind the dog
    steps:
      - press: home
      - until: homedLamp.lit and S20
        within: 12 s
      - press: home
      - expect: not homedLamp.lit
      - until: homedLamp.lit and S20
        within: 12 s
      - expect: abs(slide.position - 29.949 mm) < 0.005 mm

  - name: jogs at 50 mm/s while the button is held
    steps:
      - hold: jogPlus
      - wait: 1 s
      - expect: abs(slide.speed - 50 mm/s) < 0.5 mm/s
      - release: jogPlus
      - wait: 600 ms
      - expect: abs(slide.position - 270 mm) < 1 mm and slide.speed = 0
      - press: jogMinus
        for: 2 s
      - wait: 600 ms
      - expect: abs(slide.position - 170 mm) < 1 mm

  - name: makes no positioning move before it is homed
    steps:
      - press: toWork
      - press: index
      - expect: amp.pulses = 0
        for: 1 s

  - name: moves to absolute positions, and by a relative step
    steps:
      - press: home
      - until: homedLamp.lit and S20
        within: 12 s
      - press: toWork
      - until: S20
        within: 3 s
      - expect: D8140:i32 = 80000 and abs(slide.position - 429.949 mm) < 0.01 mm
      - press: index
      - until: S20
        within: 1 s
      - expect: D8140:i32 = 85000 and abs(slide.position - 454.949 mm) < 0.01 mm
      - press: toLoad
      - until: S20
        within: 3 s
      - expect: D8140:i32 = 10000 and abs(slide.position - 79.949 mm) < 0.01 mm

  - name: Start homes, visits five stations and returns
    rules:
      - never: slide.position > 530 mm
    steps:
      - press: start
      - until: abs(slide.position - 529.949 mm) < 0.02 mm
        within: 15 s
      - until: not cycleLamp.lit
        within: 4 s
      - expect: abs(slide.position - 79.949 mm) < 0.01 mm

  - name: Stop ramps a move down and keeps the position
    steps:
      - press: start
      - until: homedLamp.lit and slide.position > 200 mm
        within: 15 s
      - press: stop
      - wait: 600 ms
      - expect: slide.speed = 0 and slide.position < 240 mm and homedLamp.lit
      - expect: abs(slide.position - 29.949 mm - D8140:i32 * 0.005 mm) < 0.005 mm

  - name: the emergency stop halts the motor, and nothing restarts by itself
    steps:
      - press: start
      - until: homedLamp.lit and slide.position > 200 mm
        within: 15 s
      - press: estop
      - expect: slide.speed = 0 and faultLamp.lit and not homedLamp.lit
      - release: estop
      - expect: slide.speed = 0
        for: 2 s

  - name: a limit switch ends a jog, and the axis can be jogged off it
    steps:
      - hold: jogMinus
      - until: faultLamp.lit
        within: 6 s
      - wait: 500 ms
      - expect: abs(slide.position - 10 mm) < 0.5 mm
      - release: jogMinus
      - press: jogPlus
        for: 500 ms
      - expect: not faultLamp.lit
