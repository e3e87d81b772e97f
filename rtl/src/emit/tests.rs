//! The printed Verilog must do what rust-hdl's own simulator does with the same blocks.

use crate::memory::{Ram, Rom};
use crate::parallel_port::AsClock;
use crate::setting::{Setting, constants, flag, sized};
use crate::signals::{Place, Sweep};
use rust_hdl::prelude::*;
use std::fmt::Write;
use std::process::Command;

constants! {
    const MARKER = 0x5A;
}

/// Each output is a place where Rust and Verilog could part ways.
#[derive(LogicBlock, Default)]
struct Traps {
    pub clock: Signal<In, Clock>,
    pub a: Signal<In, Bits<8>>,
    pub b: Signal<In, Bits<8>>,
    pub wraps: Signal<Out, Bit>,
    pub masked: Signal<Out, Bit>,
    pub widened: Signal<Out, Bits<12>>,
    pub place: Signal<Out, Place>,
    pub chosen: Signal<Out, Bits<8>>,
    pub stored: Signal<Out, Bits<8>>,
    fitted: Setting<Bit>,
    sweep: DFF<Sweep>,
    sum: DFF<Bits<8>>,
    unread: DFF<Bits<8>>,
    squares: Rom<Bits<4>, Bits<8>>,
    scratch: Ram<Bits<2>, Bits<8>>,
}

impl Logic for Traps {
    #[hdl_gen]
    #[allow(clippy::precedence, reason = "precedence is what is tested")]
    fn update(&mut self) {
        dff_setup!(self, clock, sweep, sum, unread);
        clock!(self, clock, squares, scratch);
        self.wraps.next = self.a.val() + 1 == 0;
        self.masked.next = self.a.val() & 3 == self.b.val() >> 6;
        self.widened.next = bit_cast::<12, 8>(!self.a.val() + self.b.val()) << 2;
        self.place.next.row = self.a.val().get_bits::<2>(3);
        self.place.next.column = 1.into();
        if (self.a.val()).get_bit(self.b.val().get_bits::<3>(0).index()) {
            self.place.next.column = self.b.val().get_bits::<6>(2) + self.wraps.val();
        }

        self.unread.d.next = self.a.val();
        self.sum.d.next = self.sum.q.val() + self.a.val();
        if self.a.val() == MARKER {
            self.sweep.d.next = Sweep::Left;
            self.sum.d.next = 0.into();
        } else if self.fitted.val() && self.wraps.val() {
            self.sweep.d.next = Sweep::Right;
        } else if self.masked.val() {
            self.sweep.d.next = Sweep::Clear;
        }
        match self.sweep.q.val() {
            Sweep::Left => self.chosen.next = self.sum.q.val(),
            Sweep::Right => self.chosen.next = self.b.val(),
            _ => self.chosen.next = self.squares.data.val(),
        }

        self.squares.address.next = self.b.val().get_bits::<4>(0);
        self.scratch.address.next = self.a.val().get_bits::<2>(0);
        self.scratch.write.next = self.b.val().xor();
        self.scratch.write_address.next = self.b.val().get_bits::<2>(4);
        self.scratch.write_data.next = self.sum.q.val();
        self.stored.next = self.scratch.data.val();
    }
}

fn traps(fitted: bool) -> Traps {
    Traps {
        fitted: flag(fitted),
        squares: Rom::new((0..16).map(|n| sized(n * n))),
        scratch: Ram::filled_with(MARKER.into()),
        ..Traps::default()
    }
}

fn stimulus() -> Vec<(u8, u8)> {
    let mut random = fastrand::Rng::with_seed(1);
    let mut pair = || {
        let choices = [u8::MAX, MARKER as u8, random.u8(..), random.u8(..)];
        (choices[random.usize(..choices.len())], random.u8(..))
    };
    (0..300).map(|_| pair()).collect()
}

fn simulated(mut block: Traps) -> String {
    let mut lines = String::new();
    for (a, b) in stimulus() {
        (block.a.next, block.b.next) = (sized(a), sized(b));
        for clk in [false, true] {
            block.clock.next = Clock { clk };
            assert!(simulate(&mut block, 100), "the block settles");
        }
        let place: Bits<8> = block.place.val().into();
        let [wraps, masked] = [block.wraps.val(), block.masked.val()].map(u8::from);
        let [place, chosen, stored] =
            [place, block.chosen.val(), block.stored.val()].map(Bits::to_u8);
        let widened = block.widened.val().to_u16();
        writeln!(
            lines,
            "{wraps} {masked} {widened} {place} {chosen} {stored}"
        )
        .unwrap();
    }
    lines
}

