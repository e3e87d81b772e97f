//! Files that are wrong, too large or damaged get a message, and never a crash.

use super::*;
use fastrand::Rng;

#[test]
fn a_fault_is_named_with_its_line() {
    let head = || header(&["1 ! wr_n", "8 \" d"]);
    for (body, cause) in [
        ("#10\n#5\n", "goes back"),
        ("#10\n1?\n", "no `$var` declares"),
        ("#10\nhello there\n", "damaged"),
        ("#10\n#ten\n", "not a time"),
        ("#10\n#999999999999999999\n", "limit of 48 hours"),
    ] {
        refused("flip", head() + body, &["capture:8", cause]);
    }
    refused(
        "flip",
        "Time [s],TX\n0,1\n1,n/a\n2,1\n",
        &["capture:3", "not a level"],
    );
    refused("flip", "TX\n0\n1\n", &["neither a time column"]);
    refused("flip", "", &["empty"]);
    refused("flip", "'\n", &["no row of levels"]);
    refused("flip", b"PK\x03\x04", &["damaged or incomplete"]);
    refused("flip", &head()[..40], &["ends before `$enddefinitions`"]);
}

#[test]
fn what_cannot_be_read_is_named_with_the_way_to_export_it() {
    let decoded = "decoder's table";
    for (contents, what, cure) in [
        (&b"GHDLwave\n\x10\0\x01"[..], "GHW", "--vcd="),
        (b"<SALEAE>\0\0\0\0", "Saleae", "Export Raw Data"),
        (b"\x7F\x01\x0AData save2\x01", ".logicdata", "Export Data"),
        (b"<session sof_file=\"\">\n", "SignalTap", "File > Export"),
        (b"RG01\0\0", "Rigol", "CSV"),
        (b"\x1F\x8B\x08", "compressed", "zcat"),
        (
            b"name,type,start_time,duration,data\n\"Serial\",\"data\",0.1,0.001,A\n",
            decoded,
            "Export Raw Data",
        ),
        (
            b"Time [s],Value,Parity Error,Framing Error\n0.1,0x41,,\n",
            decoded,
            "Export Data",
        ),
        (
            b"Time[s],Packet ID,MOSI,MISO\n0.1,0,0x01,0x00\n",
            decoded,
            "KingstVIS",
        ),
        (
            b"Id,Time[ns],0:UART: RX/TX\n1,2000.00,41\n",
            decoded,
            "DSView",
        ),
        (b"uart-1: 41\nuart-1: 42\n", decoded, ".sr"),
        (b"100-620 UART: RX data: 41\n", decoded, ".sr"),
        (
            b"Time [s],Byte\n0.1,0x41\n0.2,0x7E\n",
            "a decoder wrote",
            "raw data",
        ),
    ] {
        refused("flip", contents, &[what, cure]);
    }
}

#[test]
fn what_is_past_a_limit_is_refused() {
    refused("flip", "1".repeat(2 << 20), &["limit of 1 MiB"]);
    let many = "$var wire 1 ! a $end\n".repeat(500_001);
    refused("flip", many, &["more signals than the limit"]);
    let held_low = header(&["1 ! rxd"]) + "#0 0! #100000000000000\n";
    refused(
        "samsung --from-power-up",
        held_low,
        &["limit of 30 minutes"],
    );
    let deep = "$scope module a $end\n".repeat(1000);
    refused("flip", deep, &["limit of 1024 bytes"]);
}

fn mutate(bytes: &mut Vec<u8>, rng: &mut Rng) {
    const WORDS: [&str; 10] = [
        "\n",
        " ",
        "#",
        "$end",
        "x",
        "-",
        "e30",
        "99999999",
        ",",
        "[4294967295:0]",
    ];
    let at = rng.usize(..bytes.len());
    let end = (at + rng.usize(1..40)).min(bytes.len());
    match rng.u8(..8) {
        0 => bytes[at] = rng.u8(..),
        1 => bytes[at] = u8::MAX,
        2 | 3 => bytes[at] ^= 1 << rng.u8(..3),
        4 => drop(bytes.splice(at..end, [b' '])),
        5 => drop(bytes.splice(at..at, bytes[at..end].to_vec())),
        6 => drop(bytes.splice(at..at, WORDS[rng.usize(..WORDS.len())].bytes())),
        _ => bytes.truncate(at + 1),
    }
}

/// `VFD_MUTATIONS` asks for more of them.
#[test]
fn no_mutation_makes_it_crash() {
    let rounds = std::env::var("VFD_MUTATIONS").map_or(40, |it| it.parse().unwrap());
    let mut rng = Rng::with_seed(1);
    let mut statuses = [0; 3];
    for name in [
        "icarus.vcd",
        "ghdl.vcd",
        "sigrok.vcd",
        "icarus.fst",
        "ghdl.fst",
        "sigrok.csv",
        "sigrok-changes.csv",
        "session.sr",
    ] {
        let good = std::fs::read(fixture(name)).unwrap();
        for round in 0..rounds {
            let mut bytes = good.clone();
            (0..rng.usize(1..4)).for_each(|_| mutate(&mut bytes, &mut rng));
            let module = ["samsung", "flip", "century-160"][rng.usize(..3)];
            let output = run(module, &bytes);
            match output.status.code() {
                Some(status @ 0..=2) => statuses[status as usize] += 1,
                _ => panic!("{name}, round {round}: {output:?}"),
            }
        }
    }
    assert!(statuses.iter().all(|&count| count > 0), "{statuses:?}");
}
