//! Compiling a design into the build cache, which any number of processes may share.

use super::Library;
use crate::{files, tools};
use anyhow::{Context, Result};
use sha2::{Digest, Sha256};
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, iter};
use vfd_model::Config;
use vfd_spec::ports::{CorePort, INPUTS, JUMPERS, OUTPUTS};

const MAX_VERILOG_BYTES: u64 = 64 * files::MIB;
const SHIM: &str = include_str!("shim.cpp");
const VERILATOR_FLAGS: &str = "--cc --prefix Vcore --top-module vfd_core -O3 --x-assign fast --x-initial unique --no-timing -Wno-fatal -Wno-lint -Wno-style";
const CXX_FLAGS: &str = "-std=c++17 -O2 -fno-tree-vectorize -w -fPIC -fvisibility=hidden -pthread -DVL_USER_FATAL -DVL_USER_STOP -DVL_USER_FINISH";

/// The code still runs on any processor of its kind, so the cache may be shared.
const TUNING: Option<&str> = match cfg!(target_arch = "x86_64") {
    true => Some("-mtune=native"),
    false => None,
};

/// Verilog whose top module is a `vfd_core`.
#[derive(Clone, Debug)]
pub struct Design {
    /// Each file's name, which Verilator's messages use, and text.
    pub sources: Vec<(String, String)>,
    pub verilator_flags: Vec<String>,
    pub cxx_flags: Vec<String>,
}

impl Design {
    pub fn new(verilog: String) -> Design {
        Design {
            sources: vec![("vfd_core.v".into(), verilog)],
            verilator_flags: Vec::new(),
            cxx_flags: Vec::new(),
        }
    }

    /// Our own core for a module.
    pub fn of(config: &Config) -> Design {
        Design::printed(vfd_rtl::core_verilog(config))
    }

    /// Verilog whose clocks are as our printer leaves them. It runs faster for that.
    pub fn printed(verilog: String) -> Design {
        Design {
            cxx_flags: vec!["-DVFD_KEEPS_CLOCK_RULE".into()],
            ..Design::new(verilog)
        }
    }

    /// A core from a user's file.
    pub fn read(path: &Path) -> Result<Design> {
        files::read_text(path, MAX_VERILOG_BYTES).map(Design::new)
    }

    /// Builds it unless the cache has it.
    pub fn load(&self) -> Result<Library> {
        Library::load(&self.build("so", "", &["-shared"])?)
    }

    /// A program of the same code and flags, and of C++ that follows the shim's.
    pub fn program(&self, main: &str) -> Result<PathBuf> {
        self.build(env::consts::ARCH, main, &[])
    }

    fn build(&self, extension: &str, more_code: &str, linking: &[&str]) -> Result<PathBuf> {
        let (toolchain, ports) = (Toolchain::find()?, ports_header());
        let code = format!("{SHIM}{more_code}");
        let flags = self.verilator_flags.iter().chain(&self.cxx_flags);
        let sources = self.sources.iter().flat_map(|(name, text)| [name, text]);
        let inputs = [&toolchain.version, &code, &ports]
            .into_iter()
            .chain(flags)
            .chain(sources);
        let inputs = inputs.map(String::as_str).chain([VERILATOR_FLAGS]);
        cached("core", extension, inputs, |folder| {
            files::write(&folder.join("shim.cpp"), &code)?;
            files::write(&folder.join("ports.h"), &ports)?;
            self.compile(&toolchain, folder, linking)
        })
    }

    fn compile(&self, toolchain: &Toolchain, folder: &Path, linking: &[&str]) -> Result<()> {
        for (name, text) in &self.sources {
            files::write(&folder.join(name), text)?;
        }
        let mut verilator = Command::new("verilator");
        verilator
            .current_dir(folder)
            .args(VERILATOR_FLAGS.split(' '))
            .args(["--Mdir", "."]);
        tools::run(
            verilator
                .args(&self.verilator_flags)
                .args(self.sources.iter().map(|(name, _)| name)),
        )?;

        let mut generated: Vec<String> = fs::read_dir(folder)?
            .filter_map(|entry| entry.ok()?.file_name().into_string().ok())
            .filter(|name| name.starts_with("Vcore") && name.ends_with(".cpp"))
            .map(|name| format!("#include \"{name}\"\n"))
            .collect();
        generated.sort();
        files::write(&folder.join("sources.h"), generated.concat())?;

        let runtime = toolchain.runtime()?;
        let mut compiler = toolchain.compiler(folder);
        tools::run(compiler.args(&self.cxx_flags).args(linking).arg("shim.cpp").arg(runtime))
            .context("the Verilog does not build as a vfd_core; does it have the ports that `vfd rtl` writes?")?;
        Ok(())
    }
}

