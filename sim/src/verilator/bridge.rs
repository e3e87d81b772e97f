//! The safe side of `shim.cpp`.
#![allow(unsafe_code)]

use anyhow::{Context, Result};
use std::ffi::{CString, c_char, c_void};
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use vfd_model::{Inputs, Outputs};

/// In place of the outputs, once the Verilog has called `$stop` or `$finish`, or cannot settle.
pub const STOPPED: Outputs = Outputs::from_bits(1 << 31);

/// Where [`Core::run`] stopped.
#[repr(C)]
#[derive(Default)]
pub struct Difference {
    pub edges_left: u64,
    pub outputs: u32,
    pub clock: u32,
}

/// A loaded design. It is never unloaded, as Verilator leaves destructors behind in every thread.
#[derive(Clone, Copy)]
pub struct Library {
    new: unsafe extern "C" fn(u32) -> *mut c_void,
    free: unsafe extern "C" fn(*mut c_void, *const c_char),
    drive: unsafe extern "C" fn(*mut c_void, u32, u32) -> u32,
    run: unsafe extern "C" fn(*mut c_void, u64, u32, u32, &mut Difference) -> bool,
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

    /// Clocks one or more rising edges. The outputs must be `steady` after every edge, rising or
    /// falling, before the last, and `last` after it.
    #[inline]
    pub fn run(&mut self, edges: u64, steady: Outputs, last: Outputs) -> Result<(), Difference> {
        assert!(edges > 0);
        let mut difference = Difference::default();
        // SAFETY: as in `drive`; `difference` has the C layout.
        let agreed = unsafe {
            (self.library.run)(
                self.handle,
                edges,
                steady.bits(),
                last.bits(),
                &mut difference,
            )
        };
        if agreed { Ok(()) } else { Err(difference) }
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
