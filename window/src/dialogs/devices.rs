//! Choosing the audio and MIDI devices.

use egui::Ui;
use stomprack_host::AudioDevice;
use stomprack_ui::theme;
use stomprack_ui::widgets::{caption, choice, dialog, primary};

use super::Dialog;
use super::setting::midi_ports;
use crate::{RackWindow, preferences};

const LIST_WIDTH: f32 = 330.0;

/// The names of the audio outputs and inputs, and of the MIDI inputs and outputs.
pub struct Lists([Vec<String>; 4]);

impl RackWindow {
    pub(crate) fn open_devices(&mut self) {
        let devices = stomprack_host::audio_devices();
        let names =
            |has: fn(&&AudioDevice) -> bool| devices.iter().filter(has).map(|it| it.name.clone());
        self.dialog = Some(Dialog::Devices(Lists([
            names(|it| it.outputs).collect(),
            ["none".into()]
                .into_iter()
                .chain(names(|it| it.inputs))
                .collect(),
            midi_ports(true),
            midi_ports(false),
        ])));
    }

    pub(super) fn choose_devices(&mut self, ui: &Ui, lists: &Lists) -> bool {
        let mut settings = self.live().settings().clone();
        let stays = dialog(ui, "Devices", 440.0, |ui| {
            egui::Grid::new("devices").show(ui, |ui| {
                let rows = [
                    ("Audio output", "Automatic", &mut settings.output),
                    ("Audio input", "Automatic", &mut settings.input),
                    ("MIDI input", "None", &mut settings.midi_input),
                    ("MIDI output", "None", &mut settings.midi_output),
                ];
                for ((name, unset, chosen), names) in rows.into_iter().zip(&lists.0) {
                    // A device that has gone stays chosen.
                    let names = names
                        .iter()
                        .chain(chosen.iter().filter(|it| !names.contains(it)));
                    let options = names.map(|it| (Some(it.clone()), it.clone()));
                    let options: Vec<_> =
                        [(None, unset.into())].into_iter().chain(options).collect();
                    pick(ui, name, chosen, options);
                }
                let blocks =
                    [64, 128, 256, 512, 1024, 2048].map(|it| (Some(it), format!("{it} frames")));
                let blocks = [(None, "Automatic".into())].into_iter().chain(blocks);
                pick(ui, "Block size", &mut settings.block, blocks.collect());
            });
            if let Some(fault) = self.status.error.as_ref().or(self.status.warning.as_ref()) {
                ui.colored_label(theme::ACCENT, fault);
            }
            ui.horizontal(|ui| {
                if ui.add(primary("Done")).clicked() {
                    ui.close();
                }
                if ui.button("Look again").clicked() {
                    self.open_devices();
                }
            });
        });
        if settings != *self.live().settings() {
            self.notices
                .check(preferences::write(&self.folder, settings.clone()));
            self.live().choose(settings);
            (self.status, self.view.has_changed) = (self.live().status(), true);
        }
        stays
    }
}

fn pick<T: Clone + PartialEq>(ui: &mut Ui, name: &str, value: &mut T, options: Vec<(T, String)>) {
    ui.label(caption(name));
    if let Some(chosen) = choice(
        ui,
        &format!("{name} choice"),
        LIST_WIDTH,
        value.clone(),
        options,
    ) {
        *value = chosen;
    }
    ui.end_row();
}
