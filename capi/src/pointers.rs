//! C's pointers as Rust's values. A null one is an error that names the parameter.
//!
//! Any other pointer must be valid for its type during the call, as `vfd.h` says.

use crate::status::{Failure, Status};
use std::borrow::Cow;
use std::ffi::{CStr, c_char};
use std::mem::MaybeUninit;
use std::ptr::NonNull;

pub fn present<T>(pointer: *const T, name: &str) -> Result<NonNull<T>, Failure> {
    NonNull::new(pointer.cast_mut())
        .ok_or_else(|| Status::NullPointer.because(format!("{name} is NULL")))
}

pub unsafe fn handle<'a, T>(pointer: *mut T) -> Result<&'a mut T, Failure> {
    Ok(unsafe { present(pointer, "the handle")?.as_mut() })
}

/// A place for a result, which C need not have initialised.
pub unsafe fn place<'a, T>(pointer: *mut T, name: &str) -> Result<&'a mut MaybeUninit<T>, Failure> {
    Ok(unsafe { present(pointer, name)?.cast().as_mut() })
}

pub unsafe fn text<'a>(pointer: *const c_char, name: &str) -> Result<Cow<'a, str>, Failure> {
    Ok(unsafe { CStr::from_ptr(present(pointer, name)?.as_ptr()) }.to_string_lossy())
}

pub unsafe fn open<T>(
    module: *const c_char,
    settings: *const c_char,
    handle: *mut *mut T,
    new: fn(&str, &str) -> Result<T, Failure>,
) -> Result<(), Failure> {
    let handle = unsafe { place(handle, "the place for the handle") }?.write(std::ptr::null_mut());
    let (module, settings) = unsafe { (text(module, "module")?, text(settings, "settings")?) };
    *handle = Box::into_raw(Box::new(new(&module, &settings)?));
    Ok(())
}

/// The handle must have come from [`open`].
pub unsafe fn close<T>(handle: *mut T) -> Result<(), Failure> {
    if !handle.is_null() {
        drop(unsafe { Box::from_raw(handle) });
    }
    Ok(())
}