fn under_icarus(verilog: &str) -> String {
    let steps: String = (stimulus().iter())
        .map(|(a, b)| format!("a = {a}; b = {b}; step;\n"))
        .collect();
    let top = format!(
        "module top; reg clock = 0; reg [7:0] a, b;
         traps t(.clock(clock), .a(a), .b(b));
         task step; begin #1 clock = 1; #1 clock = 0;
           $display(\"%0d %0d %0d %0d %0d %0d\", t.wraps, t.masked, t.widened, t.place, t.chosen, t.stored);
         end endtask
         initial begin {steps} end endmodule\n{verilog}" );
    run_icarus(&top)
}

/// What a testbench prints.
pub(super) fn run_icarus(top: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("top.v"), top).unwrap();
    let run = |tool: &str, arguments: &[&str]| {
        let mut command = Command::new(tool);
        let output = command.args(arguments).current_dir(&folder).output();
        let output = output.expect("Icarus Verilog is installed");
        assert!(output.status.success(), "{output:?}");
        String::from_utf8(output.stdout).unwrap()
    };
    run("iverilog", &["-g2005", "top.v"]);
    run("vvp", &["a.out"])
}

fn printed(fitted: bool) -> String {
    super::verilog("traps", traps(fitted), NAMES)
}

#[test]
fn the_verilog_does_what_the_rust_does() {
    for fitted in [false, true] {
        assert_eq!(under_icarus(&printed(fitted)), simulated(traps(fitted)));
    }
}

#[test]
fn a_literal_of_32_bits_would_be_noticed() {
    let faulty = printed(true).replace("(a + 8'd1)", "(a + 32'd1)");
    assert_ne!(under_icarus(&faulty), simulated(traps(true)));
}

#[test]
fn unreachable_branches_and_unread_registers_are_left_out() {
    assert!(printed(true).contains("Sweep::Right"));
    assert!(!printed(false).contains("Sweep::Right"));
    assert!(!printed(true).contains("unread"));
}

#[test]
#[should_panic(expected = "level is assigned after it is read")]
fn a_wire_with_two_meanings_is_refused() {
    #[derive(LogicBlock, Default)]
    struct Reused {
        pub pin: Signal<In, Bit>,
        pub early: Signal<Out, Bit>,
        level: Signal<Local, Bit>,
    }

    impl Logic for Reused {
        #[hdl_gen]
        fn update(&mut self) {
            self.level.next = self.pin.val();
            self.early.next = self.level.val();
            self.level.next = false;
        }
    }

    super::verilog("reused", Reused::default(), &[]);
}

/// With a flag set, it breaks the rule for clocks.
#[derive(LogicBlock, Default)]
struct Divider {
    pub clk: Signal<In, Clock>,
    pub strobe: Signal<In, Clock>,
    pub quarter: Signal<Out, Bit>,
    pub echo: Signal<Out, Clock>,
    leaks: Setting<Bit>,
    ripples: Setting<Bit>,
    first: DFF<Bit>,
    second: DFF<Bit>,
}

impl Logic for Divider {
    #[hdl_gen]
    fn update(&mut self) {
        self.first.clock.next = self.clk.val();
        self.first.d.next = !self.first.q.val();
        self.second.clock.next = self.strobe.val();
        if self.ripples.val() {
            self.second.clock.next = self.first.q.val().to_bits();
        }
        self.second.d.next = !self.second.q.val();
        self.quarter.next = self.second.q.val();
        self.echo.next = self.strobe.val();
        if self.leaks.val() {
            self.echo.next = self.clk.val();
        }
    }
}

#[test]
fn a_clock_that_is_read_or_made_by_logic_is_refused() {
    let refusal = |leaks, ripples| {
        let printing = std::panic::catch_unwind(|| {
            let (leaks, ripples) = (flag(leaks), flag(ripples));
            let block = Divider {
                leaks,
                ripples,
                ..Divider::default()
            };
            super::verilog("divider", block, &[])
        });
        printing.err().map(|it| *it.downcast::<String>().unwrap())
    };
    assert_eq!(refusal(false, false), None);
    assert_eq!(refusal(true, false).unwrap(), "echo reads clk as a level");
    assert_eq!(
        refusal(false, true).unwrap(),
        "the clock of second comes from first"
    );
}
