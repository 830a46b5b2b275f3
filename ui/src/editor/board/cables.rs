//! The cables between the effects, and dragging a new one.

use egui::{
    Color32, CursorIcon, Id, Painter, Pos2, Rect, Response, Role, Sense, Ui, WidgetInfo, pos2, vec2,
};
use stomprack_dsp::graph::{Route, SlotIndex};
use stomprack_pedal::Patch;

use super::{BoardLayout, COLUMNS, Editor, colour_of, mark_target};
use crate::editor::arrange::{self, BOTH};
use crate::theme;
use crate::widgets::paint;

const PLAIN: Color32 = Color32::from_gray(205);
/// How far the left and the right input are from the place of a stereo cable.
const SPREAD: f32 = 24.0;
const SIDES: [([bool; 2], &str); 3] = [([true, false], "L"), (BOTH, "L+R"), ([false, true], "R")];

fn jack_level(face: Rect) -> f32 {
    face.bottom() - 59.0
}

impl BoardLayout {
    fn output(self, source: Route) -> Pos2 {
        let rect = match source {
            Route::Slot(index) => self.face(index),
            _ => self.strip(false),
        };
        pos2(rect.right(), jack_level(rect))
    }

    /// `None` is the pedal's output.
    fn input(self, index: Option<SlotIndex>, [left, right]: [bool; 2]) -> Pos2 {
        let rect = index.map_or(self.strip(true), |index| self.face(index));
        let offset = SPREAD * (f32::from(right) - f32::from(left));
        pos2(rect.left(), jack_level(rect) + offset)
    }

    /// The corners of a cable that passes no effect: above a row to a left input, and else below it.
    /// Those from different sources take different lanes.
    fn route(
        self,
        patch: &Patch,
        source: Route,
        to: Option<SlotIndex>,
        channels: [bool; 2],
    ) -> Vec<Pos2> {
        let (start, end) = (self.output(source), self.input(to, channels));
        let after = match source {
            Route::Slot(index) => index.get() + 1,
            _ => 0,
        };
        let rows = [after.saturating_sub(1), to.map_or(COLUMNS, SlotIndex::get)]
            .map(|slot| slot / COLUMNS);
        let is_direct = source == to.map_or(source, |index| arrange::upstream(patch, index));
        if is_direct && rows[0] == rows[1] {
            let bend = end.x - 17.0;
            return vec![start, pos2(bend, start.y), pos2(bend, end.y), end];
        }
        let lane = [0.0, -5.0, 5.0][after % 3];
        let y = match rows {
            [0, 0] if !channels[1] => self.strip(false).top() - 11.0 + lane * 0.7,
            [1, 1] if channels[1] => self.strip(true).bottom() + 10.0 + lane * 0.7,
            _ => self.area.center().y + lane * 1.4,
        };
        let (out, back) = (
            start.x + 14.0,
            end.x - if channels[0] { 12.0 } else { 17.0 },
        );
        vec![
            start,
            pos2(out, start.y),
            pos2(out, y),
            pos2(back, y),
            pos2(back, end.y),
            end,
        ]
    }
}

/// The line through `corners`, with each one rounded.
fn rounded(mut corners: Vec<Pos2>) -> Vec<Pos2> {
    corners.dedup();
    let mut points = vec![corners[0]];
    for three in corners.windows(3) {
        let corner = three[1];
        let [from, to] = [three[0], three[2]].map(|end| {
            corner + (end - corner).normalized() * (end.distance(corner) / 2.0).min(10.0)
        });
        let ways = (0..=6).map(|step| step as f32 / 6.0);
        points.extend(ways.map(|way| from.lerp(corner, way).lerp(corner.lerp(to, way), way)));
    }
    points.extend(corners.last());
    points.dedup_by(|a, b| a.distance(*b) < 0.1);
    points
}

/// The cables into a slot: one if both inputs hear the same, and otherwise two.
fn feeds(patch: &Patch, index: SlotIndex) -> Vec<(Route, [bool; 2])> {
    match arrange::sources(patch, index) {
        [left, right] if left == right => vec![(left, BOTH)],
        [left, right] => vec![(left, [true, false]), (right, [false, true])],
    }
}

fn used_slots(patch: &Patch) -> impl Iterator<Item = SlotIndex> + Clone {
    SlotIndex::all().filter(|index| !arrange::is_empty(patch, *index))
}

fn comes_before(source: Route, index: SlotIndex) -> bool {
    !matches!(source, Route::Slot(source) if source >= index)
}

impl Editor {
    fn cable_colour(&self, source: Route) -> Color32 {
        match source {
            Route::Slot(index) if let Some(info) = self.model.slot(index).info() => {
                paint::shade(colour_of(info), 0.35)
            }
            _ => PLAIN,
        }
    }

    pub(super) fn paint_cables(&self, painter: &Painter, layout: BoardLayout) {
        let patch = self.model.patch();
        let lay = |source, to, channels, opacity| {
            if source != Route::Silence {
                let points = rounded(layout.route(patch, source, to, channels));
                let colour = self.cable_colour(source).gamma_multiply(opacity);
                paint::cable(
                    painter,
                    &points,
                    if channels == BOTH { 5.0 } else { 3.5 },
                    colour,
                );
            }
        };
        for index in used_slots(patch) {
            // An effect that is off passes on the one before it, whatever its cables say.
            let through = (arrange::upstream(patch, index), BOTH);
            let feeds = feeds(patch, index);
            let is_cut = !patch.slots[index.get()].enabled.is_on() && feeds != [through];
            for (source, channels) in feeds {
                lay(
                    source,
                    Some(index),
                    channels,
                    if is_cut { 0.25 } else { 1.0 },
                );
            }
            if is_cut {
                lay(through.0, Some(index), BOTH, 1.0);
            }
        }
        lay(arrange::last(patch), None, BOTH, 1.0);
    }

