// The iCE40's block RAM, for running an unpacked bitstream. Yosys's own model works a bit at a
// time, which doubles the time that the netlist takes to compile. A test holds the two together.
module SB_RAM40_4K #(
  // A port of mode m is 16 >> m bits wide.
  parameter READ_MODE = 0, WRITE_MODE = 0,
  parameter [255:0] INIT_0 = 0, INIT_1 = 0, INIT_2 = 0, INIT_3 = 0, INIT_4 = 0, INIT_5 = 0,
                    INIT_6 = 0, INIT_7 = 0, INIT_8 = 0, INIT_9 = 0, INIT_A = 0, INIT_B = 0,
                    INIT_C = 0, INIT_D = 0, INIT_E = 0, INIT_F = 0
) (
  input RCLK, RCLKE, RE, WCLK, WCLKE, WE,
  input [10:0] RADDR, WADDR,
  input [15:0] MASK, WDATA,
  output reg [15:0] RDATA
);
  localparam [4095:0] INIT = {INIT_F, INIT_E, INIT_D, INIT_C, INIT_B, INIT_A, INIT_9, INIT_8,
                              INIT_7, INIT_6, INIT_5, INIT_4, INIT_3, INIT_2, INIT_1, INIT_0};
  reg [15:0] words [0:255];
  integer i;
  initial for (i = 0; i < 256; i = i + 1) words[i] = INIT[16 * i +: 16];

  // A narrow port has every second, fourth or eighth bit of a word, from the one that the top of
  // its address names. Its data pins are as far apart, and begin at pin 0, 1 or 3.
  localparam [63:0] BITS = {16'h0101, 16'h1111, 16'h5555, 16'hFFFF};
  localparam [7:0] FIRST_PIN = {2'd3, 2'd1, 2'd0, 2'd0};
  wire [2:0] read_bit = RADDR[10:8] & ~(3'd7 << READ_MODE);
  wire [2:0] write_bit = WADDR[10:8] & ~(3'd7 << WRITE_MODE);

  always @(posedge RCLK) if (RCLKE && RE)
    RDATA <= (words[RADDR[7:0]] >> read_bit & BITS[16 * READ_MODE +: 16]) << FIRST_PIN[2 * READ_MODE +: 2];

  wire [15:0] written = WRITE_MODE == 0 ? ~MASK : BITS[16 * WRITE_MODE +: 16] << write_bit;
  always @(posedge WCLK) if (WCLKE && WE)
    words[WADDR[7:0]] <= words[WADDR[7:0]] & ~written | WDATA >> FIRST_PIN[2 * WRITE_MODE +: 2] << write_bit & written;
endmodule
