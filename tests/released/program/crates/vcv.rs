// `cargo xtask release` wrote this. If it does not compile, mend the crate, not this file.
use crate::*;
const _: () = { fn has<'s>(a: &'s vcv::Ink) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + serde::ser::Serialize + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s vcv::Text) -> &'s (impl Auto + Clone + PartialEq + serde::ser::Serialize + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s vcv::model::Jack) -> &'s (impl Auto + serde::ser::Serialize + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s vcv::model::Model) -> &'s (impl Auto + serde::ser::Serialize + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s vcv::model::Param) -> &'s (impl Auto + serde::ser::Serialize + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s vcv::model::Shape) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + serde::ser::Serialize + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s vcv::panel::Band) -> &'s (impl Auto + Clone + Copy + PartialEq + serde::ser::Serialize + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s vcv::panel::Panel) -> &'s (impl Auto + serde::ser::Serialize + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s vcv::panel::Point) -> &'s (impl Auto + Clone + Copy + Default + PartialEq + serde::ser::Serialize + std::fmt::Debug + ?Sized) { a } };
const _: f32 = vcv::panel::COLUMN;
const _: f32 = vcv::panel::HEIGHT;
fn Ink(a: &vcv::Ink) { match a { vcv::Ink(f0) => { is::<[u8; 3]>(f0); } } }
fn Text(a: &vcv::Text) { match a { vcv::Text { x, y, size, ink, text } => { is::<f32>(x); is::<f32>(y); is::<f32>(size); is::<vcv::Ink>(ink); is::<String>(text); } } }
fn manifest() -> String { vcv::manifest() }
fn model_Jack(a: &vcv::model::Jack) { match a { vcv::model::Jack { name, .. } => { is::<String>(name); } } }
fn model_MODELS() { is::<std::sync::LazyLock<Vec<vcv::model::Model>>>(&vcv::model::MODELS) }
fn model_Model(a: &vcv::model::Model) { match a { vcv::model::Model { slug, kind, params, inputs, outputs, .. } => { is::<&'static str>(slug); is::<&'static rack::Kind>(kind); is::<Vec<vcv::model::Param>>(params); is::<Vec<vcv::model::Jack>>(inputs); is::<Vec<vcv::model::Jack>>(outputs); } } }
fn model_Model_named(a: &str) -> Option<&'static vcv::model::Model> { <vcv::model::Model>::named(a) }
fn model_Param(a: &vcv::model::Param) { match a { vcv::model::Param { name, shape, min, max, default, is_soft, .. } => { is::<String>(name); is::<vcv::model::Shape>(shape); is::<f32>(min); is::<f32>(max); is::<f32>(default); is::<bool>(is_soft); } } }
fn model_Shape(a: &vcv::model::Shape) { use vcv::model::Shape as E; match a { E::Knob => {} E::Switch => {} E::Button => {} } }
fn panel_Band(a: &vcv::panel::Band) { match a { vcv::panel::Band { top, height } => { is::<f32>(top); is::<f32>(height); } } }
fn panel_Panel(a: &vcv::panel::Panel) { match a { vcv::panel::Panel { width, params, inputs, outputs, screen, strips, hanging } => { is::<f32>(width); is::<Vec<vcv::panel::Point>>(params); is::<Vec<vcv::panel::Point>>(inputs); is::<Vec<vcv::panel::Point>>(outputs); is::<Option<vcv::panel::Band>>(screen); is::<Vec<vcv::panel::Band>>(strips); is::<Vec<usize>>(hanging); } } }
fn panel_Panel_of(a: &vcv::model::Model) -> vcv::panel::Panel { <vcv::panel::Panel>::of(a) }
fn panel_Point(a: &vcv::panel::Point) { match a { vcv::panel::Point { x, y } => { is::<f32>(x); is::<f32>(y); } } }
fn preview(a: &'static vcv::model::Model, b: Option<&str>) -> Result<(Vec<f32>, Vec<vcv::Text>), String> { vcv::preview(a, b) }
numbered!(vcv::model::Shape: Knob = 0, Switch = 1, Button = 2);
use vcv::model as _;
use vcv::panel as _;
