v 20220529 2
B 0 0 14000 8000 15 20 0 0 -1 -1 0 -1 -1 -1 -1 -1
B 8400 0 5600 800 15 20 0 0 -1 -1 0 -1 -1 -1 -1 -1
L 8400 300 14000 300 15 15 2 0 -1 -1
T 8550 550 5 16 1 0 0 1 1
High-voltage switch
T 8550 150 5 10 1 0 0 1 1
vfd-cosim adapter. Simulated, never built.
T 13850 150 5 10 1 0 0 7 1
Sheet 7 of 9
C 400 6800 1 0 0 terminal.sym
{
T 700 7250 5 10 1 1 0 0 1
refdes=J701
T 700 7070 5 10 0 1 0 0 1
device=CONNECTOR
T 700 7070 5 10 0 1 0 0 1
footprint=terminal block, 2 ways
T 700 7070 5 10 1 1 0 0 1
value=20 to 80 V in
}
N 1400 6400 1600 6400 4
N 1600 6400 1600 6200 4
C 1600 6200 1 0 0 ground.sym
C 5800 6000 1 0 0 pmos.sym
{
T 6400 6030 5 10 1 1 0 0 1
refdes=Q701
T 6400 5850 5 10 1 1 0 0 1
device=ZXMP10A13F
T 6400 5850 5 10 0 1 0 0 1
footprint=SOT-23
}
N 1400 6800 2200 6800 4
{
T 1700 6830 4 10 1 1 0 0 1
netname=HV
}
N 2200 6800 3400 6800 4
N 3400 6800 4400 6800 4
N 4400 6800 6200 6800 4
N 6200 6800 6200 6300 4
C 2200 6800 1 270 0 resistor.sym
{
T 2310 6585 5 10 1 1 0 1 1
refdes=R701
T 2310 6415 5 10 0 1 0 1 1
device=RESISTOR
T 2200 6500 5 10 0 1 0 0 1
footprint=0805
T 2310 6415 5 10 1 1 0 1 1
value=100k
}
C 2200 6200 1 0 0 ground.sym
C 3400 6800 1 270 0 resistor.sym
{
T 3510 6585 5 10 1 1 0 1 1
refdes=R702
T 3510 6415 5 10 0 1 0 1 1
device=RESISTOR
T 3400 6500 5 10 0 1 0 0 1
footprint=0603
T 3510 6415 5 10 1 1 0 1 1
value=47k
}
N 3400 6200 3400 6000 4
N 3400 6000 4400 6000 4
N 4400 6000 5800 6000 4
N 4400 6000 4400 6200 4
C 4400 6200 1 90 0 zener.sym
{
T 4560 6585 5 10 1 1 0 1 1
refdes=D701
T 4560 6415 5 10 1 1 0 1 1
device=BZT52C10
T 4400 6500 5 10 0 1 0 0 1
footprint=SOD-123
}
N 3400 6000 3400 5200 4
C 3400 5200 1 270 0 resistor.sym
{
T 3510 4985 5 10 1 1 0 1 1
refdes=R703
T 3510 4815 5 10 0 1 0 1 1
device=RESISTOR
T 3400 4900 5 10 0 1 0 0 1
footprint=0805
T 3510 4815 5 10 1 1 0 1 1
value=100k
}
C 3000 3600 1 0 0 nmos.sym
{
T 3600 3630 5 10 1 1 0 0 1
refdes=Q702
T 3600 3450 5 10 1 1 0 0 1
device=BSS123
T 3600 3450 5 10 0 1 0 0 1
footprint=SOT-23
}
N 3400 4600 3400 3900 4
C 3400 3300 1 0 0 ground.sym
C 1000 3600 1 0 1 port-in.sym
N 1000 3600 3000 3600 4
{
T 700 3600 4 10 1 1 0 7 1
netname=on
}
N 6200 5700 6200 5400 4
N 6200 5400 6700 5400 4
C 6700 5400 1 0 0 resistor.sym
{
T 7000 5490 5 10 1 1 0 3 1
refdes=R704
T 7000 5310 5 10 0 1 0 5 1
device=RESISTOR
T 7000 5400 5 10 0 1 0 0 1
footprint=2010
T 7000 5310 5 10 1 1 0 5 1
value=33
}
N 7300 5400 8200 5400 4
N 8200 5400 11400 5400 4
N 11400 5400 12800 5400 4
C 12800 5400 1 0 0 rail-vbb.sym
C 8200 5400 1 270 0 resistor.sym
{
T 8310 5185 5 10 1 1 0 1 1
refdes=R705
T 8310 5015 5 10 0 1 0 1 1
device=RESISTOR
T 8200 5100 5 10 0 1 0 0 1
footprint=0805
T 8310 5015 5 10 1 1 0 1 1
value=220k
}
C 7800 3400 1 0 0 nmos.sym
{
T 8400 3430 5 10 1 1 0 0 1
refdes=Q703
T 8400 3250 5 10 1 1 0 0 1
device=BSS123
T 8400 3250 5 10 0 1 0 0 1
footprint=SOT-23
}
N 8200 4800 8200 4000 4
N 8200 4000 8200 3700 4
C 8200 3100 1 0 0 ground.sym
N 2200 3600 2200 2700 4
N 2200 2700 7000 2700 4
N 7000 2700 7000 3400 4
N 7000 3400 7800 3400 4
C 11000 4000 1 0 0 nmos.sym
{
T 11600 4030 5 10 1 1 0 0 1
refdes=Q704
T 11600 3850 5 10 1 1 0 0 1
device=BSS123
T 11600 3850 5 10 0 1 0 0 1
footprint=SOT-23
}
N 8200 4000 9700 4000 4
N 9700 4000 11000 4000 4
C 9700 3400 1 90 0 zener.sym
{
T 9860 3785 5 10 1 1 0 1 1
refdes=D702
T 9860 3615 5 10 1 1 0 1 1
device=BZT52C10
T 9700 3700 5 10 0 1 0 0 1
footprint=SOD-123
}
C 9700 3400 1 0 0 ground.sym
C 11400 3700 1 0 0 ground.sym
C 11400 5400 1 270 0 resistor.sym
{
T 11510 5185 5 10 1 1 0 1 1
refdes=R706
T 11510 5015 5 10 0 1 0 1 1
device=RESISTOR
T 11400 5100 5 10 0 1 0 0 1
footprint=axial
T 11510 5015 5 10 1 1 0 1 1
value=470 1W fusible
}
N 11400 4800 11400 4300 4
T 500 2000 9 11 1 0 0 2 3
J701 takes a bought boost module, or a bench supply. It may stay on: Q701 passes it only while the guard says so.
Otherwise Q704 empties the drivers' capacitors. It takes its gate drive from VBB, so it works with no other supply.
Put no bulk capacitor on VBB. R701 bleeds the module's own capacitor, which takes seconds.
