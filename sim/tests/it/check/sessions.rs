//! sigrok's .sr files.

use super::*;
use std::fs;

#[test]
fn a_session_gives_the_report_of_its_export() {
    let [session, export] = ["session.sr", "session.vcd"].map(|it| fs::read(fixture(it)).unwrap());
    let mut report = checked(0, "samsung", &session);
    assert_eq!(top_row(&report), "Hi!");
    assert_eq!(report["capture"]["format"], "sr");
    report["capture"]["format"] = "vcd".into();
    assert_eq!(report, checked(0, "samsung", export));

    let analogue = checked(0, "samsung --map wr_n=A0", &session);
    assert_eq!(analogue["listing"], report["listing"]);
    assert!(analogue["notes"].to_string().contains("threshold of 2.5 V"));
}

fn archive(members: &[(&str, &[u8])]) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut archive = rawzip::ZipArchiveWriter::new(&mut bytes);
    for (name, contents) in members {
        let (mut entry, config) = archive.new_file(*name).start().unwrap();
        let mut writer = config.wrap(&mut entry);
        std::io::copy(&mut &contents[..], &mut writer).unwrap();
        let (_, descriptor) = writer.finish().unwrap();
        entry.finish(descriptor).unwrap();
    }
    archive.finish().unwrap();
    bytes
}

/// The last of 24 channels is the only one that is switched on.
const METADATA: &[u8] = b"[global]\n[device 1]\ncapturefile = logic-1\nsamplerate = 192 kHz\n\
                          unitsize = 3\ntotal probes = 24\nprobe24 = To\\sdisplay\n";

fn samples() -> Vec<u8> {
    let bits = frames(b"Hello").into_iter();
    let samples = bits.flat_map(|(_, level)| [level << 7; 10]).enumerate();
    samples
        .flat_map(|(index, it)| [index as u8, 0, it])
        .collect()
}

#[test]
fn its_samples_may_be_in_one_piece_or_cut_anywhere() {
    let samples = samples();
    let (first, second) = samples.split_at(700);
    for members in [
        &[("metadata", METADATA), ("logic-1", &samples)][..],
        &[
            ("logic-1-2", second),
            ("logic-1-1", first),
            ("metadata", METADATA),
        ],
    ] {
        let report = checked(0, "century-105", archive(members));
        assert_eq!(top_row(&report), "Hello");
        assert_eq!(report["pins"]["rxd"], "libsigrok.To display");
    }
}

#[test]
fn a_damaged_or_huge_one_is_refused() {
    let samples = samples();
    let with = |names: &[&str]| {
        let chunks = names.iter().map(|&name| (name, &samples[..]));
        archive(&chunks.chain([("metadata", METADATA)]).collect::<Vec<_>>())
    };
    refused(
        "flip",
        with(&["logic-1-1", "logic-1-3"]),
        &["logic-1-2 is missing"],
    );
    let mut flipped = with(&["logic-1-1"]);
    flipped[500] ^= 0x80;
    refused("flip", flipped, &["damaged"]);

    // Each entry of the directory has its unpacked size 24 bytes in.
    let claiming = |size: u32, mut bytes: Vec<u8>| {
        let entries: Vec<usize> = memchr::memmem::find_iter(&bytes, b"PK\x01\x02").collect();
        for at in &entries[..entries.len() - 1] {
            bytes[at + 24..at + 28].copy_from_slice(&size.to_le_bytes());
        }
        bytes
    };
    let five = with(&[
        "logic-1-1",
        "logic-1-2",
        "logic-1-3",
        "logic-1-4",
        "logic-1-5",
    ]);
    refused(
        "flip",
        claiming(4_000_000_000, five.clone()),
        &["limit of 16 GiB"],
    );
    refused("flip", claiming(30, five), &["damaged"]);
}

#[test]
fn members_may_not_share_their_bytes() {
    let samples = samples();
    let members = [
        ("logic-1-1", &samples[..]),
        ("logic-1-2", &[]),
        ("metadata", METADATA),
    ];
    let mut bytes = archive(&members);
    let entries: Vec<usize> = memchr::memmem::find_iter(&bytes, b"PK\x01\x02").collect();
    // The checksum and the sizes, and the member's place.
    for (at, size) in [(16, 12), (42, 4)] {
        bytes.copy_within(entries[0] + at..entries[0] + at + size, entries[1] + at);
    }
    refused("century-105", bytes, &["damaged"]);
}

#[test]
fn other_archives_are_named() {
    for (member, what, cure) in [
        ("digital-0.bin", ".sal", "Export Raw Data"),
        ("L-0/0", "DSView", "File > Export"),
        ("waveform.dmp", "Vivado", "write_hw_ila_data"),
        ("xl/workbook.xml", "spreadsheet", "CSV"),
        ("capture.csv", "not a sigrok session", "Unpack it"),
    ] {
        refused("flip", archive(&[(member, b"1")]), &[what, cure]);
    }
}
