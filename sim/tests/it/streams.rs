//! What real drivers wrote to a serial port, played in lockstep through either port.

use crate::support::{capture, report, strings, vfd};
use serde_json::Value;

/// The reports of both ports, for the stream less its last `cut` bytes.
fn play(module: &str, name: &str, cut: usize) -> [Value; 2] {
    let (bytes, file) = (capture(name), tempfile::NamedTempFile::new().unwrap());
    std::fs::write(&file, &bytes[..bytes.len() - cut]).unwrap();
    let on = |port: &str| {
        let report =
            report(vfd(&format!("run {module} --port {port} --lockstep --bytes")).arg(file.path()));
        assert!(report["cycles_compared"].as_u64().unwrap() > 0);
        report
    };
    ["parallel", "serial"].map(on)
}

fn top_row(report: &Value) -> &str {
    strings(&report["text"])[0].trim()
}

#[test]
#[cfg_attr(not(has_captures), ignore = "needs ../shared/captures")]
fn lcdproc_says_goodbye() {
    for (module, name) in [
        ("noritake", "lcdproc-noritakevfd-20x4.bin"),
        ("samsung", "lcdproc-serialvfd2-20x1.bin"),
    ] {
        for report in play(module, name, 0) {
            assert_eq!(top_row(&report), "BYE", "{module}");
        }
    }
}

#[test]
#[cfg_attr(not(has_captures), ignore = "needs ../shared/captures")]
fn lcd4linux_says_hello_and_clears() {
    for module in ["flip", "samsung"] {
        for (cut, text) in [(2, "Hello"), (0, "")] {
            for report in play(module, "lcd4linux-simplelcd-20x1.bin", cut) {
                assert_eq!(top_row(&report), text, "{module}");
            }
        }
    }
}

#[test]
#[cfg_attr(not(has_captures), ignore = "needs ../shared/captures")]
fn the_wrong_driver_for_a_century_draws_warnings() {
    for report in play("century-105", "lcdproc-serialvfd4-20x2.bin", 0) {
        assert!(
            report["warnings"].to_string().contains("abandoned-command"),
            "{report}"
        );
    }
}
