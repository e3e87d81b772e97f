v 20220529 2
B 0 0 14000 10400 15 20 0 0 -1 -1 0 -1 -1 -1 -1 -1
B 8400 0 5600 800 15 20 0 0 -1 -1 0 -1 -1 -1 -1 -1
L 8400 300 14000 300 15 15 2 0 -1 -1
T 8550 550 5 16 1 0 0 1 1
A display with its own supplies
T 8550 150 5 10 1 0 0 1 1
vfd-cosim adapter. Simulated, never built.
T 13850 150 5 10 1 0 0 7 1
Sheet 9 of 9
C 400 9200 1 0 0 terminal.sym
{
T 700 9650 5 10 1 1 0 0 1
refdes=J901
T 700 9470 5 10 0 1 0 0 1
device=CONNECTOR
T 700 9470 5 10 0 1 0 0 1
footprint=terminal block, 2 ways
T 700 9470 5 10 1 1 0 0 1
value=Display's supply in
}
N 1400 8800 1600 8800 4
N 1600 8800 1600 8600 4
C 1600 8600 1 0 0 ground.sym
C 5200 9200 1 0 0 tps22810.sym
{
T 5500 9750 5 10 1 1 0 0 1
refdes=U901
T 5500 9570 5 10 1 1 0 0 1
device=TPS22810
T 5500 9570 5 10 0 1 0 0 1
footprint=SOT-23-6
}
N 1400 9200 2200 9200 4
N 2200 9200 5200 9200 4
C 2200 9200 1 270 0 capacitor.sym
{
T 2360 8985 5 10 1 1 0 1 1
refdes=C901
T 2360 8815 5 10 0 1 0 1 1
device=CAPACITOR
T 2200 8900 5 10 0 1 0 0 1
footprint=1206
T 2360 8815 5 10 1 1 0 1 1
value=10u 25V
}
C 2200 8600 1 0 0 ground.sym
C 6200 7900 1 0 0 ground.sym
C 4200 8800 1 0 1 port-in.sym
N 4200 8800 5200 8800 4
{
T 3900 8800 4 10 1 1 0 7 1
netname=on
}
N 5200 8400 4900 8400 4
C 4900 8400 1 270 0 capacitor.sym
{
T 4740 8185 5 10 1 1 0 7 1
refdes=C902
T 4740 8015 5 10 0 1 0 7 1
device=CAPACITOR
T 4900 8100 5 10 0 1 0 0 1
footprint=0603
T 4740 8015 5 10 1 1 0 7 1
value=27n
}
C 4900 7800 1 0 0 ground.sym
C 11600 9200 1 0 0 display.sym
{
T 11900 9650 5 10 1 1 0 0 1
refdes=J902
T 11900 9470 5 10 0 1 0 0 1
device=CONNECTOR
T 11900 9470 5 10 0 1 0 0 1
footprint=header 2x4
T 11900 9470 5 10 1 1 0 0 1
value=Display
}
N 7200 9200 7600 9200 4
N 7600 9200 9000 9200 4
N 9000 9200 11600 9200 4
N 7200 8800 7600 8800 4
N 7600 8800 7600 9200 4
C 9000 9200 1 270 0 capacitor.sym
{
T 9160 8985 5 10 1 1 0 1 1
refdes=C903
T 9160 8815 5 10 0 1 0 1 1
device=CAPACITOR
T 9000 8900 5 10 0 1 0 0 1
footprint=0805
T 9160 8815 5 10 1 1 0 1 1
value=1u 25V
}
C 9000 8600 1 0 0 ground.sym
C 5200 6000 1 0 0 ahct125.sym
{
T 6350 6550 5 10 1 1 0 0 1
refdes=U902
T 6350 6370 5 10 1 1 0 0 1
device=74AHCT125
T 6350 6370 5 10 0 1 0 0 1
footprint=SO-14
}
C 6000 6500 1 0 0 rail-5v.sym
C 6000 3500 1 0 0 ground.sym
C 6800 4800 1 0 0 no-connect.sym
C 3000 6000 1 0 1 port-in.sym
N 3000 6000 5200 6000 4
{
T 2700 6000 4 10 1 1 0 7 1
netname=tube_clk
}
C 3000 5600 1 0 1 port-in.sym
N 3000 5600 5200 5600 4
{
T 2700 5600 4 10 1 1 0 7 1
netname=tube_data
}
C 3000 5200 1 0 1 port-in.sym
N 3000 5200 5200 5200 4
{
T 2700 5200 4 10 1 1 0 7 1
netname=tube_latch
}
N 5200 4800 4000 4800 4
C 4000 4800 1 0 0 ground.sym
C 3000 4000 1 0 1 port-in.sym
N 3000 4000 4900 4000 4
{
T 2700 4000 4 10 1 1 0 7 1
netname=off
}
N 5200 4600 4900 4600 4
N 5200 4400 4900 4400 4
N 5200 4200 4900 4200 4
N 5200 4000 4900 4000 4
N 4900 4600 4900 4000 4
N 6800 6000 8600 6000 4
C 8600 6000 1 0 0 resistor.sym
{
T 8860 6090 5 10 1 1 0 6 1
refdes=R901
T 8940 6090 5 10 0 1 0 0 1
device=RESISTOR
T 8900 6000 5 10 0 1 0 0 1
footprint=0603
T 8940 6090 5 10 1 1 0 0 1
value=330
}
N 9200 6000 11600 6000 4
N 6800 5600 8600 5600 4
C 8600 5600 1 0 0 resistor.sym
{
T 8860 5690 5 10 1 1 0 6 1
refdes=R902
T 8940 5690 5 10 0 1 0 0 1
device=RESISTOR
T 8900 5600 5 10 0 1 0 0 1
footprint=0603
T 8940 5690 5 10 1 1 0 0 1
value=330
}
N 9200 5600 11600 5600 4
N 6800 5200 8600 5200 4
C 8600 5200 1 0 0 resistor.sym
{
T 8860 5290 5 10 1 1 0 6 1
refdes=R903
T 8940 5290 5 10 0 1 0 0 1
device=RESISTOR
T 8900 5200 5 10 0 1 0 0 1
footprint=0603
T 8940 5290 5 10 1 1 0 0 1
value=330
}
N 9200 5200 10000 5200 4
N 10000 5200 11600 5200 4
C 10000 5200 1 270 0 resistor.sym
{
T 10110 4985 5 10 1 1 0 1 1
refdes=R904
T 10110 4815 5 10 0 1 0 1 1
device=RESISTOR
T 10000 4900 5 10 0 1 0 0 1
footprint=0603
T 10110 4815 5 10 1 1 0 1 1
value=10k
}
C 10000 4600 1 0 0 ground.sym
N 11600 4400 11300 4400 4
N 11600 4000 11300 4000 4
N 11600 3600 11300 3600 4
N 11600 3200 11300 3200 4
N 11300 4400 11300 2900 4
C 11300 2900 1 0 0 ground.sym
C 8400 3800 1 0 0 rail-5v.sym
C 8400 3800 1 270 0 capacitor.sym
{
T 8560 3585 5 10 1 1 0 1 1
refdes=C904
T 8560 3415 5 10 0 1 0 1 1
device=CAPACITOR
T 8400 3500 5 10 0 1 0 0 1
footprint=0603
T 8560 3415 5 10 1 1 0 1 1
value=100n
}
C 8400 3200 1 0 0 ground.sym
T 8400 2940 9 9 1 0 0 5 1
at U902
T 500 2600 9 11 1 0 0 2 7
Fit this sheet in place of sheets 6 to 8, for a chain that has no blanking line.
The guard cuts the display's supply (up to 18 V and 2 A), and lets go of the signals,
which would otherwise feed its logic. C902 slows the switch-on to about 2 V a millisecond.

A lit grid then stays lit until the display's own high-voltage capacitor has drained.
R904 holds the latch low meanwhile, which is said to blank an NA202MD13AA.
The signals swing to 5 V: check that the display takes that.
