//! Modules that stand for something outside the rack.

pub mod hardware_pedal;
pub mod hardware_view;
pub mod pacer;
pub mod plugin;
