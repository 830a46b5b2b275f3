// `cargo xtask release` wrote this. If it does not compile, mend the crate, not this file.
use crate::*;
const _: () = { fn has<'a, 's, S: ui::widgets::Scale>(a: &'s ui::widgets::Dial<'a, S>) -> &'s (impl Send + ?Sized) where <S as ui::widgets::Scale>::Value: Send, S: Sync { a } };
const _: () = { fn has<'a, 's, S: ui::widgets::Scale>(a: &'s ui::widgets::Dial<'a, S>) -> &'s (impl Sync + ?Sized) where <S as ui::widgets::Scale>::Value: Sync, S: Sync { a } };
const _: () = { fn has<'a, 's, S: ui::widgets::Scale>(a: &'s ui::widgets::Dial<'a, S>) -> &'s (impl Unpin + ?Sized) where <S as ui::widgets::Scale>::Value: Unpin { a } };
const _: () = { fn has<'a, 's, S: ui::widgets::Scale>(a: &'s ui::widgets::Dial<'a, S>) -> &'s (impl std::panic::RefUnwindSafe + ?Sized) where <S as ui::widgets::Scale>::Value: std::panic::RefUnwindSafe, S: std::panic::RefUnwindSafe { a } };
const _: () = { fn has<'a, 's, S: ui::widgets::Scale>(a: &'s ui::widgets::Dial<'a, S>) -> &'s (impl std::panic::UnwindSafe + ?Sized) where <S as ui::widgets::Scale>::Value: std::panic::UnwindSafe, S: std::panic::RefUnwindSafe { a } };
const _: () = { fn has<'s, T>(a: &'s ui::widgets::Turned<T>) -> &'s (impl Send + ?Sized) where T: Send { a } };
const _: () = { fn has<'s, T>(a: &'s ui::widgets::Turned<T>) -> &'s (impl Sync + ?Sized) where T: Sync { a } };
const _: () = { fn has<'s, T>(a: &'s ui::widgets::Turned<T>) -> &'s (impl Unpin + ?Sized) where T: Unpin { a } };
const _: () = { fn has<'s, T>(a: &'s ui::widgets::Turned<T>) -> &'s (impl std::panic::RefUnwindSafe + ?Sized) where T: std::panic::RefUnwindSafe { a } };
const _: () = { fn has<'s, T>(a: &'s ui::widgets::Turned<T>) -> &'s (impl std::panic::UnwindSafe + ?Sized) where T: std::panic::UnwindSafe { a } };
const _: () = { fn has<'s>(a: &'s dsp::knob::Knob) -> &'s (impl ui::widgets::Scale<Value = dsp::knob::Position> + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s ui::Command) -> &'s (impl Auto + Clone + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s ui::Direction) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s ui::Editor) -> &'s (impl Send + Unpin + ui::shell::App + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s ui::Link) -> &'s (impl Auto + Clone + Default + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s ui::LinkCommand) -> &'s (impl Auto + Clone + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s ui::LinkStage) -> &'s (impl Auto + Clone + Copy + Default + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s ui::News) -> &'s (impl Auto + Clone + Default + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s ui::State) -> &'s (impl Auto + Clone + Copy + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s ui::shell::Window) -> &'s (impl Unpin + std::ops::Deref<Target = baseview::Window> + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s ui::widgets::Look) -> &'s (impl Auto + Clone + Copy + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s ui::widgets::Notices) -> &'s (impl Auto + Default + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s ui::widgets::Outcome) -> &'s (impl Auto + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s ui::widgets::Picker) -> &'s (impl Auto + std::fmt::Debug + ?Sized) { a } };
const _: () = { struct Own<T>(T); impl<Unknown, ItsValue: Copy + PartialEq> ui::widgets::Scale for Own<(Unknown, ItsValue,)> {
    type Value = ItsValue;
    fn words(self: &Self) -> [&str; 2] { loop {} }
    fn default(self: &Self) -> Self::Value { loop {} }
    fn positions(self: &Self) -> usize { loop {} }
    fn is_bipolar(self: &Self) -> bool { loop {} }
    fn share(self: &Self, _: Self::Value) -> f32 { loop {} }
    fn value(self: &Self, _: f32) -> Self::Value { loop {} }
    fn show(self: &Self, _: Self::Value) -> String { loop {} }
    fn parse(self: &Self, _: &str) -> Result<Self::Value, String> { loop {} }
} };
const _: () = { struct Own<T>(T); impl<Unknown> ui::Backend for Own<(Unknown,)> where Self: Send {
    fn state(self: &mut Self) -> ui::State { loop {} }
    fn send(self: &mut Self, _: ui::Command) { loop {} }
    fn poll(self: &mut Self, _: &mut ui::News) { loop {} }
    fn link(self: &mut Self) -> Option<ui::Link> { loop {} }
    fn link_ports(self: &mut Self) -> Vec<String> { loop {} }
} };
const _: () = { struct Own<T>(T); impl<Unknown> ui::Backend for Own<(Unknown,)> where Self: Send {
    fn state(self: &mut Self) -> ui::State { loop {} }
    fn send(self: &mut Self, _: ui::Command) { loop {} }
    fn poll(self: &mut Self, _: &mut ui::News) { loop {} }
} };
const _: () = { struct Own<T>(T); impl<Unknown> ui::shell::App for Own<(Unknown,)> where Self: 'static {
    fn poll(self: &mut Self) -> bool { loop {} }
    fn show(self: &mut Self, _: &mut egui::Ui) { loop {} }
    fn close(self: &mut Self) { loop {} }
} };
const _: () = { struct Own<T>(T); impl<Unknown> ui::shell::App for Own<(Unknown,)> where Self: 'static {
    fn poll(self: &mut Self) -> bool { loop {} }
    fn show(self: &mut Self, _: &mut egui::Ui) { loop {} }
} };
const _: [u32; 2] = ui::MIN_SIZE;
const _: [u32; 2] = ui::SIZE;
const _: egui::Color32 = ui::theme::ACCENT;
const _: egui::Color32 = ui::theme::BACKGROUND;
const _: egui::Color32 = ui::theme::BAD;
const _: egui::Color32 = ui::theme::CV;
const _: egui::Color32 = ui::theme::DIM;
const _: egui::Color32 = ui::theme::GOOD;
const _: egui::Color32 = ui::theme::LINE;
const _: egui::Color32 = ui::theme::MIDI;
const _: egui::Color32 = ui::theme::PANEL;
const _: egui::Color32 = ui::theme::RAISED;
const _: egui::Color32 = ui::theme::TEXT;
const _: egui::Color32 = ui::theme::WELL;
fn Backend_as_dyn(a: &dyn ui::Backend) {}
fn Backend_implies<This: ui::Backend>(a: This) -> impl Sized + Send { a }
fn Command(a: &ui::Command) { use ui::Command as E; match a { E::Begin(f0) => { is::<pedal::Control>(f0); } E::Set(f0, f1) => { is::<pedal::Control>(f0); is::<dsp::knob::Position>(f1); } E::End(f0) => { is::<pedal::Control>(f0); } E::Message(f0) => { is::<Box<sysex::pedal::Message<'static>>>(f0); } E::Load(f0) => { is::<Box<pedal::Patch>>(f0); } E::LibraryChanged => {} E::Link(f0) => { is::<ui::LinkCommand>(f0); } } }
fn Direction(a: &ui::Direction) { use ui::Direction as E; match a { E::In => {} E::Out => {} } }
fn Editor_new(a: Box<dyn ui::Backend>, b: files::library::Library) -> ui::Editor { <ui::Editor>::new(a, b) }
fn Editor_poll(a: &mut ui::Editor) -> bool { <ui::Editor>::poll(a) }
fn Editor_show(a: &mut ui::Editor, b: &mut egui::Ui) { <ui::Editor>::show(a, b) }
fn Editor_with_preset_folder(a: ui::Editor, b: std::path::PathBuf) -> ui::Editor { <ui::Editor>::with_preset_folder(a, b) }
fn Link(a: &ui::Link) { match a { ui::Link { port, stage, detail } => { is::<Option<String>>(port); is::<ui::LinkStage>(stage); is::<String>(detail); } } }
fn LinkCommand(a: &ui::LinkCommand) { use ui::LinkCommand as E; match a { E::Connect(f0) => { is::<Option<String>>(f0); } E::Disconnect => {} E::Pull => {} E::Push => {} } }
fn LinkStage(a: &ui::LinkStage) { use ui::LinkStage as E; match a { E::Off => {} E::Searching => {} E::Choosing => {} E::Following => {} } }
fn News(a: &ui::News) { match a { ui::News { peaks, readouts, samples, traffic, errors } => { is::<dsp::graph::Peaks>(peaks); is::<Option<[Option<[f32; 2]>; 12]>>(readouts); is::<Vec<f32>>(samples); is::<Vec<(ui::Direction, Vec<u8>)>>(traffic); is::<Vec<String>>(errors); } } }
fn State(a: &ui::State) { match a { ui::State { patch, setup, bypassed, volume, tempo, learning } => { is::<pedal::Patch>(patch); is::<pedal::Setup>(setup); is::<bool>(bypassed); is::<dsp::knob::Position>(volume); is::<Option<f32>>(tempo); is::<Option<pedal::Control>>(learning); } } }
fn State_of(a: &pedal::Pedal) -> ui::State { <ui::State>::of(a) }
fn colour_of(a: &dsp::EffectInfo) -> egui::Color32 { ui::colour_of(a) }
fn data_folder() -> std::path::PathBuf { ui::data_folder() }
fn open(a: Box<dyn ui::Backend>, b: files::library::Library, c: baseview::WindowSettings, d: Option<baseview::host::Host>) -> Result<ui::shell::Window, baseview::Error> { ui::open(a, b, c, d) }
fn settings() -> baseview::WindowSettings { ui::settings() }
fn shell_App_as_dyn(a: &dyn ui::shell::App) {}
fn shell_App_implies<This: ui::shell::App>(a: This) -> impl Sized + 'static { a }
fn shell_Window_run_until_closed(a: ui::shell::Window) -> Result<(), baseview::Error> { <ui::shell::Window>::run_until_closed(a) }
fn shell_create<A: ui::shell::App>(a: impl FnOnce() -> A + Send + 'static, b: baseview::WindowSettings, c: Option<baseview::host::Host>) -> Result<ui::shell::Window, baseview::Error> { ui::shell::create::<A>(a, b, c) }
fn theme_bold(a: f32) -> egui::FontId { ui::theme::bold(a) }
fn theme_install(a: &egui::Context) { ui::theme::install(a) }
fn theme_regular(a: f32) -> egui::FontId { ui::theme::regular(a) }
fn widgets_Dial<'a, S: ui::widgets::Scale>(a: &ui::widgets::Dial<'a, S>) { match a { ui::widgets::Dial { id, owner, scale, value, look, zoom, badge } => { is::<egui::Id>(id); is::<&'a str>(owner); is::<&'a S>(scale); is::<S::Value>(value); is::<ui::widgets::Look>(look); is::<f32>(zoom); is::<Option<egui::Color32>>(badge); } } }
fn widgets_Dial_show<'own, S: ui::widgets::Scale>(a: ui::widgets::Dial<'own, S>, b: &mut egui::Ui, c: egui::Rect, d: impl FnOnce(&mut egui::Ui)) -> ui::widgets::Turned<S::Value> { <ui::widgets::Dial<'own, S>>::show(a, b, c, d) }
fn widgets_Look(a: &ui::widgets::Look) { use ui::widgets::Look as E; match a { E::Panel(f0) => { is::<egui::Color32>(f0); } E::Face(f0) => { is::<egui::Color32>(f0); } E::Fader(f0) => { is::<egui::Color32>(f0); } } }
fn widgets_Notices_add(a: &mut ui::widgets::Notices, b: impl ToString) { <ui::widgets::Notices>::add(a, b) }
fn widgets_Notices_check<T>(a: &mut ui::widgets::Notices, b: Result<T, impl ToString>) -> Option<T> { <ui::widgets::Notices>::check::<T>(a, b) }
fn widgets_Notices_show(a: &mut ui::widgets::Notices, b: &egui::Ui, c: egui::Rect) { <ui::widgets::Notices>::show(a, b, c) }
fn widgets_Outcome(a: &ui::widgets::Outcome) { use ui::widgets::Outcome as E; match a { E::Open => {} E::Cancelled => {} E::Chosen(f0) => { is::<std::path::PathBuf>(f0); } } }
fn widgets_Picker_open(a: &str, b: &'static [&'static str]) -> ui::widgets::Picker { <ui::widgets::Picker>::open(a, b) }
fn widgets_Picker_save(a: &str, b: &'static [&'static str], c: &str) -> ui::widgets::Picker { <ui::widgets::Picker>::save(a, b, c) }
fn widgets_Picker_show(a: &mut ui::widgets::Picker, b: &egui::Ui) -> ui::widgets::Outcome { <ui::widgets::Picker>::show(a, b) }
fn widgets_Turned<T>(a: &ui::widgets::Turned<T>) { match a { ui::widgets::Turned { to, is_held, is_touched } => { is::<Option<T>>(to); is::<bool>(is_held); is::<bool>(is_touched); } } }
fn widgets_caption(a: impl Into<String>) -> egui::RichText { ui::widgets::caption(a) }
fn widgets_card(a: &mut egui::Ui, b: f32, c: egui::Color32, d: [&str; 2], e: bool) -> egui::Response { ui::widgets::card(a, b, c, d, e) }
fn widgets_choice<T: PartialEq, S: AsRef<str>>(a: &mut egui::Ui, b: &str, c: f32, d: T, e: impl IntoIterator<Item = (T, S)>) -> Option<T> { ui::widgets::choice::<T, S>(a, b, c, d, e) }
fn widgets_context_menu(a: &egui::Ui, b: &egui::Response, c: impl FnOnce(&mut egui::Ui)) { ui::widgets::context_menu(a, b, c) }
fn widgets_dialog(a: &egui::Ui, b: &str, c: f32, d: impl FnOnce(&mut egui::Ui)) -> bool { ui::widgets::dialog(a, b, c, d) }
fn widgets_drop_down(a: &mut egui::Ui, b: &str, c: f32, d: &str, e: impl FnOnce(&mut egui::Ui)) { ui::widgets::drop_down(a, b, c, d, e) }
fn widgets_focus_at_first(a: &egui::Ui, b: &egui::Response) { ui::widgets::focus_at_first(a, b) }
fn widgets_heading(a: &mut egui::Ui, b: &str) { ui::widgets::heading(a, b) }
fn widgets_item(a: &mut egui::Ui, b: &str) -> bool { ui::widgets::item(a, b) }
fn widgets_keys_are_taken(a: &egui::Ui) -> bool { ui::widgets::keys_are_taken(a) }
fn widgets_matches(a: &str, b: &[&str]) -> bool { ui::widgets::matches(a, b) }
fn widgets_option(a: &mut egui::Ui, b: bool, c: &str) -> bool { ui::widgets::option(a, b, c) }
fn widgets_paint_bar(a: &egui::Painter, b: egui::Rect, c: f32, d: egui::Color32) { ui::widgets::paint::bar(a, b, c, d) }
fn widgets_paint_cable(a: &egui::Painter, b: &[egui::Pos2], c: f32, d: egui::Color32) { ui::widgets::paint::cable(a, b, c, d) }
fn widgets_paint_centred(a: &egui::Painter, b: egui::Pos2, c: &str, d: egui::FontId, e: egui::Color32, f: f32) { ui::widgets::paint::centred(a, b, c, d, e, f) }
fn widgets_paint_chevron(a: &egui::Painter, b: egui::Pos2) { ui::widgets::paint::chevron(a, b) }
fn widgets_paint_enclosure(a: &egui::Painter, b: egui::Rect, c: u8, d: egui::Color32) { ui::widgets::paint::enclosure(a, b, c, d) }
fn widgets_paint_focus(a: &egui::Painter, b: &egui::Response, c: egui::Rect, d: u8) { ui::widgets::paint::focus(a, b, c, d) }
fn widgets_paint_hanging(a: egui::Pos2, b: egui::Pos2) -> Vec<egui::Pos2> { ui::widgets::paint::hanging(a, b) }
fn widgets_paint_jack(a: &egui::Painter, b: egui::Pos2, c: f32, d: egui::Color32) { ui::widgets::paint::jack(a, b, c, d) }
fn widgets_paint_lamp(a: &egui::Painter, b: egui::Pos2, c: f32, d: egui::Color32, e: f32) { ui::widgets::paint::lamp(a, b, c, d, e) }
fn widgets_paint_logo(a: &egui::Painter, b: egui::Pos2) -> f32 { ui::widgets::paint::logo(a, b) }
fn widgets_paint_outline(a: egui::Rect, b: u8) -> Vec<egui::Pos2> { ui::widgets::paint::outline(a, b) }
fn widgets_paint_shade(a: egui::Color32, b: f32) -> egui::Color32 { ui::widgets::paint::shade(a, b) }
fn widgets_paint_text(a: &egui::Painter, b: (egui::Pos2, egui::Align2), c: &str, d: egui::FontId, e: egui::Color32, f: f32) -> egui::Rect { ui::widgets::paint::text(a, b, c, d, e, f) }
fn widgets_paint_under(a: &egui::Painter, b: &[egui::Pos2], c: f32, d: [egui::Color32; 2]) { ui::widgets::paint::under(a, b, c, d) }
fn widgets_paint_well(a: &egui::Painter, b: egui::Rect) { ui::widgets::paint::well(a, b) }
fn widgets_pressed(a: &egui::Ui, b: egui::Modifiers, c: egui::Key) -> bool { ui::widgets::pressed(a, b, c) }
fn widgets_primary(a: &str) -> egui::Button<'static> { ui::widgets::primary(a) }
fn widgets_region<R>(a: &mut egui::Ui, b: egui::Rect, c: egui::Layout, d: impl FnOnce(&mut egui::Ui) -> R) -> R { ui::widgets::region::<R>(a, b, c, d) }
fn widgets_row<R>(a: &mut egui::Ui, b: egui::Rect, c: impl FnOnce(&mut egui::Ui) -> R) -> R { ui::widgets::row::<R>(a, b, c) }
fn widgets_search(a: &mut egui::Ui, b: &mut String) -> bool { ui::widgets::search(a, b) }
fn widgets_select_at_first(a: &egui::Ui, b: &egui::Response) { ui::widgets::select_at_first(a, b) }
fn widgets_undo_keys(a: &egui::Ui) -> i8 { ui::widgets::undo_keys(a) }
fn zoom_to_fit(a: &egui::Ui, b: egui::Vec2, c: f32) { ui::zoom_to_fit(a, b, c) }
numbered!(ui::Direction: In = 0, Out = 1);
numbered!(ui::LinkStage: Off = 0, Searching = 1, Choosing = 2, Following = 3);
same_item!(ui::baseview, baseview);
same_item!(ui::egui, egui);
use ui::shell as _;
use ui::theme as _;
use ui::widgets as _;
use ui::widgets::paint as _;
