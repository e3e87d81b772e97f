//! libFuzzer has the command line, so the variable `VFD_FUZZ` names the parser.

#![no_main]

use std::sync::LazyLock;
use vfd_fuzz::{PARSERS, PLANTED, Parser};

static CHOSEN: LazyLock<Parser> = LazyLock::new(|| {
    let name = std::env::var("VFD_FUZZ").unwrap_or_default();
    let chosen = (PARSERS.iter().chain([&PLANTED])).find(|it| it.0 == name);
    chosen.expect("VFD_FUZZ must name a parser").1
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    CHOSEN(bytes);
});
