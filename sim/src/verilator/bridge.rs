//! The safe side of `shim.cpp`.
#![allow(unsafe_code)]

use anyhow::{Context, Result};
use std::ffi::{CString, c_char, c_void};
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use vfd_model::{Inputs, Outputs};

/// In place of the outputs, once the Verilog has called `$stop` or `$finish`, or cannot settle.
pub const STOPPED: Outputs = Outputs::from_bits(1 << 31);

/// Among the outputs of [`Core::run`], where it ended at a falling edge.
pub const CLOCK_LOW: u32 = 1 << 30;

/// A loaded design. It is never unloaded, as Verilator leaves destructors behind in every thread.
#[derive(Clone, Copy)]
pub struct Library {
    new: unsafe extern "C" fn(u32) -> *mut c_void,
    free: unsafe extern "C" fn(*mut c_void, *const c_char),
    drive: unsafe extern "C" fn(*mut c_void, u32, u32) -> u32,
    run: unsafe extern "C" fn(*mut c_void, *mut u32, usize),
    mutant: u32,
}

impl Library {
    /// The same design with one of its mutations turned on, if it was built with any.
    pub fn with_mutant(self, mutant: u32) -> Library {
        Library { mutant, ..self }
    }

    /// `path` must have been built from this crate's shim.
    pub(super) fn load(path: &Path) -> Result<Library> {
        // SAFETY: the file's name is a hash over the shim, whose functions have these signatures.
        // The library is leaked, so the pointers stay valid.
        let load = || unsafe {
            let library = Box::leak(Box::new(libloading::Library::new(path)?));
            Ok::<_, libloading::Error>(Library {
                new: *library.get(b"vfd_new")?,
                free: *library.get(b"vfd_free")?,
                drive: *library.get(b"vfd_drive")?,
                run: *library.get(b"vfd_run")?,
                mutant: 0,
            })
        };
        load().with_context(|| {
            format!(
                "cannot load {}; delete it, and it will be built again",
                path.display()
            )
        })
    }
}

/// One instance of a design, from power-on.
pub struct Core {
    library: Library,
    handle: *mut c_void,
    coverage_file: Option<CString>,
}

impl Core {
    /// It counts nothing until it is first driven, with the clock low.
    pub fn new(library: Library, coverage_file: Option<&Path>) -> Core {
        let coverage_file =
            coverage_file.and_then(|path| CString::new(path.as_os_str().as_bytes()).ok());
        // SAFETY: takes a plain number, and returns an instance that only `drop` frees.
        Core {
            library,
            handle: unsafe { (library.new)(library.mutant) },
            coverage_file,
        }
    }

    /// Sets every input, and returns the outputs.
    pub fn drive(&mut self, inputs: Inputs, jumpers: u32, clock: bool) -> Outputs {
        let pins = inputs.bits() | jumpers;
        // SAFETY: the handle is live, and `&mut self` makes the call exclusive.
        Outputs::from_bits(unsafe { (self.library.drive)(self.handle, pins, clock.into()) })
    }

    /// Runs a cycle for each of `outputs`, and stores the outputs after its rising edge there. It ends
    /// early, with [`CLOCK_LOW`] or [`STOPPED`], if the falling edge before changes them or the Verilog stops.
    pub fn run(&mut self, outputs: &mut [u32]) {
        // SAFETY: as in `drive`; the shim writes no more words than it is told of.
        unsafe { (self.library.run)(self.handle, outputs.as_mut_ptr(), outputs.len()) }
    }
}

impl Drop for Core {
    fn drop(&mut self) {
        let coverage_file = self
            .coverage_file
            .as_ref()
            .map_or(std::ptr::null(), |it| it.as_ptr());
        // SAFETY: the handle is live and never used again; the string outlives the call.
        unsafe { (self.library.free)(self.handle, coverage_file) }
    }
}
