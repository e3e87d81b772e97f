//! Building sketches with Debian's Arduino tools. The benchmark uses this too.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::{Mutex, PoisonError};

/// Debian's core does not compile without the second.
const OPTIONS: &str = "-hardware /usr/share/arduino/hardware -hardware /usr/share/arduino-builder -tools /usr/bin \
                       -prefs compiler.cpp.extra_flags=-DDECIMAL_DIG=__DECIMAL_DIG__";

pub const UNO: &str = "arduino:avr:uno";

/// Builds `NAME.ino` under `folder`, in which a board's core is kept for the next sketch, and
/// returns the ELF file. The hex files are beside it.
pub fn build(folder: &Path, board: &str, name: &str, sketch: &str, options: &[&str]) -> PathBuf {
    static CORE_CACHE: Mutex<()> = Mutex::new(());
    let _alone = CORE_CACHE.lock().unwrap_or_else(PoisonError::into_inner);
    let [source, output, cores] =
        [name, &format!("{name}.built"), "cores"].map(|it| folder.join(it));
    let _ = fs::remove_dir_all(&output);
    for folder in [&source, &output, &cores] {
        fs::create_dir_all(folder).unwrap();
    }
    let source = source.join(format!("{name}.ino"));
    fs::write(&source, sketch).unwrap();
    let mut builder = Command::new("arduino-builder");
    builder
        .args(OPTIONS.split_whitespace())
        .args(options)
        .args(["-fqbn", board]);
    builder
        .arg("-build-cache")
        .arg(cores)
        .arg("-build-path")
        .arg(&output);
    let built = builder.arg(source).output();
    let built = built.expect("this needs Debian's arduino-builder and arduino-core-avr");
    assert!(
        built.status.success(),
        "{}",
        String::from_utf8_lossy(&built.stderr)
    );
    output.join(format!("{name}.ino.elf"))
}
