//! The generated parts of `docs/rules.md`: the rule tables and the timing diagrams.

mod draw;
mod figures;
mod record;

use anyhow::{Context, Result};
use std::path::{Path, PathBuf};
use vfd_sim::files;
use vfd_spec::rules::{SECTIONS, Section};

const PAGE: &str = "rules.md";
/// All of the page after this line is generated.
const MARKER: &str = "<!-- `make diagrams` writes the rest, from spec/src/rules/table.rs -->\n";
const LONGEST_PAGE: u64 = 1 << 20;

pub fn write(docs: &Path) -> Result<()> {
    files::create_folder(&docs.join("timing"))?;
    (generate(docs)?.iter()).try_for_each(|(path, text)| files::write(path, text))
}

/// Each file under `docs`, with what it should hold.
fn generate(docs: &Path) -> Result<Vec<(PathBuf, String)>> {
    let path = docs.join(PAGE);
    let old = files::read_text(&path, LONGEST_PAGE)?;
    let (prose, _) = (old.split_once(MARKER))
        .with_context(|| format!("{} lacks the line {}", path.display(), MARKER.trim()))?;
    let (mut page, mut all) = (format!("{prose}{MARKER}"), Vec::new());
    for section in SECTIONS {
        page += &table(section);
        for figure in figures::ALL.iter().filter(|it| it.section == section.title) {
            let file = format!("timing/{}.svg", figure.file);
            page += &format!("\n![{}]({file})\n", figure.title);
            all.push((
                docs.join(file),
                draw::draw(figure, &record::record(figure)?)?,
            ));
        }
    }
    all.push((path, page));
    Ok(all)
}

fn table(section: &Section) -> String {
    let rows = section.rules.iter().map(|it| {
        format!(
            "| `{}` | {} | {} | {} | {} | {} |\n",
            it.name, it.meaning, it.limit, it.side, it.source, it.grade
        )
    });
    let head = "| Rule | Meaning | Limit | Side | Source | Grade |\n|---|---|---|---|---|---|";
    format!(
        "\n## {}\n\n{head}\n{}",
        section.title,
        rows.collect::<String>()
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_committed_tables_and_diagrams_are_current() {
        let all = generate(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs")).unwrap();
        assert_eq!(all.len(), figures::ALL.len() + 1);
        for (path, wanted) in all {
            let is_current = std::fs::read_to_string(&path).is_ok_and(|found| found == wanted);
            assert!(
                is_current,
                "{} is stale; run `make diagrams`",
                path.display()
            );
        }
    }
}
