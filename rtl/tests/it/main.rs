//! What can be said of the cores without the model. `vfd regress` checks their behaviour.

mod runts;
mod text;
mod tools;
