//! The ports of `vfd_core`, as fields of two words: the inputs with the jumpers, and the outputs.
//!
//! The Verilator shim, the board tops, the traces and the captures all follow this table.

/// A port's name, and its place in its word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CorePort {
    pub name: &'static str,
    pub lowest: u32,
    pub width: u32,
}

impl CorePort {
    pub const fn mask(self) -> u32 {
        ((1 << self.width) - 1) << self.lowest
    }

    pub const fn of(self, word: u32) -> u32 {
        (word & self.mask()) >> self.lowest
    }
}

/// Names each port as a constant, and lists them.
macro_rules! ports {
    ($list:ident: $($constant:ident = $name:literal at $lowest:literal, $width:literal;)+) => {
        $(pub const $constant: CorePort = CorePort { name: $name, lowest: $lowest, width: $width };)+
        pub const $list: &[CorePort] = &[$($constant),+];
    };
}

ports! { INPUTS:
    D_IN = "d_in" at 0, 8;
    CS_N = "cs_n" at 8, 1;
    A0 = "a0" at 9, 1;
    WR_N = "wr_n" at 10, 1;
    RD_N = "rd_n" at 11, 1;
    LD = "ld" at 12, 1;
    RXD = "rxd" at 13, 1;
    RESET_N = "reset_n" at 14, 1;
}

ports! { JUMPERS:
    CFG_BUS = "cfg_bus" at 16, 2;
    CFG_BAUD = "cfg_baud" at 18, 3;
    CFG_PARITY = "cfg_parity" at 21, 2;
    CFG_FONT = "cfg_font" at 23, 1;
    CFG_SELF_TEST = "cfg_self_test" at 24, 1;
    CFG_DIM = "cfg_dim" at 25, 3;
    CFG_FAST = "cfg_fast" at 28, 1;
    CFG_SHORT_TIME = "cfg_short_time" at 29, 1;
}

ports! { OUTPUTS:
    D_OUT = "d_out" at 0, 8;
    D_OE = "d_oe" at 8, 1;
    BUSY = "busy" at 9, 1;
    BELL = "bell" at 10, 1;
    TUBE_CLK = "tube_clk" at 11, 1;
    TUBE_DATA = "tube_data" at 12, 1;
    TUBE_LATCH = "tube_latch" at 13, 1;
    TUBE_BLANK = "tube_blank" at 14, 1;
    HV_ENABLE_N = "hv_enable_n" at 15, 1;
    FILAMENT_A_N = "filament_a_n" at 16, 1;
    FILAMENT_B_N = "filament_b_n" at 17, 1;
}

/// The outputs that go to the tube.
pub const TUBE_PINS: u32 = 0x7F << TUBE_CLK.lowest;

/// `cfg_baud` doubles this, as often as its value says.
pub const SLOWEST_BAUD: u32 = 300;
