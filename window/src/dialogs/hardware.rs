//! The knobs of a hardware pedal, as its own metadata describes them.

use egui::{Id, ScrollArea, Ui, vec2};
use stomprack_dsp::graph::SLOTS;
use stomprack_pedal::Message;
use stomprack_rack::modules::{HardwareKnob, HardwareView};
use stomprack_ui::theme;
use stomprack_ui::widgets::{Dial, Look, Scale, caption, dialog, heading, primary};

use crate::RackWindow;

const TOP: u8 = 127;

struct Law(HardwareKnob);

impl Law {
    fn range(&self) -> (f32, f32) {
        self.0.range.unwrap_or((0.0, TOP.into()))
    }

    fn value_at(&self, place: usize) -> u8 {
        let option = self.0.options.get(place);
        option.map_or(place as u8, |(value, _)| *value)
    }

    /// The place of the option that is nearest to `value`.
    fn option(&self, value: u8) -> Option<usize> {
        (0..self.0.options.len()).min_by_key(|place| self.value_at(*place).abs_diff(value))
    }
}

impl Scale for Law {
    type Value = u8;

    fn words(&self) -> [&str; 2] {
        [&self.0.name, ""]
    }

    /// The metadata names no default.
    fn default(&self) -> u8 {
        self.0.options.first().map_or(64, |(value, _)| *value)
    }

    fn positions(&self) -> usize {
        match self.0.options.len() {
            0 => usize::from(TOP) + 1,
            count => count,
        }
    }

    fn is_bipolar(&self) -> bool {
        self.range().0 == -self.range().1
    }

    fn share(&self, value: u8) -> f32 {
        self.option(value).unwrap_or(value.into()) as f32 / (self.positions() - 1).max(1) as f32
    }

    fn value(&self, share: f32) -> u8 {
        let place = (share * (self.positions() - 1) as f32).round() as usize;
        self.value_at(place)
    }

    /// The metadata gives a knob's two ends, but not its law between them.
    fn show(&self, value: u8) -> String {
        self.option(value).map_or(value.to_string(), |place| {
            let (_, name) = &self.0.options[place];
            name.clone()
        })
    }

    fn parse(&self, text: &str) -> Result<u8, String> {
        let named = self
            .0
            .options
            .iter()
            .find(|(_, name)| name.eq_ignore_ascii_case(text.trim()));
        let number = text.trim().parse().ok().filter(|number| *number <= TOP);
        (named.map(|(value, _)| *value).or(number))
            .ok_or("this takes a whole number from 0 to 127".into())
    }
}

impl RackWindow {
    pub(super) fn hardware_knobs(&mut self, ui: &Ui, module: &str) -> bool {
        let Some(view) = self.live().handle().companion::<HardwareView>(module) else {
            return false;
        };
        dialog(ui, "The hardware pedal's knobs", 640.0, |ui| {
            let slots = (0..SLOTS as u8).filter_map(|slot| {
                let (name, knobs) = view.slot(slot)?;
                (!knobs.is_empty()).then(|| (slot, format!("{} {name}", slot + 1), knobs))
            });
            let slots: Vec<_> = slots.collect();
            if slots.is_empty() {
                ui.label(caption(
                    "No hardware pedal has told of any effect yet. Choose its port on the panel.",
                ));
            }
            ScrollArea::vertical().max_height(420.0).show(ui, |ui| {
                for (slot, name, knobs) in slots {
                    heading(ui, &name);
                    ui.horizontal(|ui| {
                        for law in knobs.into_iter().map(Law) {
                            let (id, (_, rect)) = (law.0.id, ui.allocate_space(vec2(70.0, 72.0)));
                            let dial = Dial {
                                id: Id::unique(("hardware", slot, id)),
                                owner: &name,
                                scale: &law,
                                value: law.0.value.unwrap_or(0),
                                look: Look::Panel(theme::GOOD),
                                zoom: 1.0,
                                badge: None,
                            };
                            if let Some(value) = dial.show(ui, rect, |_| {}).to {
                                view.send(&Message::SetParam { slot, id, value });
                            }
                        }
                    });
                }
            });
            if ui.add(primary("Done")).clicked() {
                ui.close();
            }
        })
    }
}
