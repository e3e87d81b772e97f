//! Tests of the model through its public interface.

mod jumping;
mod virtual_display;
