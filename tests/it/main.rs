//! Tests of the whole product, through the `stomprack` command.

mod messages;
mod support;
