//! What a Scope, a Monitor, a Pedal and a Hardware Pedal show on their panels.

use std::hash::{Hash, Hasher};

use egui::{
    Align, Align2, Color32, Id, Layout, Painter, Rect, Role, ScrollArea, Sense, Ui, WidgetInfo,
    pos2, vec2,
};
use stomprack_pedal::Patch;
use stomprack_rack::modules::{HardwareView, MonitorView, PedalView, ScopeView};
use stomprack_ui::widgets::{context_menu, item, paint, region};
use stomprack_ui::{colour_of, theme};

use super::cables::brightness;
use super::panel::plate;
use crate::RackWindow;
use crate::dialogs::Dialog;

/// The volts at the top of a Scope.
const SCOPE_RANGE: f32 = 10.5;

impl RackWindow {
    pub(super) fn display(&mut self, ui: &mut Ui, rect: Rect, module: &str, zoom: f32) {
        let handle = self.live().handle();
        if let Some(scope) = handle.companion::<ScopeView>(module) {
            paint_scope(ui.painter(), rect, scope, zoom);
        } else if let Some(monitor) = handle.companion::<MonitorView>(module) {
            show_monitor(ui, rect, module, monitor, zoom);
        } else if let Some(pedal) = handle.companion::<PedalView>(module) {
            let response = plate(ui, rect, &format!("Edit {module}"), ("", theme::TEXT), zoom);
            paint_pedal(
                ui.painter(),
                rect,
                &pedal.current().patch,
                response.hovered(),
                zoom,
            );
            if response.clicked() {
                self.open_pedal(module);
            }
        } else if handle.companion::<HardwareView>(module).is_some() {
            let (rect, name) = (
                rect.with_max_y(rect.top() + 22.0 * zoom),
                format!("Knobs of {module}"),
            );
            if plate(ui, rect, &name, ("Its knobs…", theme::TEXT), zoom).clicked() {
                self.dialog = Some(Dialog::Hardware(module.into()));
            }
        }
    }

    /// Adds all that changes by itself on the panels in view.
    pub(crate) fn hash_activity(&mut self, hasher: &mut impl Hasher) {
        let (plan, seen) = (self.plan.clone(), self.view.seen / self.view.zoom);
        let handle = self.live().handle();
        for panel in plan
            .panels
            .iter()
            .filter(|panel| panel.rect().intersects(seen))
        {
            if let Some(lights) = handle.lights(&panel.id) {
                for output in 0..panel.outputs.len() {
                    brightness(lights.level(output)).hash(hasher);
                }
            }
            if let Some(scope) = handle.companion::<ScopeView>(&panel.id) {
                let points = scope.traces().into_iter().flatten();
                for (low, high) in points {
                    [low, high].map(|volts| (volts * 16.0) as i32).hash(hasher);
                }
            } else if let Some(monitor) = handle.companion::<MonitorView>(&panel.id) {
                monitor.lines().back().hash(hasher);
            } else if let Some(pedal) = handle.companion::<PedalView>(&panel.id) {
                let patch = &pedal.current().patch;
                (
                    patch.name.as_str(),
                    patch.slots.map(|slot| (slot.effect(), slot.enabled)),
                )
                    .hash(hasher);
            }
        }
    }
}

fn paint_scope(painter: &Painter, rect: Rect, scope: &ScopeView, zoom: f32) {
    paint::well(painter, rect);
    let painter = painter.with_clip_rect(rect.shrink(1.0));
    let y =
        |volts: f32| rect.center().y - volts.clamp(-20.0, 20.0) / SCOPE_RANGE * rect.height() / 2.0;
    let grid = (1.0, Color32::from_white_alpha(16));
    for volts in [-5.0, 0.0, 5.0] {
        painter.hline(rect.x_range(), y(volts), grid);
        let (at, font) = (
            pos2(rect.left() + 4.0, y(volts)),
            theme::regular(9.0 * zoom),
        );
        painter.text(
            at,
            Align2::LEFT_BOTTOM,
            format!("{volts} V"),
            font,
            theme::DIM,
        );
    }
    for share in [0.25, 0.5, 0.75] {
        painter.vline(egui::lerp(rect.x_range(), share), rect.y_range(), grid);
    }
    for (trace, colour) in scope
        .traces()
        .into_iter()
        .zip([theme::GOOD, theme::CV])
        .rev()
    {
        let x = |index: usize| egui::lerp(rect.x_range(), index as f32 / (trace.len() - 1) as f32);
        let edge = |pick: fn(&(f32, f32)) -> f32| {
            trace
                .iter()
                .enumerate()
                .map(|(index, range)| pos2(x(index), y(pick(range))))
                .collect::<Vec<_>>()
        };
        let lows = edge(|(low, _)| *low);
        let highs = edge(|(_, high)| *high);
        for (low, high) in lows
            .iter()
            .zip(&highs)
            .filter(|(low, high)| low.y - high.y > 2.0)
        {
            painter.line_segment([*low, *high], (zoom, colour.gamma_multiply(0.5)));
        }
        painter.line(lows, (1.2 * zoom, colour));
        painter.line(highs, (1.2 * zoom, colour));
    }
}