    pub(super) fn jacks(&mut self, ui: &Ui, layout: BoardLayout) {
        let patch = *self.model.patch();
        let end = self.cable_colour(arrange::last(&patch));
        paint::jack(ui.painter(), layout.input(None, BOTH), 6.5, end);
        let mut from_output = None;
        let mut from_input = None;
        for source in [Route::Input]
            .into_iter()
            .chain(used_slots(&patch).map(Route::Slot))
        {
            let name = match source {
                Route::Slot(index) => format!("Output of slot {index}"),
                _ => "Input jack".into(),
            };
            let response = jack(ui, layout.output(source), &name, self.cable_colour(source));
            from_output = from_output.or(response.map(|response| (source, response)));
        }
        for index in used_slots(&patch) {
            for (source, channels) in feeds(&patch, index) {
                let side = SIDES
                    .iter()
                    .find(|(side, _)| *side == channels)
                    .map_or("", |(_, name)| name);
                let (at, name) = (
                    layout.input(Some(index), channels),
                    format!("{side} input of slot {index}"),
                );
                let response = jack(ui, at, &name, self.cable_colour(source));
                from_input = from_input.or(response.map(|response| (index, channels, response)));
            }
        }
        let Some(pointer) = ui.input(|input| input.pointer.interact_pos()) else {
            return;
        };
        let (plan, response) = match (from_output, from_input) {
            (Some((source, response)), _) => {
                (self.drag_output(ui, layout, source, pointer), response)
            }
            (_, Some((index, channels, response))) => (
                self.drag_input(ui, layout, (index, channels), pointer),
                response,
            ),
            _ => return,
        };
        match plan.filter(|_| response.drag_stopped()) {
            Some((source, index, _)) if !comes_before(source, index) => self.model.notices.add(
                "An effect can feed only those after it. Drag the effects into that order first.",
            ),
            Some((source, index, channels)) => {
                self.model
                    .edit(|patch| arrange::connect(patch, source, index, channels));
                self.selected = index;
            }
            None => {}
        }
    }

    /// Shows a cable from `source` to the pointer, and gives what letting go would connect.
    fn drag_output(
        &self,
        ui: &Ui,
        layout: BoardLayout,
        source: Route,
        pointer: Pos2,
    ) -> Option<(Route, SlotIndex, [bool; 2])> {
        let (painter, patch) = (ui.painter(), self.model.patch());
        let target = layout.slot_at(Some(pointer));
        let target =
            target.filter(|slot| !arrange::is_empty(patch, *slot) && Route::Slot(*slot) != source);
        let socket = |index, channels| {
            Rect::from_center_size(layout.input(Some(index), channels), vec2(34.0, SPREAD))
        };
        let side = SIDES
            .iter()
            .find(|(side, _)| target.is_some_and(|index| socket(index, *side).contains(pointer)));
        let channels = side.map_or(BOTH, |(side, _)| *side);
        let points = paint::hanging(layout.output(source), pointer);
        paint::cable(painter, &points, 5.0, self.cable_colour(source));
        for index in used_slots(patch).filter(|slot| comes_before(source, *slot)) {
            if target == Some(index) {
                mark_target(painter, layout.face(index));
            }
            for (side, text) in SIDES {
                let (fill, ink) = if target == Some(index) && channels == side {
                    (theme::ACCENT, theme::BACKGROUND)
                } else {
                    (theme::WELL, theme::TEXT)
                };
                let socket = socket(index, side).shrink(2.0);
                painter.rect(socket, 9, fill, (1.0, theme::DIM), egui::StrokeKind::Inside);
                paint::centred(painter, socket.center(), text, theme::bold(10.0), ink, 30.0);
            }
        }

        target.map(|index| (source, index, channels))
    }

    /// As [`drag_output`](Self::drag_output), from the other end.
    fn drag_input(
        &self,
        ui: &Ui,
        layout: BoardLayout,
        (index, channels): (SlotIndex, [bool; 2]),
        pointer: Pos2,
    ) -> Option<(Route, SlotIndex, [bool; 2])> {
        let patch = self.model.patch();
        let under = layout
            .slot_at(Some(pointer))
            .filter(|slot| *slot != index && !arrange::is_empty(patch, *slot));
        let source = if layout.strip(false).expand(14.0).contains(pointer) {
            Some((Route::Input, layout.strip(false)))
        } else {
            under.map(|slot| (Route::Slot(slot), layout.face(slot)))
        };
        if let Some((_, rect)) = source.filter(|(source, _)| comes_before(*source, index)) {
            mark_target(ui.painter(), rect);
        }
        let points = paint::hanging(layout.input(Some(index), channels), pointer);
        paint::cable(ui.painter(), &points, 5.0, PLAIN);
        source.map(|(source, _)| (source, index, channels))
    }
}

/// Draws a jack, and gives its response while a cable is being dragged from it.
fn jack(ui: &Ui, at: Pos2, name: &str, colour: Color32) -> Option<Response> {
    let rect = Rect::from_center_size(at, vec2(20.0, 22.0));
    let response = ui.interact(rect, Id::unique(("jack", name)), Sense::DRAG);
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, name));
    paint::jack(
        ui.painter(),
        at,
        if response.hovered() { 8.5 } else { 6.5 },
        colour,
    );
    let response = response.on_hover_cursor(CursorIcon::Grab);
    let response = response.on_hover_text(format!("{name}: drag a cable from here"));
    (response.dragged() || response.drag_stopped()).then_some(response)
}
