//! Tests of the whole product, through the `stomprack` command.

mod messages;
mod patches;
mod render;
mod support;
