//! The pedalboard: twelve slots in two rows, between the input and the output.

mod cables;
mod face;

use egui::{
    Color32, CursorIcon, EventFilter, Id, Key, Modifiers, PointerButton, Pos2, Rect, Response,
    Role, Sense, Shape, Stroke, StrokeKind, Ui, WidgetInfo, pos2, vec2,
};
use stomprack_dsp::graph::{Route, SlotIndex};
use stomprack_pedal::{Control, SlotControl};

use super::signals::{METER_FLOOR, Meter};
use super::{Dialog, Editor, arrange};
use crate::theme;
use crate::widgets::{Look, context_menu, item, paint, pressed};
pub use face::{colour_of, readout};

pub const FULL: &str = "All 12 slots are in use. Remove an effect first.";
const COLUMNS: usize = 6;
/// The width of the strips for the input and the output.
const STRIP: f32 = 62.0;
/// The room for cables between two effects, and between the rows.
const GAP: egui::Vec2 = vec2(36.0, 34.0);
const LARGEST: egui::Vec2 = vec2(150.0, 240.0);

pub fn switch_of(index: SlotIndex) -> Control {
    Control::Slot(index, SlotControl::Enabled)
}

fn slot_id(index: SlotIndex) -> Id {
    Id::unique(("slot", index))
}

/// Where everything on the board is.
#[derive(Clone, Copy)]
struct BoardLayout {
    area: Rect,
}

impl BoardLayout {
    fn cell(self, index: SlotIndex) -> Rect {
        let area = self.area.shrink2(vec2(STRIP + 10.0, 3.0));
        let size = area.size() / vec2(COLUMNS as f32, 2.0);
        let place = vec2(
            (index.get() % COLUMNS) as f32,
            (index.get() / COLUMNS) as f32,
        );
        Rect::from_min_size(area.min + size * place, size)
    }

    fn face(self, index: SlotIndex) -> Rect {
        let cell = self.cell(index);
        Rect::from_center_size(
            cell.center().round(),
            (cell.size() - GAP).min(LARGEST).round(),
        )
    }

    /// The input's strip is beside the first slot, and the output's beside the last.
    fn strip(self, is_output: bool) -> Rect {
        let mut slots = SlotIndex::all();
        let (beside, left) = if is_output {
            (slots.next_back(), self.area.right() - 10.0 - STRIP)
        } else {
            (slots.next(), self.area.left() + 10.0)
        };
        let beside = self.face(beside.unwrap_or_default());
        Rect::from_x_y_ranges(left..=left + STRIP - 6.0, beside.y_range())
            .translate(vec2(if is_output { 6.0 } else { 0.0 }, 0.0))
    }

    fn slot_at(self, point: Option<Pos2>) -> Option<SlotIndex> {
        SlotIndex::all().find(|index| point.is_some_and(|point| self.cell(*index).contains(point)))
    }
}

impl Editor {
    pub(super) fn board(&mut self, ui: &mut Ui, rect: Rect) {
        let layout = BoardLayout { area: rect };
        self.paint_cables(ui.painter(), layout);
        self.strip(ui, layout, false);
        let mut carried = None;
        for index in SlotIndex::all() {
            let rect = layout.face(index);
            let response = self.slot(ui, rect, index);
            if response.dragged_by(PointerButton::Primary) || response.drag_stopped() {
                carried = Some((index, response));
            }
        }
        self.strip(ui, layout, true);
        self.jacks(ui, layout);
        if let Some((index, response)) = carried {
            self.carry(ui, layout, index, &response);
        }
        self.drops(ui, layout);
    }

    pub(super) fn focus_slot(&self, ui: &Ui, index: SlotIndex) {
        if !ui.input(|input| input.pointer.any_released()) {
            ui.memory_mut(|memory| memory.request_focus(slot_id(index)));
        }
    }

