//! The functions of `vfd.h`, which documents them.

use crate::display::{Display, Findings};
use crate::model::{Emulated, Levels, Pins};
use crate::pointers::{close, handle, open, place, present, text};
use crate::screen::Screen;
use crate::status::{self, Status, guard};
use std::ffi::{c_char, c_uint};
use vfd_model::Model;

#[unsafe(no_mangle)]
extern "C" fn vfd_error() -> *const c_char {
    status::message()
}

#[unsafe(no_mangle)]
unsafe extern "C" fn vfd_display_open(
    module: *const c_char,
    settings: *const c_char,
    display: *mut *mut Display,
) -> Status {
    guard(|| unsafe { open(module, settings, display, Display::new) })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn vfd_display_close(display: *mut Display) {
    guard(|| unsafe { close(display) });
}

#[unsafe(no_mangle)]
unsafe extern "C" fn vfd_display_set_pin(
    display: *mut Display,
    pin: *const c_char,
    level: c_uint,
) -> Status {
    guard(|| unsafe { handle(display)?.set_pin(&text(pin, "pin")?, level) })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn vfd_display_read_pin(
    display: *mut Display,
    pin: *const c_char,
    level: *mut c_uint,
) -> Status {
    guard(|| unsafe {
        place(level, "level")?.write(handle(display)?.read_pin(&text(pin, "pin")?)?);
        Ok(())
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn vfd_display_wait(display: *mut Display, ns: u64) -> Status {
    guard(|| unsafe { handle(display) }?.wait(ns))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn vfd_display_send_serial(display: *mut Display, byte: u8) -> Status {
    guard(|| unsafe { handle(display) }?.send_serial(byte))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn vfd_display_screen(display: *mut Display, screen: *mut Screen) -> Status {
    guard(|| unsafe {
        place(screen, "screen")?.write(handle(display)?.screen());
        Ok(())
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn vfd_display_findings(
    display: *mut Display,
    findings: *mut Findings,
) -> Status {
    guard(|| unsafe {
        place(findings, "findings")?.write(handle(display)?.findings());
        Ok(())
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn vfd_model_open(
    module: *const c_char,
    settings: *const c_char,
    model: *mut *mut Emulated,
) -> Status {
    guard(|| unsafe { open(module, settings, model, Emulated::new) })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn vfd_model_close(model: *mut Emulated) {
    guard(|| unsafe { close(model) });
}

#[unsafe(no_mangle)]
unsafe extern "C" fn vfd_model_set_inputs(model: *mut Emulated, inputs: *const Levels) -> Status {
    guard(|| unsafe {
        handle(model)?.set_inputs(present(inputs, "inputs")?.read());
        Ok(())
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn vfd_model_pins(model: *mut Emulated, pins: *mut Pins) -> Status {
    guard(|| unsafe {
        place(pins, "pins")?.write(handle(model)?.pins());
        Ok(())
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn vfd_model_advance_to(model: *mut Emulated, ns: u64) -> Status {
    guard(|| unsafe { handle(model) }?.advance_to(ns))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn vfd_model_screen(model: *mut Emulated, screen: *mut Screen) -> Status {
    guard(|| unsafe {
        place(screen, "screen")?.write(handle(model)?.screen());
        Ok(())
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn vfd_model_save(
    model: *mut Emulated,
    state: *mut u8,
    capacity: usize,
    size: *mut usize,
) -> Status {
    guard(|| unsafe {
        let (state, size) = (present(state, "state")?, place(size, "size")?);
        let saved = handle(model)?.save(capacity)?;
        state.as_ptr().copy_from(saved.as_ptr(), saved.len());
        size.write(saved.len());
        Ok(())
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn vfd_model_restore(
    model: *mut Emulated,
    state: *const u8,
    size: usize,
) -> Status {
    // One byte too many is enough for a refusal.
    let size = size.min(Model::MAX_SAVED_BYTES + 1);
    guard(|| unsafe {
        let state = std::slice::from_raw_parts(present(state, "state")?.as_ptr(), size);
        handle(model)?.restore(state)
    })
}
