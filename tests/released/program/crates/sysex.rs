// `cargo xtask release` wrote this. If it does not compile, mend the crate, not this file.
use crate::*;
const _: () = { fn has<'a, 's, Options: Clone>(a: &'s sysex::pedal::KnobInfo<'a, Options>) -> &'s (impl Clone + ?Sized) { a } };
const _: () = { fn has<'a, 's, Options: Copy>(a: &'s sysex::pedal::KnobInfo<'a, Options>) -> &'s (impl Copy + ?Sized) { a } };
const _: () = { fn has<'a, 's, Options: Eq>(a: &'s sysex::pedal::KnobInfo<'a, Options>) -> &'s (impl Eq + ?Sized) { a } };
const _: () = { fn has<'a, 's, Options: PartialEq>(a: &'s sysex::pedal::KnobInfo<'a, Options>) -> &'s (impl PartialEq + ?Sized) { a } };
const _: () = { fn has<'a, 's, Options: std::fmt::Debug>(a: &'s sysex::pedal::KnobInfo<'a, Options>) -> &'s (impl std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'a, 's, Options>(a: &'s sysex::pedal::KnobInfo<'a, Options>) -> &'s (impl Send + ?Sized) where Options: Send { a } };
const _: () = { fn has<'a, 's, Options>(a: &'s sysex::pedal::KnobInfo<'a, Options>) -> &'s (impl Sync + ?Sized) where Options: Sync { a } };
const _: () = { fn has<'a, 's, Options>(a: &'s sysex::pedal::KnobInfo<'a, Options>) -> &'s (impl Unpin + ?Sized) where Options: Unpin { a } };
const _: () = { fn has<'a, 's, Options>(a: &'s sysex::pedal::KnobInfo<'a, Options>) -> &'s (impl std::panic::RefUnwindSafe + ?Sized) where Options: std::panic::RefUnwindSafe { a } };
const _: () = { fn has<'a, 's, Options>(a: &'s sysex::pedal::KnobInfo<'a, Options>) -> &'s (impl std::panic::UnwindSafe + ?Sized) where Options: std::panic::UnwindSafe { a } };
const _: () = { fn has<'a, 's, T: Clone>(a: &'s sysex::pedal::List<'a, T>) -> &'s (impl Clone + ?Sized) { a } };
const _: () = { fn has<'a, 's, T: Copy>(a: &'s sysex::pedal::List<'a, T>) -> &'s (impl Copy + ?Sized) { a } };
const _: () = { fn has<'a, 's, T: Eq>(a: &'s sysex::pedal::List<'a, T>) -> &'s (impl Eq + ?Sized) { a } };
const _: () = { fn has<'a, 's, T: PartialEq>(a: &'s sysex::pedal::List<'a, T>) -> &'s (impl PartialEq + ?Sized) { a } };
const _: () = { fn has<'a, 's, T: std::fmt::Debug>(a: &'s sysex::pedal::List<'a, T>) -> &'s (impl std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'a, 's, T>(a: &'s sysex::pedal::List<'a, T>) -> &'s (impl Send + ?Sized) where T: Send { a } };
const _: () = { fn has<'a, 's, T>(a: &'s sysex::pedal::List<'a, T>) -> &'s (impl Sync + ?Sized) where T: Sync { a } };
const _: () = { fn has<'a, 's, T>(a: &'s sysex::pedal::List<'a, T>) -> &'s (impl Unpin + ?Sized) where T: Unpin { a } };
const _: () = { fn has<'a, 's, T>(a: &'s sysex::pedal::List<'a, T>) -> &'s (impl std::panic::RefUnwindSafe + ?Sized) where T: std::panic::RefUnwindSafe { a } };
const _: () = { fn has<'a, 's, T>(a: &'s sysex::pedal::List<'a, T>) -> &'s (impl std::panic::UnwindSafe + ?Sized) where T: std::panic::UnwindSafe { a } };
const _: () = { fn has<'a, 's>(a: &'s sysex::Reader<'a>) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'a, 's>(a: &'s sysex::SliceSink<'a>) -> &'s (impl Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + ?Sized) { a } };
const _: () = { fn has<'a, 's>(a: &'s sysex::gmboop::Device<'a>) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'a, 's>(a: &'s sysex::ms2000::Data<'a>) -> &'s (impl Auto + Clone + Copy + Eq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'a, 's>(a: &'s sysex::ms2000::Message<'a>) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'a, 's>(a: &'s sysex::pedal::Bundle<'a>) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'a, 's>(a: &'s sysex::pedal::BundleWriter<'a>) -> &'s (impl Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + ?Sized) { a } };
const _: () = { fn has<'a, 's>(a: &'s sysex::pedal::Choice<'a>) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'a, 's>(a: &'s sysex::pedal::Data<'a>) -> &'s (impl Auto + Clone + Copy + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'a, 's>(a: &'s sysex::pedal::EffectInfo<'a>) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'a, 's>(a: &'s sysex::pedal::EffectMeta<'a>) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'a, 's>(a: &'s sysex::pedal::Message<'a>) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'a, 's>(a: &'s sysex::pedal::SlotReadouts<'a>) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s, T: for<'a> Extend<&'a u8>>(a: &'s T) -> &'s (impl sysex::Sink + ?Sized) { a } };
const _: () = { fn has<'s, const N: usize>(a: &'s sysex::pedal::Text<N>) -> &'s (impl Auto + Clone + Copy + Default + Eq + PartialEq + std::fmt::Debug + std::fmt::Display + std::fmt::Write + std::hash::Hash + std::ops::Deref<Target = str> + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s [u8; 7]) -> &'s (impl From<sysex::stegosaurus::Slot> + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s sysex::Error) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + std::error::Error + std::fmt::Debug + std::fmt::Display + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s sysex::SliceSink<'s>) -> &'s (impl sysex::Sink + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s sysex::gmboop::Capabilities) -> &'s (impl Auto + Clone + Default + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s sysex::gmboop::Entry) -> &'s (impl Auto + Clone + Copy + Default + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s sysex::gmboop::Handshake) -> &'s (impl Auto + Clone + Copy + Default + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s sysex::gmboop::Identity) -> &'s (impl Auto + Clone + Default + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s sysex::gmboop::Instrument) -> &'s (impl Auto + Clone + Default + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s sysex::gmboop::Instruments) -> &'s (impl Auto + Clone + Default + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s sysex::gmboop::Kind) -> &'s (impl Auto + Clone + Copy + Default + Eq + From<u8> + PartialEq + std::fmt::Debug + std::fmt::Display + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s sysex::gmboop::Message) -> &'s (impl Auto + Clone + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s sysex::gmboop::Protocol) -> &'s (impl Auto + Clone + Copy + Default + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s sysex::gmboop::Strings) -> &'s (impl Auto + Clone + Default + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s sysex::ms2000::Data<'s>) -> &'s (impl PartialEq + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s sysex::ms2000::Dump) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s sysex::ms2000::Field) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + std::fmt::Debug + std::fmt::Display + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s sysex::ms2000::Global) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s sysex::ms2000::Kind) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s sysex::ms2000::Mode) -> &'s (impl Auto + Clone + Copy + Default + Eq + From<u8> + PartialEq + std::fmt::Debug + std::fmt::Display + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s sysex::ms2000::Nrpn) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s sysex::ms2000::Program) -> &'s (impl Auto + Clone + Copy + Default + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s sysex::ms2000::Section) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s sysex::pedal::AssetKind) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + std::fmt::Debug + std::hash::Hash + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s sysex::pedal::Button) -> &'s (impl Auto + Clone + Copy + Default + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s sysex::pedal::CcMap) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s sysex::pedal::Code) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + std::fmt::Debug + std::hash::Hash + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s sysex::pedal::CvMap) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s sysex::pedal::Data<'s>) -> &'s (impl Eq + PartialEq + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s sysex::pedal::Gains) -> &'s (impl Auto + Clone + Copy + Default + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s sysex::pedal::KnobRange) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s sysex::pedal::Levels) -> &'s (impl Auto + Clone + Copy + Default + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s sysex::pedal::Pair) -> &'s (impl Auto + Clone + Copy + Default + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s sysex::pedal::Patch) -> &'s (impl Auto + Clone + Copy + Default + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s sysex::pedal::Q16) -> &'s (impl Auto + Clone + Copy + Default + Eq + Ord + PartialEq + PartialOrd + std::fmt::Debug + std::hash::Hash + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s sysex::pedal::Readout) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s sysex::pedal::Reason) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + std::fmt::Debug + std::hash::Hash + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s sysex::pedal::Sender) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + std::fmt::Debug + std::hash::Hash + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s sysex::pedal::Setting) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + std::fmt::Debug + std::hash::Hash + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s sysex::pedal::Slot) -> &'s (impl Auto + Clone + Copy + Default + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s sysex::pedal::Switch) -> &'s (impl Auto + Clone + Copy + Default + Eq + From<bool> + PartialEq + std::fmt::Debug + std::hash::Hash + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s sysex::pedal::Target) -> &'s (impl Auto + Clone + Copy + Default + Eq + Ord + PartialEq + PartialOrd + std::fmt::Debug + std::hash::Hash + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s sysex::pedal::Voicing) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + std::fmt::Debug + std::hash::Hash + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s sysex::stegosaurus::Action) -> &'s (impl Auto + Clone + Copy + Default + Eq + From<u8> + PartialEq + std::fmt::Debug + std::fmt::Display + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s sysex::stegosaurus::Header) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s sysex::stegosaurus::Message) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s sysex::stegosaurus::Preset) -> &'s (impl Auto + Clone + Copy + Default + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s sysex::stegosaurus::Slot) -> &'s (impl Auto + Clone + Copy + Default + Eq + From<[u8; 7]> + From<sysex::stegosaurus::Switches> + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s sysex::stegosaurus::Switch) -> &'s (impl Auto + Clone + Copy + Default + Eq + From<u8> + PartialEq + std::fmt::Debug + std::fmt::Display + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s sysex::stegosaurus::Switches) -> &'s (impl Auto + Clone + Copy + Default + Eq + From<sysex::stegosaurus::Slot> + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s sysex::stegosaurus::Trigger) -> &'s (impl Auto + Clone + Copy + Default + Eq + From<u8> + PartialEq + std::fmt::Debug + std::fmt::Display + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s sysex::universal::Maker) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s sysex::universal::Message) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s u8) -> &'s (impl From<sysex::gmboop::Kind> + From<sysex::ms2000::Mode> + From<sysex::stegosaurus::Action> + From<sysex::stegosaurus::Switch> + From<sysex::stegosaurus::Trigger> + ?Sized) { a } };
const _: () = { struct Own<T>(T); impl<Unknown> sysex::Sink for Own<(Unknown,)> {
    fn put(self: &mut Self, _: &[u8]) { loop {} }
} };
const _: () = { type T = u8; fn has<'a, 's>(a: &'s sysex::pedal::List<'a, T>) -> &'s (impl ExactSizeIterator + Iterator<Item = T> + ?Sized) { a } };
const _: u8 = sysex::stegosaurus::CURRENT_PRESET;
const _: u8 = sysex::universal::ALL_DEVICES;
const _: usize = sysex::gmboop::CHUNK_LEN;
const _: usize = sysex::gmboop::MAX_LEN;
const _: usize = sysex::ms2000::HEADER_LEN;
const _: usize = sysex::ms2000::NAME_LEN;
const _: usize = sysex::ms2000::PROGRAMS;
const _: usize = sysex::pedal::MAX_MESSAGE_BYTES;
const _: usize = sysex::stegosaurus::MAX_LEN;
const _: usize = sysex::stegosaurus::PRESETS;
const _: usize = sysex::stegosaurus::SLOTS;
const fn gmboop_Identity_CAPABILITIES() -> u32 { <sysex::gmboop::Identity>::CAPABILITIES }
const fn gmboop_Identity_INSTRUMENTS() -> u32 { <sysex::gmboop::Identity>::INSTRUMENTS }
const fn gmboop_Identity_STRINGS() -> u32 { <sysex::gmboop::Identity>::STRINGS }
const fn gmboop_Kind_NAMES() -> &'static [&'static str] { <sysex::gmboop::Kind>::NAMES }
const fn ms2000_Global_LEN() -> usize { <sysex::ms2000::Global>::LEN }
const fn ms2000_Mode_NAMES() -> &'static [&'static str] { <sysex::ms2000::Mode>::NAMES }
const fn ms2000_Program_LEN() -> usize { <sysex::ms2000::Program>::LEN }
const fn ms2000_Section_OF_PROGRAM() -> [sysex::ms2000::Section; 4] { <sysex::ms2000::Section>::OF_PROGRAM }
const fn pedal_AssetKind_ALL() -> &'static [(sysex::pedal::AssetKind, &'static str)] { <sysex::pedal::AssetKind>::ALL }
const fn pedal_AssetKind_byte(a: sysex::pedal::AssetKind) -> u8 { <sysex::pedal::AssetKind>::byte(a) }
const fn pedal_Bundle_EMPTY<'a>() -> sysex::pedal::Bundle<'static> { <sysex::pedal::Bundle<'a>>::EMPTY }
const fn pedal_Bundle_MAX_BYTES<'a>() -> usize { <sysex::pedal::Bundle<'a>>::MAX_BYTES }
const fn pedal_Button_UNASSIGNED() -> u8 { <sysex::pedal::Button>::UNASSIGNED }
const fn pedal_Code_ACK() -> sysex::pedal::Code { <sysex::pedal::Code>::ACK }
const fn pedal_Code_ALL() -> &'static [(sysex::pedal::Code, &'static str)] { <sysex::pedal::Code>::ALL }
const fn pedal_Code_ASSET_CHUNK() -> sysex::pedal::Code { <sysex::pedal::Code>::ASSET_CHUNK }
const fn pedal_Code_ASSET_ENTRY() -> sysex::pedal::Code { <sysex::pedal::Code>::ASSET_ENTRY }
const fn pedal_Code_BUNDLE() -> sysex::pedal::Code { <sysex::pedal::Code>::BUNDLE }
const fn pedal_Code_BUTTON_STATE() -> sysex::pedal::Code { <sysex::pedal::Code>::BUTTON_STATE }
const fn pedal_Code_EFFECT_DISCOVERED() -> sysex::pedal::Code { <sysex::pedal::Code>::EFFECT_DISCOVERED }
const fn pedal_Code_EFFECT_META() -> sysex::pedal::Code { <sysex::pedal::Code>::EFFECT_META }
const fn pedal_Code_ERASE_ASSET() -> sysex::pedal::Code { <sysex::pedal::Code>::ERASE_ASSET }
const fn pedal_Code_ERASE_PRESET() -> sysex::pedal::Code { <sysex::pedal::Code>::ERASE_PRESET }
const fn pedal_Code_FULL_PATCH() -> sysex::pedal::Code { <sysex::pedal::Code>::FULL_PATCH }
const fn pedal_Code_LEARN() -> sysex::pedal::Code { <sysex::pedal::Code>::LEARN }
const fn pedal_Code_LIST_ASSETS() -> sysex::pedal::Code { <sysex::pedal::Code>::LIST_ASSETS }
const fn pedal_Code_LIST_PRESETS() -> sysex::pedal::Code { <sysex::pedal::Code>::LIST_PRESETS }
const fn pedal_Code_LOAD_FULL_PATCH() -> sysex::pedal::Code { <sysex::pedal::Code>::LOAD_FULL_PATCH }
const fn pedal_Code_LOAD_PATCH() -> sysex::pedal::Code { <sysex::pedal::Code>::LOAD_PATCH }
const fn pedal_Code_PATCH_DUMP() -> sysex::pedal::Code { <sysex::pedal::Code>::PATCH_DUMP }
const fn pedal_Code_PRESET_DATA() -> sysex::pedal::Code { <sysex::pedal::Code>::PRESET_DATA }
const fn pedal_Code_PRESET_ENTRY() -> sysex::pedal::Code { <sysex::pedal::Code>::PRESET_ENTRY }
const fn pedal_Code_PRESET_SELECTED() -> sysex::pedal::Code { <sysex::pedal::Code>::PRESET_SELECTED }
const fn pedal_Code_PRESS_BUTTON() -> sysex::pedal::Code { <sysex::pedal::Code>::PRESS_BUTTON }
const fn pedal_Code_RECALL_PRESET() -> sysex::pedal::Code { <sysex::pedal::Code>::RECALL_PRESET }
const fn pedal_Code_REFUSED() -> sysex::pedal::Code { <sysex::pedal::Code>::REFUSED }
const fn pedal_Code_REQUEST_ASSET_CHUNK() -> sysex::pedal::Code { <sysex::pedal::Code>::REQUEST_ASSET_CHUNK }
const fn pedal_Code_REQUEST_FULL_PATCH() -> sysex::pedal::Code { <sysex::pedal::Code>::REQUEST_FULL_PATCH }
const fn pedal_Code_REQUEST_META() -> sysex::pedal::Code { <sysex::pedal::Code>::REQUEST_META }
const fn pedal_Code_REQUEST_PATCH() -> sysex::pedal::Code { <sysex::pedal::Code>::REQUEST_PATCH }
const fn pedal_Code_REQUEST_PRESET() -> sysex::pedal::Code { <sysex::pedal::Code>::REQUEST_PRESET }
const fn pedal_Code_REQUEST_SETUP() -> sysex::pedal::Code { <sysex::pedal::Code>::REQUEST_SETUP }
const fn pedal_Code_SELECT_SNAPSHOT() -> sysex::pedal::Code { <sysex::pedal::Code>::SELECT_SNAPSHOT }
const fn pedal_Code_SETUP() -> sysex::pedal::Code { <sysex::pedal::Code>::SETUP }
const fn pedal_Code_SET_ASSET() -> sysex::pedal::Code { <sysex::pedal::Code>::SET_ASSET }
const fn pedal_Code_SET_ASSET_OPTIONS() -> sysex::pedal::Code { <sysex::pedal::Code>::SET_ASSET_OPTIONS }
const fn pedal_Code_SET_BUTTON() -> sysex::pedal::Code { <sysex::pedal::Code>::SET_BUTTON }
const fn pedal_Code_SET_CC_MAP() -> sysex::pedal::Code { <sysex::pedal::Code>::SET_CC_MAP }
const fn pedal_Code_SET_CHANNEL_POLICY() -> sysex::pedal::Code { <sysex::pedal::Code>::SET_CHANNEL_POLICY }
const fn pedal_Code_SET_CV_MAP() -> sysex::pedal::Code { <sysex::pedal::Code>::SET_CV_MAP }
const fn pedal_Code_SET_ENABLED() -> sysex::pedal::Code { <sysex::pedal::Code>::SET_ENABLED }
const fn pedal_Code_SET_GLOBAL_BYPASS() -> sysex::pedal::Code { <sysex::pedal::Code>::SET_GLOBAL_BYPASS }
const fn pedal_Code_SET_INPUT_GAIN() -> sysex::pedal::Code { <sysex::pedal::Code>::SET_INPUT_GAIN }
const fn pedal_Code_SET_MIX() -> sysex::pedal::Code { <sysex::pedal::Code>::SET_MIX }
const fn pedal_Code_SET_NAME() -> sysex::pedal::Code { <sysex::pedal::Code>::SET_NAME }
const fn pedal_Code_SET_OUTPUT_GAIN() -> sysex::pedal::Code { <sysex::pedal::Code>::SET_OUTPUT_GAIN }
const fn pedal_Code_SET_PARAM() -> sysex::pedal::Code { <sysex::pedal::Code>::SET_PARAM }
const fn pedal_Code_SET_PARAM_FINE() -> sysex::pedal::Code { <sysex::pedal::Code>::SET_PARAM_FINE }
const fn pedal_Code_SET_ROUTING() -> sysex::pedal::Code { <sysex::pedal::Code>::SET_ROUTING }
const fn pedal_Code_SET_SETTING() -> sysex::pedal::Code { <sysex::pedal::Code>::SET_SETTING }
const fn pedal_Code_SET_SNAPSHOT() -> sysex::pedal::Code { <sysex::pedal::Code>::SET_SNAPSHOT }
const fn pedal_Code_SET_SUM_TO_MONO() -> sysex::pedal::Code { <sysex::pedal::Code>::SET_SUM_TO_MONO }
const fn pedal_Code_SET_TEMPO() -> sysex::pedal::Code { <sysex::pedal::Code>::SET_TEMPO }
const fn pedal_Code_SET_TRAILS() -> sysex::pedal::Code { <sysex::pedal::Code>::SET_TRAILS }
const fn pedal_Code_SET_TYPE() -> sysex::pedal::Code { <sysex::pedal::Code>::SET_TYPE }
const fn pedal_Code_SET_VOICING() -> sysex::pedal::Code { <sysex::pedal::Code>::SET_VOICING }
const fn pedal_Code_STATUS_UPDATE() -> sysex::pedal::Code { <sysex::pedal::Code>::STATUS_UPDATE }
const fn pedal_Code_STORE_PRESET() -> sysex::pedal::Code { <sysex::pedal::Code>::STORE_PRESET }
const fn pedal_Code_TAP() -> sysex::pedal::Code { <sysex::pedal::Code>::TAP }
const fn pedal_Code_TEMPO_UPDATE() -> sysex::pedal::Code { <sysex::pedal::Code>::TEMPO_UPDATE }
const fn pedal_Code_UPLOAD_BEGIN() -> sysex::pedal::Code { <sysex::pedal::Code>::UPLOAD_BEGIN }
const fn pedal_Code_UPLOAD_CHUNK() -> sysex::pedal::Code { <sysex::pedal::Code>::UPLOAD_CHUNK }
const fn pedal_Code_UPLOAD_END() -> sysex::pedal::Code { <sysex::pedal::Code>::UPLOAD_END }
const fn pedal_Code_WRITE_PRESET() -> sysex::pedal::Code { <sysex::pedal::Code>::WRITE_PRESET }
const fn pedal_Data_MAX_BYTES<'a>() -> usize { <sysex::pedal::Data<'a>>::MAX_BYTES }
const fn pedal_EffectInfo_TAKES_OVER<'own>() -> u8 { <sysex::pedal::EffectInfo<'own>>::TAKES_OVER }
const fn pedal_Q16_from_f32(a: f32) -> sysex::pedal::Q16 { <sysex::pedal::Q16>::from_f32(a) }
const fn pedal_Q16_from_f64(a: f64) -> sysex::pedal::Q16 { <sysex::pedal::Q16>::from_f64(a) }
const fn pedal_Q16_to_f32(a: sysex::pedal::Q16) -> f32 { <sysex::pedal::Q16>::to_f32(a) }
const fn pedal_Q16_to_f64(a: sysex::pedal::Q16) -> f64 { <sysex::pedal::Q16>::to_f64(a) }
const fn pedal_Reason_ALL() -> &'static [(sysex::pedal::Reason, &'static str)] { <sysex::pedal::Reason>::ALL }
const fn pedal_Reason_byte(a: sysex::pedal::Reason) -> u8 { <sysex::pedal::Reason>::byte(a) }
const fn pedal_Sender_ABSENT() -> sysex::pedal::Sender { <sysex::pedal::Sender>::ABSENT }
const fn pedal_Sender_DEVICE() -> sysex::pedal::Sender { <sysex::pedal::Sender>::DEVICE }
const fn pedal_Sender_EDITOR() -> sysex::pedal::Sender { <sysex::pedal::Sender>::EDITOR }
const fn pedal_Sender_PLUGIN() -> sysex::pedal::Sender { <sysex::pedal::Sender>::PLUGIN }
const fn pedal_Sender_UNKNOWN() -> sysex::pedal::Sender { <sysex::pedal::Sender>::UNKNOWN }
const fn pedal_Setting_ALL() -> &'static [(sysex::pedal::Setting, &'static str)] { <sysex::pedal::Setting>::ALL }
const fn pedal_Setting_byte(a: sysex::pedal::Setting) -> u8 { <sysex::pedal::Setting>::byte(a) }
const fn pedal_Slot_HARDWARE_INPUT() -> u8 { <sysex::pedal::Slot>::HARDWARE_INPUT }
const fn pedal_Switch_OFF() -> sysex::pedal::Switch { <sysex::pedal::Switch>::OFF }
const fn pedal_Switch_ON() -> sysex::pedal::Switch { <sysex::pedal::Switch>::ON }
const fn pedal_Switch_is_on(a: sysex::pedal::Switch) -> bool { <sysex::pedal::Switch>::is_on(a) }
const fn pedal_Text_EMPTY<const N: usize>() -> sysex::pedal::Text<N> { <sysex::pedal::Text<N>>::EMPTY }
const fn pedal_Text_MAX_BYTES<const N: usize>() -> usize { <sysex::pedal::Text<N>>::MAX_BYTES }
const fn pedal_Voicing_ALL() -> &'static [(sysex::pedal::Voicing, &'static str)] { <sysex::pedal::Voicing>::ALL }
const fn pedal_Voicing_byte(a: sysex::pedal::Voicing) -> u8 { <sysex::pedal::Voicing>::byte(a) }
const fn stegosaurus_Action_NAMES() -> &'static [&'static str] { <sysex::stegosaurus::Action>::NAMES }
const fn stegosaurus_Switch_ALL() -> [sysex::stegosaurus::Switch; 4] { <sysex::stegosaurus::Switch>::ALL }
const fn stegosaurus_Switch_NAMES() -> &'static [&'static str] { <sysex::stegosaurus::Switch>::NAMES }
const fn stegosaurus_Trigger_NAMES() -> &'static [&'static str] { <sysex::stegosaurus::Trigger>::NAMES }
fn Error(a: &sysex::Error) { use sysex::Error as E; match a { E::OtherDevice => {} E::UnknownCode(f0) => { is::<u8>(f0); } E::CutShort => {} E::LeftOver(f0) => { is::<usize>(f0); } E::Invalid(f0) => { is::<&'static str>(f0); } E::NewerVersion(f0) => { is::<u8>(f0); } E::TooLong => {} _ => {} } }
fn Reader_array<'a, const N: usize>(a: &mut sysex::Reader<'a>) -> Result<[u8; N], sysex::Error> { <sysex::Reader<'a>>::array::<N>(a) }
fn Reader_byte<'a>(a: &mut sysex::Reader<'a>) -> Result<u8, sysex::Error> { <sysex::Reader<'a>>::byte(a) }
fn Reader_end<'a>(a: &sysex::Reader<'a>) -> Result<(), sysex::Error> { <sysex::Reader<'a>>::end(a) }
fn Reader_framed<'a>(a: &'a [u8], b: &[u8]) -> Result<sysex::Reader<'a>, sysex::Error> { <sysex::Reader<'a>>::framed(a, b) }
fn Reader_new<'a>(a: &'a [u8]) -> sysex::Reader<'a> { <sysex::Reader<'a>>::new(a) }
fn Reader_number<'a>(a: &mut sysex::Reader<'a>, b: usize) -> Result<u32, sysex::Error> { <sysex::Reader<'a>>::number(a, b) }
fn Reader_rest<'a>(a: &sysex::Reader<'a>) -> &'a [u8] { <sysex::Reader<'a>>::rest(a) }
fn Reader_take<'a>(a: &mut sysex::Reader<'a>, b: usize) -> Result<&'a [u8], sysex::Error> { <sysex::Reader<'a>>::take(a, b) }
fn Sink_as_dyn(a: &dyn sysex::Sink) {}
fn SliceSink_finish<'a>(a: sysex::SliceSink<'a>) -> Option<&'a [u8]> { <sysex::SliceSink<'a>>::finish(a) }
fn SliceSink_new<'a>(a: &'a mut [u8]) -> sysex::SliceSink<'a> { <sysex::SliceSink<'a>>::new(a) }
fn gmboop_Capabilities(a: &sysex::gmboop::Capabilities) { match a { sysex::gmboop::Capabilities { version, channel, program, kind, subtype, discrete, lowest, highest, polyphony, notes, controllers, name } => { is::<u8>(version); is::<u8>(channel); is::<u8>(program); is::<sysex::gmboop::Kind>(kind); is::<u8>(subtype); is::<bool>(discrete); is::<u8>(lowest); is::<u8>(highest); is::<u8>(polyphony); is::<sysex::gmboop::Numbers>(notes); is::<sysex::gmboop::Numbers>(controllers); is::<sysex::gmboop::Name>(name); } } }
fn gmboop_Device<'a>(a: &sysex::gmboop::Device<'a>) { match a { sysex::gmboop::Device { protocol, id, name, firmware, instruments } => { is::<sysex::gmboop::Protocol>(protocol); is::<u32>(id); is::<&'a str>(name); is::<[u8; 3]>(firmware); is::<&'a [sysex::gmboop::Instrument]>(instruments); } } }
fn gmboop_Device_answer<'own>(a: &sysex::gmboop::Device<'own>, b: &sysex::gmboop::Message) -> Option<sysex::gmboop::Message> { <sysex::gmboop::Device<'own>>::answer(a, b) }
fn gmboop_Device_change_notice<'own>(a: &sysex::gmboop::Device<'own>) -> Option<sysex::gmboop::Message> { <sysex::gmboop::Device<'own>>::change_notice(a) }
fn gmboop_Entry(a: &sysex::gmboop::Entry) { match a { sysex::gmboop::Entry { channel, program, kind } => { is::<u8>(channel); is::<u8>(program); is::<sysex::gmboop::Kind>(kind); } } }
fn gmboop_Handshake(a: &sysex::gmboop::Handshake) { match a { sysex::gmboop::Handshake { id, firmware, descriptor_size, revision, flags } => { is::<u32>(id); is::<[u8; 3]>(firmware); is::<u32>(descriptor_size); is::<u32>(revision); is::<u8>(flags); } } }
fn gmboop_Identity(a: &sysex::gmboop::Identity) { match a { sysex::gmboop::Identity { version, id, name, firmware, features } => { is::<u8>(version); is::<u32>(id); is::<sysex::gmboop::Name>(name); is::<[u8; 3]>(firmware); is::<u32>(features); } } }
fn gmboop_Instrument(a: &sysex::gmboop::Instrument) { match a { sysex::gmboop::Instrument { capabilities, strings } => { is::<sysex::gmboop::Capabilities>(capabilities); is::<Option<sysex::gmboop::Strings>>(strings); } } }
fn gmboop_Instruments(a: &sysex::gmboop::Instruments) { match a { sysex::gmboop::Instruments { version, instruments } => { is::<u8>(version); is::<heapless::Vec<sysex::gmboop::Entry, 16>>(instruments); } } }
fn gmboop_Kind(a: &sysex::gmboop::Kind) { use sysex::gmboop::Kind as E; match a { E::Unknown => {} E::Piano => {} E::ChromaticPercussion => {} E::Organ => {} E::Guitar => {} E::Bass => {} E::Strings => {} E::Ensemble => {} E::Brass => {} E::Reed => {} E::Pipe => {} E::SynthLead => {} E::SynthPad => {} E::SynthEffects => {} E::Ethnic => {} E::Drums => {} E::SoundEffects => {} E::Other(f0) => { is::<u8>(f0); } _ => {} } }
fn gmboop_Kind_has_strings(a: sysex::gmboop::Kind) -> bool { <sysex::gmboop::Kind>::has_strings(a) }
fn gmboop_Kind_name(a: sysex::gmboop::Kind) -> Option<&'static str> { <sysex::gmboop::Kind>::name(a) }
fn gmboop_Kind_named(a: &str) -> Option<sysex::gmboop::Kind> { <sysex::gmboop::Kind>::named(a) }
fn gmboop_Kind_subtype_name(a: sysex::gmboop::Kind, b: u8) -> Option<&'static str> { <sysex::gmboop::Kind>::subtype_name(a, b) }
fn gmboop_Kind_subtype_named(a: sysex::gmboop::Kind, b: &str) -> Option<u8> { <sysex::gmboop::Kind>::subtype_named(a, b) }
fn gmboop_Message(a: &sysex::gmboop::Message) { use sysex::gmboop::Message as E; match a { E::IdentityRequest => {} E::Identity(f0) => { is::<sysex::gmboop::Identity>(f0); } E::Handshake(f0) => { is::<sysex::gmboop::Handshake>(f0); } E::InstrumentsRequest => {} E::Instruments(f0) => { is::<sysex::gmboop::Instruments>(f0); } E::CapabilitiesRequest { channel } => { is::<u8>(channel); } E::Capabilities(f0) => { is::<sysex::gmboop::Capabilities>(f0); } E::StringsRequest { channel } => { is::<u8>(channel); } E::Strings(f0) => { is::<sysex::gmboop::Strings>(f0); } E::DescriptorRequest { index } => { is::<u16>(index); } E::Descriptor { total, index, text } => { is::<u16>(total); is::<u16>(index); is::<heapless::String<200usize>>(text); } E::Changed { revision, flags } => { is::<u32>(revision); is::<u8>(flags); } _ => {} } }
fn gmboop_Message_decode(a: &[u8]) -> Result<sysex::gmboop::Message, sysex::Error> { <sysex::gmboop::Message>::decode(a) }
fn gmboop_Message_encode(a: &sysex::gmboop::Message, b: &mut impl sysex::Sink) { <sysex::gmboop::Message>::encode(a, b) }
fn gmboop_Name(a: &sysex::gmboop::Name) { is::<heapless::String<32>>(a) }
fn gmboop_Numbers(a: &sysex::gmboop::Numbers) { is::<heapless::Vec<u8, 127>>(a) }
fn gmboop_Protocol(a: &sysex::gmboop::Protocol) { use sysex::gmboop::Protocol as E; match a { E::Version1 => {} E::Version2 => {} _ => {} } }
fn gmboop_Strings(a: &sysex::gmboop::Strings) { match a { sysex::gmboop::Strings { version, channel, frets, fretless, capo, selects_by_controller, string_controller, fret_controller, tuning } => { is::<u8>(version); is::<u8>(channel); is::<u8>(frets); is::<bool>(fretless); is::<u8>(capo); is::<bool>(selects_by_controller); is::<u8>(string_controller); is::<u8>(fret_controller); is::<heapless::Vec<u8, 16>>(tuning); } } }
fn gmboop_claims(a: &[u8]) -> bool { sysex::gmboop::claims(a) }
fn ms2000_Data<'a>(a: &sysex::ms2000::Data<'a>) { use sysex::ms2000::Data as E; match a { E::Plain(f0) => { is::<&'a [u8]>(f0); } E::Packed(f0) => { is::<&'a [u8]>(f0); } } }
fn ms2000_Data_bytes<'a>(a: sysex::ms2000::Data<'a>) -> impl Iterator<Item = u8> + 'a { <sysex::ms2000::Data<'a>>::bytes(a) }
fn ms2000_Dump(a: &sysex::ms2000::Dump) { use sysex::ms2000::Dump as E; match a { E::Current => {} E::Bank => {} E::Global => {} E::All => {} } }
fn ms2000_Dump_has_global(a: sysex::ms2000::Dump) -> bool { <sysex::ms2000::Dump>::has_global(a) }
fn ms2000_Dump_message_len(a: sysex::ms2000::Dump) -> usize { <sysex::ms2000::Dump>::message_len(a) }
fn ms2000_Dump_programs(a: sysex::ms2000::Dump) -> usize { <sysex::ms2000::Dump>::programs(a) }
fn ms2000_Dump_started_by(a: &[u8]) -> Option<(u8, sysex::ms2000::Dump)> { <sysex::ms2000::Dump>::started_by(a) }
fn ms2000_Field_capacity(a: sysex::ms2000::Field) -> std::ops::RangeInclusive<i32> { <sysex::ms2000::Field>::capacity(a) }
fn ms2000_Field_erase(a: sysex::ms2000::Field, b: &mut [u8]) { <sysex::ms2000::Field>::erase(a, b) }
fn ms2000_Field_item(a: sysex::ms2000::Field) -> Option<u8> { <sysex::ms2000::Field>::item(a) }
fn ms2000_Field_key(a: sysex::ms2000::Field) -> &'static str { <sysex::ms2000::Field>::key(a) }
fn ms2000_Field_kind(a: sysex::ms2000::Field) -> sysex::ms2000::Kind { <sysex::ms2000::Field>::kind(a) }
fn ms2000_Field_name_of(a: sysex::ms2000::Field, b: i32) -> Option<&'static str> { <sysex::ms2000::Field>::name_of(a, b) }
fn ms2000_Field_named(a: &str) -> Option<sysex::ms2000::Field> { <sysex::ms2000::Field>::named(a) }
fn ms2000_Field_number(a: sysex::ms2000::Field) -> Option<u16> { <sysex::ms2000::Field>::number(a) }
fn ms2000_Field_numbered(a: u16) -> Option<sysex::ms2000::Field> { <sysex::ms2000::Field>::numbered(a) }
fn ms2000_Field_of_program() -> impl Iterator<Item = sysex::ms2000::Field> + Clone { <sysex::ms2000::Field>::of_program() }
fn ms2000_Field_range(a: sysex::ms2000::Field) -> std::ops::RangeInclusive<i32> { <sysex::ms2000::Field>::range(a) }
fn ms2000_Field_read(a: sysex::ms2000::Field, b: &[u8]) -> i32 { <sysex::ms2000::Field>::read(a, b) }
fn ms2000_Field_section(a: sysex::ms2000::Field) -> sysex::ms2000::Section { <sysex::ms2000::Field>::section(a) }
fn ms2000_Field_write(a: sysex::ms2000::Field, b: &mut [u8], c: i32) -> Result<(), sysex::Error> { <sysex::ms2000::Field>::write(a, b, c) }
fn ms2000_Global(a: &sysex::ms2000::Global) { match a { sysex::ms2000::Global(f0) => { is::<[u8; 200]>(f0); } } }
fn ms2000_Kind(a: &sysex::ms2000::Kind) { use sysex::ms2000::Kind as E; match a { E::Plain(f0, f1) => { is::<u8>(f0); is::<u8>(f1); } E::Wide(f0, f1) => { is::<u16>(f0); is::<u16>(f1); } E::Signed(f0, f1) => { is::<i8>(f0); is::<i8>(f1); } E::Centred(f0) => { is::<u8>(f0); } E::Flag => {} E::Choice(f0) => { is::<&'static [&'static str]>(f0); } _ => {} } }
fn ms2000_Message<'a>(a: &sysex::ms2000::Message<'a>) { use sysex::ms2000::Message as E; match a { E::Request(f0) => { is::<sysex::ms2000::Dump>(f0); } E::Dump(f0, f1) => { is::<sysex::ms2000::Dump>(f0); is::<sysex::ms2000::Data<'a>>(f1); } E::WriteRequest { program } => { is::<u8>(program); } E::ModeRequest => {} E::ModeData { mode, reserved } => { is::<sysex::ms2000::Mode>(mode); is::<[u8; 4]>(reserved); } E::ModeChange { mode } => { is::<sysex::ms2000::Mode>(mode); } E::ParameterChange { number, value } => { is::<u16>(number); is::<i16>(value); } E::WriteDone => {} E::WriteFailed => {} E::LoadDone => {} E::LoadFailed => {} E::BadFormat => {} _ => {} } }
fn ms2000_Message_decode<'a>(a: &'a [u8]) -> Result<(u8, sysex::ms2000::Message<'a>), sysex::Error> { <sysex::ms2000::Message<'a>>::decode(a) }
fn ms2000_Message_encode<'a>(a: &sysex::ms2000::Message<'a>, b: u8, c: &mut impl sysex::Sink) { <sysex::ms2000::Message<'a>>::encode(a, b, c) }
fn ms2000_Mode(a: &sysex::ms2000::Mode) { use sysex::ms2000::Mode as E; match a { E::Play => {} E::Edit => {} E::Global => {} E::Other(f0) => { is::<u8>(f0); } _ => {} } }
fn ms2000_Mode_name(a: sysex::ms2000::Mode) -> Option<&'static str> { <sysex::ms2000::Mode>::name(a) }
fn ms2000_Mode_named(a: &str) -> Option<sysex::ms2000::Mode> { <sysex::ms2000::Mode>::named(a) }
fn ms2000_Nrpn_data(a: sysex::ms2000::Nrpn, b: i32) -> u8 { <sysex::ms2000::Nrpn>::data(a, b) }
fn ms2000_Nrpn_number(a: sysex::ms2000::Nrpn) -> u16 { <sysex::ms2000::Nrpn>::number(a) }
fn ms2000_Nrpn_of(a: sysex::ms2000::Field) -> Option<sysex::ms2000::Nrpn> { <sysex::ms2000::Nrpn>::of(a) }
fn ms2000_Nrpn_value(a: sysex::ms2000::Nrpn, b: u8) -> i32 { <sysex::ms2000::Nrpn>::value(a, b) }
fn ms2000_Program(a: &sysex::ms2000::Program) { match a { sysex::ms2000::Program(f0) => { is::<[u8; 254]>(f0); } } }
fn ms2000_Program_change(a: &mut sysex::ms2000::Program, b: u16, c: i16) -> Result<(), sysex::Error> { <sysex::ms2000::Program>::change(a, b, c) }
fn ms2000_Program_enter(a: &mut sysex::ms2000::Program, b: u16, c: u8) -> Result<(), sysex::Error> { <sysex::ms2000::Program>::enter(a, b, c) }
fn ms2000_Program_fields(a: &sysex::ms2000::Program) -> impl Iterator<Item = sysex::ms2000::Field> + use<> { <sysex::ms2000::Program>::fields(a) }
fn ms2000_Program_get(a: &sysex::ms2000::Program, b: sysex::ms2000::Field) -> i32 { <sysex::ms2000::Program>::get(a, b) }
fn ms2000_Program_is_in_range(a: &sysex::ms2000::Program) -> bool { <sysex::ms2000::Program>::is_in_range(a) }
fn ms2000_Program_name<'s>(a: &'s sysex::ms2000::Program) -> &'s [u8] { <sysex::ms2000::Program>::name(a) }
fn ms2000_Program_sections(a: &sysex::ms2000::Program) -> &'static [sysex::ms2000::Section] { <sysex::ms2000::Program>::sections(a) }
fn ms2000_Program_set(a: &mut sysex::ms2000::Program, b: sysex::ms2000::Field, c: i32) -> Result<(), sysex::Error> { <sysex::ms2000::Program>::set(a, b, c) }
fn ms2000_Program_set_name(a: &mut sysex::ms2000::Program, b: &str) -> Result<(), sysex::Error> { <sysex::ms2000::Program>::set_name(a, b) }
fn ms2000_Section(a: &sysex::ms2000::Section) { use sysex::ms2000::Section as E; match a { E::Common => {} E::Timbre1 => {} E::Timbre2 => {} E::Vocoder => {} E::Global => {} } }
fn ms2000_Section_fields(a: sysex::ms2000::Section) -> impl Iterator<Item = sysex::ms2000::Field> + Clone { <sysex::ms2000::Section>::fields(a) }
fn ms2000_Section_key(a: sysex::ms2000::Section) -> Option<&'static str> { <sysex::ms2000::Section>::key(a) }
fn ms2000_model(a: &sysex::universal::Message) -> Option<&'static str> { sysex::ms2000::model(a) }
fn pedal_AssetKind(a: &sysex::pedal::AssetKind) { use sysex::pedal::AssetKind as E; match a { E::Model => {} E::Ir => {} } }
fn pedal_AssetKind_from_byte(a: u8) -> Option<sysex::pedal::AssetKind> { <sysex::pedal::AssetKind>::from_byte(a) }
fn pedal_BundleWriter_finish<'a>(a: sysex::pedal::BundleWriter<'a>) -> Result<sysex::pedal::Bundle<'a>, sysex::Error> { <sysex::pedal::BundleWriter<'a>>::finish(a) }
fn pedal_BundleWriter_new<'a>(a: &'a mut [u8]) -> sysex::pedal::BundleWriter<'a> { <sysex::pedal::BundleWriter<'a>>::new(a) }
fn pedal_BundleWriter_push<'a>(a: &mut sysex::pedal::BundleWriter<'a>, b: &sysex::pedal::Message<'_>) { <sysex::pedal::BundleWriter<'a>>::push(a, b) }
fn pedal_Bundle_as_bytes<'a>(a: &sysex::pedal::Bundle<'a>) -> &'a [u8] { <sysex::pedal::Bundle<'a>>::as_bytes(a) }
fn pedal_Bundle_is_empty<'a>(a: &sysex::pedal::Bundle<'a>) -> bool { <sysex::pedal::Bundle<'a>>::is_empty(a) }
fn pedal_Bundle_parse<'a>(a: &'a [u8]) -> Result<sysex::pedal::Bundle<'a>, sysex::Error> { <sysex::pedal::Bundle<'a>>::parse(a) }
fn pedal_Bundle_records<'a>(a: &sysex::pedal::Bundle<'a>) -> impl Iterator<Item = sysex::pedal::Message<'a>> + Clone + use<'a> { <sysex::pedal::Bundle<'a>>::records(a) }
fn pedal_Button(a: &sysex::pedal::Button) { match a { sysex::pedal::Button { slot, mode } => { is::<u8>(slot); is::<u8>(mode); } } }
fn pedal_CcMap(a: &sysex::pedal::CcMap) { match a { sysex::pedal::CcMap { target, from, to } => { is::<sysex::pedal::Target>(target); is::<u16>(from); is::<u16>(to); } } }
fn pedal_Choice<'a>(a: &sysex::pedal::Choice<'a>) { match a { sysex::pedal::Choice { value, name } => { is::<u8>(value); is::<&'a str>(name); } } }
fn pedal_Code_is_extension(a: sysex::pedal::Code) -> bool { <sysex::pedal::Code>::is_extension(a) }
fn pedal_Code_name(a: sysex::pedal::Code) -> Option<&'static str> { <sysex::pedal::Code>::name(a) }
fn pedal_Code_new(a: u16) -> Option<sysex::pedal::Code> { <sysex::pedal::Code>::new(a) }
fn pedal_Code_number(a: sysex::pedal::Code) -> u16 { <sysex::pedal::Code>::number(a) }
fn pedal_CvMap(a: &sysex::pedal::CvMap) { match a { sysex::pedal::CvMap { input, target, from, to } => { is::<u8>(input); is::<sysex::pedal::Target>(target); is::<u16>(from); is::<u16>(to); } } }
fn pedal_Data_is_empty<'a>(a: &sysex::pedal::Data<'a>) -> bool { <sysex::pedal::Data<'a>>::is_empty(a) }
fn pedal_Data_iter<'a>(a: &sysex::pedal::Data<'a>) -> impl Iterator<Item = u8> + use<'a> { <sysex::pedal::Data<'a>>::iter(a) }
fn pedal_Data_len<'a>(a: &sysex::pedal::Data<'a>) -> usize { <sysex::pedal::Data<'a>>::len(a) }
fn pedal_Data_new<'a>(a: &'a [u8]) -> Option<sysex::pedal::Data<'a>> { <sysex::pedal::Data<'a>>::new(a) }
fn pedal_Data_unpack<'a, 'b>(a: &sysex::pedal::Data<'a>, b: &'b mut [u8; 416]) -> &'b [u8] { <sysex::pedal::Data<'a>>::unpack(a, b) }
fn pedal_EffectInfo<'a>(a: &sysex::pedal::EffectInfo<'a>) { match a { sysex::pedal::EffectInfo { effect, name, short_name, description, flags } => { is::<u8>(effect); is::<&'a str>(name); is::<&'a str>(short_name); is::<&'a str>(description); is::<Option<u8>>(flags); } } }
fn pedal_EffectMeta<'a>(a: &sysex::pedal::EffectMeta<'a>) { match a { sysex::pedal::EffectMeta { info, knobs } => { is::<sysex::pedal::EffectInfo<'a>>(info); is::<sysex::pedal::List<'a, sysex::pedal::KnobInfo<'a, sysex::pedal::List<'a, sysex::pedal::Choice<'a>>>>>(knobs); } } }
fn pedal_Explanation(a: &sysex::pedal::Explanation) { is::<sysex::pedal::Text<127>>(a) }
fn pedal_Gains(a: &sysex::pedal::Gains) { match a { sysex::pedal::Gains { input, output } => { is::<sysex::pedal::Q16>(input); is::<sysex::pedal::Q16>(output); } } }
fn pedal_KnobInfo<'a, Options>(a: &sysex::pedal::KnobInfo<'a, Options>) { match a { sysex::pedal::KnobInfo { id, kind, flags, name, description, prefix, suffix, range, options } => { is::<u8>(id); is::<u8>(kind); is::<u8>(flags); is::<&'a str>(name); is::<&'a str>(description); is::<&'a str>(prefix); is::<&'a str>(suffix); is::<Option<sysex::pedal::KnobRange>>(range); is::<Option<Options>>(options); } } }
fn pedal_KnobRange(a: &sysex::pedal::KnobRange) { match a { sysex::pedal::KnobRange { min, max, step } => { is::<sysex::pedal::Q16>(min); is::<sysex::pedal::Q16>(max); is::<sysex::pedal::Q16>(step); } } }
fn pedal_Levels(a: &sysex::pedal::Levels) { match a { sysex::pedal::Levels { input_peak, output_peak, mean_cpu, peak_cpu } => { is::<sysex::pedal::Q16>(input_peak); is::<sysex::pedal::Q16>(output_peak); is::<sysex::pedal::Q16>(mean_cpu); is::<sysex::pedal::Q16>(peak_cpu); } } }
fn pedal_Message<'a>(a: &sysex::pedal::Message<'a>) { use sysex::pedal::Message as E; match a { E::RequestPatch => {} E::PatchDump { patch } => { is::<sysex::pedal::Patch>(patch); } E::LoadPatch { patch } => { is::<sysex::pedal::Patch>(patch); } E::SetParam { slot, id, value } => { is::<u8>(slot); is::<u8>(id); is::<u8>(value); } E::SetEnabled { slot, enabled } => { is::<u8>(slot); is::<sysex::pedal::Switch>(enabled); } E::SetType { slot, effect } => { is::<u8>(slot); is::<u8>(effect); } E::SetRouting { slot, left, right } => { is::<u8>(slot); is::<u8>(left); is::<u8>(right); } E::SetSumToMono { slot, sum_to_mono } => { is::<u8>(slot); is::<sysex::pedal::Switch>(sum_to_mono); } E::SetMix { slot, dry, wet } => { is::<u8>(slot); is::<u8>(dry); is::<u8>(wet); } E::SetChannelPolicy { slot, policy } => { is::<u8>(slot); is::<u8>(policy); } E::SetInputGain { decibels } => { is::<sysex::pedal::Q16>(decibels); } E::SetOutputGain { decibels } => { is::<sysex::pedal::Q16>(decibels); } E::SetGlobalBypass { bypass } => { is::<sysex::pedal::Switch>(bypass); } E::RequestMeta => {} E::EffectDiscovered { effect, name } => { is::<u8>(effect); is::<&'a str>(name); } E::EffectMeta { meta } => { is::<sysex::pedal::EffectMeta<'a>>(meta); } E::ButtonState { button, slot, enabled } => { is::<u8>(button); is::<u8>(slot); is::<sysex::pedal::Switch>(enabled); } E::TempoUpdate { bpm } => { is::<sysex::pedal::Q16>(bpm); } E::StatusUpdate { levels, readouts } => { is::<sysex::pedal::Levels>(levels); is::<Option<sysex::pedal::List<'a, sysex::pedal::SlotReadouts<'a>>>>(readouts); } E::SetParamFine { slot, id, value } => { is::<u8>(slot); is::<u8>(id); is::<u16>(value); } E::SetVoicing { voicing } => { is::<sysex::pedal::Voicing>(voicing); } E::SetName { name } => { is::<sysex::pedal::Name>(name); } E::SetTempo { bpm } => { is::<sysex::pedal::Q16>(bpm); } E::Tap => {} E::PressButton { button } => { is::<u8>(button); } E::SetButton { button, slot, mode } => { is::<u8>(button); is::<u8>(slot); is::<u8>(mode); } E::SetTrails { slot, trails } => { is::<u8>(slot); is::<bool>(trails); } E::SetAsset { slot, kind, checksum, name } => { is::<u8>(slot); is::<sysex::pedal::AssetKind>(kind); is::<u32>(checksum); is::<sysex::pedal::Name>(name); } E::SetAssetOptions { slot, flags, size } => { is::<u8>(slot); is::<u8>(flags); is::<u8>(size); } E::SetCvMap { index, map } => { is::<u8>(index); is::<Option<sysex::pedal::CvMap>>(map); } E::SetCcMap { controller, map } => { is::<u8>(controller); is::<Option<sysex::pedal::CcMap>>(map); } E::Learn { target } => { is::<Option<sysex::pedal::Target>>(target); } E::SetSetting { key, value } => { is::<sysex::pedal::Setting>(key); is::<u16>(value); } E::RequestSetup => {} E::Setup { bundle } => { is::<sysex::pedal::Bundle<'a>>(bundle); } E::Bundle { bundle } => { is::<sysex::pedal::Bundle<'a>>(bundle); } E::RequestFullPatch => {} E::FullPatch { bundle } => { is::<sysex::pedal::Bundle<'a>>(bundle); } E::LoadFullPatch { bundle } => { is::<sysex::pedal::Bundle<'a>>(bundle); } E::Ack { code, detail } => { is::<sysex::pedal::Code>(code); is::<u32>(detail); } E::Refused { code, reason, text } => { is::<sysex::pedal::Code>(code); is::<sysex::pedal::Reason>(reason); is::<sysex::pedal::Explanation>(text); } E::ListPresets => {} E::PresetEntry { number, name } => { is::<u16>(number); is::<sysex::pedal::Name>(name); } E::StorePreset { number } => { is::<u16>(number); } E::RecallPreset { number } => { is::<u16>(number); } E::ErasePreset { number } => { is::<u16>(number); } E::PresetSelected { number } => { is::<u16>(number); } E::RequestPreset { number } => { is::<u16>(number); } E::PresetData { number, bundle } => { is::<u16>(number); is::<sysex::pedal::Bundle<'a>>(bundle); } E::WritePreset { number, bundle } => { is::<u16>(number); is::<sysex::pedal::Bundle<'a>>(bundle); } E::ListAssets => {} E::AssetEntry { kind, index, checksum, size, factory, name } => { is::<sysex::pedal::AssetKind>(kind); is::<u16>(index); is::<u32>(checksum); is::<u32>(size); is::<bool>(factory); is::<sysex::pedal::Name>(name); } E::UploadBegin { kind, size, checksum, name } => { is::<sysex::pedal::AssetKind>(kind); is::<u32>(size); is::<u32>(checksum); is::<sysex::pedal::Name>(name); } E::UploadChunk { offset, checksum, data } => { is::<u32>(offset); is::<u32>(checksum); is::<sysex::pedal::Data<'a>>(data); } E::UploadEnd => {} E::RequestAssetChunk { kind, index, offset } => { is::<sysex::pedal::AssetKind>(kind); is::<u16>(index); is::<u32>(offset); } E::AssetChunk { kind, index, offset, checksum, data } => { is::<sysex::pedal::AssetKind>(kind); is::<u16>(index); is::<u32>(offset); is::<u32>(checksum); is::<sysex::pedal::Data<'a>>(data); } E::EraseAsset { kind, index } => { is::<sysex::pedal::AssetKind>(kind); is::<u16>(index); } E::SelectSnapshot { snapshot } => { is::<u8>(snapshot); } E::SetSnapshot { snapshot, slot, enabled, knobs } => { is::<u8>(snapshot); is::<u8>(slot); is::<bool>(enabled); is::<[u16; 8]>(knobs); } _ => {} } }
fn pedal_Message_code<'a>(a: &sysex::pedal::Message<'a>) -> sysex::pedal::Code { <sysex::pedal::Message<'a>>::code(a) }
fn pedal_Message_encode<'own>(a: &sysex::pedal::Message<'own>, b: sysex::pedal::Sender, c: &mut impl sysex::Sink) { <sysex::pedal::Message<'own>>::encode(a, b, c) }
fn pedal_Message_encode_into<'b, 'own>(a: &sysex::pedal::Message<'own>, b: sysex::pedal::Sender, c: &'b mut [u8]) -> Option<&'b [u8]> { <sysex::pedal::Message<'own>>::encode_into(a, b, c) }
fn pedal_Name(a: &sysex::pedal::Name) { is::<sysex::pedal::Text<48>>(a) }
fn pedal_Pair(a: &sysex::pedal::Pair) { match a { sysex::pedal::Pair { id, value } => { is::<u8>(id); is::<u8>(value); } } }
fn pedal_Patch(a: &sysex::pedal::Patch) { match a { sysex::pedal::Patch { slot_count, slots, buttons, gains } => { is::<u8>(slot_count); is::<[sysex::pedal::Slot; 12]>(slots); is::<[sysex::pedal::Button; 2]>(buttons); is::<Option<sysex::pedal::Gains>>(gains); } } }
fn pedal_Q16(a: &sysex::pedal::Q16) { match a { sysex::pedal::Q16(f0) => { is::<i32>(f0); } } }
fn pedal_Readout(a: &sysex::pedal::Readout) { match a { sysex::pedal::Readout { id, value } => { is::<u8>(id); is::<sysex::pedal::Q16>(value); } } }
fn pedal_Reason(a: &sysex::pedal::Reason) { use sysex::pedal::Reason as E; match a { E::Malformed => {} E::Unsupported => {} E::NewerVersion => {} E::OutOfRange => {} E::NotFound => {} E::NoRoom => {} E::DoesNotFit => {} E::BadChecksum => {} E::OutOfOrder => {} E::ReadOnly => {} E::Busy => {} E::StorageFailed => {} E::Other(f0) => { is::<u8>(f0); } _ => {} } }
fn pedal_Reason_from_byte(a: u8) -> Option<sysex::pedal::Reason> { <sysex::pedal::Reason>::from_byte(a) }
fn pedal_Sender_id(a: sysex::pedal::Sender) -> Option<u8> { <sysex::pedal::Sender>::id(a) }
fn pedal_Sender_new(a: u8) -> Option<sysex::pedal::Sender> { <sysex::pedal::Sender>::new(a) }
fn pedal_Setting(a: &sysex::pedal::Setting) { use sysex::pedal::Setting as E; match a { E::MidiChannel => {} E::Dialect => {} E::GmboopVersion => {} E::Tuning => {} E::Other(f0) => { is::<u8>(f0); } _ => {} } }
fn pedal_Setting_from_byte(a: u8) -> Option<sysex::pedal::Setting> { <sysex::pedal::Setting>::from_byte(a) }
fn pedal_Slot(a: &sysex::pedal::Slot) { match a { sysex::pedal::Slot { index, effect, enabled, left, right, sum_to_mono, dry, wet, policy, pair_count, pairs } => { is::<u8>(index); is::<u8>(effect); is::<sysex::pedal::Switch>(enabled); is::<u8>(left); is::<u8>(right); is::<sysex::pedal::Switch>(sum_to_mono); is::<u8>(dry); is::<u8>(wet); is::<u8>(policy); is::<u8>(pair_count); is::<[sysex::pedal::Pair; 8]>(pairs); } } }
fn pedal_SlotReadouts<'a>(a: &sysex::pedal::SlotReadouts<'a>) { match a { sysex::pedal::SlotReadouts { slot, values } => { is::<u8>(slot); is::<sysex::pedal::List<'a, sysex::pedal::Readout>>(values); } } }
fn pedal_Slot_used_pairs<'s>(a: &'s sysex::pedal::Slot) -> &'s [sysex::pedal::Pair] { <sysex::pedal::Slot>::used_pairs(a) }
fn pedal_Switch(a: &sysex::pedal::Switch) { match a { sysex::pedal::Switch(f0) => { is::<u8>(f0); } } }
fn pedal_Target(a: &sysex::pedal::Target) { match a { sysex::pedal::Target(f0) => { is::<u16>(f0); } } }
fn pedal_Text_as_str<'s, const N: usize>(a: &'s sysex::pedal::Text<N>) -> &'s str { <sysex::pedal::Text<N>>::as_str(a) }
fn pedal_Text_new<const N: usize>(a: &str) -> Option<sysex::pedal::Text<N>> { <sysex::pedal::Text<N>>::new(a) }
fn pedal_Text_truncated<const N: usize>(a: &str) -> sysex::pedal::Text<N> { <sysex::pedal::Text<N>>::truncated(a) }
fn pedal_Voicing(a: &sysex::pedal::Voicing) { use sysex::pedal::Voicing as E; match a { E::Stock => {} E::Studio => {} } }
fn pedal_Voicing_from_byte(a: u8) -> Option<sysex::pedal::Voicing> { <sysex::pedal::Voicing>::from_byte(a) }
fn pedal_decode(a: &[u8]) -> Result<(sysex::pedal::Sender, sysex::pedal::Message<'_>), sysex::Error> { sysex::pedal::decode(a) }
fn pedal_encode_effect_meta<'a, Options: IntoIterator<Item = sysex::pedal::Choice<'a>, IntoIter: Clone>>(a: sysex::pedal::Sender, b: &sysex::pedal::EffectInfo<'_>, c: impl IntoIterator<Item = sysex::pedal::KnobInfo<'a, Options>, IntoIter: Clone>, d: &mut impl sysex::Sink) { sysex::pedal::encode_effect_meta::<Options>(a, b, c, d) }
fn pedal_encode_status<Values: IntoIterator<Item = sysex::pedal::Readout, IntoIter: Clone>>(a: sysex::pedal::Sender, b: sysex::pedal::Levels, c: impl IntoIterator<Item = (u8, Values), IntoIter: Clone>, d: &mut impl sysex::Sink) { sysex::pedal::encode_status::<Values>(a, b, c, d) }
fn pedal_header(a: &[u8]) -> Result<(sysex::pedal::Sender, sysex::pedal::Code), sysex::Error> { sysex::pedal::header(a) }
fn stegosaurus_Action(a: &sysex::stegosaurus::Action) { use sysex::stegosaurus::Action as E; match a { E::None => {} E::ControlChange => {} E::ProgramChange => {} E::PresetUp => {} E::PresetDown => {} E::Other(f0) => { is::<u8>(f0); } _ => {} } }
fn stegosaurus_Action_name(a: sysex::stegosaurus::Action) -> Option<&'static str> { <sysex::stegosaurus::Action>::name(a) }
fn stegosaurus_Action_named(a: &str) -> Option<sysex::stegosaurus::Action> { <sysex::stegosaurus::Action>::named(a) }
fn stegosaurus_Header(a: &sysex::stegosaurus::Header) { match a { sysex::stegosaurus::Header { id, condition, code } => { is::<u16>(id); is::<u8>(condition); is::<u8>(code); } } }
fn stegosaurus_Header_encode(a: sysex::stegosaurus::Header, b: &[u8], c: &mut impl sysex::Sink) { <sysex::stegosaurus::Header>::encode(a, b, c) }
fn stegosaurus_Header_is_request(a: sysex::stegosaurus::Header) -> bool { <sysex::stegosaurus::Header>::is_request(a) }
fn stegosaurus_Header_of(a: &[u8]) -> Result<sysex::stegosaurus::Header, sysex::Error> { <sysex::stegosaurus::Header>::of(a) }
fn stegosaurus_Message(a: &sysex::stegosaurus::Message) { use sysex::stegosaurus::Message as E; match a { E::WriteSlot { preset, slot, content } => { is::<u8>(preset); is::<u8>(slot); is::<sysex::stegosaurus::Slot>(content); } E::SlotWritten => {} E::ReadSlot { preset, slot } => { is::<u8>(preset); is::<u8>(slot); } E::Slot { preset, slot, content } => { is::<u8>(preset); is::<u8>(slot); is::<sysex::stegosaurus::Slot>(content); } E::SetParameter { parameter, value } => { is::<u8>(parameter); is::<u8>(value); } E::ParameterSet => {} E::GetParameter { parameter } => { is::<u8>(parameter); } E::Parameter { parameter, value } => { is::<u8>(parameter); is::<u8>(value); } E::GetPreset { preset } => { is::<u8>(preset); } E::Preset { preset, content } => { is::<u8>(preset); is::<sysex::stegosaurus::Preset>(content); } E::Refused { code } => { is::<u8>(code); } _ => {} } }
fn stegosaurus_Message_decode(a: &[u8]) -> Result<(u16, sysex::stegosaurus::Message), sysex::Error> { <sysex::stegosaurus::Message>::decode(a) }
fn stegosaurus_Message_encode(a: &sysex::stegosaurus::Message, b: u16, c: &mut impl sysex::Sink) { <sysex::stegosaurus::Message>::encode(a, b, c) }
fn stegosaurus_Message_find_reply(a: &[u8], b: u16) -> Option<sysex::stegosaurus::Message> { <sysex::stegosaurus::Message>::find_reply(a, b) }
fn stegosaurus_Preset(a: &sysex::stegosaurus::Preset) { match a { sysex::stegosaurus::Preset { switches, slots } => { is::<sysex::stegosaurus::Switches>(switches); is::<[sysex::stegosaurus::Slot; 16]>(slots); } } }
fn stegosaurus_Preset_slot(a: &sysex::stegosaurus::Preset, b: u8) -> Option<sysex::stegosaurus::Slot> { <sysex::stegosaurus::Preset>::slot(a, b) }
fn stegosaurus_Slot(a: &sysex::stegosaurus::Slot) { match a { sysex::stegosaurus::Slot { trigger, action, switch, channel, data } => { is::<sysex::stegosaurus::Trigger>(trigger); is::<sysex::stegosaurus::Action>(action); is::<sysex::stegosaurus::Switch>(switch); is::<u8>(channel); is::<[u8; 3]>(data); } } }
fn stegosaurus_Switch(a: &sysex::stegosaurus::Switch) { use sysex::stegosaurus::Switch as E; match a { E::A => {} E::B => {} E::C => {} E::D => {} E::Other(f0) => { is::<u8>(f0); } _ => {} } }
fn stegosaurus_Switch_name(a: sysex::stegosaurus::Switch) -> Option<&'static str> { <sysex::stegosaurus::Switch>::name(a) }
fn stegosaurus_Switch_named(a: &str) -> Option<sysex::stegosaurus::Switch> { <sysex::stegosaurus::Switch>::named(a) }
fn stegosaurus_Switches(a: &sysex::stegosaurus::Switches) { match a { sysex::stegosaurus::Switches { latching, on } => { is::<[bool; 4]>(latching); is::<[bool; 4]>(on); } } }
fn stegosaurus_Trigger(a: &sysex::stegosaurus::Trigger) { use sysex::stegosaurus::Trigger as E; match a { E::None => {} E::EnterPreset => {} E::ExitPreset => {} E::ShortPress => {} E::LongPress => {} E::DoublePress => {} E::Other(f0) => { is::<u8>(f0); } _ => {} } }
fn stegosaurus_Trigger_is_press(a: sysex::stegosaurus::Trigger) -> bool { <sysex::stegosaurus::Trigger>::is_press(a) }
fn stegosaurus_Trigger_name(a: sysex::stegosaurus::Trigger) -> Option<&'static str> { <sysex::stegosaurus::Trigger>::name(a) }
fn stegosaurus_Trigger_named(a: &str) -> Option<sysex::stegosaurus::Trigger> { <sysex::stegosaurus::Trigger>::named(a) }
fn stegosaurus_next_id(a: u16) -> u16 { sysex::stegosaurus::next_id(a) }
fn universal_Maker(a: &sysex::universal::Maker) { use sysex::universal::Maker as E; match a { E::Short(f0) => { is::<u8>(f0); } E::Extended(f0) => { is::<[u8; 2]>(f0); } } }
fn universal_Maker_read(a: &mut sysex::Reader<'_>) -> Result<sysex::universal::Maker, sysex::Error> { <sysex::universal::Maker>::read(a) }
fn universal_Message(a: &sysex::universal::Message) { use sysex::universal::Message as E; match a { E::DeviceInquiry => {} E::DeviceIdentity { maker, family, member, version } => { is::<sysex::universal::Maker>(maker); is::<u16>(family); is::<u16>(member); is::<[u8; 4]>(version); } E::GeneralMidiOn => {} E::GeneralMidiOff => {} E::GeneralMidi2On => {} E::MasterVolume { value } => { is::<u16>(value); } E::MasterBalance { value } => { is::<u16>(value); } E::MasterFineTuning { value } => { is::<u16>(value); } E::MasterCoarseTuning { value } => { is::<u16>(value); } E::TimeCode { rate, hours, minutes, seconds, frames } => { is::<u8>(rate); is::<u8>(hours); is::<u8>(minutes); is::<u8>(seconds); is::<u8>(frames); } E::MachineControl { command } => { is::<u8>(command); } _ => {} } }
fn universal_Message_encode(a: &sysex::universal::Message, b: u8, c: &mut impl sysex::Sink) { <sysex::universal::Message>::encode(a, b, c) }
fn universal_decode(a: &[u8]) -> Result<(u8, sysex::universal::Message), sysex::Error> { sysex::universal::decode(a) }
numbered!(sysex::gmboop::Protocol: Version1 = 0, Version2 = 1);
numbered!(sysex::ms2000::Dump: Current = 0, Bank = 1, Global = 2, All = 3);
numbered!(sysex::ms2000::Section: Common = 0, Timbre1 = 1, Timbre2 = 2, Vocoder = 3, Global = 4);
numbered!(sysex::pedal::AssetKind: Model = 0, Ir = 1);
numbered!(sysex::pedal::Voicing: Stock = 0, Studio = 1);
use sysex::gmboop as _;
use sysex::ms2000 as _;
use sysex::pedal as _;
use sysex::stegosaurus as _;
use sysex::universal as _;
