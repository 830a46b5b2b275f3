// `cargo xtask release` wrote this. If it does not compile, mend the crate, not this file.
use crate::*;
const _: () = { fn has<'s>(a: &'s window::RackWindow) -> &'s (impl Unpin + ui::shell::App + ?Sized) { a } };
const _: [u32; 2] = window::SIZE;
fn RackWindow_document<'s>(a: &'s window::RackWindow) -> &'s rack::Document { <window::RackWindow>::document(a) }
fn RackWindow_new(a: rack::Document, b: Option<host::Settings>, c: std::path::PathBuf) -> window::RackWindow { <window::RackWindow>::new(a, b, c) }
fn has_display() -> bool { window::has_display() }
fn run(a: rack::Document, b: Option<host::Settings>) -> Result<(), baseview::Error> { window::run(a, b) }
