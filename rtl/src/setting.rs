//! Values that are fixed when a core is generated.

use rust_hdl::prelude::*;

/// A [`Constant`] with a default, so that a block's constructor need name nothing else.
pub(crate) struct Setting<T: Synth>(Constant<T>);

pub(crate) fn flag(value: bool) -> Setting<Bit> {
    Setting(Constant::new(value))
}

pub(crate) fn number<const N: usize>(value: impl TryInto<u64>) -> Setting<Bits<N>> {
    Setting(Constant::new(sized(value)))
}

/// Panics unless the value fits.
pub(crate) fn sized<const N: usize>(value: impl TryInto<u64>) -> Bits<N> {
    let value = value.try_into().ok().filter(|value| value >> N == 0);
    value.expect("the value fits its signal").into()
}

impl<T: Synth> Setting<T> {
    pub fn val(&self) -> T {
        self.0.val()
    }
}

impl<T: Synth> Default for Setting<T> {
    fn default() -> Self {
        Setting(Constant::new(T::default()))
    }
}

impl<T: Synth> Logic for Setting<T> {
    fn update(&mut self) {}
}

impl<T: Synth> Block for Setting<T> {
    fn connect_all(&mut self) {}

    fn update_all(&mut self) {}

    fn has_changed(&self) -> bool {
        false
    }

    fn accept(&self, name: &str, probe: &mut dyn Probe) {
        self.0.accept(name, probe);
    }
}

/// Declares constants for `#[hdl_gen]` code, and lists them in `NAMES` for the Verilog printer.
/// Those after `use` come from the specification under their own names.
macro_rules! constants {
    ($(use $module:ident::{$($shared:ident),* $(,)?};)* $($(#[$doc:meta])* const $name:ident = $value:expr;)*) => {
        $($(pub(crate) const $shared: u64 = $module::$shared as u64;)*)*
        $($(#[$doc])* pub(crate) const $name: u64 = $value as u64;)*
        pub(crate) const NAMES: &crate::emit::Names = &[
            $($((stringify!($shared), $shared),)*)*
            $((stringify!($name), $name),)*
        ];
    };
}
pub(crate) use constants;
