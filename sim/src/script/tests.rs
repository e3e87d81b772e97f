use super::*;
use vfd_model::Config;

fn actions(text: &str) -> Vec<Action> {
    parse("test.vfd", text)
        .unwrap()
        .lines
        .into_iter()
        .map(|line| line.action)
        .collect()
}

/// The failed expectations, or the error.
fn play(module: &str, text: &str) -> Result<Vec<String>, String> {
    let mut player = Player::start_quickly(Config::new(module).unwrap(), ());
    let script = parse("test.vfd", text).map_err(|error| format!("{error:#}"))?;
    player
        .play(&script, &mut || {})
        .map_err(|error| format!("{error:#}"))?;
    Ok(player.failures)
}

#[test]
fn case_tabs_comments_and_blank_lines_change_nothing() {
    assert_eq!(
        actions("\n\tDATA\t1b 0x4C  # why\n\nWait 1.5 MS\nText\"a#B\"#\n  # alone\n"),
        actions("data 1B 4C\nwait 1500us\ntext \"a#B\"")
    );
}

#[test]
fn escapes_and_split_accents_are_resolved() {
    use Piece::*;
    assert_eq!(
        actions("text \"\\x1b\\\"\\\\A\u{308}\\r\""),
        [Action::Text(vec![
            Byte(0x1B),
            Character('"'),
            Character('\\'),
            Character('Ä'),
            Byte(0x0D)
        ])]
    );
}

#[test]
fn each_mistake_names_its_line_and_its_fix() {
    for (module, line, message) in [
        ("flip", "txet \"a\"", "Did you mean text?"),
        ("flip", "text hello", "double quotes"),
        ("flip", "text \"hello", "no closing quote"),
        ("flip", "text \"\\q\"", "unknown escape \\q"),
        ("flip", "text \"\\x4\"", "two hex digits"),
        ("flip", "text \"€\"", "'€' (U+20AC)"),
        ("flip", "text \"Ü\"", "select the german table"),
        ("flip", "data 1G", "\"1g\" is not a hex byte"),
        ("flip", "data 100", "00 to FF"),
        ("flip", "data +1", "not a hex byte"),
        ("flip", "data", "is missing"),
        ("flip", "wait 10", "as in 10ms"),
        ("flip", "wait -1ms", "as in 10ms"),
        ("flip", "wait 99999999999999999999min", "24 hours"),
        ("flip", "read 0", "from 1 to"),
        ("flip", "reset now", "unexpected \"now\""),
        ("flip", "pin rxd 2", "takes 0 or 1"),
        ("flip", "pin ld 1", "it has: d, cs_n"),
        ("flip", "expect row 1 \"\"", "its rows are 0 to 0"),
        ("flip", "expect curser 1", "Did you mean cursor?"),
        ("flip", "with baud=1234", "no baud rate 1234"),
        ("flip", "with colour=red", "unknown setting"),
        ("samsung", "cmd 40", "no A0 pin"),
        ("samsung", "read", "cannot be read"),
        ("noritake", "reset", "use `power`"),
        ("vorne", "frame 41", "no UART"),
    ] {
        let error = play(module, &format!("# first\n{line}")).unwrap_err();
        assert!(
            error.starts_with("test.vfd:2: ") && error.contains(message),
            "{line}: {error}"
        );
    }
}

#[test]
fn waiting_for_a_module_in_reset_is_an_error_and_not_a_hang() {
    assert!(
        play("flip", "pin reset_n 0\ndata 41")
            .unwrap_err()
            .contains("pin reset_n 1")
    );
}

#[test]
fn every_kind_of_expectation_can_fail() {
    // Column 0 is the left column of Table 4-1's first layout; column 1 blinks at 4 Hz.
    let setup = "data 0E 18 F6 10 48 20 81 04 F6 19 31 04 41 06 03\nread\n";
    for (right, wrong) in [
        ("row 0 \"\u{FFFD}A\"", "row 0 \"\u{FFFD}\""),
        ("codes 0 F6 41", "codes 0 F6 42"),
        ("cursor 2", "cursor 1"),
        ("read 02", "read 00 02"),
        ("pin bell 0", "pin bell 1"),
        ("busy 170us", "busy 172us"),
        ("busy under 170us", "busy under 169us"),
        ("shows 1 \"\"", "shows 1 \"A\""),
        (
            "dots 0 0 \"#..../#..../#..../#..../#..../#..../#....\"",
            "dots 0 0 \"#..../#..../#..../#..../#..../#..../.....\"",
        ),
        ("marks 0 0 none", "marks 0 0 underbar"),
        ("duty 0 23/480", "duty 0 1/20"),
        ("brightness 0 100%", "brightness 0 99%"),
        ("blink 0 1 250ms", "blink 0 1 500ms"),
        ("blink 0 1 250ms", "blink 0 0 250ms"),
        ("steady 0 0 300ms", "steady 0 1 300ms"),
        ("warning undefined-code", "warning off-screen"),
        ("cursor 2", "violation lost-byte"),
        ("cursor 2", "no warnings"),
        ("cursor 2", "dark"),
    ] {
        let failures =
            |expectation| play("century-105", &format!("{setup}expect {expectation}")).unwrap();
        assert_eq!(failures(right), [""; 0]);
        assert!(
            matches!(&failures(wrong)[..], [only] if only.starts_with("test.vfd:3: ")),
            "{wrong}"
        );
    }
}

#[test]
fn mangled_scripts_are_played_or_refused() {
    let words: Vec<&str> = "text data cmd read status wait ready pin reset power force frame expect for with row codes cursor busy \
        under shows dots marks dark duty brightness blink steady violation no warnings rxd d reset_n e 0 1 19 40 FF 1/0 5% nan \
        18446744073709551615 10us .ms 1e9s \" \"A\" \"é\\x\" \\ # port=serial =, ß İ \0 \n \n \n \n \n"
        .split(' ')
        .collect();
    let mut rng = fastrand::Rng::with_seed(7);
    let (mut played, mut refused) = (0, 0);
    for _ in 0..20_000 {
        let text: Vec<&str> = (0..rng.usize(1..6))
            .map(|_| words[rng.usize(..words.len())])
            .collect();
        let text = text.join([" ", " ", ""][rng.usize(..3)]);
        if parse("test.vfd", &text).is_ok_and(|script| !script.lines.is_empty()) {
            played += usize::from(
                play(
                    Module::all()[rng.usize(..Module::all().len())].name(),
                    &text,
                )
                .is_ok(),
            );
        } else {
            refused += 1;
        }
    }
    assert!(
        played > 50 && refused > 50,
        "{played} played, {refused} refused"
    );
}

#[test]
fn violations_are_allowed_under_either_name() {
    for key in ["allow-violations", "lawless"] {
        assert!(
            parse("test.vfd", &format!("with {key}=yes"))
                .unwrap()
                .allows_violations
        );
    }
}
