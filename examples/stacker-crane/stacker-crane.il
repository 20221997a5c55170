; Takes a pallet from the station to the first free bay of the rack.
;
; X000 Store        X001 pallet on the station   X002 fork out   X003 fork back
; X004 travel in position   X005 lift in position   X006 travel at home   X007 lift at home
; X010-X013 bays 1 to 4 are taken
; Y000, Y002 travel pulse and direction   Y001, Y003 lift pulse and direction   Y004 fork   Y005 ready   Y006 full
;
; Places are in pulses from home, 100 to a millimetre.
; D0 the travel's target   D2 the lift's target   D4 the bay's column   D6 the height at which the fork enters the bay

; Ramps of 0.4 s to 800 mm/s, which the pallet takes without sliding.
LD    M8002
DMOV  K80000 D8146
MOV   K400 D8148
SET   S0

LD    X010
AND   X011
AND   X012
AND   X013
OUT   Y006

; Choose the bay. The free one with the lowest number is written last.
STL   S0
LDI   X013
DMOV  K100000 D4
DMOV  K0 D6
LDI   X012
DMOV  K100000 D4
DMOV  K45000 D6
LDI   X011
DMOV  K50000 D4
DMOV  K0 D6
LDI   X010
DMOV  K50000 D4
DMOV  K45000 D6
LD    X003
AND   X006
AND   X007
ANI   Y006
OUT   Y005
AND   X000
AND   X001
SET   S20

; Pick: fork out under the pallet, 60 mm up, and fork back.
STL   S20
SET   Y004
LD    X002
SET   S21
STL   S21
DMOV  K6000 D2
LD    M1
SET   S22

; The crane stands until the fork is back.
STL   S22
RST   Y004
LD    X003
SET   S23

; To the bay, 60 mm high.
STL   S23
DMOV  D4 D0
DADD  D6 K6000 D2
LD    M0
AND   M1
SET   S24

; Store: fork out, 60 mm down, and fork back.
STL   S24
SET   Y004
LD    X002
SET   S25
STL   S25
DMOV  D6 D2
LD    M1
SET   S26
STL   S26
RST   Y004
LD    X003
SET   S27

; Back to the station.
STL   S27
DMOV  K0 D0
DMOV  K0 D2
LD    M0
AND   M1
OUT   S0
RET

; The two axes. M0 and M1: the pulses are out, and the servo has caught up with them.
LD    S23
OR    S27
DDRVA D0 K80000 Y000 Y002
AND   M8029
AND   X004
OUT   M0
LD    S21
OR    S23
OR    S25
OR    S27
DDRVA D2 K30000 Y001 Y003
AND   M8029
AND   X005
OUT   M1
END
