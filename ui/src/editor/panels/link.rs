//! The link to a hardware pedal.

use egui::Ui;

use crate::editor::Editor;
use crate::widgets::{caption, drop_down, option, primary};
use crate::{Command, LinkCommand, LinkStage, theme};

const HOST: &str = "The host's MIDI";

impl Editor {
    pub(super) fn link_panel(&mut self, ui: &mut Ui) {
        let Some(link) = self.model.link.clone() else {
            return;
        };
        let mut command = None;
        let is_off = link.stage == LinkStage::Off;
        ui.horizontal(|ui| {
            let shown = if is_off {
                "Choose a port"
            } else {
                link.port.as_deref().unwrap_or(HOST)
            };
            let known = self.panels.ports.take();
            drop_down(ui, "Link port", 250.0, shown, |ui| {
                let ports = known.unwrap_or_else(|| self.model.backend.link_ports());
                for port in [None].into_iter().chain(ports.iter().cloned().map(Some)) {
                    if option(
                        ui,
                        !is_off && port == link.port,
                        port.as_deref().unwrap_or(HOST),
                    ) {
                        command = Some(LinkCommand::Connect(port));
                    }
                }
                self.panels.ports = Some(ports);
            });
            if !is_off && ui.button("Disconnect").clicked() {
                command = Some(LinkCommand::Disconnect);
            }
        });
        ui.label(match link.stage {
            LinkStage::Off => "Link to a hardware pedal, and each follows the other's knobs. Choose its own port if your host passes no SysEx.",
            LinkStage::Searching => "Looking for a hardware pedal. Is it plugged in?",
            LinkStage::Choosing => "A hardware pedal has answered. Whose patch do you want to keep?",
            LinkStage::Following => "Linked: each follows the other.",
        });
        if matches!(link.stage, LinkStage::Choosing | LinkStage::Following) {
            ui.horizontal(|ui| {
                for (text, wanted) in [
                    ("Pull from the hardware pedal", LinkCommand::Pull),
                    ("Push to the hardware pedal", LinkCommand::Push),
                ] {
                    let is_asked = link.stage == LinkStage::Choosing;
                    if ui
                        .add(if is_asked {
                            primary(text)
                        } else {
                            egui::Button::new(text)
                        })
                        .clicked()
                    {
                        command = Some(wanted);
                    }
                }
            });
        }
        ui.label(caption(link.detail).color(theme::ACCENT));
        if let Some(command) = command {
            if command == LinkCommand::Pull {
                self.model.mark();
            }
            self.model.backend.send(Command::Link(command));
        }
    }
}
