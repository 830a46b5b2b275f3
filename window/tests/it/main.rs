//! The rack's window, driven as a user would, over a real rack with no sound card.

mod files;
#[path = "../../../ui/tests/it/hands.rs"]
mod hands;
mod keeping;
mod patching;
mod rig;
#[path = "../../../ui/tests/it/sounds.rs"]
mod sounds;
mod unsaved;
