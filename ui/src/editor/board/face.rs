//! An effect's face, derived from its table.

use egui::ecolor::rgb_from_hsv;
use egui::{Align2, Color32, Id, Rect, Role, Sense, Ui, WidgetInfo, pos2, vec2};
use stomprack_dsp::graph::SlotIndex;
use stomprack_dsp::knob::{Law, Unit};
use stomprack_dsp::{EffectInfo, Family, MAX_READOUTS, effects};
use stomprack_pedal::{Control, SlotControl};

use super::{Editor, switch_of};
use crate::editor::panels::note_name;
use crate::theme;
use crate::widgets::{Look, context_menu, paint};

pub const INK: Color32 = Color32::from_rgb(0xFB, 0xF8, 0xF2);
/// The height of the name and the footswitch.
const FOOT: f32 = 72.0;
const DISPLAY: f32 = 22.0;
/// A knob with its label needs this much height.
const SMALLEST_KNOB: f32 = 44.0;
/// The gain reduction that fills its bar, in dB.
const FULL_REDUCTION: f32 = 24.0;

/// The colour of an effect: its family's, turned a little for each member.
pub fn colour_of(info: &EffectInfo) -> Color32 {
    let (hue, s, v) = match info.family {
        Family::Dynamics => (214.0, 0.68, 0.76),
        Family::Drive => (20.0, 0.84, 0.82),
        Family::Amp => (38.0, 0.72, 0.58),
        Family::Filter => (340.0, 0.66, 0.74),
        Family::Modulation => (268.0, 0.54, 0.74),
        Family::Delay => (150.0, 0.72, 0.56),
        Family::Reverb => (188.0, 0.80, 0.60),
        _ => (222.0, 0.16, 0.46),
    };
    let family = effects::ALL
        .iter()
        .filter(|other| other.family == info.family);
    let rank = family.filter(|other| other.id < info.id).count();
    let h = (hue + [0.0, -14.0, 12.0, -24.0, 20.0][rank % 5] + 360.0) / 360.0 % 1.0;
    let [red, green, blue] = rgb_from_hsv((h, s, v)).map(|part| (part * 255.0) as u8);
    Color32::from_rgb(red, green, blue)
}

impl Editor {
    pub(super) fn face(&mut self, ui: &mut Ui, rect: Rect, index: SlotIndex, info: &EffectInfo) {
        let slot = self.model.slot(index);
        let is_on = slot.enabled.is_on();
        let mut colour = colour_of(info);
        let mut ink = INK;
        if !is_on || self.model.state.bypassed {
            colour = colour.lerp_to_gamma(theme::RAISED, 0.72);
            ink = theme::DIM;
        }
        paint::enclosure(ui.painter(), rect, 12, colour);
        let (top, foot) = rect.split_top_bottom_at_y(rect.bottom() - FOOT);
        let mut top = top.shrink2(vec2(5.0, 0.0)).with_min_y(top.top() + 8.0);
        if slot.asset_kind().is_some() || !info.readouts.is_empty() {
            let height = if info.knobs.is_empty() {
                top.height() - 6.0
            } else {
                DISPLAY
            };
            let display = top.shrink2(vec2(4.0, 0.0)).with_max_y(top.top() + height);
            top.min.y = display.bottom() + 3.0;
            if slot.asset_kind().is_some() {
                paint::well(ui.painter(), display);
                let (name, font) = (self.asset_name(index), theme::regular(11.0));
                let lit = if is_on { theme::ACCENT } else { theme::DIM };
                paint::centred(
                    ui.painter(),
                    display.center(),
                    &name,
                    font,
                    lit,
                    display.width() - 8.0,
                );
            } else {
                readout(ui, display, info, self.signals.readouts[index.get()]);
            }
        }
        self.face_knobs(ui, top, index, info, ink);

        let painter = ui.painter();
        let (name, at) = (
            info.name.to_uppercase(),
            foot.center_top() + vec2(0.0, 13.0),
        );
        paint::centred(
            painter,
            at,
            &name,
            theme::bold(13.0),
            ink,
            rect.width() - 20.0,
        );
        let plate = foot.shrink(5.0).with_min_y(foot.top() + 26.0);
        painter.rect_filled(plate, 8, Color32::from_black_alpha(70));
        let at = plate.left_center() + vec2(16.0, 0.0);
        paint::centred(
            painter,
            at,
            &index.to_string(),
            theme::bold(11.0),
            ink.gamma_multiply(0.7),
            20.0,
        );
        let lamp = plate.right_center() - vec2(17.0, 0.0);
        paint::lamp(
            painter,
            lamp,
            4.0,
            Color32::from_rgb(255, 84, 64),
            f32::from(is_on),
        );
        self.footswitch(
            ui,
            Rect::from_center_size(plate.center(), vec2(34.0, 34.0)),
            index,
        );
    }

