v 20220529 2
B 0 0 17000 11000 15 20 0 0 -1 -1 0 -1 -1 -1 -1 -1
B 11400 0 5600 800 15 20 0 0 -1 -1 0 -1 -1 -1 -1 -1
L 11400 300 17000 300 15 15 2 0 -1 -1
T 11550 550 5 16 1 0 0 1 1
A planted fault: the guard on 3.3 V
T 11550 150 5 10 1 0 0 1 1
vfd-cosim adapter. Simulated, never built.
T 16850 150 5 10 1 0 0 7 1
Sheet 5 of 9
C 3000 9400 1 0 0 hc123.sym
{
T 4550 9950 5 10 1 1 0 0 1
refdes=U501
T 4550 9770 5 10 1 1 0 0 1
device=74HC123
T 4550 9770 5 10 0 1 0 0 1
footprint=SO-16
}
C 4000 9900 1 0 0 rail-3v3.sym
C 4000 7100 1 0 0 ground.sym
C 1500 9400 1 0 1 port-in.sym
N 1500 9400 3000 9400 4
{
T 1200 9400 4 10 1 1 0 7 1
netname=tube_latch
}
C 1900 9400 1 90 0 resistor.sym
{
T 2010 9785 5 10 1 1 0 1 1
refdes=R501
T 2010 9615 5 10 0 1 0 1 1
device=RESISTOR
T 1900 9700 5 10 0 1 0 0 1
footprint=0603
T 2010 9615 5 10 1 1 0 1 1
value=10k
}
C 1900 10000 1 0 0 rail-3v3.sym
N 3000 9000 2500 9000 4
C 2500 9000 1 0 0 rail-3v3.sym
N 3000 8600 2500 8600 4
N 3000 8400 2500 8400 4
N 3000 8200 2500 8200 4
N 3000 8000 2500 8000 4
N 2500 8600 2500 7700 4
C 2500 7700 1 0 0 ground.sym
C 3000 7800 1 0 1 no-connect.sym
C 3000 7600 1 0 1 no-connect.sym
C 5000 9200 1 0 0 no-connect.sym
C 5000 9000 1 0 0 no-connect.sym
C 5000 8800 1 0 0 no-connect.sym
N 5000 8200 5600 8200 4
C 5600 8200 1 90 0 resistor.sym
{
T 5710 8585 5 10 1 1 0 1 1
refdes=R502
T 5710 8415 5 10 0 1 0 1 1
device=RESISTOR
T 5600 8500 5 10 0 1 0 0 1
footprint=0603
T 5710 8415 5 10 1 1 0 1 1
value=47k
}
C 5600 8800 1 0 0 rail-3v3.sym
C 5600 8200 1 270 0 capacitor.sym
{
T 5760 7985 5 10 1 1 0 1 1
refdes=C501
T 5760 7815 5 10 0 1 0 1 1
device=CAPACITOR
T 5600 7900 5 10 0 1 0 0 1
footprint=0603
T 5760 7815 5 10 1 1 0 1 1
value=100n
}
C 5600 7600 1 0 0 ground.sym
N 5000 7600 5600 7600 4
N 5000 9400 9200 9400 4
{
T 7000 9430 4 10 1 1 0 0 1
netname=stop
}
N 9200 9400 9200 2900 4
C 9600 8200 1 0 0 quad-or.sym
{
T 9900 8640 5 10 1 1 0 0 1
refdes=U502
T 9900 8460 5 10 1 1 0 0 1
device=74HC32
T 9900 8460 5 10 0 1 0 0 1
footprint=SO-14
T 9900 8460 5 10 0 1 0 0 1
slot=1
}
N 9200 8300 9600 8300 4
C 8000 8100 1 0 1 port-in.sym
N 8000 8100 9600 8100 4
{
T 7700 8100 4 10 1 1 0 7 1
netname=filament_a_n
}
C 8400 8100 1 90 0 resistor.sym
{
T 8510 8485 5 10 1 1 0 1 1
refdes=R503
T 8510 8315 5 10 0 1 0 1 1
device=RESISTOR
T 8400 8400 5 10 0 1 0 0 1
footprint=0603
T 8510 8315 5 10 1 1 0 1 1
value=10k
}
C 8400 8700 1 0 0 rail-3v3.sym
C 11200 8200 1 90 0 resistor.sym
{
T 11310 8585 5 10 1 1 0 1 1
refdes=R507
T 11310 8415 5 10 0 1 0 1 1
device=RESISTOR
T 11200 8500 5 10 0 1 0 0 1
footprint=0603
T 11310 8415 5 10 1 1 0 1 1
value=10k
}
C 11200 8800 1 0 0 rail-3v3.sym
C 12600 8100 1 0 0 nor.sym
{
T 13360 8520 5 10 1 1 0 0 1
refdes=U503
T 13360 8340 5 10 1 1 0 0 1
device=74AHCT1G02
T 13360 8340 5 10 0 1 0 0 1
footprint=SOT-23-5
}
C 13100 8500 1 0 0 rail-5v.sym
C 13100 7700 1 0 0 ground.sym
N 10600 8200 12600 8200 4
N 12600 8000 12400 8000 4
N 12400 8000 12400 7800 4
C 12400 7800 1 0 0 ground.sym
C 15400 8100 1 0 0 port-out.sym
N 15400 8100 13600 8100 4
{
T 15700 8100 4 10 1 1 0 1 1
netname=phase_a
}
C 9600 6400 1 0 0 quad-or.sym
{
T 9900 6840 5 10 1 1 0 0 1
refdes=U502
T 9900 6660 5 10 1 1 0 0 1
device=74HC32
T 9900 6660 5 10 0 1 0 0 1
footprint=SO-14
T 9900 6660 5 10 0 1 0 0 1
slot=2
}
N 9200 6500 9600 6500 4
C 8000 6300 1 0 1 port-in.sym
N 8000 6300 9600 6300 4
{
T 7700 6300 4 10 1 1 0 7 1
netname=filament_b_n
}
C 8400 6300 1 90 0 resistor.sym
{
T 8510 6685 5 10 1 1 0 1 1
refdes=R504
T 8510 6515 5 10 0 1 0 1 1
device=RESISTOR
T 8400 6600 5 10 0 1 0 0 1
footprint=0603
T 8510 6515 5 10 1 1 0 1 1
value=10k
}
C 8400 6900 1 0 0 rail-3v3.sym
C 11200 6400 1 90 0 resistor.sym
{
T 11310 6785 5 10 1 1 0 1 1
refdes=R508
T 11310 6615 5 10 0 1 0 1 1
device=RESISTOR
T 11200 6700 5 10 0 1 0 0 1
footprint=0603
T 11310 6615 5 10 1 1 0 1 1
value=10k
}
C 11200 7000 1 0 0 rail-3v3.sym
C 12600 6300 1 0 0 nor.sym
{
T 13360 6720 5 10 1 1 0 0 1
refdes=U504
T 13360 6540 5 10 1 1 0 0 1
device=74AHCT1G02
T 13360 6540 5 10 0 1 0 0 1
footprint=SOT-23-5
}
C 13100 6700 1 0 0 rail-5v.sym
C 13100 5900 1 0 0 ground.sym
N 10600 6400 12600 6400 4
N 12600 6200 12400 6200 4
N 12400 6200 12400 6000 4
C 12400 6000 1 0 0 ground.sym
C 15400 6300 1 0 0 port-out.sym
N 15400 6300 13600 6300 4
{
T 15700 6300 4 10 1 1 0 1 1
netname=phase_b
}
C 9600 4600 1 0 0 quad-or.sym
{
T 9900 5040 5 10 1 1 0 0 1
refdes=U502
T 9900 4860 5 10 1 1 0 0 1
device=74HC32
T 9900 4860 5 10 0 1 0 0 1
footprint=SO-14
T 9900 4860 5 10 0 1 0 0 1
slot=3
}
N 9200 4700 9600 4700 4
C 8000 4500 1 0 1 port-in.sym
N 8000 4500 9600 4500 4
{
T 7700 4500 4 10 1 1 0 7 1
netname=hv_enable_n
}
C 8400 4500 1 90 0 resistor.sym
{
T 8510 4885 5 10 1 1 0 1 1
refdes=R505
T 8510 4715 5 10 0 1 0 1 1
device=RESISTOR
T 8400 4800 5 10 0 1 0 0 1
footprint=0603
T 8510 4715 5 10 1 1 0 1 1
value=10k
}
C 8400 5100 1 0 0 rail-3v3.sym
C 11200 4600 1 90 0 resistor.sym
{
T 11310 4985 5 10 1 1 0 1 1
refdes=R509
T 11310 4815 5 10 0 1 0 1 1
device=RESISTOR
T 11200 4900 5 10 0 1 0 0 1
footprint=0603
T 11310 4815 5 10 1 1 0 1 1
value=10k
}
C 11200 5200 1 0 0 rail-3v3.sym
C 12600 4500 1 0 0 nor.sym
{
T 13360 4920 5 10 1 1 0 0 1
refdes=U505
T 13360 4740 5 10 1 1 0 0 1
device=74AHCT1G02
T 13360 4740 5 10 0 1 0 0 1
footprint=SOT-23-5
}
C 13100 4900 1 0 0 rail-5v.sym
C 13100 4100 1 0 0 ground.sym
N 10600 4600 12600 4600 4
N 12600 4400 12400 4400 4
N 12400 4400 12400 4200 4
C 12400 4200 1 0 0 ground.sym
C 15400 4500 1 0 0 port-out.sym
N 15400 4500 13600 4500 4
{
T 15700 4500 4 10 1 1 0 1 1
netname=on
}
N 12000 4600 12000 3700 4
C 15400 3700 1 0 0 port-out.sym
N 15400 3700 12000 3700 4
{
T 15700 3700 4 10 1 1 0 1 1
netname=off
}
C 9600 2800 1 0 0 quad-or.sym
{
T 9900 3240 5 10 1 1 0 0 1
refdes=U502
T 9900 3060 5 10 1 1 0 0 1
device=74HC32
T 9900 3060 5 10 0 1 0 0 1
footprint=SO-14
T 9900 3060 5 10 0 1 0 0 1
slot=4
}
N 9200 2900 9600 2900 4
C 8000 2700 1 0 1 port-in.sym
N 8000 2700 9600 2700 4
{
T 7700 2700 4 10 1 1 0 7 1
netname=tube_blank
}
C 8400 2700 1 90 0 resistor.sym
{
T 8510 3085 5 10 1 1 0 1 1
refdes=R506
T 8510 2915 5 10 0 1 0 1 1
device=RESISTOR
T 8400 3000 5 10 0 1 0 0 1
footprint=0603
T 8510 2915 5 10 1 1 0 1 1
value=10k
}
C 8400 3300 1 0 0 rail-3v3.sym
C 11200 2800 1 90 0 resistor.sym
{
T 11310 3185 5 10 1 1 0 1 1
refdes=R510
T 11310 3015 5 10 0 1 0 1 1
device=RESISTOR
T 11200 3100 5 10 0 1 0 0 1
footprint=0603
T 11310 3015 5 10 1 1 0 1 1
value=10k
}
C 11200 3400 1 0 0 rail-3v3.sym
C 15400 2800 1 0 0 port-out.sym
N 15400 2800 10600 2800 4
{
T 15700 2800 4 10 1 1 0 1 1
netname=blank
}
C 6000 1600 1 0 0 quad-supply.sym
{
T 6330 1230 5 10 1 1 0 0 1
refdes=U502
T 6330 1050 5 10 1 1 0 0 1
device=74HC32
T 6330 1050 5 10 0 1 0 0 1
footprint=SO-14
}
C 6000 1600 1 0 0 rail-3v3.sym
C 6000 800 1 0 0 ground.sym
C 600 1500 1 0 0 rail-3v3.sym
C 600 1500 1 270 0 capacitor.sym
{
T 760 1285 5 10 1 1 0 1 1
refdes=C502
T 760 1115 5 10 0 1 0 1 1
device=CAPACITOR
T 600 1200 5 10 0 1 0 0 1
footprint=0603
T 760 1115 5 10 1 1 0 1 1
value=100n
}
C 600 900 1 0 0 ground.sym
T 600 640 9 9 1 0 0 5 1
at U501
C 1600 1500 1 0 0 rail-3v3.sym
C 1600 1500 1 270 0 capacitor.sym
{
T 1760 1285 5 10 1 1 0 1 1
refdes=C503
T 1760 1115 5 10 0 1 0 1 1
device=CAPACITOR
T 1600 1200 5 10 0 1 0 0 1
footprint=0603
T 1760 1115 5 10 1 1 0 1 1
value=100n
}
C 1600 900 1 0 0 ground.sym
T 1600 640 9 9 1 0 0 5 1
at U502
C 2600 1500 1 0 0 rail-5v.sym
C 2600 1500 1 270 0 capacitor.sym
{
T 2760 1285 5 10 1 1 0 1 1
refdes=C504
T 2760 1115 5 10 0 1 0 1 1
device=CAPACITOR
T 2600 1200 5 10 0 1 0 0 1
footprint=0603
T 2760 1115 5 10 1 1 0 1 1
value=100n
}
C 2600 900 1 0 0 ground.sym
T 2600 640 9 9 1 0 0 5 1
at U503
C 3600 1500 1 0 0 rail-5v.sym
C 3600 1500 1 270 0 capacitor.sym
{
T 3760 1285 5 10 1 1 0 1 1
refdes=C505
T 3760 1115 5 10 0 1 0 1 1
device=CAPACITOR
T 3600 1200 5 10 0 1 0 0 1
footprint=0603
T 3760 1115 5 10 1 1 0 1 1
value=100n
}
C 3600 900 1 0 0 ground.sym
T 3600 640 9 9 1 0 0 5 1
at U504
C 4600 1500 1 0 0 rail-5v.sym
C 4600 1500 1 270 0 capacitor.sym
{
T 4760 1285 5 10 1 1 0 1 1
refdes=C506
T 4760 1115 5 10 0 1 0 1 1
device=CAPACITOR
T 4600 1200 5 10 0 1 0 0 1
footprint=0603
T 4760 1115 5 10 1 1 0 1 1
value=100n
}
C 4600 900 1 0 0 ground.sym
T 4600 640 9 9 1 0 0 5 1
at U505
T 500 6000 9 11 1 0 0 2 5
DO NOT BUILD THIS. The checks must fail on it.

Without 3.3 V the four gates give a low, which turns
everything on. The one-shot also ignores triggers
for 283 us, which is longer than a short slot.
