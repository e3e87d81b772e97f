//! Cycle-level models of vacuum fluorescent character modules.
