v 20220529 2
B 0 0 14000 9200 15 20 0 0 -1 -1 0 -1 -1 -1 -1 -1
B 8400 0 5600 800 15 20 0 0 -1 -1 0 -1 -1 -1 -1 -1
L 8400 300 14000 300 15 15 2 0 -1 -1
T 8550 550 5 16 1 0 0 1 1
Supplies and the FPGA board
T 8550 150 5 10 1 0 0 1 1
vfd-cosim adapter. Simulated, never built.
T 13850 150 5 10 1 0 0 7 1
Sheet 1 of 9
T 500 8600 9 14 1 0 0 0 1
5 V from the host
C 500 7600 1 0 0 terminal.sym
{
T 800 8050 5 10 1 1 0 0 1
refdes=J101
T 800 7870 5 10 0 1 0 0 1
device=CONNECTOR
T 800 7870 5 10 0 1 0 0 1
footprint=terminal block, 2 ways
T 800 7870 5 10 1 1 0 0 1
value=5 V in
}
N 1500 7600 2000 7600 4
C 2000 7600 1 0 0 fuse.sym
{
T 2300 7690 5 10 1 1 0 3 1
refdes=F101
T 2300 7510 5 10 0 1 0 5 1
device=FUSE
T 2300 7600 5 10 0 1 0 0 1
footprint=1206
T 2300 7510 5 10 1 1 0 5 1
value=2A
}
N 2600 7600 3300 7600 4
N 3300 7600 4600 7600 4
N 4600 7600 5600 7600 4
C 3300 7600 1 0 0 rail-5v.sym
N 1500 7200 1700 7200 4
N 1700 7200 1700 7000 4
C 1700 7000 1 0 0 ground.sym
C 3300 7600 1 270 0 capacitor-polar.sym
{
T 3460 7385 5 10 1 1 0 1 1
refdes=C101
T 3460 7215 5 10 0 1 0 1 1
device=CAPACITOR
T 3300 7300 5 10 0 1 0 0 1
footprint=radial
T 3460 7215 5 10 1 1 0 1 1
value=470u 10V
}
C 3300 7000 1 0 0 ground.sym
C 4600 7600 1 270 0 capacitor.sym
{
T 4760 7385 5 10 1 1 0 1 1
refdes=C102
T 4760 7215 5 10 0 1 0 1 1
device=CAPACITOR
T 4600 7300 5 10 0 1 0 0 1
footprint=0805
T 4760 7215 5 10 1 1 0 1 1
value=10u
}
C 4600 7000 1 0 0 ground.sym
C 5600 7600 1 0 0 diode.sym
{
T 5900 7740 5 10 1 1 0 3 1
refdes=D101
T 5900 7460 5 10 1 1 0 5 1
device=SS14
T 5900 7600 5 10 0 1 0 0 1
footprint=SMA
}
C 7800 7600 1 0 1 terminal.sym
{
T 7100 8030 5 10 1 1 0 0 1
refdes=J105
T 7100 7850 5 10 0 1 0 0 1
device=CONNECTOR
T 7100 7850 5 10 0 1 0 0 1
footprint=terminal block, 2 ways
T 7100 7850 5 10 1 1 0 0 1
value=To the FPGA board
}
N 6200 7600 6800 7600 4
N 6800 7200 6600 7200 4
N 6600 7200 6600 7000 4
C 6600 7000 1 0 0 ground.sym
T 9300 8400 9 11 1 0 0 2 7
+5V feeds the guard, the filament and the drivers.
+3V3 comes from the FPGA board, and feeds only
the buffers that drive its pins.
No iCE40 pin tolerates 5 V.

