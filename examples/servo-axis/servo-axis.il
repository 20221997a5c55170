; One servo axis on an FX1N, at 200 pulses a millimetre.
;
; X000 Stop (closed at rest)   X006 dog              X013 forward limit (closed at rest)
; X001 Home                    X007 Start            X014 reverse limit (closed at rest)
; X002 Jog +    X003 Jog -     X010 Index            Y000 pulse   Y002 clear   Y004 direction
; X004 To work  X005 To load   X011 amplifier ready  Y010 homed   Y011 cycle   Y012 fault
;                              X012 in position
;
; M0 may move   M1 homed   M2 cycle running   M3 standing still
; D0 target     D2 speed   D4 distance        D10 stations done in this cycle
;
; S20 waits for a command. Every move ends in S29, which waits for standstill and then chooses the next.
; So two positioning instructions are never driven within a scan of each other.

; --- Settings
LD    M8002
DMOV  K100000 D8146     ; maximum speed, Hz
MOV   K200 D8148        ; time to that speed, ms
DMOV  K50000 D2         ; 250 mm/s
DMOV  K5000 D4          ; one index: 25 mm
SET   M8140             ; homing ends with a clear pulse on Y002
ZRST  S20 S29           ; the FX1N keeps its states through a power cut
SET   S20

; --- Conditions
LD    X000
AND   X011
OUT   M0
LDI   M8147
AND   X012
OUT   M3

; Without its amplifier, or at a limit, the axis has lost pulses: the position is no longer known.
LDI   X011
ORI   X013
ORI   X014
OUT   Y012
RST   M1
RST   M2
LDI   X011
OUT   M8145

; Stop drops the move under way, which then ramps down.
LDI   M0
RST   M2
ZRST  S20 S28
SET   S29

; --- Waiting for a command
STL   S20
LD    X007
ANI   Y012
SET   M2
MOV   K0 D10
SET   S29
LD    X001
AND   S20
ANI   Y012
SET   S21
LD    X002
AND   S20
AND   X013
SET   S23
LD    X003
AND   S20
AND   X014
SET   S24
LD    X004
AND   S20
AND   M1
DMOV  K80000 D0         ; work position: 400 mm
SET   S25
LD    X005
AND   S20
AND   M1
DMOV  K10000 D0         ; load position: 50 mm
SET   S25
LDP   X010
AND   S20
AND   M1
SET   S26

; --- Homing. ZRN does not search for its dog, and after homing the carriage stands behind it,
; so first go 40 mm forward, unless that runs into the limit.
STL   S21
RST   M1
LD    X013
DDRVI K8000 K30000 Y000 Y004
AND   M8029
SET   M4
LD    M4
ORI   X013
AND   M3
RST   M4
RST   Y004              ; ZRN has no direction output of its own
SET   S22

STL   S22
OUT   T200 K2           ; let Y004 switch first
LD    T200
DZRN  K20000 K1000 X006 Y000
AND   M8029
SET   M1
SET   S29

; --- Jogging, for as long as the button is held
STL   S23
LD    X002
AND   X013
DDRVI K999999 K10000 Y000 Y004
INV
SET   S29

STL   S24
LD    X003
AND   X014
DDRVI K-999999 K10000 Y000 Y004
INV
SET   S29

; --- An absolute move, to D0
STL   S25
DDRVA D0 D2 Y000 Y004
LD    M8029
SET   S29

; --- A relative move, by D4
STL   S26
DDRVI D4 D2 Y000 Y004
LD    M8029
SET   S29

; --- Standstill, and the next step of the cycle: home if need be, to work, four indexes, back to load
STL   S29
LD    M0
AND   M3
OUT   T201 K10
LD    T201
MPS
ANI   M2
SET   S20
MRD
AND   M2
ANI   M1
SET   S21
MPP
AND   M2
AND   M1
INC   D10
MPS
AND=  D10 K1
DMOV  K80000 D0
SET   S25
MRD
AND>= D10 K2
AND<= D10 K5
SET   S26
MRD
AND=  D10 K6
DMOV  K10000 D0
SET   S25
MPP
AND>  D10 K6
RST   M2
SET   S20
RET

; --- Lamps
LD    M1
OUT   Y010
LD    M2
OUT   Y011
END
