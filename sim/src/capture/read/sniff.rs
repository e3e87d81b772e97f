//! Tells a file's format by its content, and names those that cannot be read.

use super::text::Text;
use super::{Format, vcd};
use anyhow::{Result, anyhow, bail};
use memchr::memmem;

pub const SNIFFED_BYTES: u64 = 4096;

const LOGIC_2: &str = "in Logic 2, choose File > Export Raw Data, and CSV";
const LOGIC_1: &str = "in Logic, choose Options > Export Data, and CSV or VCD";
const KINGST: &str = "in KingstVIS, choose Export Data, and CSV";
const DSVIEW: &str = "in DSView, choose File > Export, and VCD or CSV";
const SIGROK: &str =
    "give the session itself: save it from PulseView, or with `sigrok-cli -o FILE.sr`";
const SCOPE: &str = "save the waveform as CSV";
const SHEET: &str = "save the sheet as CSV, with every digit of the times shown";
const PICTURE: &str = "save the samples themselves, as CSV or VCD";

/// Bytes that mark a file, what it is then, and what to do.
type Mark = (&'static [u8], &'static str, &'static str);

#[rustfmt::skip]
const OPENINGS: [Mark; 17] = [
    (b"GHDLwave", "GHDL's own GHW format", "run the simulation with --vcd=FILE.vcd or --fst=FILE.fst in place of --wave"),
    (b"<SALEAE>", "a binary export of Saleae's Logic 2", LOGIC_2),
    (b"AG01", "a Keysight scope's binary waveform", SCOPE),
    (b"AG10", "a Keysight scope's binary waveform", SCOPE),
    (b"RG01", "a Rigol scope's binary waveform", SCOPE),
    (b"RG03", "a Rigol scope's binary waveform", SCOPE),
    (b":WFMP", "a Tektronix scope's ISF waveform", SCOPE),
    (b"MATLAB ", "a MATLAB file", "export the capture as CSV"),
    (b"\xD0\xCF\x11\xE0", "a spreadsheet", SHEET),
    (b"\x89PNG", "a picture", PICTURE),
    (b"\xFF\xD8\xFF", "a picture", PICTURE),
    (b"\x1F\x8B", "compressed", "pipe it in, as in `zcat FILE | vfd check MODULE -`"),
    (b"\xFD7zXZ", "compressed", "pipe it in, as in `xzcat FILE | vfd check MODULE -`"),
    (b"\x28\xB5\x2F\xFD", "compressed", "pipe it in, as in `zstdcat FILE | vfd check MODULE -`"),
    (b"BZh9", "compressed", "pipe it in, as in `bzcat FILE | vfd check MODULE -`"),
    (b"libsigrok ", "sigrok's drawing of the levels in text", SIGROK),
    (b";Rate: ", "an OLS export", SIGROK),
];

/// These may stand anywhere near the start of what is neither VCD nor a table.
#[rustfmt::skip]
const INSIDE: [Mark; 5] = [
    (b"Data save2", "a session of Saleae's Logic 1 (.logicdata)", LOGIC_1),
    (b":WFM#", "a Tektronix scope's binary waveform", SCOPE),
    (b"WAVEDESC", "a LeCroy scope's binary waveform", SCOPE),
    (b"<session", "a SignalTap session (.stp)", "in SignalTap, choose File > Export, and VCD or CSV"),
    (b"<settings", "a KingstVIS session (.kvdat)", KINGST),
];

/// The start of the name of an archive's member.
#[rustfmt::skip]
const MEMBERS: [Mark; 6] = [
    (b"meta.json", "a session of Saleae's Logic 2 (.sal)", LOGIC_2),
    (b"digital-", "a session of Saleae's Logic 2 (.sal)", LOGIC_2),
    (b"L-0/", "a DSView session (.dsl)", DSVIEW),
    (b"waveform.", "Vivado's ILA archive (.ila)", "export it with `write_hw_ila_data -csv_file` or `-vcd_file`"),
    (b"xl/", "a spreadsheet", SHEET),
    (b"content.xml", "a spreadsheet", SHEET),
];

fn refusal(&(_, what, cure): &Mark) -> anyhow::Error {
    anyhow!("this is {what}, which cannot be read; {cure}")
}

pub fn sniff(start: &[u8]) -> Result<Format> {
    match start {
        [] => bail!("the file is empty"),
        [0, 0, 0, 0, 0, 0, 0, 1, 0x49, ..] | [0xFE, 0, ..] => return Ok(Format::Fst),
        [b'P', b'K', 3, 4, ..] => return Ok(Format::Sr),
        _ => {}
    }
    let mut text = Text::new(start);
    let (mut is_vcd, mut is_text) = (false, false);
    while let Some(word) = text.word()? {
        is_vcd |= vcd::KEYWORDS.iter().any(|it| word.eq_ignore_ascii_case(it));
        is_text = true;
    }
    if let Some(mark) = OPENINGS.iter().find(|it| start.starts_with(it.0)) {
        return Err(refusal(mark));
    }
    let is_control = |byte: &&u8| matches!(byte, 1..=8 | 14..=25);
    let is_binary = start.iter().filter(is_control).count() > start.len() / 20;
    let inside = INSIDE.iter().find(|it| memmem::find(start, it.0).is_some());
    match inside {
        _ if is_vcd => Ok(Format::Vcd),
        Some(mark) => Err(refusal(mark)),
        None if is_text && !is_binary => Ok(Format::Csv),
        None => bail!(
            "this is not VCD, FST, CSV or a sigrok session. Export the capture as one of them; \
             for a file of the bytes that a host sent, use `vfd run --bytes`"
        ),
    }
}

/// Why an archive with a member of this name cannot be read, if the name tells.
pub fn foreign_member(name: &[u8]) -> Option<anyhow::Error> {
    MEMBERS
        .iter()
        .find(|it| name.starts_with(it.0))
        .map(refusal)
}

/// Refuses what a protocol decoder wrote, by a line above the rows or the first of them.
pub fn refuse_decoded(line: &str, cells: &[String]) -> Result<()> {
    let has = |title: &str| cells.iter().any(|it| it.eq_ignore_ascii_case(title));
    let logic_1 = [
        "packet id",
        "parity error",
        "framing error",
        "analyzer name",
    ];
    // `uart-1: 48` is from sigrok-cli, and `100-620 UART: RX: 48` from PulseView.
    let is_span = |word: &str| word.split('-').all(|it| it.parse::<u64>().is_ok());
    let is_annotation = |decoder: &&str| match line.to_lowercase().split_once(' ') {
        Some((first, rest)) if is_span(first) => rest.starts_with(&format!("{decoder}: ")),
        Some((first, _)) => first == format!("{decoder}-1:"),
        None => false,
    };
    let cure = match () {
        _ if has("type") && has("start_time") => LOGIC_2.into(),
        _ if cells.len() > 1 && logic_1.into_iter().any(has) => {
            format!("{LOGIC_2}; {LOGIC_1}; {KINGST}")
        }
        _ if has("id") && has("time[ns]") && line.contains(':') => DSVIEW.into(),
        _ if ["uart", "spi", "parallel"].iter().any(is_annotation) => SIGROK.into(),
        _ => return Ok(()),
    };
    bail!(
        "this is a decoder's table of bytes, which has lost the edges that are to be checked. \
         Export the raw data: {cure}"
    )
}
