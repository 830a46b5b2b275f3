// `cargo xtask release` wrote this. If it does not compile, mend the crate, not this file.
use crate::*;
const _: () = { fn has<'s>(a: &'s devices::Answer) -> &'s (impl Auto + Clone + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s devices::Error) -> &'s (impl Auto + Clone + Eq + From<link::Error> + PartialEq + std::error::Error + std::fmt::Debug + std::fmt::Display + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s devices::gmboop::Discovery) -> &'s (impl Auto + Default + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s devices::gmboop::Fit) -> &'s (impl Auto + Clone + Copy + Default + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s devices::gmboop::Fitter) -> &'s (impl Auto + Clone + Default + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s devices::gmboop::Found) -> &'s (impl Auto + Clone + Default + Eq + From<sysex::gmboop::Entry> + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s devices::gmboop::Greeting) -> &'s (impl Auto + Clone + Eq + PartialEq + std::fmt::Debug + std::fmt::Display + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s devices::ms2000::Client) -> &'s (impl Send + Unpin + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s devices::ms2000::Collection) -> &'s (impl Auto + Clone + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s devices::ms2000::Memory) -> &'s (impl Auto + Clone + Default + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s devices::ms2000::Place) -> &'s (impl Auto + Clone + Copy + Default + Eq + PartialEq + std::fmt::Debug + std::fmt::Display + std::str::FromStr<Err = &'static str> + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s devices::pedal::Asset) -> &'s (impl Auto + Clone + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s devices::pedal::Backup) -> &'s (impl Auto + Clone + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s devices::pedal::Client) -> &'s (impl Send + Unpin + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s devices::pedal::Firmware) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + std::fmt::Debug + std::fmt::Display + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s devices::pedal::Uploaded) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s devices::stegosaurus::Client) -> &'s (impl Send + Unpin + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s devices::stegosaurus::Controller) -> &'s (impl Auto + Clone + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s devices::stegosaurus::Named) -> &'s (impl Auto + Clone + Default + Eq + From<sysex::stegosaurus::Preset> + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s devices::stegosaurus::Setup) -> &'s (impl Auto + Clone + Default + Eq + PartialEq + std::fmt::Debug + std::fmt::Display + ?Sized) { a } };
fn Answer(a: &devices::Answer) { match a { devices::Answer { protocol, name, .. } => { is::<&'static str>(protocol); is::<String>(name); } } }
fn Error(a: &devices::Error) { use devices::Error as E; match a { E::Port(f0) => { is::<link::Error>(f0); } E::Device(f0, f1) => { is::<String>(f0); is::<String>(f1); } _ => {} } }
fn Result<T>(a: &devices::Result<T>) { is::<Result<T, devices::Error>>(a) }
fn gmboop_Discovery_fault(a: &devices::gmboop::Discovery) -> Option<&'static str> { <devices::gmboop::Discovery>::fault(a) }
fn gmboop_Discovery_give_up(a: &mut devices::gmboop::Discovery) { <devices::gmboop::Discovery>::give_up(a) }
fn gmboop_Discovery_greeting<'s>(a: &'s devices::gmboop::Discovery) -> Option<&'s devices::gmboop::Greeting> { <devices::gmboop::Discovery>::greeting(a) }
fn gmboop_Discovery_hear(a: &mut devices::gmboop::Discovery, b: sysex::gmboop::Message) -> bool { <devices::gmboop::Discovery>::hear(a, b) }
fn gmboop_Discovery_instruments<'s>(a: &'s devices::gmboop::Discovery) -> &'s [devices::gmboop::Found] { <devices::gmboop::Discovery>::instruments(a) }
fn gmboop_Discovery_new() -> devices::gmboop::Discovery { <devices::gmboop::Discovery>::new() }
fn gmboop_Discovery_request(a: &devices::gmboop::Discovery) -> Option<sysex::gmboop::Message> { <devices::gmboop::Discovery>::request(a) }
fn gmboop_Discovery_restart(a: &mut devices::gmboop::Discovery) { <devices::gmboop::Discovery>::restart(a) }
fn gmboop_Fit(a: &devices::gmboop::Fit) { match a { devices::gmboop::Fit { channel, drops } => { is::<Option<vmidi::Channel>>(channel); is::<bool>(drops); } } }
fn gmboop_Fitter_fit(a: &mut devices::gmboop::Fitter, b: vmidi::Short, c: devices::gmboop::Fit, d: &mut impl FnMut(vmidi::Short)) { <devices::gmboop::Fitter>::fit(a, b, c, d) }
fn gmboop_Fitter_set_instruments(a: &mut devices::gmboop::Fitter, b: &[devices::gmboop::Found]) { <devices::gmboop::Fitter>::set_instruments(a, b) }
fn gmboop_Found(a: &devices::gmboop::Found) { match a { devices::gmboop::Found { capabilities, knows_notes, knows_controllers, strings, .. } => { is::<sysex::gmboop::Capabilities>(capabilities); is::<bool>(knows_notes); is::<bool>(knows_controllers); is::<Option<sysex::gmboop::Strings>>(strings); } } }
fn gmboop_Greeting(a: &devices::gmboop::Greeting) { match a { devices::gmboop::Greeting { protocol, id, name, firmware, .. } => { is::<u8>(protocol); is::<u32>(id); is::<sysex::gmboop::Name>(name); is::<[u8; 3]>(firmware); } } }
fn gmboop_probe(a: &mut link::Port, b: std::time::Duration, c: impl FnMut(String)) -> devices::Result<devices::gmboop::Discovery> { devices::gmboop::probe(a, b, c) }
fn identify(a: &mut link::Port, b: std::time::Duration) -> devices::Result<Vec<devices::Answer>> { devices::identify(a, b) }
fn ms2000_Client_new(a: link::Port, b: Option<u8>, c: std::time::Duration) -> devices::Result<devices::ms2000::Client> { <devices::ms2000::Client>::new(a, b, c) }
fn ms2000_Client_pull(a: &mut devices::ms2000::Client, b: sysex::ms2000::Dump, c: impl FnMut(usize)) -> devices::Result<devices::ms2000::Memory> { <devices::ms2000::Client>::pull(a, b, c) }
fn ms2000_Client_push(a: &mut devices::ms2000::Client, b: &devices::ms2000::Memory, c: impl FnMut(usize)) -> devices::Result<()> { <devices::ms2000::Client>::push(a, b, c) }
fn ms2000_Client_store(a: &mut devices::ms2000::Client, b: devices::ms2000::Place) -> devices::Result<()> { <devices::ms2000::Client>::store(a, b) }
fn ms2000_Collection_channel(a: &devices::ms2000::Collection) -> u8 { <devices::ms2000::Collection>::channel(a) }
fn ms2000_Collection_dumps<'s>(a: &'s devices::ms2000::Collection) -> impl Iterator<Item = &'s devices::ms2000::Memory> { <devices::ms2000::Collection>::dumps(a) }
fn ms2000_Collection_find(a: &devices::ms2000::Collection, b: Option<&str>) -> files::Result<(devices::ms2000::Place, sysex::ms2000::Program)> { <devices::ms2000::Collection>::find(a, b) }
fn ms2000_Collection_global(a: &devices::ms2000::Collection) -> Option<sysex::ms2000::Global> { <devices::ms2000::Collection>::global(a) }
fn ms2000_Collection_is_cut_short(a: &devices::ms2000::Collection) -> bool { <devices::ms2000::Collection>::is_cut_short(a) }
fn ms2000_Collection_merge(a: Option<&devices::ms2000::Collection>, b: devices::ms2000::Place, c: &[devices::ms2000::Collection]) -> files::Result<devices::ms2000::Memory> { <devices::ms2000::Collection>::merge(a, b, c) }
fn ms2000_Collection_open(a: &std::path::Path) -> files::Result<devices::ms2000::Collection> { <devices::ms2000::Collection>::open(a) }
fn ms2000_Collection_parse(a: &std::path::Path, b: &[u8]) -> files::Result<devices::ms2000::Collection> { <devices::ms2000::Collection>::parse(a, b) }
fn ms2000_Collection_programs<'s>(a: &'s devices::ms2000::Collection) -> impl Iterator<Item = (devices::ms2000::Place, &'s sysex::ms2000::Program)> { <devices::ms2000::Collection>::programs(a) }
fn ms2000_Collection_replace(a: &mut devices::ms2000::Collection, b: devices::ms2000::Place, c: sysex::ms2000::Program) { <devices::ms2000::Collection>::replace(a, b, c) }
fn ms2000_Collection_save(a: &devices::ms2000::Collection, b: Option<&std::path::Path>) -> files::Result<Option<files::Error>> { <devices::ms2000::Collection>::save(a, b) }
fn ms2000_Collection_warnings<'s>(a: &'s devices::ms2000::Collection) -> &'s [files::Error] { <devices::ms2000::Collection>::warnings(a) }
fn ms2000_Memory(a: &devices::ms2000::Memory) { match a { devices::ms2000::Memory { channel, programs, global } => { is::<u8>(channel); is::<Vec<sysex::ms2000::Program>>(programs); is::<Option<sysex::ms2000::Global>>(global); } } }
fn ms2000_Memory_dump(a: &devices::ms2000::Memory) -> sysex::ms2000::Dump { <devices::ms2000::Memory>::dump(a) }
fn ms2000_Memory_save_all(a: &std::path::Path, b: &[devices::ms2000::Memory]) -> files::Result<()> { <devices::ms2000::Memory>::save_all(a, b) }
fn ms2000_Memory_single(a: u8, b: sysex::ms2000::Program) -> devices::ms2000::Memory { <devices::ms2000::Memory>::single(a, b) }
fn ms2000_Memory_to_event(a: &devices::ms2000::Memory, b: files::midi::Time) -> files::midi::Event { <devices::ms2000::Memory>::to_event(a, b) }
fn ms2000_Place(a: &devices::ms2000::Place) { match a { devices::ms2000::Place(f0) => { is::<usize>(f0); } } }
fn ms2000_name_of(a: &sysex::ms2000::Program) -> String { devices::ms2000::name_of(a) }
fn ms2000_to_patch(a: &sysex::ms2000::Program) -> pedal::Patch { devices::ms2000::to_patch(a) }
fn pedal_Asset(a: &devices::pedal::Asset) { match a { devices::pedal::Asset { kind, name, stored } => { is::<dsp::AssetKind>(kind); is::<sysex::pedal::Name>(name); is::<std::sync::Arc<[u8]>>(stored); } } }
fn pedal_Asset_checksum(a: &devices::pedal::Asset) -> u32 { <devices::pedal::Asset>::checksum(a) }
fn pedal_Asset_open(a: &std::path::Path) -> files::Result<(devices::pedal::Asset, Vec<files::Error>)> { <devices::pedal::Asset>::open(a) }
fn pedal_Asset_save_in(a: &devices::pedal::Asset, b: &std::path::Path) -> files::Result<std::path::PathBuf> { <devices::pedal::Asset>::save_in(a, b) }
fn pedal_Backup(a: &devices::pedal::Backup) { match a { devices::pedal::Backup { patch, setup, presets, assets, .. } => { is::<pedal::Patch>(patch); is::<Option<pedal::Setup>>(setup); is::<std::collections::BTreeMap<u8, pedal::Patch>>(presets); is::<Vec<devices::pedal::Asset>>(assets); } } }
fn pedal_Backup_open(a: &std::path::Path) -> files::Result<devices::pedal::Backup> { <devices::pedal::Backup>::open(a) }
fn pedal_Backup_save(a: &devices::pedal::Backup, b: &std::path::Path) -> files::Result<()> { <devices::pedal::Backup>::save(a, b) }
fn pedal_Client_backup(a: &mut devices::pedal::Client, b: devices::pedal::Progress<'_>) -> devices::Result<devices::pedal::Backup> { <devices::pedal::Client>::backup(a, b) }
fn pedal_Client_catalogue(a: &mut devices::pedal::Client) -> devices::Result<pedal::Catalogue> { <devices::pedal::Client>::catalogue(a) }
fn pedal_Client_connect(a: link::Port, b: std::time::Duration) -> devices::Result<devices::pedal::Client> { <devices::pedal::Client>::connect(a, b) }
fn pedal_Client_download(a: &mut devices::pedal::Client, b: &pedal::Entry, c: usize, d: devices::pedal::Progress<'_>) -> devices::Result<devices::pedal::Asset> { <devices::pedal::Client>::download(a, b, c, d) }
fn pedal_Client_download_for(a: &mut devices::pedal::Client, b: &pedal::Patch, c: &files::library::Library, d: devices::pedal::Progress<'_>) -> devices::Result<Vec<devices::pedal::Asset>> { <devices::pedal::Client>::download_for(a, b, c, d) }
fn pedal_Client_erase_asset(a: &mut devices::pedal::Client, b: &pedal::Entry, c: usize) -> devices::Result<()> { <devices::pedal::Client>::erase_asset(a, b, c) }
fn pedal_Client_erase_preset(a: &mut devices::pedal::Client, b: u8) -> devices::Result<()> { <devices::pedal::Client>::erase_preset(a, b) }
fn pedal_Client_firmware(a: &devices::pedal::Client) -> devices::pedal::Firmware { <devices::pedal::Client>::firmware(a) }
fn pedal_Client_levels(a: &mut devices::pedal::Client) -> devices::Result<sysex::pedal::Levels> { <devices::pedal::Client>::levels(a) }
fn pedal_Client_preset(a: &mut devices::pedal::Client, b: u8) -> devices::Result<Option<pedal::Patch>> { <devices::pedal::Client>::preset(a, b) }
fn pedal_Client_presets(a: &mut devices::pedal::Client) -> devices::Result<Vec<(u8, sysex::pedal::Name)>> { <devices::pedal::Client>::presets(a) }
fn pedal_Client_pull(a: &mut devices::pedal::Client) -> devices::Result<pedal::Patch> { <devices::pedal::Client>::pull(a) }
fn pedal_Client_push(a: &mut devices::pedal::Client, b: &pedal::Patch, c: &files::library::Library, d: devices::pedal::Progress<'_>) -> devices::Result<()> { <devices::pedal::Client>::push(a, b, c, d) }
fn pedal_Client_push_preset(a: &mut devices::pedal::Client, b: u8, c: &pedal::Patch, d: &files::library::Library, e: devices::pedal::Progress<'_>) -> devices::Result<()> { <devices::pedal::Client>::push_preset(a, b, c, d, e) }
fn pedal_Client_recall_preset(a: &mut devices::pedal::Client, b: u8) -> devices::Result<()> { <devices::pedal::Client>::recall_preset(a, b) }
fn pedal_Client_restore(a: &mut devices::pedal::Client, b: &devices::pedal::Backup, c: devices::pedal::Progress<'_>) -> devices::Result<()> { <devices::pedal::Client>::restore(a, b, c) }
fn pedal_Client_set_setup(a: &mut devices::pedal::Client, b: &pedal::Setup) -> devices::Result<()> { <devices::pedal::Client>::set_setup(a, b) }
fn pedal_Client_setup(a: &mut devices::pedal::Client) -> devices::Result<pedal::Setup> { <devices::pedal::Client>::setup(a) }
fn pedal_Client_store_preset(a: &mut devices::pedal::Client, b: u8) -> devices::Result<()> { <devices::pedal::Client>::store_preset(a, b) }
fn pedal_Client_take_warnings(a: &mut devices::pedal::Client) -> Vec<String> { <devices::pedal::Client>::take_warnings(a) }
fn pedal_Client_upload(a: &mut devices::pedal::Client, b: &devices::pedal::Asset, c: devices::pedal::Progress<'_>) -> devices::Result<devices::pedal::Uploaded> { <devices::pedal::Client>::upload(a, b, c) }
fn pedal_Firmware(a: &devices::pedal::Firmware) { use devices::pedal::Firmware as E; match a { E::Stomprack(f0) => { is::<[u8; 3]>(f0); } E::Stock => {} _ => {} } }
fn pedal_Progress<'a>(a: &devices::pedal::Progress<'a>) { is::<&'a mut dyn FnMut(&str, usize, usize)>(a) }
fn pedal_Uploaded(a: &devices::pedal::Uploaded) { use devices::pedal::Uploaded as E; match a { E::Added => {} E::Replaced => {} E::AlreadyThere(f0) => { is::<sysex::pedal::Name>(f0); } } }
fn stegosaurus_Client_new(a: link::Port, b: std::time::Duration) -> devices::stegosaurus::Client { <devices::stegosaurus::Client>::new(a, b) }
fn stegosaurus_Client_pull(a: &mut devices::stegosaurus::Client, b: u8) -> devices::Result<sysex::stegosaurus::Preset> { <devices::stegosaurus::Client>::pull(a, b) }
fn stegosaurus_Client_push(a: &mut devices::stegosaurus::Client, b: &devices::stegosaurus::Setup, c: impl FnMut()) -> devices::Result<usize> { <devices::stegosaurus::Client>::push(a, b, c) }
fn stegosaurus_Controller_answer(a: &mut devices::stegosaurus::Controller, b: &[u8]) -> Option<(u16, sysex::stegosaurus::Message)> { <devices::stegosaurus::Controller>::answer(a, b) }
fn stegosaurus_Controller_current(a: &devices::stegosaurus::Controller) -> u8 { <devices::stegosaurus::Controller>::current(a) }
fn stegosaurus_Controller_latch(a: &mut devices::stegosaurus::Controller, b: [bool; 4]) { <devices::stegosaurus::Controller>::latch(a, b) }
fn stegosaurus_Controller_new(a: impl FnMut(u8) -> sysex::stegosaurus::Preset) -> devices::stegosaurus::Controller { <devices::stegosaurus::Controller>::new(a) }
fn stegosaurus_Controller_on(a: &devices::stegosaurus::Controller) -> [bool; 4] { <devices::stegosaurus::Controller>::on(a) }
fn stegosaurus_Controller_presets<'s>(a: &'s devices::stegosaurus::Controller) -> &'s [sysex::stegosaurus::Preset] { <devices::stegosaurus::Controller>::presets(a) }
fn stegosaurus_Controller_select(a: &mut devices::stegosaurus::Controller, b: u8) { <devices::stegosaurus::Controller>::select(a, b) }
fn stegosaurus_Controller_step(a: &mut devices::stegosaurus::Controller, b: [bool; 4], c: &mut impl FnMut(vmidi::Short)) { <devices::stegosaurus::Controller>::step(a, b, c) }
fn stegosaurus_Named(a: &devices::stegosaurus::Named) { match a { devices::stegosaurus::Named { name, preset } => { is::<String>(name); is::<sysex::stegosaurus::Preset>(preset); } } }
fn stegosaurus_Setup(a: &devices::stegosaurus::Setup) { match a { devices::stegosaurus::Setup { presets, current, on, .. } => { is::<std::collections::BTreeMap<u8, devices::stegosaurus::Named>>(presets); is::<Option<u8>>(current); is::<Option<[bool; 4]>>(on); } } }
fn stegosaurus_Setup_describe(a: &devices::stegosaurus::Setup) -> String { <devices::stegosaurus::Setup>::describe(a) }
fn stegosaurus_Setup_from_toml(a: &str, b: &std::path::Path) -> files::Result<devices::stegosaurus::Setup> { <devices::stegosaurus::Setup>::from_toml(a, b) }
fn stegosaurus_Setup_is_in(a: &std::path::Path) -> bool { <devices::stegosaurus::Setup>::is_in(a) }
fn stegosaurus_Setup_open(a: &std::path::Path) -> files::Result<devices::stegosaurus::Setup> { <devices::stegosaurus::Setup>::open(a) }
fn stegosaurus_Setup_open_with_warning(a: &std::path::Path) -> files::Result<(devices::stegosaurus::Setup, Option<files::Error>)> { <devices::stegosaurus::Setup>::open_with_warning(a) }
fn stegosaurus_for_any_pedal(a: u8) -> sysex::stegosaurus::Preset { devices::stegosaurus::for_any_pedal(a) }
fn stegosaurus_for_patches(a: &[(u8, pedal::Patch)], b: vmidi::Channel) -> devices::stegosaurus::Setup { devices::stegosaurus::for_patches(a, b) }
use devices::gmboop as _;
use devices::ms2000 as _;
use devices::pedal as _;
use devices::stegosaurus as _;
