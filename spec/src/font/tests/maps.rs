//! Which character stands at which code.

use super::Charset::{self, Century, Flip, Futaba, Noritake, NoritakeCu40026, Samsung, Vorne};
use super::{Font, Glyph, table};

const SCIENTIFIC: &str = "Ë˙ƒŀĿαγδεηθλπτφωΣΩ≡×÷˚⸮ℇ≤≥≠√∂∫∞▒";
/// The modules that follow the charts of the CU40026 and the NA204.
const CHARTED: [Charset; 4] = [NoritakeCu40026, Futaba, Samsung, Noritake];
const KATAKANA: &str = " ｡｢｣､･ｦｧｨｩｪｫｬｭｮｯｰｱｲｳｴｵｶｷｸｹｺｻｼｽｾｿﾀﾁﾂﾃﾄﾅﾆﾇﾈﾉﾊﾋﾌﾍﾎﾏﾐﾑﾒﾓﾔﾕﾖﾗﾘﾙﾚﾛﾜﾝﾞﾟ";

#[track_caller]
fn assert_run(charset: Charset, name: &str, first: u8, expected: &str) {
    let font = Font::builtin(charset);
    let table = table(&font, name);
    let codes = (first..=u8::MAX).take(expected.chars().count());
    let found: String = codes.map(|code| font.character(table, code)).collect();
    assert_eq!(found, expected, "{charset:?} {name} from {first:02X}");
}

#[test]
fn tables_come_in_the_order_that_the_modules_select_them() {
    let names = |charset| {
        let font = Font::builtin(charset);
        let names: Vec<_> = (0..font.tables()).map(|at| font.table_name(at)).collect();
        names.join(" ")
    };
    assert_eq!(names(Flip), "english european scandinavian german");
    assert_eq!(names(Samsung), "ct0 ct1");
    assert_eq!(names(Noritake), "ct0 ct1 euro");
    assert_eq!(names(NoritakeCu40026), "ct0 ct1 euro");
    assert_eq!(names(Futaba), "ct0 ct1");
    assert_eq!(names(Century), "european katakana cyrillic hebrew lcd");
    assert_eq!(names(Vorne), "ascii");
}

#[test]
fn ascii_has_only_the_known_exceptions() {
    let mut exceptions = Vec::new();
    for charset in Charset::ALL {
        let font = Font::builtin(charset);
        for table in (0..font.tables()).filter(|&table| font.table_name(table) != "euro") {
            let changed = (b' '..=b'~').filter(|&code| font.character(table, code) != code.into());
            let pair = |code| format!(" {code:02X}{}", font.character(table, code));
            let changed: String = changed.map(pair).collect();
            if !changed.is_empty() {
                exceptions.push(format!("{charset:?} {}{changed}", font.table_name(table)));
            }
        }
    }
    let expected = [
        "Flip european 23£",
        "Flip scandinavian 23£ 5BÄ 5CÖ 5DÅ",
        "Flip german 23£ 5BÄ 5CÖ 5DÜ",
        "Century lcd 5C¥ 7E→",
    ];
    assert_eq!(exceptions, expected);
}

#[test]
fn samsung_noritake_and_futaba() {
    let latin_1 = (0xA0..=0xFF_u8).map(|code| match code {
        0xA0 | 0xAD => ' ',
        0xBE => '█',
        _ => char::from(code),
    });
    let latin_1: String = latin_1.collect();
    for charset in CHARTED {
        assert_run(charset, "ct0", 0x7F, &format!("¥{SCIENTIFIC}{latin_1}"));
        assert_run(charset, "ct1", 0x7F, "¥БГДЖЗИЙЛПУФЦЧШЩЪЫЭЮЯ◶◷◴◵▼▶▲◀ⅡⅢ千万");
        assert_run(charset, "ct1", 0xA0, KATAKANA);
        assert_run(charset, "ct1", 0xE0, "日月火水木金土年分円℃〜●○◆◇");
        assert_run(
            charset,
            "ct1",
            0xF0,
            "▎▍▋▊\u{1FB87}\u{1FB88}\u{1FB89}\u{1FB8A}",
        );
        assert_run(charset, "ct1", 0xF8, "█〒↓→↑←▒♪");
    }
    assert_run(Noritake, "euro", 0xAC, " € ");
    assert_run(NoritakeCu40026, "euro", 0xAC, " € ");
}