Unplug J105 while the FPGA board is on USB.
A PMOD has pins 1-6 in one row, not odd and even.
T 500 6200 9 14 1 0 0 0 1
The FPGA board
C 500 5400 1 0 0 pmod.sym
{
T 800 5850 5 10 1 1 0 0 1
refdes=J102
T 800 5670 5 10 0 1 0 0 1
device=CONNECTOR
T 800 5670 5 10 0 1 0 0 1
footprint=header 2x6
T 800 5670 5 10 1 1 0 0 1
value=PMOD 1A
}
C 2500 5400 1 0 0 port-out.sym
N 2500 5400 1900 5400 4
{
T 2800 5400 4 10 1 1 0 1 1
netname=tube_clk
}
C 2500 5100 1 0 0 port-out.sym
N 2500 5100 1900 5100 4
{
T 2800 5100 4 10 1 1 0 1 1
netname=tube_data
}
C 2500 4800 1 0 0 port-out.sym
N 2500 4800 1900 4800 4
{
T 2800 4800 4 10 1 1 0 1 1
netname=tube_latch
}
C 2500 4500 1 0 0 port-out.sym
N 2500 4500 1900 4500 4
{
T 2800 4500 4 10 1 1 0 1 1
netname=tube_blank
}
C 2500 4200 1 0 0 port-out.sym
N 2500 4200 1900 4200 4
{
T 2800 4200 4 10 1 1 0 1 1
netname=hv_enable_n
}
C 2500 3900 1 0 0 port-out.sym
N 2500 3900 1900 3900 4
{
T 2800 3900 4 10 1 1 0 1 1
netname=filament_a_n
}
C 2500 3600 1 0 0 port-out.sym
N 2500 3600 1900 3600 4
{
T 2800 3600 4 10 1 1 0 1 1
netname=filament_b_n
}
C 2500 3300 1 0 0 port-out.sym
N 2500 3300 1900 3300 4
{
T 2800 3300 4 10 1 1 0 1 1
netname=d_dir
}
N 1900 2400 2300 2400 4
N 2300 2400 2300 2700 4
N 1900 2700 2300 2700 4
N 2300 2700 2800 2700 4
C 2800 2700 1 0 0 rail-3v3.sym
N 1900 2100 2300 2100 4
N 2300 2100 2300 1800 4
N 1900 1800 2300 1800 4
C 2300 1800 1 0 0 ground.sym
C 4900 5400 1 0 0 pmod.sym
{
T 5200 5850 5 10 1 1 0 0 1
refdes=J103
T 5200 5670 5 10 0 1 0 0 1
device=CONNECTOR
T 5200 5670 5 10 0 1 0 0 1
footprint=header 2x6
T 5200 5670 5 10 1 1 0 0 1
value=PMOD 1B
}
C 6900 5400 1 0 0 port-in.sym
N 6900 5400 6300 5400 4
{
T 7200 5400 4 10 1 1 0 1 1
netname=cs_n
}
C 6900 5100 1 0 0 port-in.sym
N 6900 5100 6300 5100 4
{
T 7200 5100 4 10 1 1 0 1 1
netname=a0
}
C 6900 4800 1 0 0 port-in.sym
N 6900 4800 6300 4800 4
{
T 7200 4800 4 10 1 1 0 1 1
netname=wr_n
}
C 6900 4500 1 0 0 port-in.sym
N 6900 4500 6300 4500 4
{
T 7200 4500 4 10 1 1 0 1 1
netname=rd_n
}
C 6900 4200 1 0 0 port-in.sym
N 6900 4200 6300 4200 4
{
T 7200 4200 4 10 1 1 0 1 1
netname=rxd
}
C 6900 3900 1 0 0 port-in.sym
N 6900 3900 6300 3900 4
{
T 7200 3900 4 10 1 1 0 1 1
netname=reset_n
}
C 6900 3600 1 0 0 port-out.sym
N 6900 3600 6300 3600 4
{
T 7200 3600 4 10 1 1 0 1 1
netname=busy
}
C 6900 3300 1 0 0 port-out.sym
N 6900 3300 6300 3300 4
{
T 7200 3300 4 10 1 1 0 1 1
netname=bell_n
}
N 6300 2400 6700 2400 4
N 6700 2400 6700 2700 4
N 6300 2700 6700 2700 4
N 6700 2700 7200 2700 4
C 7200 2700 1 0 0 rail-3v3.sym
N 6300 2100 6700 2100 4
N 6700 2100 6700 1800 4
N 6300 1800 6700 1800 4
C 6700 1800 1 0 0 ground.sym
C 9300 5400 1 0 0 pmod.sym
{
T 9600 5850 5 10 1 1 0 0 1
refdes=J104
T 9600 5670 5 10 0 1 0 0 1
device=CONNECTOR
T 9600 5670 5 10 0 1 0 0 1
footprint=header 2x6
T 9600 5670 5 10 1 1 0 0 1
value=PMOD 2
}
C 11300 5400 1 0 0 port-both.sym
N 11300 5400 10700 5400 4
{
T 11600 5400 4 10 1 1 0 1 1
netname=d0
}
C 11300 5100 1 0 0 port-both.sym
N 11300 5100 10700 5100 4
{
T 11600 5100 4 10 1 1 0 1 1
netname=d1
}
C 11300 4800 1 0 0 port-both.sym
N 11300 4800 10700 4800 4
{
T 11600 4800 4 10 1 1 0 1 1
netname=d2
}
C 11300 4500 1 0 0 port-both.sym
N 11300 4500 10700 4500 4
{
T 11600 4500 4 10 1 1 0 1 1
netname=d3
}
C 11300 4200 1 0 0 port-both.sym
N 11300 4200 10700 4200 4
{
T 11600 4200 4 10 1 1 0 1 1
netname=d4
}
C 11300 3900 1 0 0 port-both.sym
N 11300 3900 10700 3900 4
{
T 11600 3900 4 10 1 1 0 1 1
netname=d5
}
C 11300 3600 1 0 0 port-both.sym
N 11300 3600 10700 3600 4
{
T 11600 3600 4 10 1 1 0 1 1
netname=d6
}
C 11300 3300 1 0 0 port-both.sym
N 11300 3300 10700 3300 4
{
T 11600 3300 4 10 1 1 0 1 1
netname=d7
}
N 10700 2400 11100 2400 4
N 11100 2400 11100 2700 4
N 10700 2700 11100 2700 4
N 11100 2700 11600 2700 4
C 11600 2700 1 0 0 rail-3v3.sym
N 10700 2100 11100 2100 4
N 11100 2100 11100 1800 4
N 10700 1800 11100 1800 4
C 11100 1800 1 0 0 ground.sym
C 11600 2700 1 270 0 capacitor.sym
{
T 11760 2485 5 10 1 1 0 1 1
refdes=C103
T 11760 2315 5 10 0 1 0 1 1
device=CAPACITOR
T 11600 2400 5 10 0 1 0 0 1
footprint=0805
T 11760 2315 5 10 1 1 0 1 1
value=10u
}
C 11600 2100 1 0 0 ground.sym
T 500 1250 9 11 1 0 0 2 3
J102 to J104 match an iCEBreaker. For another board, follow the wiring table that the build prints.
On a Vorne, wr_n carries ld.
On the Motorola and LCD buses, wr_n is R/W, rd_n is E and a0 is RS.