    /// As many knobs as fit: the continuous ones first, and always the mix.
    fn face_knobs(
        &mut self,
        ui: &mut Ui,
        rect: Rect,
        index: SlotIndex,
        info: &EffectInfo,
        ink: Color32,
    ) {
        let knobs = (0..)
            .zip(info.knobs)
            .filter(|(_, knob)| !knob.optional && !matches!(knob.law, Law::Library(_)));
        let mut knobs: Vec<(u8, _)> = knobs.collect();
        let is_graphic =
            knobs.len() > 6 && knobs.iter().all(|(_, knob)| knob.unit == Unit::Decibels);
        let (columns, look) = match knobs.len() {
            count if is_graphic => (count, Look::Fader(ink)),
            ..=4 => (2, Look::Face(ink)),
            _ => (3, Look::Face(ink)),
        };
        knobs.sort_by_key(|(id, knob)| (knob.key != "mix", !knob.options().is_empty(), *id));
        knobs.truncate(columns * ((rect.height() / SMALLEST_KNOB) as usize).clamp(1, 2));
        knobs.sort_by_key(|(id, _)| *id);
        let rows = knobs.len().div_ceil(columns) as f32;
        let width = rect.width() / columns as f32;
        let height = if is_graphic {
            rect.height() - 8.0
        } else {
            (rect.height() / rows).min(width + 8.0).min(56.0)
        };
        let pitch = (rect.height() / rows).min(height + 8.0);
        for (row, knobs) in knobs.chunks(columns).enumerate() {
            for (column, (id, _)) in knobs.iter().enumerate() {
                let place = vec2(
                    column as f32 - (knobs.len() - 1) as f32 / 2.0,
                    row as f32 - (rows - 1.0) / 2.0,
                );
                let cell = Rect::from_center_size(
                    rect.center() + place * vec2(width, pitch),
                    vec2(width - 1.0, height - 2.0),
                );
                if self
                    .model
                    .dial(ui, cell, Control::Slot(index, SlotControl::Knob(*id)), look)
                {
                    self.selected = index;
                }
            }
        }
    }

    fn footswitch(&mut self, ui: &mut Ui, rect: Rect, index: SlotIndex) {
        let response = ui.interact(rect, Id::unique(("footswitch", index)), Sense::click());
        let (is_on, name) = (
            self.model.slot(index).enabled.is_on(),
            format!("Footswitch {index}"),
        );
        response.widget_info(|| WidgetInfo::selected(Role::Switch, true, is_on, &name));
        if response.clicked() {
            self.model.flip(switch_of(index));
        }
        let toggle = Control::Slot(index, SlotControl::Toggle);
        context_menu(ui, &response, |ui| self.model.mapping_menu(ui, toggle));

        let (painter, at) = (ui.painter(), rect.center());
        let corner = |corner: u8| {
            at + egui::Vec2::angled(f32::from(corner) * std::f32::consts::FRAC_PI_3) * 17.0
        };
        let edge = (1.0, Color32::from_black_alpha(130));
        painter.add(egui::Shape::convex_polygon(
            (0..6).map(corner).collect(),
            Color32::from_gray(128),
            edge,
        ));
        painter.circle_filled(at + vec2(0.0, 1.0), 13.0, Color32::from_gray(70));
        let (lift, light) = match (response.is_pointer_button_down_on(), response.hovered()) {
            (true, _) => (0.0, 170),
            (_, true) => (1.5, 228),
            _ => (1.5, 205),
        };
        let top = at - vec2(0.0, lift);
        painter.circle(
            top,
            11.0,
            Color32::from_gray(light - 35),
            (1.0, Color32::from_gray(235)),
        );
        painter.circle_filled(top, 8.0, Color32::from_gray(light));
        paint::focus(painter, &response, rect, 17);
    }
}

/// The display of an effect's first readout: a note, a gain reduction or a plain number.
pub fn readout(ui: &Ui, rect: Rect, info: &EffectInfo, values: Option<[f32; MAX_READOUTS]>) {
    let (Some(first), painter) = (info.readouts.first(), ui.painter()) else {
        return;
    };
    paint::well(painter, rect);
    if info.role == stomprack_dsp::Role::TakeOver {
        let note = values
            .and_then(|values| note_name(values[0]))
            .unwrap_or("–");
        let font = theme::bold((rect.height() * 0.6).min(44.0));
        return paint::centred(
            painter,
            rect.center(),
            note,
            font,
            theme::ACCENT,
            rect.width(),
        );
    }
    let (value, (lowest, highest)) = (values.map_or(0.0, |values| values[0]), first.range);
    let share = match first.unit {
        Unit::Decibels => value.abs() / FULL_REDUCTION,
        _ => (value - lowest) / (highest - lowest),
    };
    let inside = rect.shrink2(vec2(6.0, 4.0));
    paint::bar(
        painter,
        inside.with_min_y(inside.bottom() - 3.0),
        share,
        theme::ACCENT,
    );
    let (y, font) = (
        inside.center().y - 2.5,
        theme::regular((rect.height() * 0.4).min(11.0)),
    );
    let text = format!("{:.1} {}", value + 0.0, first.unit.symbol());
    let at = (pos2(inside.right(), y), Align2::RIGHT_CENTER);
    let number = paint::text(
        painter,
        at,
        &text,
        font.clone(),
        theme::TEXT,
        inside.width(),
    );
    let at = (pos2(inside.left(), y), Align2::LEFT_CENTER);
    paint::text(
        painter,
        at,
        first.name,
        font,
        theme::DIM,
        number.left() - inside.left() - 3.0,
    );
}
