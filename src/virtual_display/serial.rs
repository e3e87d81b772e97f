//! The `embedded-io` side.

use super::VirtualDisplay;
use crate::host::Damage;
use std::convert::Infallible;
use std::io;

/// A UART's transmitter, from [`VirtualDisplay::serial`]. It has the `Write` of `embedded-io` 0.7,
/// of 0.6, and of the standard library.
///
/// Frames follow each other without a gap or a look at BUSY, so a driver can overrun the module as
/// it would a real one. A write returns when its last stop bit has ended.
#[derive(Clone, Debug)]
pub struct Serial(pub(super) VirtualDisplay);

impl Serial {
    fn send(&mut self, bytes: &[u8]) -> usize {
        let host = &mut self.0.state().host;
        for &byte in bytes {
            host.frame(byte, Damage::None);
        }
        bytes.len()
    }
}

macro_rules! writer {
    ($io:ident, $error:ty) => {
        impl $io::Write for Serial {
            fn write(&mut self, bytes: &[u8]) -> Result<usize, $error> {
                Ok(self.send(bytes))
            }

            fn flush(&mut self) -> Result<(), $error> {
                Ok(())
            }
        }
    };
}

writer!(io, io::Error);
writer!(embedded_io, Infallible);
writer!(embedded_io_06, Infallible);

impl embedded_io::ErrorType for Serial {
    type Error = Infallible;
}

impl embedded_io_06::ErrorType for Serial {
    type Error = Infallible;
}
