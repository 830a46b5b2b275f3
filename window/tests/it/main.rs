//! The rack's window, driven as a user would, over a real rack with no sound card.

mod files;
mod patching;
mod rig;
