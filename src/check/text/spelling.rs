//! How likely a letter is after those before it, learnt from a list of everyday words.

use std::collections::BTreeMap;
use std::sync::LazyLock;

/// Stands before a word and after it. The letters are 0 to 25.
pub const EDGE: u8 = 26;
const SYMBOLS: usize = EDGE as usize + 1;

/// The three symbols before a letter, the latest last.
pub type Context = [u8; 3];
pub const NEW_WORD: Context = [EDGE; 3];

/// A longer context is trusted as if it had this many more sightings of the unexpected.
const DOUBT: f32 = 2.0;

type Counts = [u16; SYMBOLS];

/// What followed each run of up to three symbols. Valgrind would take a static hash map for a leak.
static FOLLOWERS: LazyLock<BTreeMap<Vec<u8>, Counts>> = LazyLock::new(|| {
    let mut followers: BTreeMap<Vec<u8>, Counts> = BTreeMap::new();
    for word in include_str!("words.txt").split_whitespace() {
        let mut context = NEW_WORD;
        for symbol in word.bytes().map(|it| it - b'a').chain([EDGE]) {
            for skipped in 0..=context.len() {
                followers.entry(context[skipped..].into()).or_default()[usize::from(symbol)] += 1;
            }
            context = after(context, symbol);
        }
    }
    followers
});

pub fn after([_, second, third]: Context, symbol: u8) -> Context {
    [second, third, symbol]
}

/// Each length of context refines the guess of the next shorter (Witten-Bell smoothing).
pub fn chance(context: Context, symbol: u8) -> f32 {
    let known = (0..=context.len())
        .rev()
        .map_while(|skipped| FOLLOWERS.get(&context[skipped..]));
    known.fold(1.0 / SYMBOLS as f32, |shorter, counts| {
        let unexpected = DOUBT * counts.iter().filter(|&&it| it > 0).count() as f32;
        let all = f32::from(counts.iter().sum::<u16>());
        (f32::from(counts[usize::from(symbol)]) + unexpected * shorter) / (all + unexpected)
    })
}