    fn slot(&mut self, ui: &mut Ui, rect: Rect, index: SlotIndex) -> Response {
        let info = self.model.slot(index).info();
        let sense = info.map_or(Sense::click(), |_| Sense::click_and_drag());
        let response = ui.interact(rect, slot_id(index), sense);
        let name = format!("Slot {index}: {}", info.map_or("empty", |info| info.name));
        response.widget_info(|| WidgetInfo::labeled(Role::Button, true, &name));
        if response.clicked() || response.drag_started() || response.secondary_clicked() {
            self.selected = index;
        }
        if response.double_clicked() || response.clicked() && info.is_none() {
            self.dialog = Some(Dialog::Effects(index, String::new()));
        }
        if self.selected == index && info.is_some() {
            let stroke = Stroke::new(2.0, theme::TEXT);
            ui.painter()
                .rect_stroke(rect.expand(2.5), 14, stroke, StrokeKind::Outside);
        }
        paint::focus(ui.painter(), &response, rect.expand(3.0), 14);
        match info {
            Some(info) => {
                context_menu(ui, &response, |ui| self.slot_menu(ui, index));
                self.face(ui, rect, index, info);
                self.slot_keys(ui, &response, index);
            }
            None => vacancy(ui, &response, index),
        }
        response
    }

    fn slot_keys(&mut self, ui: &Ui, response: &Response, index: SlotIndex) {
        if !response.has_focus() {
            return;
        }
        let filter = EventFilter {
            horizontal_arrows: ui.input(|input| input.modifiers.command),
            ..Default::default()
        };
        ui.memory_mut(|memory| memory.set_focus_lock_filter(response.id, filter));
        for (key, step) in [(Key::ArrowLeft, -1), (Key::ArrowRight, 1)] {
            if pressed(ui, Modifiers::COMMAND, key) {
                self.nudge(ui, index, step);
            }
        }
        if pressed(ui, Modifiers::NONE, Key::Delete) {
            self.model.edit(|patch| arrange::remove(patch, index));
        }
    }

    fn nudge(&mut self, ui: &Ui, index: SlotIndex, step: isize) {
        if let Some(to) = index
            .get()
            .checked_add_signed(step)
            .and_then(SlotIndex::new)
        {
            self.model.edit(|patch| arrange::shift(patch, index, to));
            self.selected = to;
            ui.memory_mut(|memory| memory.move_focus(egui::FocusDirection::None));
            self.focus_slot(ui, to);
        }
    }

    fn slot_menu(&mut self, ui: &mut Ui, index: SlotIndex) {
        let before = arrange::upstream(self.model.patch(), index);
        if item(ui, "Change the effect…") {
            self.dialog = Some(Dialog::Effects(index, String::new()));
        }
        let mut made = None;
        if let Route::Slot(before) = before
            && let Some(other) = self.model.slot(before).info()
            && item(ui, &format!("Run in parallel with {}", other.name))
        {
            made = Some(self.model.edit(|patch| arrange::parallel(patch, index)));
        }
        if arrange::sources(self.model.patch(), index) != [before; 2] && item(ui, "Run in series") {
            self.model
                .edit(|patch| arrange::connect(patch, before, index, arrange::BOTH));
        }
        if item(ui, "Duplicate") {
            made = Some(self.model.edit(|patch| {
                let slot = patch.slots[index.get()];
                let free = arrange::open_after(patch, index)?;
                patch.slots[free.get()] = slot;
                arrange::connect(patch, arrange::upstream(patch, free), free, arrange::BOTH);
                Some(free)
            }));
        }
        match made {
            Some(Some(new)) => self.selected = new,
            Some(None) => self.model.notices.add(FULL),
            None => {}
        }
        for (text, step) in [("Move earlier", -1), ("Move later", 1)] {
            if item(ui, text) {
                self.nudge(ui, index, step);
            }
        }
        ui.separator();
        if item(ui, "Remove the effect") {
            self.model.edit(|patch| arrange::remove(patch, index));
        }
    }

    /// Shows an effect in the user's hand, and moves it when they let go.
    fn carry(&mut self, ui: &Ui, layout: BoardLayout, index: SlotIndex, response: &Response) {
        let pointer = ui.input(|input| input.pointer.interact_pos());
        let target = layout.slot_at(pointer).filter(|slot| *slot != index);
        if let Some(to) = target.filter(|_| response.drag_stopped_by(PointerButton::Primary)) {
            self.model.edit(|patch| arrange::shift(patch, index, to));
            self.selected = to;
        } else if let Some((info, at)) = self.model.slot(index).info().zip(pointer) {
            ui.ctx().set_cursor_icon(CursorIcon::Grabbing);
            let painter = ui.painter();
            painter.rect_filled(response.rect, 12, Color32::from_black_alpha(150));
            if let Some(to) = target {
                mark_target(painter, layout.face(to));
            }
            let ghost = Rect::from_center_size(at, response.rect.size() * vec2(0.8, 0.45));
            paint::enclosure(painter, ghost, 10, colour_of(info));
            paint::centred(
                painter,
                at,
                info.name,
                theme::bold(14.0),
                face::INK,
                ghost.width() - 8.0,
            );
        }
    }

