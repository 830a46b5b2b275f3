// `cargo xtask release` wrote this. If it does not compile, mend the crate, not this file.
use crate::*;
const _: &[&str] = files::model::EXTENSIONS;
const _: () = { fn has<'a, 's>(a: &'s files::performance::Performance<'a>) -> &'s (impl Send + Unpin + ?Sized) { a } };
const _: () = { fn has<'a, 's>(a: &'s files::typed::Document<'a>) -> &'s (impl Auto + ?Sized) { a } };
const _: () = { fn has<'a, 's>(a: &'s files::typed::Table<'a>) -> &'s (impl Auto + ?Sized) { a } };
const _: () = { fn has<'a, 's>(a: &'s files::typed::Value<'a>) -> &'s (impl Auto + Clone + Copy + ?Sized) { a } };
const _: () = { fn has<'s, const N: usize>(a: &'s files::audio::Resampler<N>) -> &'s (impl Auto + Clone + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s files::Error) -> &'s (impl Auto + Clone + Eq + PartialEq + std::error::Error + std::fmt::Debug + std::fmt::Display + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s files::Kind) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + std::fmt::Debug + std::fmt::Display + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s files::audio::Format) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + std::fmt::Debug + std::fmt::Display + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s files::audio::Options) -> &'s (impl Auto + Clone + Copy + Default + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s files::audio::RateError) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + std::error::Error + std::fmt::Debug + std::fmt::Display + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s files::audio::Reader) -> &'s (impl Send + Sync + Unpin + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s files::audio::Report) -> &'s (impl Auto + Clone + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s files::audio::Summary) -> &'s (impl Auto + Clone + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s files::audio::Writer) -> &'s (impl Auto + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s files::disk::Draft) -> &'s (impl Auto + std::fmt::Debug + std::io::Seek + std::io::Write + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s files::ir::Loaded) -> &'s (impl Auto + Clone + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s files::ir::Recording) -> &'s (impl Auto + Clone + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s files::ir::Resampled) -> &'s (impl Auto + Clone + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s files::library::Library) -> &'s (impl Auto + Clone + Default + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s files::messages::Summary) -> &'s (impl Auto + Clone + std::fmt::Debug + std::fmt::Display + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s files::midi::Event) -> &'s (impl Auto + Clone + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s files::midi::Format) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + std::fmt::Debug + std::fmt::Display + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s files::midi::MidiFile) -> &'s (impl Auto + Clone + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s files::midi::Time) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s files::model::Loaded) -> &'s (impl Auto + Clone + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s files::patch::Loaded) -> &'s (impl Auto + Clone + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s files::patch::Preset) -> &'s (impl Auto + Clone + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s files::performance::Performance<'s>) -> &'s (impl files::audio::Processor<2> + ?Sized) { a } };
const _: () = { struct Own<T>(T); impl<const N: usize, Unknown> files::audio::Processor<N> for Own<(Unknown,)> {
    fn rate(self: &Self) -> Option<u32> { loop {} }
    fn process(self: &mut Self, _: [&mut [f32]; N]) { loop {} }
    fn longest_silence(self: &Self) -> u64 { loop {} }
} };
const _: () = { struct Own<T>(T); impl<const N: usize, Unknown> files::audio::Processor<N> for Own<(Unknown,)> {
    fn rate(self: &Self) -> Option<u32> { loop {} }
    fn start(self: &mut Self, _: u32) { loop {} }
    fn process(self: &mut Self, _: [&mut [f32]; N]) { loop {} }
    fn longest_silence(self: &Self) -> u64 { loop {} }
    fn known_tail(self: &Self) -> Option<u64> { loop {} }
    fn latency(self: &Self) -> u32 { loop {} }
} };
const _: f64 = files::audio::MAX_TAIL_SECONDS;
const _: std::ops::RangeInclusive<u32> = files::audio::RATES;
const _: u32 = files::audio::MAX_RING_SECONDS;
const _: u32 = files::ir::MAX_SECONDS;
const _: u32 = files::patch::VERSION;
const _: u64 = files::messages::MAX_BYTES;
const _: u64 = files::midi::MAX_BYTES;
const _: u64 = files::midi::cable::MAX_FRAMES;
const _: u64 = files::patch::MAX_BYTES;
const _: usize = files::audio::MAX_BLOCK;
const _: usize = files::audio::MAX_CHANNELS;
const _: usize = files::midi::MAX_MESSAGES;
const fn midi_Time_ZERO() -> files::midi::Time { <files::midi::Time>::ZERO }
fn Error_at(a: files::Error, b: impl std::fmt::Display) -> files::Error { <files::Error>::at(a, b) }
fn Error_cause<'s>(a: &'s files::Error) -> &'s str { <files::Error>::cause(a) }
fn Error_new(a: impl AsRef<std::path::Path>, b: impl std::fmt::Display) -> files::Error { <files::Error>::new(a, b) }
fn Error_path<'s>(a: &'s files::Error) -> &'s std::path::Path { <files::Error>::path(a) }
fn Kind(a: &files::Kind) { use files::Kind as E; match a { E::Audio => {} E::Messages => {} E::Model => {} E::Toml => {} E::Unknown => {} _ => {} } }
fn Kind_by_name(a: &std::path::Path) -> files::Kind { <files::Kind>::by_name(a) }
fn Kind_of(a: &std::path::Path) -> files::Result<files::Kind> { <files::Kind>::of(a) }
fn Result<T>(a: &files::Result<T>) { is::<Result<T, files::Error>>(a) }
fn audio_Format(a: &files::audio::Format) { use files::audio::Format as E; match a { E::Wav => {} E::Aiff => {} E::Flac => {} E::Mp3 => {} _ => {} } }
fn audio_Format_detect(a: &[u8]) -> Option<files::audio::Format> { <files::audio::Format>::detect(a) }
fn audio_Options(a: &files::audio::Options) { match a { files::audio::Options { tail, length, block, .. } => { is::<Option<f64>>(tail); is::<Option<f64>>(length); is::<usize>(block); } } }
fn audio_Processor_as_dyn<const N: usize>(a: &dyn files::audio::Processor<N>) {}
fn audio_RateError_check(a: u32) -> Result<(), files::audio::RateError> { <files::audio::RateError>::check(a) }
fn audio_Reader_channels(a: &files::audio::Reader) -> usize { <files::audio::Reader>::channels(a) }
fn audio_Reader_expected_frames(a: &files::audio::Reader) -> Option<u64> { <files::audio::Reader>::expected_frames(a) }
fn audio_Reader_format(a: &files::audio::Reader) -> files::audio::Format { <files::audio::Reader>::format(a) }
fn audio_Reader_next_block<'s>(a: &'s mut files::audio::Reader) -> files::Result<Option<&'s [f32]>> { <files::audio::Reader>::next_block(a) }
fn audio_Reader_open(a: &std::path::Path) -> files::Result<files::audio::Reader> { <files::audio::Reader>::open(a) }
fn audio_Reader_path<'s>(a: &'s files::audio::Reader) -> &'s std::path::Path { <files::audio::Reader>::path(a) }
fn audio_Reader_rate(a: &files::audio::Reader) -> u32 { <files::audio::Reader>::rate(a) }
fn audio_Reader_warnings(a: &files::audio::Reader) -> Vec<files::Error> { <files::audio::Reader>::warnings(a) }
fn audio_Report(a: &files::audio::Report) { match a { files::audio::Report { rate, frames, warnings, .. } => { is::<u32>(rate); is::<u64>(frames); is::<Vec<files::Error>>(warnings); } } }
fn audio_Resampler_latency<const N: usize>(a: &files::audio::Resampler<N>) -> u32 { <files::audio::Resampler<N>>::latency(a) }
fn audio_Resampler_lead_in<const N: usize>(a: &files::audio::Resampler<N>) -> u32 { <files::audio::Resampler<N>>::lead_in(a) }
fn audio_Resampler_new<const N: usize>(a: u32, b: u32) -> Result<files::audio::Resampler<N>, files::audio::RateError> { <files::audio::Resampler<N>>::new(a, b) }
fn audio_Resampler_process<const N: usize>(a: &mut files::audio::Resampler<N>, b: [&mut [f32]; N], c: impl FnMut([&mut [f32]; N])) { <files::audio::Resampler<N>>::process(a, b, c) }
fn audio_Resampler_reset<const N: usize>(a: &mut files::audio::Resampler<N>) { <files::audio::Resampler<N>>::reset(a) }
fn audio_Summary(a: &files::audio::Summary) { match a { files::audio::Summary { format, rate, channels, frames, peak, non_finite, warnings, .. } => { is::<files::audio::Format>(format); is::<u32>(rate); is::<usize>(channels); is::<u64>(frames); is::<f32>(peak); is::<u64>(non_finite); is::<Vec<files::Error>>(warnings); } } }
fn audio_Summary_measure(a: files::audio::Reader, b: impl FnMut(u64)) -> files::Result<files::audio::Summary> { <files::audio::Summary>::measure(a, b) }
fn audio_Summary_seconds(a: &files::audio::Summary) -> f64 { <files::audio::Summary>::seconds(a) }
fn audio_Writer_create(a: &std::path::Path, b: u32, c: usize) -> files::Result<files::audio::Writer> { <files::audio::Writer>::create(a, b, c) }
fn audio_Writer_finish(a: files::audio::Writer) -> files::Result<()> { <files::audio::Writer>::finish(a) }
fn audio_Writer_frames(a: &files::audio::Writer) -> u64 { <files::audio::Writer>::frames(a) }
fn audio_Writer_write(a: &mut files::audio::Writer, b: &[f32]) -> files::Result<()> { <files::audio::Writer>::write(a, b) }
fn audio_stream<const N: usize>(a: files::audio::Reader, b: &mut dyn files::audio::Processor<N>, c: &std::path::Path, d: files::audio::Options, e: &mut dyn FnMut(u64)) -> files::Result<files::audio::Report> { files::audio::stream::<N>(a, b, c, d, e) }
fn disk_Draft_commit(a: files::disk::Draft) -> files::Result<()> { <files::disk::Draft>::commit(a) }
fn disk_Draft_new(a: &std::path::Path) -> files::Result<files::disk::Draft> { <files::disk::Draft>::new(a) }
fn disk_read(a: &std::path::Path, b: u64) -> files::Result<Vec<u8>> { files::disk::read(a, b) }
fn disk_unwritable(a: &std::path::Path, b: impl std::fmt::Display) -> files::Error { files::disk::unwritable(a, b) }
fn disk_write(a: &std::path::Path, b: &[u8]) -> files::Result<()> { files::disk::write(a, b) }
fn ir_Loaded(a: &files::ir::Loaded) { match a { files::ir::Loaded { ir, warnings, .. } => { is::<dsp::convolver::Ir>(ir); is::<Vec<files::Error>>(warnings); } } }
fn ir_Recording_at_rate(a: &files::ir::Recording, b: u32) -> files::Result<files::ir::Resampled> { <files::ir::Recording>::at_rate(a, b) }
fn ir_Recording_of_ir(a: &dsp::convolver::Ir, b: &std::path::Path) -> files::ir::Recording { <files::ir::Recording>::of_ir(a, b) }
fn ir_Recording_read(a: &std::path::Path) -> files::Result<files::ir::Recording> { <files::ir::Recording>::read(a) }
fn ir_Recording_seconds(a: &files::ir::Recording) -> f64 { <files::ir::Recording>::seconds(a) }
fn ir_Recording_warnings<'s>(a: &'s files::ir::Recording) -> &'s [files::Error] { <files::ir::Recording>::warnings(a) }
fn ir_Resampled(a: &files::ir::Resampled) { match a { files::ir::Resampled { taps, lead, .. } => { is::<Vec<f32>>(taps); is::<u32>(lead); } } }
fn ir_load(a: &std::path::Path) -> files::Result<files::ir::Loaded> { files::ir::load(a) }
fn ir_response(a: &dsp::convolver::Ir, b: usize) -> Vec<(f32, f32)> { files::ir::response(a, b) }
fn library_Library_add_file(a: &files::library::Library, b: dsp::AssetKind, c: &std::path::Path) -> files::Result<pedal::AssetRef> { <files::library::Library>::add_file(a, b, c) }
fn library_Library_add_file_with_warnings(a: &files::library::Library, b: dsp::AssetKind, c: &std::path::Path) -> files::Result<(pedal::AssetRef, Vec<files::Error>)> { <files::library::Library>::add_file_with_warnings(a, b, c) }
fn library_Library_add_stored(a: &files::library::Library, b: dsp::AssetKind, c: &str, d: &[u8]) -> Result<pedal::AssetRef, pedal::assets::Error> { <files::library::Library>::add_stored(a, b, c, d) }
fn library_Library_background_loader(a: &files::library::Library) -> Box<dyn dsp::Loader> { <files::library::Library>::background_loader(a) }
fn library_Library_catalogue(a: &files::library::Library) -> pedal::Catalogue { <files::library::Library>::catalogue(a) }
fn library_Library_inline_loader(a: &files::library::Library) -> Box<dyn dsp::Loader> { <files::library::Library>::inline_loader(a) }
fn library_Library_kind_of(a: &std::path::Path) -> dsp::AssetKind { <files::library::Library>::kind_of(a) }
fn library_Library_new() -> files::library::Library { <files::library::Library>::new() }
fn library_Library_path(a: &files::library::Library, b: dsp::AssetKind, c: u32) -> Option<std::path::PathBuf> { <files::library::Library>::path(a, b, c) }
fn library_Library_stored(a: &files::library::Library, b: dsp::AssetKind, c: u32) -> Option<std::sync::Arc<[u8]>> { <files::library::Library>::stored(a, b, c) }
fn library_Library_with_width(a: &files::library::Library, b: simd::Width) -> files::library::Library { <files::library::Library>::with_width(a, b) }
fn messages_Object(a: &files::messages::Object) { is::<serde_json::Map<String, serde_json::Value>>(a) }
fn messages_Summary_of(a: &files::midi::MidiFile) -> files::messages::Summary { <files::messages::Summary>::of(a) }
fn messages_Summary_to_json(a: &files::messages::Summary) -> serde_json::Value { <files::messages::Summary>::to_json(a) }
fn messages_decode<'a>(a: &'a std::path::Path, b: &'a files::midi::MidiFile) -> impl Iterator<Item = files::Result<files::messages::Object>> + 'a { files::messages::decode(a, b) }
fn messages_describe(a: vmidi::Message<'_>) -> String { files::messages::describe(a) }
fn messages_describe_json(a: &files::messages::Object) -> String { files::messages::describe_json(a) }
fn messages_from_json(a: &files::messages::Object) -> Result<Vec<u8>, String> { files::messages::from_json(a) }
fn messages_parse(a: &std::path::Path, b: &[u8]) -> files::Result<Vec<files::midi::Event>> { files::messages::parse(a, b) }
fn messages_read(a: &std::path::Path) -> files::Result<Vec<files::midi::Event>> { files::messages::read(a) }
fn messages_read_with_warning(a: &std::path::Path) -> files::Result<(Vec<files::midi::Event>, Option<files::Error>)> { files::messages::read_with_warning(a) }
fn messages_to_json(a: vmidi::Message<'_>) -> Result<files::messages::Object, sysex::Error> { files::messages::to_json(a) }
fn midi_Event(a: &files::midi::Event) { match a { files::midi::Event { time, .. } => { is::<files::midi::Time>(time); } } }
fn midi_Event_bytes<'s>(a: &'s files::midi::Event) -> &'s [u8] { <files::midi::Event>::bytes(a) }
fn midi_Event_message<'s>(a: &'s files::midi::Event) -> vmidi::Message<'s> { <files::midi::Event>::message(a) }
fn midi_Event_new(a: files::midi::Time, b: vmidi::Message<'_>) -> Option<files::midi::Event> { <files::midi::Event>::new(a, b) }
fn midi_Format(a: &files::midi::Format) { use files::midi::Format as E; match a { E::Binary => {} E::HexText => {} E::Standard => {} _ => {} } }
fn midi_Format_for_output(a: &std::path::Path) -> files::Result<files::midi::Format> { <files::midi::Format>::for_output(a) }
fn midi_MidiFile(a: &files::midi::MidiFile) { match a { files::midi::MidiFile { format, events, warnings, is_damaged, .. } => { is::<files::midi::Format>(format); is::<Vec<files::midi::Event>>(events); is::<Vec<files::Error>>(warnings); is::<bool>(is_damaged); } } }
fn midi_Time_frame(a: files::midi::Time, b: u32) -> u64 { <files::midi::Time>::frame(a, b) }
fn midi_Time_from_frame(a: u64, b: u32) -> files::midi::Time { <files::midi::Time>::from_frame(a, b) }
fn midi_Time_from_seconds(a: f64) -> files::midi::Time { <files::midi::Time>::from_seconds(a) }
fn midi_Time_seconds(a: files::midi::Time) -> f64 { <files::midi::Time>::seconds(a) }
fn midi_cable_read(a: files::audio::Reader, b: usize, c: vmidi::Mode, d: &mut dyn FnMut(u64)) -> files::Result<(Vec<files::midi::Event>, Vec<files::Error>)> { files::midi::cable::read(a, b, c, d) }
fn midi_cable_write(a: &std::path::Path, b: &[files::midi::Event], c: u32, d: vmidi::Mode) -> files::Result<()> { files::midi::cable::write(a, b, c, d) }
fn midi_parse(a: &std::path::Path, b: &[u8]) -> files::Result<files::midi::MidiFile> { files::midi::parse(a, b) }
fn midi_read(a: &std::path::Path) -> files::Result<files::midi::MidiFile> { files::midi::read(a) }
fn midi_write(a: &std::path::Path, b: &[files::midi::Event], c: u32) -> files::Result<Option<files::Error>> { files::midi::write(a, b, c) }
fn midi_write_sysex(a: &std::path::Path, b: &[Vec<u8>]) -> files::Result<()> { files::midi::write_sysex(a, b) }
fn model_Loaded(a: &files::model::Loaded) { match a { files::model::Loaded { model, format, details, warning, .. } => { is::<neural::Model>(model); is::<&'static str>(format); is::<Vec<(&'static str, String)>>(details); is::<Option<files::Error>>(warning); } } }
fn model_Loaded_summary(a: &files::model::Loaded) -> serde_json::Map<String, serde_json::Value> { <files::model::Loaded>::summary(a) }
fn model_parse(a: &[u8], b: &std::path::Path) -> files::Result<files::model::Loaded> { files::model::parse(a, b) }
fn model_read(a: &std::path::Path) -> files::Result<files::model::Loaded> { files::model::read(a) }
fn model_write(a: &std::path::Path, b: &neural::Model) -> files::Result<()> { files::model::write(a, b) }
fn patch_Loaded(a: &files::patch::Loaded) { match a { files::patch::Loaded { patch, about, category, warnings, .. } => { is::<pedal::Patch>(patch); is::<String>(about); is::<String>(category); is::<Vec<String>>(warnings); } } }
fn patch_Preset(a: &files::patch::Preset) { match a { files::patch::Preset { patch, about, category, .. } => { is::<pedal::Patch>(patch); is::<String>(about); is::<String>(category); } } }
fn patch_check_assets(a: &pedal::Patch, b: &std::path::Path, c: &files::library::Library) -> files::Result<()> { files::patch::check_assets(a, b, c) }
fn patch_factory(a: &files::library::Library) -> Vec<files::patch::Preset> { files::patch::factory(a) }
fn patch_factory_bank() -> Vec<Option<pedal::Patch>> { files::patch::factory_bank() }
fn patch_from_messages(a: &files::midi::MidiFile, b: &std::path::Path, c: &files::library::Library) -> files::Result<files::patch::Loaded> { files::patch::from_messages(a, b, c) }
fn patch_from_toml(a: &str, b: &std::path::Path, c: &files::library::Library) -> files::Result<files::patch::Loaded> { files::patch::from_toml(a, b, c) }
fn patch_is_dump_name(a: &std::path::Path) -> bool { files::patch::is_dump_name(a) }
fn patch_open(a: &std::path::Path, b: &files::library::Library) -> files::Result<files::patch::Loaded> { files::patch::open(a, b) }
fn patch_save(a: &std::path::Path, b: &pedal::Patch, c: &files::library::Library) -> files::Result<()> { files::patch::save(a, b, c) }
fn patch_to_sysex(a: &pedal::Patch) -> Vec<Vec<u8>> { files::patch::to_sysex(a) }
fn patch_to_toml(a: &pedal::Patch, b: &std::path::Path, c: &files::library::Library) -> String { files::patch::to_toml(a, b, c) }
fn performance_Performance_finish<'a>(a: files::performance::Performance<'a>) -> Vec<files::midi::Event> { <files::performance::Performance<'a>>::finish(a) }
fn performance_Performance_new<'a>(a: pedal::Pedal, b: &'a [files::midi::Event], c: bool) -> files::performance::Performance<'a> { <files::performance::Performance<'a>>::new(a, b, c) }
fn performance_Performance_unplayed<'a>(a: &files::performance::Performance<'a>) -> usize { <files::performance::Performance<'a>>::unplayed(a) }
fn performance_offline_pedal(a: &pedal::Patch, b: &files::library::Library) -> pedal::Pedal { files::performance::offline_pedal(a, b) }
fn text_decode(a: &[u8]) -> String { files::text::decode(a) }
fn text_escaped(a: &str) -> std::borrow::Cow<'_, str> { files::text::escaped(a) }
fn text_file_stem(a: &str) -> String { files::text::file_stem(a) }
fn text_is_legacy(a: &[u8]) -> bool { files::text::is_legacy(a) }
fn text_printable(a: &str) -> std::borrow::Cow<'_, str> { files::text::printable(a) }
fn text_read<T>(a: &std::path::Path, b: u64, c: impl FnOnce(&str) -> files::Result<T>) -> files::Result<(T, Option<files::Error>)> { files::text::read::<T>(a, b, c) }
fn text_same_name(a: &str, b: &str) -> bool { files::text::same_name(a, b) }
fn text_unknown<S: AsRef<str>>(a: &str, b: &str, c: impl IntoIterator<Item = S>) -> String { files::text::unknown::<S>(a, b, c) }
fn typed_Document_parse<'a>(a: &'a std::path::Path, b: &'a str) -> files::Result<files::typed::Document<'a>> { <files::typed::Document<'a>>::parse(a, b) }
fn typed_Document_root<'a, 's>(a: &'s files::typed::Document<'a>) -> files::typed::Table<'s> { <files::typed::Document<'a>>::root(a) }
fn typed_Table_check_keys<'a>(a: &files::typed::Table<'a>, b: &str, c: &[&str]) -> files::Result<()> { <files::typed::Table<'a>>::check_keys(a, b, c) }
fn typed_Table_fault<'a>(a: &files::typed::Table<'a>, b: impl std::fmt::Display) -> files::Error { <files::typed::Table<'a>>::fault(a, b) }
fn typed_Table_get<'a>(a: &files::typed::Table<'a>, b: &str) -> Option<files::typed::Value<'a>> { <files::typed::Table<'a>>::get(a, b) }
fn typed_Table_need<'a>(a: &files::typed::Table<'a>, b: &str, c: &str) -> files::Result<files::typed::Value<'a>> { <files::typed::Table<'a>>::need(a, b, c) }
fn typed_Table_tables<'a>(a: &files::typed::Table<'a>, b: &str) -> files::Result<Vec<files::typed::Table<'a>>> { <files::typed::Table<'a>>::tables(a, b) }
fn typed_Table_values<'a>(a: &files::typed::Table<'a>) -> impl Iterator<Item = files::typed::Value<'a>> { <files::typed::Table<'a>>::values(a) }
fn typed_Table_version<'a>(a: &files::typed::Table<'a>, b: &str, c: u32) -> files::Result<u32> { <files::typed::Table<'a>>::version(a, b, c) }
fn typed_Value_choice<'a, T, S: AsRef<str>>(a: files::typed::Value<'a>, b: &str, c: impl IntoIterator<Item = (T, S)> + Clone) -> files::Result<T> { <files::typed::Value<'a>>::choice::<T, S>(a, b, c) }
fn typed_Value_fault<'a>(a: files::typed::Value<'a>, b: impl std::fmt::Display) -> files::Error { <files::typed::Value<'a>>::fault(a, b) }
fn typed_Value_is_list<'a>(a: files::typed::Value<'a>) -> bool { <files::typed::Value<'a>>::is_list(a) }
fn typed_Value_is_quoted<'a>(a: files::typed::Value<'a>) -> bool { <files::typed::Value<'a>>::is_quoted(a) }
fn typed_Value_items<'a>(a: files::typed::Value<'a>) -> impl Iterator<Item = files::typed::Value<'a>> { <files::typed::Value<'a>>::items(a) }
fn typed_Value_key<'a>(a: files::typed::Value<'a>) -> &'a str { <files::typed::Value<'a>>::key(a) }
fn typed_Value_parse<'a, T, E: std::fmt::Display>(a: files::typed::Value<'a>, b: impl FnOnce(&str) -> Result<T, E>) -> files::Result<T> { <files::typed::Value<'a>>::parse::<T, E>(a, b) }
fn typed_Value_table<'a>(a: files::typed::Value<'a>) -> files::Result<files::typed::Table<'a>> { <files::typed::Value<'a>>::table(a) }
fn typed_Value_text<'a>(a: files::typed::Value<'a>) -> files::Result<String> { <files::typed::Value<'a>>::text(a) }
fn typed_Value_whole<'a>(a: files::typed::Value<'a>, b: usize, c: usize) -> files::Result<usize> { <files::typed::Value<'a>>::whole(a, b, c) }
fn typed_has_key(a: &std::path::Path, b: u64, c: &str) -> bool { files::typed::has_key(a, b, c) }
fn typed_quote(a: &str) -> String { files::typed::quote(a) }
numbered!(files::Kind: Audio = 0, Messages = 1, Model = 2, Toml = 3, Unknown = 4);
numbered!(files::audio::Format: Wav = 0, Aiff = 1, Flac = 2, Mp3 = 3);
numbered!(files::midi::Format: Binary = 0, HexText = 1, Standard = 2);
use files::audio as _;
use files::disk as _;
use files::ir as _;
use files::library as _;
use files::messages as _;
use files::midi as _;
use files::midi::cable as _;
use files::model as _;
use files::patch as _;
use files::performance as _;
use files::text as _;
use files::typed as _;
