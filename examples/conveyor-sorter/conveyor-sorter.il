; Sorts boxes by height on an FX2N: tall ones are pushed off, low ones ride to the end.
;
; X000 Start                            X003 entry eye    X006 pusher out     Y000 belt     Y002 running
; X001 Stop (closed at rest)            X004 height eye   X007 pusher back    Y001 pusher   Y003 fault
; X002 emergency stop (closed at rest)  X005 gate eye
;
; M0 running   M1 fault   M2 the box at the entry is tall   M3 push
; D100-D107 the boxes between entry and gate, 1 for tall: written at Z0, read at Z1
; C0 boxes measured   C1 boxes pushed off

; --- Start and stop
LDP   X000
OR    M0
AND   X001
AND   X002
ANI   M1
OUT   M0
OUT   Y000
OUT   Y002

; --- Measure each box, and queue it as it leaves the entry eye
LD    X004
SET   M2
LDF   X003
MOV   K0 D100Z0
OUT   C0 K32767
MPS
AND   M2
MOV   K1 D100Z0
MPP
RST   M2
INC   Z0
WAND  Z0 K7 Z0

; --- A box that leaves the gate eye is in front of the pusher
LDF   X005
MPS
AND=  D100Z1 K1
SET   M3
MPP
INC   Z1
WAND  Z1 K7 Z1
LD    X006
OUT   C1 K32767
RST   M3

; --- The pusher
LD    M3
OUT   Y001

; --- A pusher that is asked out and not back within 1.5 s stops the line. Stop clears the fault.
LD    M3
ORI   X007
OUT   T0 K15
LD    T0
SET   M1
RST   M3
LDI   X001
RST   M1
LD    M1
OUT   Y003
END