    fn drops(&mut self, ui: &Ui, layout: BoardLayout) {
        let under = layout.slot_at(ui.input(|input| input.pointer.latest_pos()));
        if ui.input(|input| !input.raw.hovered_files.is_empty()) {
            mark_target(
                ui.painter(),
                under.map_or(layout.area.shrink(8.0), |slot| layout.face(slot)),
            );
        }
        for file in ui.input(|input| input.raw.dropped_files.clone()) {
            self.take_dropped(file.path(), under);
        }
    }

    fn strip(&mut self, ui: &mut Ui, layout: BoardLayout, is_output: bool) {
        let rect = layout.strip(is_output);
        paint::enclosure(ui.painter(), rect, 10, theme::RAISED);
        let (knob, meter) = rect
            .shrink2(vec2(2.0, 8.0))
            .split_top_bottom_at_y(rect.top() + 80.0);
        let control = if is_output {
            Control::OutputGain
        } else {
            Control::InputGain
        };
        self.model
            .dial(ui, knob, control, Look::Panel(theme::ACCENT));
        paint_meter(
            ui,
            meter.shrink2(vec2(19.0, 6.0)),
            self.signals.meters[usize::from(is_output)],
        );
        if is_output {
            let row = layout.strip(false);
            let rect = Rect::from_x_y_ranges(rect.x_range(), row.top()..=row.top() + 88.0);
            paint::enclosure(ui.painter(), rect, 10, theme::RAISED);
            let knob = rect.shrink2(vec2(2.0, 8.0));
            self.model
                .dial(ui, knob, Control::Volume, Look::Panel(theme::ACCENT));
        }
    }
}

fn mark_target(painter: &egui::Painter, rect: Rect) {
    let (fill, stroke) = (theme::ACCENT.gamma_multiply(0.12), (2.0, theme::ACCENT));
    painter.rect(rect.expand(3.0), 14, fill, stroke, StrokeKind::Outside);
}

fn vacancy(ui: &Ui, response: &Response, index: SlotIndex) {
    let (painter, rect) = (ui.painter(), response.rect);
    let ink = if response.hovered() {
        theme::TEXT
    } else {
        paint::shade(theme::LINE, 0.12)
    };
    let mut outline = paint::outline(rect, 12);
    outline.extend(outline.first().copied());
    let stroke = Stroke::new(1.0, ink.gamma_multiply(0.6));
    painter.extend(Shape::dashed_line(&outline, stroke, 5.0, 5.0));
    let at = rect.center() - vec2(0.0, 22.0);
    painter.circle_stroke(at, 15.0, (1.5, ink));
    for arm in [vec2(6.0, 0.0), vec2(0.0, 6.0)] {
        painter.line_segment([at - arm, at + arm], (1.5, ink));
    }
    let at = pos2(rect.left() + 15.0, rect.bottom() - 14.0);
    paint::centred(
        painter,
        at,
        &index.to_string(),
        theme::bold(10.0),
        ink,
        20.0,
    );
}

fn paint_meter(ui: &Ui, rect: Rect, meter: Meter) {
    const SEGMENTS: u8 = 20;
    ui.painter().rect_filled(rect.expand(2.0), 3, theme::WELL);
    let height = rect.height() / f32::from(SEGMENTS + 1);
    for segment in 0..=SEGMENTS {
        let level = METER_FLOOR * (1.0 - f32::from(segment) / f32::from(SEGMENTS));
        let (colour, is_lit) = match level {
            0.0.. => (theme::BAD, meter.has_clipped()),
            -9.5.. => (theme::ACCENT, meter.level > level),
            _ => (theme::GOOD, meter.level > level),
        };
        let bottom = rect.bottom() - height * f32::from(segment);
        let lamp = Rect::from_x_y_ranges(rect.x_range(), bottom - height + 1.0..=bottom);
        ui.painter().rect_filled(
            lamp,
            1,
            if is_lit {
                colour
            } else {
                paint::shade(colour, -0.84)
            },
        );
    }
}
