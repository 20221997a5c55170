; Drills one hole in each part.
;
; X000 Start        X001 part in the nest   X002 table at the front   X003 table at the drill
; X004 clamped      X005 clamp open         X006 drill up             X007 drill down
; X010 at speed     X011 ejector out        X012 ejector back
; Y000 loader       Y001 swing    Y002 clamp    Y003 spindle    Y004 feed    Y005 eject    Y006 ready    Y007 fault

LD    M8002
SET   S0

; M0: the cycle has not been completed in time. The drill goes up, and everything else stays as it is.
LDI   S0
OUT   T0 K100
LD    T0
SET   M0
LD    M0
OUT   Y007
ZRST  S20 S29

; The spindle runs from the swing until the drill is out of the part again.
LD    S21
OR    S22
OR    S23
OR    S24
OR    S25
ORI   X006
OUT   Y003

STL   S0
LD    X002
AND   X005
AND   X006
AND   X012
OUT   Y006
AND   X000
SET   S20

; Load a part, and swing it under the drill.
STL   S20
LDI   X001
OUT   Y000
LD    X001
OUT   T1 K2
LD    T1
SET   S21
STL   S21
SET   Y001
LD    X003
OUT   T2 K2
LD    T2
SET   S22

; The clamp's sensor is also passed by a clamp that finds no part, so it must stay on.
STL   S22
SET   Y002
LD    X004
OUT   T3 K1
LD    T3
SET   S23

; Drill, once the spindle is at speed.
STL   S23
LD    X010
SET   S24
STL   S24
LD    X010
OUT   Y004
LD    X007
OUT   T4 K2
LD    T4
SET   S25

; The part stays clamped, and the table stands, until the drill is up.
STL   S25
LD    X006
SET   S26
STL   S26
RST   Y002
LD    X005
SET   S27

; Swing back, and push the part off.
STL   S27
RST   Y001
LD    X002
SET   S28
STL   S28
OUT   Y005
LD    X011
SET   S29
STL   S29
LD    X012
ANI   X001
OUT   S0
RET
END