/// C++ that moves the two words of [`vfd_spec::ports`] into and out of a Verilated core.
fn ports_header() -> String {
    let set = |it: &CorePort| format!("top.{} = (pins & {}) >> {};", it.name, it.mask(), it.lowest);
    // The outputs lie side by side. From the top down, each takes one instruction.
    let get =
        |higher: String, it: &CorePort| format!("({higher} << {}) + top.{}", it.width, it.name);
    format!(
        "inline void set_inputs(Root& top, uint32_t pins) {{ {} }}\n\
         inline uint32_t outputs_of(const Root& top) {{ return {}; }}\n",
        String::from_iter(INPUTS.iter().chain(JUMPERS).map(set)),
        OUTPUTS.iter().rfold("0u".into(), get),
    )
}

struct Toolchain {
    version: String,
    include: PathBuf,
}

impl Toolchain {
    fn find() -> Result<Toolchain> {
        let root = tools::run(Command::new("verilator").args(["--getenv", "VERILATOR_ROOT"]))?;
        let version = format!(
            "{} {} {CXX_FLAGS}",
            tools::banner("verilator")?,
            env::consts::ARCH
        );
        Ok(Toolchain {
            version,
            include: Path::new(root.trim()).join("include"),
        })
    }

    /// Writes `folder/output`. Calling it directly, not through Verilator's makefiles, allows spaces in paths.
    fn compiler(&self, folder: &Path) -> Command {
        let mut compiler = Command::new("c++");
        compiler
            .current_dir(folder)
            .args(CXX_FLAGS.split(' ').chain(TUNING))
            .args(["-o", OUTPUT]);
        compiler
            .arg("-I")
            .arg(&self.include)
            .arg("-I")
            .arg(self.include.join("vltstd"));
        compiler
    }

    /// Verilator's own library, which takes longer to compile than a core does.
    fn runtime(&self) -> Result<PathBuf> {
        let source = "#include <verilated.cpp>\n#include <verilated_threads.cpp>\n";
        cached("runtime", "o", [&self.version, source], |folder| {
            files::write(&folder.join("runtime.cpp"), source)?;
            tools::run(self.compiler(folder).args(["-c", "runtime.cpp"])).map(drop)
        })
    }
}

pub(crate) const OUTPUT: &str = "output";

fn cache_folder() -> Result<PathBuf> {
    let variable = |name: &str| {
        env::var_os(name)
            .filter(|it| !it.is_empty())
            .map(PathBuf::from)
    };
    let user_cache =
        || variable("XDG_CACHE_HOME").or_else(|| Some(variable("HOME")?.join(".cache")));
    let folder = variable("VFD_CACHE").or_else(|| Some(user_cache()?.join("vfd-cosim")));
    let folder =
        folder.context("there is no home folder for the build cache; set VFD_CACHE to a folder")?;
    files::create_folder(&folder)
        .context("set VFD_CACHE to a folder that can hold the build cache")?;
    Ok(std::path::absolute(folder)?)
}

/// The cached file for these inputs. `make` leaves it as `output` in a scratch folder, and it
/// appears under its name only when whole.
pub(crate) fn cached<'a>(
    kind: &'a str,
    extension: &str,
    inputs: impl IntoIterator<Item = &'a str>,
    make: impl FnOnce(&Path) -> Result<()>,
) -> Result<PathBuf> {
    let mut hash = Sha256::new();
    for input in iter::once(kind).chain(inputs) {
        hash.update(input.len().to_le_bytes());
        hash.update(input);
    }
    let folder = cache_folder()?;
    let digits = String::from_iter(hash.finalize()[..16].iter().map(|it| format!("{it:02x}")));
    let path = folder.join(format!("{kind}-{digits}.{extension}"));
    if !path.exists() {
        let lock =
            File::create(path.with_extension("lock")).and_then(|file| file.lock().map(|()| file));
        let _lock = lock.with_context(|| {
            format!(
                "cannot write to {}; set VFD_CACHE to another folder",
                folder.display()
            )
        })?;
        if !path.exists() {
            let scratch = tempfile::Builder::new()
                .prefix("building-")
                .tempdir_in(&folder)?;
            make(scratch.path())?;
            fs::rename(scratch.path().join(OUTPUT), &path)?;
        }
    }
    Ok(path)
}