fn show_monitor(ui: &mut Ui, rect: Rect, module: &str, monitor: &mut MonitorView, zoom: f32) {
    paint::well(ui.painter(), rect);
    let response = ui.interact(rect, Id::unique(("monitor", module)), Sense::click());
    response.widget_info(|| WidgetInfo::labeled(Role::Log, true, format!("Messages of {module}")));
    context_menu(ui, &response, |ui| {
        if item(ui, "Copy") {
            ui.ctx().copy_text(
                monitor
                    .lines()
                    .iter()
                    .map(|line| format!("{line}\n"))
                    .collect(),
            );
        }
        if item(ui, "Clear") {
            monitor.clear();
        }
    });
    region(
        ui,
        rect.shrink(5.0 * zoom),
        Layout::top_down(Align::Min),
        |ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            let (lines, font) = (monitor.lines(), theme::regular(10.0 * zoom));
            let height = ui.fonts_mut(|fonts| fonts.row_height(&font));
            let list = ScrollArea::vertical()
                .id_salt(module)
                .auto_shrink(false)
                .stick_to_bottom(true);
            list.min_scrolled_height(0.0)
                .show_rows(ui, height, lines.len(), |ui, rows| {
                    for line in lines.range(rows) {
                        let text = egui::RichText::new(line.trim()).font(font.clone());
                        ui.add(
                            egui::Label::new(text.color(paint::shade(theme::MIDI, 0.5))).truncate(),
                        );
                    }
                });
        },
    );
}

/// The patch's name over its twelve slots.
fn paint_pedal(painter: &Painter, rect: Rect, patch: &Patch, is_hovered: bool, zoom: f32) {
    let inside = rect.shrink(7.0 * zoom);
    let (title, board) = inside.split_top_bottom_at_y(inside.top() + 17.0 * zoom);
    let name = Some(patch.name.as_str())
        .filter(|name| !name.is_empty())
        .unwrap_or("Untitled");
    let at = (title.left_top(), Align2::LEFT_TOP);
    paint::text(
        painter,
        at,
        name,
        theme::bold(11.0 * zoom),
        theme::TEXT,
        title.width() * 0.75,
    );
    let ink = if is_hovered {
        theme::TEXT
    } else {
        theme::ACCENT
    };
    painter.text(
        title.right_top(),
        Align2::RIGHT_TOP,
        "Edit ›",
        theme::bold(11.0 * zoom),
        ink,
    );
    let pitch = board.width() / patch.slots.len() as f32;
    for (place, slot) in patch.slots.iter().enumerate() {
        let left = board.left() + pitch * place as f32;
        let cell = Rect::from_x_y_ranges(left + 1.0..=left + pitch - 1.0, board.y_range());
        let Some(info) = slot.info() else {
            painter.rect_filled(cell, 3, theme::PANEL);
            continue;
        };
        let is_on = slot.enabled.is_on();
        painter.rect_filled(
            cell,
            3,
            paint::shade(colour_of(info), if is_on { 0.0 } else { -0.6 }),
        );
        let at = cell.center_top() + vec2(0.0, 9.0 * zoom);
        paint::centred(
            painter,
            at,
            info.short,
            theme::bold(8.0 * zoom),
            theme::TEXT,
            pitch,
        );
        painter.circle_filled(
            cell.center_bottom() - vec2(0.0, 9.0 * zoom),
            3.5 * zoom,
            Color32::from_gray(210),
        );
    }
}
