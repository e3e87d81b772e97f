//! How a call fails: a code for the caller, and a message for `vfd_error`.

use std::cell::RefCell;
use std::ffi::{CString, c_char};
use std::panic::{AssertUnwindSafe, catch_unwind};

/// `vfd_status`.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Ok = 0,
    NullPointer = 1,
    BadName = 2,
    BadValue = 3,
    BadState = 4,
    Bug = 5,
}

pub struct Failure(Status, String);

impl Status {
    pub fn because(self, message: impl ToString) -> Failure {
        Failure(self, message.to_string())
    }
}

impl From<vfd_model::Error> for Failure {
    fn from(error: vfd_model::Error) -> Failure {
        Status::BadName.because(error)
    }
}

thread_local! {
    static MESSAGE: RefCell<CString> = RefCell::default();
}

/// Runs the body of a call, so that neither its failure nor its panic gets any further.
pub fn guard(body: impl FnOnce() -> Result<(), Failure>) -> Status {
    let outcome = catch_unwind(AssertUnwindSafe(body)).unwrap_or_else(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str);
        let text = text.or(panic.downcast_ref::<&str>().copied());
        Err(Status::Bug.because(format!("a bug in libvfd: {}", text.unwrap_or("a panic"))))
    });
    let Err(Failure(status, text)) = outcome else {
        return Status::Ok;
    };
    // A call from an exit handler may come after this thread's storage has gone.
    _ = MESSAGE.try_with(|message| message.replace(c_string(&text)));
    status
}

pub fn message() -> *const c_char {
    let latest = MESSAGE.try_with(|message| message.borrow().as_ptr());
    latest.unwrap_or(c"".as_ptr())
}

pub fn c_string(text: &str) -> CString {
    CString::new(text.replace('\0', "\u{FFFD}")).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_a_code_and_a_message() {
        assert_eq!(guard(|| panic!("planted {}", 1 + 1)), Status::Bug);
        MESSAGE.with_borrow(|it| assert_eq!(it.to_str(), Ok("a bug in libvfd: planted 2")));
    }
}
