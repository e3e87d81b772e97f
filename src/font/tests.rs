use super::*;

#[test]
fn every_family_loads() {
    for charset in Charset::ALL {
        assert_eq!(Font::builtin(charset).encode(0, 'A'), Some(0x41));
    }
}
