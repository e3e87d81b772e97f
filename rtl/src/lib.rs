//! The controllers as hardware.
