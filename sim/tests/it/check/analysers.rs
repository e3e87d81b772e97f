//! Real logic-analyser captures from the sigrok-dumps collection, where they lie beside the checkout.

use super::*;
use crate::support::capture;

fn report(status: i32, words: &str, name: &str) -> Value {
    checked(status, words, capture(name))
}

#[test]
#[cfg_attr(not(has_captures), ignore = "needs ../shared/captures")]
fn each_holds_what_its_sender_sent() {
    for (words, name, sent) in [
        (
            "century-105",
            "hello-19200-8n1.vcd",
            "Hello World!\r\n".repeat(4),
        ),
        ("flip", "scale-1200-8n2.vcd", "+0026.90 G S\r\n".into()),
        (
            "samsung --baud 9600 --parity odd",
            "scale-9600-8o2.vcd",
            "+00402.95 G U\r\n".into(),
        ),
    ] {
        let report = report(0, words, name);
        let lines = report["listing"].as_array().unwrap().iter();
        let bytes = lines.flat_map(|line| line["bytes"].as_array().unwrap());
        let received: Vec<u8> = bytes.map(|it| it.as_u64().unwrap() as u8).collect();
        assert_eq!(received, sent.as_bytes(), "{name}");
    }
}

#[test]
#[cfg_attr(not(has_captures), ignore = "needs ../shared/captures")]
fn the_damaged_one_has_its_four_framing_errors() {
    let words = "noritake --baud 4800 --parity none";
    let report = report(1, words, "frame-errors-4800-8n1.vcd");
    let rules = each(&report["violations"], "rule");
    assert_eq!(rules.iter().filter(|&&it| it == "framing").count(), 4);
}

#[test]
#[cfg_attr(not(has_captures), ignore = "needs ../shared/captures")]
fn a_wrong_setting_is_told_the_right_one() {
    for (words, name, format) in [
        ("noritake", "hello-19200-8n1.vcd", "19200 8N1"),
        (
            "century-105 --baud 9600",
            "hello-19200-8n1.vcd",
            "19200 8N1",
        ),
        ("flip", "hello-19200-8n1.vcd", "19200 8N1"),
        ("century-105", "scale-1200-8n2.vcd", "1200 8N2"),
        ("samsung --baud 9600", "scale-9600-8o2.vcd", "9600 8O"),
        ("samsung", "scale-9600-8o2.vcd", "9600 8O"),
    ] {
        let report = report(1, words, name);
        let messages = each(&report["violations"], "message").join("\n");
        assert!(messages.contains(format), "{words}: {messages}");
    }
}

#[test]
#[cfg_attr(not(has_captures), ignore = "needs ../shared/captures")]
fn an_inverted_line_is_named() {
    for (words, name) in [
        ("century-105 --map rxd=!TX", "hello-19200-8n1.vcd"),
        ("noritake --map rxd=!TX", "hello-19200-8n1.vcd"),
        ("flip --map rxd=!RX", "scale-1200-8n2.vcd"),
        (
            "samsung --baud 9600 --parity odd --map rxd=!RX",
            "scale-9600-8o2.vcd",
        ),
    ] {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, capture(name)).unwrap();
        let output = vfd(&format!("check {words}")).arg(file.path()).output();
        let printed = String::from_utf8(output.unwrap().stdout).unwrap();
        assert!(printed.contains("looks inverted"), "{words}: {printed}");
    }
}
