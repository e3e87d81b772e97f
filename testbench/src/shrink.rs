//! Cutting a failing script down to the lines that matter.

/// The fewest lines that were found to still fail: no single one of them can go.
pub fn shrink<'a>(
    mut lines: Vec<&'a str>,
    mut fails: impl FnMut(&[&'a str]) -> bool,
) -> Vec<&'a str> {
    let mut chunk = lines.len().div_ceil(2).max(1);
    loop {
        let before = lines.len();
        // From the end, since everything after the failure can go at once.
        let mut end = lines.len();
        while end > 0 {
            let start = end.saturating_sub(chunk);
            let without = [&lines[..start], &lines[end..]].concat();
            if fails(&without) {
                lines = without;
            }
            end = start;
        }
        if chunk == 1 && lines.len() == before {
            return lines;
        }
        chunk = chunk.div_ceil(2);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_lines_that_matter_are_left() {
        let text: Vec<String> = (0..1000).map(|number| number.to_string()).collect();
        let mut tries = 0;
        let left = shrink(text.iter().map(String::as_str).collect(), |lines| {
            tries += 1;
            ["17", "500", "501"]
                .iter()
                .all(|needed| lines.contains(needed))
        });
        assert_eq!(left, ["17", "500", "501"]);
        assert!(tries < 100, "{tries} tries");
    }
}
