//! What the Verilog depends on, and what it promises to those who read it.

use vfd_rtl::core_verilog;
use vfd_spec::{Bus, Config, Module, Pace};

fn cores() -> impl Iterator<Item = (&'static str, String)> {
    let core = |module: &'static Module| (module.name(), core_verilog(&module.into()));
    Module::all().iter().map(core)
}

#[test]
fn every_core_names_its_module_and_has_the_contracts_ports() {
    let contract = "clk [7:0]d_in cs_n a0 wr_n rd_n ld rxd reset_n [1:0]cfg_bus [2:0]cfg_baud \
        [1:0]cfg_parity cfg_font cfg_self_test [2:0]cfg_dim cfg_fast cfg_short_time \
        [7:0]d_out d_oe busy bell tube_clk tube_data tube_latch tube_blank hv_enable_n \
        filament_a_n filament_b_n";
    for (name, verilog) in cores() {
        assert!(verilog.starts_with(&format!("// vfd-module: {name}\n")));
        let (_, rest) = verilog.split_once("module vfd_core (").unwrap();
        let (list, _) = rest.split_once(");").unwrap();
        let port = |port: &str| port.split_whitespace().skip(2).collect::<String>();
        let ports: Vec<String> = list.split(',').map(port).collect();
        assert_eq!(ports.join(" "), contract, "{name}");
    }
}

/// Whether a net is a flip-flop's output, or its inverse.
fn is_registered(verilog: &str, net: &str) -> bool {
    match verilog.split_once(&format!("assign {net} = ")) {
        Some((_, rest)) => {
            let (source, _) = rest.split_once(';').unwrap();
            is_registered(verilog, source.trim_start_matches('~'))
        }
        None => [format!(" {net} = 1'd0;"), format!(" {net} <= ")]
            .iter()
            .all(|it| verilog.contains(it)),
    }
}

#[test]
fn no_gate_can_glitch_a_tube_pin_or_a_supply() {
    let tube = ["tube_clk", "tube_data", "tube_latch", "tube_blank"];
    let supplies = ["hv_enable_n", "filament_a_n", "filament_b_n"];
    for (name, verilog) in cores() {
        for pin in tube.iter().chain(&supplies) {
            assert!(is_registered(&verilog, pin), "{name}: {pin}");
        }
        assert!(
            !is_registered(&verilog, "busy"),
            "{name}: IBF needs no clock"
        );
    }
}

#[test]
fn the_table_of_ports_is_the_cores() {
    use vfd_spec::ports::{INPUTS, JUMPERS, OUTPUTS};
    let (_, verilog) = cores().next().unwrap();
    let list = verilog.split("module vfd_core (").nth(1).unwrap();
    let declared = list.split(");").next().unwrap().split(',').skip(1);
    let declared = declared.map(|it| it.split_whitespace().skip(2).collect::<String>());
    let listed = [INPUTS, JUMPERS, OUTPUTS]
        .concat()
        .into_iter()
        .map(|it| match it.width {
            1 => it.name.to_owned(),
            width => format!("[{}:0]{}", width - 1, it.name),
        });
    assert_eq!(Vec::from_iter(declared), Vec::from_iter(listed));
}

#[test]
fn jumpers_leave_the_text_alone() -> Result<(), vfd_spec::Error> {
    let plain = Config::new("century-151")?;
    let jumpered = (plain.clone().with_pace(Pace::Fast).with_short_time(true))
        .with_bus(Bus::Motorola)?
        .with_baud(1200)?
        .with_self_test(true)?
        .with_dim_limit(3)?;
    assert!(core_verilog(&plain) == core_verilog(&jumpered));
    Ok(())
}

#[test]
fn a_users_glyph_reaches_the_font_rom() {
    let corners = "glyph A\n#...#\n.....\n.....\n.....\n.....\n.....\n#...#\n";
    let config = Config::new("flip").unwrap().with_font_overrides(corners);
    let dots: u64 = 1 | 1 << 4 | 1 << 30 | 1 << 34;
    let word = format!("words[{}] = 40'h{dots:x};", b'A');
    assert!(core_verilog(&config.unwrap()).contains(&word));
}
