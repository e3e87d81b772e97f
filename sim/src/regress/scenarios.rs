//! The scenario files, each multiplied by its modules and settings.

use super::Case;
use crate::{files, script, setup};
use anyhow::{Context, Result, ensure};
use include_dir::{Dir, include_dir};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use vfd_model::Config;

/// Links to the folders of scenarios in `testbench/`.
static BUILT_IN: Dir = include_dir!("$CARGO_MANIFEST_DIR/scenarios");

/// The cases of the scripts under `folder`, or of the built-in ones.
pub fn scenarios(folder: Option<&Path>) -> Result<Vec<Case>> {
    let mut scripts = Vec::new();
    match folder {
        Some(folder) => collect(folder, &mut scripts)
            .with_context(|| format!("cannot read the scenarios in {}", folder.display()))?,
        None => collect_built_in(&BUILT_IN, &mut scripts),
    }
    scripts.sort();
    let cases: Vec<Vec<Case>> = scripts
        .iter()
        .map(|(path, text)| expand(&path.display().to_string(), text))
        .collect::<Result<_>>()?;
    Ok(cases.concat())
}

fn is_script(path: &Path) -> bool {
    path.extension()
        .is_some_and(|extension| extension.eq_ignore_ascii_case("vfd"))
}

fn collect(folder: &Path, scripts: &mut Vec<(PathBuf, String)>) -> Result<()> {
    for entry in std::fs::read_dir(folder)? {
        let entry = entry?;
        if entry.file_type()?.is_dir() {
            collect(&entry.path(), scripts)?;
        } else if is_script(&entry.path()) {
            scripts.push((
                entry.path(),
                files::read_text(&entry.path(), script::MAX_BYTES)?,
            ));
        }
    }
    Ok(())
}

fn collect_built_in(folder: &Dir, scripts: &mut Vec<(PathBuf, String)>) {
    folder
        .dirs()
        .for_each(|inner| collect_built_in(inner, scripts));
    for file in folder.files().filter(|file| is_script(file.path())) {
        scripts.push((
            Path::new("testbench").join(file.path()),
            String::from_utf8_lossy(file.contents()).into(),
        ));
    }
}

fn expand(source: &str, text: &str) -> Result<Vec<Case>> {
    let script = Arc::new(script::parse(source, text)?);
    ensure!(
        !script.modules.is_empty(),
        "{source}:1: a scenario needs a line such as `for flip`"
    );
    let mut cases = Vec::new();
    for &module in &script.modules {
        let before = cases.len();
        for settings in script.combinations() {
            let Ok(config) = settings.iter().try_fold(Config::from(module), setup::apply) else {
                continue;
            };
            let settings: Vec<String> = settings
                .iter()
                .map(|(key, value)| format!("{key}={value}"))
                .collect();
            let name = format!("{source} [{}]", settings.join(" "));
            cases.push(Case {
                name,
                config,
                script: script.clone(),
                seed: None,
            });
        }
        ensure!(
            cases.len() > before,
            "{source}: {} allows none of the settings of the `with` line",
            module.name()
        );
    }
    Ok(cases)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_scenario_in_the_repository_is_built_in() {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../testbench");
        let (on_disk, built_in) = (scenarios(Some(&folder)).unwrap(), scenarios(None).unwrap());
        assert_eq!(
            on_disk.len(),
            built_in.len(),
            "link each folder of scenarios into sim/scenarios/"
        );
    }
}