#[test]
fn century() {
    for name in ["european", "katakana", "cyrillic", "hebrew"] {
        assert_run(Century, name, 0x7F, &format!("█{SCIENTIFIC}"));
        assert_run(Century, name, 0xE0, &format!("{:32}", "⓿❶❷❸❹❺❻❼❽❾ ▎▍▋▊█"));
    }
    assert_run(
        Century,
        "european",
        0xA0,
        "ÄÅÁÇÂÆÉÈÊÏÍÌÎÖÑØÓÒÀßËÜÚÙÛ°±÷→⇒◆Ô",
    );
    assert_run(
        Century,
        "european",
        0xC0,
        "äåáçâæéèêïíìîöñøóòà¢ëüúùû○◉●□■◇ô",
    );
    assert_run(Century, "katakana", 0xA0, KATAKANA);
    assert_run(
        Century,
        "cyrillic",
        0xA0,
        "АБВГДЕЁЖЗИЙКЛМНОПРСТУФХЦЧШЩЪЫЬЭЮЯ ",
    );
    assert_run(Century, "hebrew", 0xA0, "\u{5D0}\u{5D1}");
    assert_run(Century, "hebrew", 0xB9, "\u{5E9}\u{5EA} ");
    assert_run(Century, "lcd", 0x7F, &format!("←{SCIENTIFIC}{KATAKANA}"));
    assert_run(Century, "lcd", 0xE0, "αäβεμσρg√⁻jˣ¢£ñöpqθ∞ΩüΣπẍy千万円÷ █");
}

#[test]
fn the_vorne_has_128_different_characters() {
    let font = Font::builtin(Vorne);
    for code in 0..=0x7F {
        assert_eq!(font.encode(0, font.character(0, code)), Some(code));
    }
}

#[test]
fn control_codes_and_user_glyphs_are_unmapped() {
    for charset in Charset::ALL {
        let font = Font::builtin(charset);
        for table in 0..font.tables() {
            assert_eq!(font.codes(table).contains(&0x1F), charset == Vorne);
            for code in (0..=u8::MAX).filter(|code| !font.codes(table).contains(code)) {
                assert_eq!(font.character(table, code), ' ');
                assert_eq!(font.glyph(table, code), Glyph::BLANK);
            }
        }
    }
}

#[test]
fn guesses_are_marked_as_stand_ins() {
    let stand_ins = |charset, name| {
        let font = Font::builtin(charset);
        let table = table(&font, name);
        let codes = (0..=u8::MAX).filter(|&code| font.is_stand_in(table, code));
        codes.collect::<Vec<_>>()
    };
    let scientific_to = |last| (0x80..=last).chain(0xF0..=0xF5).collect::<Vec<u8>>();
    assert_eq!(stand_ins(Flip, "german"), []);
    for charset in CHARTED {
        assert_eq!(stand_ins(charset, "ct0"), [0x81]);
        assert_eq!(stand_ins(charset, "ct1"), []);
    }
    assert_eq!(stand_ins(Century, "european"), scientific_to(0x9F));
    assert_eq!(stand_ins(Century, "cyrillic"), scientific_to(0xDF));
    assert_eq!(stand_ins(Century, "hebrew"), scientific_to(0xDF));
    assert_eq!(stand_ins(Century, "lcd"), Vec::from_iter(0x80..=0x9F));
    assert_eq!(
        stand_ins(Vorne, "ascii"),
        Vec::from_iter((0..=0x1F).chain([0x7F]))
    );
}

#[test]
fn encoding_prefers_a_known_code_to_a_stand_in() {
    let font = Font::builtin(Century);
    let (european, lcd) = (table(&font, "european"), table(&font, "lcd"));
    assert_eq!(font.encode(european, 'Ë'), Some(0xB4));
    assert_eq!(font.encode(lcd, 'Ω'), Some(0xF4));
    assert_eq!(font.encode(european, 'Ω'), Some(0x91));
}

#[test]
fn encoding_takes_the_lowest_printable_code() {
    let font = Font::builtin(Century);
    let lcd = table(&font, "lcd");
    assert_eq!(font.encode(lcd, ' '), Some(0x20));
    assert_eq!(font.encode(lcd, 'g'), Some(0x67));
    assert_eq!(font.encode(lcd, '\\'), None);
    assert_eq!(font.encode(lcd, '\0'), None);

    let twice = Font::builtin(Vorne).with_overrides("table ascii\n02 O A");
    assert_eq!(twice.unwrap().encode(0, 'A'), Some(0x41));
}
