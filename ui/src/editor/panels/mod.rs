//! The tabbed displays beside the chosen effect.

mod control;
mod link;
mod plot;
mod tuner;

use egui::{Align, Layout, Rect, RichText, ScrollArea, Ui};

use super::Editor;
use crate::widgets::{caption, paint, region, row};
use crate::{Direction, LinkStage, theme};
pub use tuner::note_name;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Tab {
    #[default]
    Spectrum,
    Monitor,
    Control,
    Link,
}

#[derive(Default)]
pub struct Panels {
    pub tab: Tab,
    curve: plot::Curve,
    /// The link's ports, while their list is open.
    ports: Option<Vec<String>>,
}

impl Editor {
    pub(super) fn show_panels(&mut self, ui: &mut Ui, rect: Rect) {
        if let Some(index) = self.tuner() {
            return self.tuner_panel(ui, rect, index);
        }
        let (tabs, body) = rect.split_top_bottom_at_y(rect.top() + 24.0);
        let body = body.with_min_y(body.top() + 6.0);
        row(ui, tabs, |ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            let tab = &mut self.panels.tab;
            ui.selectable_value(tab, Tab::Spectrum, "Spectrum");
            ui.selectable_value(tab, Tab::Monitor, "MIDI");
            ui.selectable_value(tab, Tab::Control, "Control");
            if let Some(link) = &self.model.link {
                let rect = ui.selectable_value(tab, Tab::Link, "Pedal link").rect;
                let colour = if link.stage == LinkStage::Following {
                    theme::GOOD
                } else {
                    theme::ACCENT
                };
                if link.stage != LinkStage::Off {
                    paint::lamp(
                        ui.painter(),
                        rect.right_center() + egui::vec2(8.0, 0.0),
                        3.0,
                        colour,
                        1.0,
                    );
                }
            }
        });
        region(ui, body, Layout::top_down(Align::Min), |ui| {
            match self.panels.tab {
                Tab::Spectrum => self.plot(ui, body),
                Tab::Monitor => self.monitor(ui, body),
                Tab::Control => {
                    _ = ScrollArea::vertical()
                        .auto_shrink(false)
                        .show(ui, |ui| self.control(ui))
                }
                Tab::Link => self.link_panel(ui),
            }
        });
    }

    fn monitor(&mut self, ui: &mut Ui, rect: Rect) {
        let log = &mut self.signals.log;
        let (list, buttons) = rect.split_top_bottom_at_y(rect.bottom() - 24.0);
        let list = list.with_max_y(list.bottom() - 4.0);
        paint::well(ui.painter(), list);
        region(ui, list.shrink(6.0), Layout::top_down(Align::Min), |ui| {
            if log.lines.is_empty() {
                ui.label(caption(
                    "MIDI messages to and from the pedal are listed here.",
                ));
            }
            ui.spacing_mut().item_spacing.y = 0.0;
            ui.spacing_mut().interact_size.y = 15.0;
            let lines = ScrollArea::vertical()
                .auto_shrink(false)
                .stick_to_bottom(true);
            lines.show_rows(ui, 15.0, log.lines.len(), |ui, rows| {
                for (direction, line) in log.lines.range(rows) {
                    ui.horizontal(|ui| {
                        let (word, colour) = match direction {
                            Direction::In => ("IN", theme::MIDI),
                            Direction::Out => ("OUT", theme::CV),
                        };
                        let word = RichText::new(word).font(theme::bold(9.5)).color(colour);
                        ui.add_sized([22.0, 15.0], egui::Label::new(word));
                        ui.add(egui::Label::new(caption(line).color(theme::TEXT)).truncate());
                    });
                }
            });
        });
        row(ui, buttons, |ui| {
            if ui.button("Clear").clicked() {
                log.lines.clear();
            }
            ui.checkbox(&mut log.is_paused, "Pause");
            ui.checkbox(&mut log.shows_all, "Clock and status");
        });
    }
}
