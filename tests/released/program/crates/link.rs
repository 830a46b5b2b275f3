// `cargo xtask release` wrote this. If it does not compile, mend the crate, not this file.
use crate::*;
const _: () = { fn has<'s>(a: &'s link::Address) -> &'s (impl Auto + Clone + Default + Eq + PartialEq + std::fmt::Debug + std::fmt::Display + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s link::Bridge) -> &'s (impl Send + Unpin + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s link::Error) -> &'s (impl Auto + Clone + Eq + PartialEq + std::error::Error + std::fmt::Debug + std::fmt::Display + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s link::Pace) -> &'s (impl Auto + Clone + Copy + Default + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s link::Port) -> &'s (impl Send + Unpin + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s link::Status) -> &'s (impl Auto + Clone + Default + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s link::testing::JackServer) -> &'s (impl Sync + Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s link::testing::Peer) -> &'s (impl Send + Sync + Unpin + ?Sized) { a } };
const _: std::time::Duration = link::testing::PATIENCE;
const _: usize = link::MAX_MESSAGE;
const fn Pace_DIN() -> link::Pace { <link::Pace>::DIN }
const fn Pace_NONE() -> link::Pace { <link::Pace>::NONE }
const fn Pace_STOCK_PEDAL() -> link::Pace { <link::Pace>::STOCK_PEDAL }
fn Address(a: &link::Address) { match a { link::Address { input, output } => { is::<Option<String>>(input); is::<Option<String>>(output); } } }
fn Address_both(a: &str) -> link::Address { <link::Address>::both(a) }
fn Address_input(a: &str) -> link::Address { <link::Address>::input(a) }
fn Address_output(a: &str) -> link::Address { <link::Address>::output(a) }
fn Bridge_is_idle(a: &link::Bridge) -> bool { <link::Bridge>::is_idle(a) }
fn Bridge_open(a: link::Address, b: link::Pace) -> link::Result<link::Bridge> { <link::Bridge>::open(a, b) }
fn Bridge_receive<'s>(a: &'s mut link::Bridge) -> Option<vmidi::Message<'s>> { <link::Bridge>::receive(a) }
fn Bridge_send(a: &mut link::Bridge, b: vmidi::Message<'_>) -> bool { <link::Bridge>::send(a, b) }
fn Bridge_start(a: link::Address, b: link::Pace) -> link::Bridge { <link::Bridge>::start(a, b) }
fn Bridge_status<'s>(a: &'s link::Bridge) -> &'s link::Status { <link::Bridge>::status(a) }
fn Error(a: &link::Error) { use link::Error as E; match a { E::NotFound { side, name, known } => { is::<&'static str>(side); is::<String>(name); is::<Vec<String>>(known); } E::Ambiguous { name, matches } => { is::<String>(name); is::<Vec<String>>(matches); } E::Unavailable { name, cause } => { is::<String>(name); is::<String>(cause); } E::Unplugged { name, cause } => { is::<String>(name); is::<String>(cause); } E::Unsendable { name, cause } => { is::<String>(name); is::<&'static str>(cause); } _ => {} } }
fn Pace_time_for(a: link::Pace, b: usize) -> std::time::Duration { <link::Pace>::time_for(a, b) }
fn Port_address<'s>(a: &'s link::Port) -> &'s link::Address { <link::Port>::address(a) }
fn Port_busy_for(a: &link::Port) -> std::time::Duration { <link::Port>::busy_for(a) }
fn Port_dropped(a: &link::Port) -> u32 { <link::Port>::dropped(a) }
fn Port_open(a: &link::Address) -> link::Result<link::Port> { <link::Port>::open(a) }
fn Port_receive<'s>(a: &'s mut link::Port, b: std::time::Duration) -> link::Result<Option<vmidi::Message<'s>>> { <link::Port>::receive(a, b) }
fn Port_receive_bytes(a: &mut link::Port, b: std::time::Duration) -> link::Result<Vec<u8>> { <link::Port>::receive_bytes(a, b) }
fn Port_reopen(a: &mut link::Port) -> link::Result<()> { <link::Port>::reopen(a) }
fn Port_send(a: &mut link::Port, b: vmidi::Message<'_>) -> link::Result<()> { <link::Port>::send(a, b) }
fn Port_send_bytes(a: &mut link::Port, b: &[u8]) -> link::Result<()> { <link::Port>::send_bytes(a, b) }
fn Port_set_pace(a: &mut link::Port, b: link::Pace) { <link::Port>::set_pace(a, b) }
fn Port_wait_for<T>(a: &mut link::Port, b: std::time::Duration, c: impl FnMut(vmidi::Message<'_>) -> Option<T>) -> link::Result<Option<T>> { <link::Port>::wait_for::<T>(a, b, c) }
fn Result<T>(a: &link::Result<T>) { is::<Result<T, link::Error>>(a) }
fn Status_connections(a: &link::Status) -> u32 { <link::Status>::connections(a) }
fn Status_dropped(a: &link::Status) -> u32 { <link::Status>::dropped(a) }
fn Status_error(a: &link::Status) -> Option<link::Error> { <link::Status>::error(a) }
fn Status_is_connected(a: &link::Status) -> bool { <link::Status>::is_connected(a) }
fn jack_client(a: &str) -> std::io::Result<jack::Client> { link::jack_client(a) }
fn list() -> Vec<link::Address> { link::list() }
fn serial_lines() -> Vec<std::path::PathBuf> { link::serial_lines() }
fn testing_JackServer_env<'s>(a: &'s link::testing::JackServer) -> (&'static str, &'s str) { <link::testing::JackServer>::env(a) }
fn testing_JackServer_port(a: &link::testing::JackServer, b: &str) -> (link::Port, String) { <link::testing::JackServer>::port(a, b) }
fn testing_JackServer_start() -> link::testing::JackServer { <link::testing::JackServer>::start() }
fn testing_JackServer_stop(a: &mut link::testing::JackServer) { <link::testing::JackServer>::stop(a) }
fn testing_Peer_name<'s>(a: &'s link::testing::Peer) -> &'s str { <link::testing::Peer>::name(a) }
fn testing_Peer_start(a: (link::Port, String), b: impl FnMut(vmidi::Message<'_>) -> Vec<u8> + Send + 'static) -> link::testing::Peer { <link::testing::Peer>::start(a, b) }
fn testing_pty() -> (link::Port, String) { link::testing::pty() }
fn testing_wait_until(a: &str, b: impl FnMut() -> bool) { link::testing::wait_until(a, b) }
use link::testing as _;
