//! What the footswitches, the CV inputs and the MIDI controllers move.

use egui::{DragValue, Ui};
use stomprack_dsp::graph::SlotIndex;
use stomprack_dsp::knob::Position;
use stomprack_pedal::{ButtonMode, Control, Message, TUNINGS};
use stomprack_sysex::pedal::{Setting, Target};

use crate::editor::Editor;
use crate::editor::controls::sentence;
use crate::widgets::{caption, choice, heading};

impl Editor {
    pub(super) fn control(&mut self, ui: &mut Ui) {
        ui.spacing_mut().item_spacing.y = 4.0;
        heading(ui, "The pedal's footswitches");
        for button in 0..2 {
            ui.horizontal(|ui| self.button(ui, button));
        }

        heading(ui, "CV");
        let maps = self.model.patch().cv_maps;
        if maps.iter().all(Option::is_none) {
            ui.label(caption(
                "Right-click a knob to give it a CV input or a MIDI controller.",
            ));
        }
        for (index, map) in (0..)
            .zip(maps)
            .filter_map(|(index, map)| Some((index, map?)))
        {
            let name = format!("CV {}", map.input + 1);
            if let Some(ends) = self.mapping(ui, &name, map.target, [map.from, map.to]) {
                let map = ends.map(|[from, to]| stomprack_sysex::pedal::CvMap { from, to, ..map });
                self.model.apply(Message::SetCvMap { index, map });
            }
        }

        heading(ui, "Settings");
        ui.horizontal(|ui| self.settings(ui));

        heading(ui, "MIDI controllers");
        let setup = self.model.state.setup;
        for (controller, map) in setup.mappings() {
            let name = format!("CC {controller}");
            if let Some(ends) = self.mapping(ui, &name, map.target, [map.from, map.to]) {
                let map = ends.map(|[from, to]| stomprack_sysex::pedal::CcMap { from, to, ..map });
                self.model.tell(Message::SetCcMap { controller, map });
            }
        }
    }

    fn button(&mut self, ui: &mut Ui, button: u8) {
        let patch = *self.model.patch();
        let old = patch.buttons[usize::from(button)];
        let name = ["Left switch", "Right switch"][usize::from(button)];
        ui.add_sized([70.0, 24.0], egui::Label::new(caption(name)));
        let modes = ButtonMode::ALL.map(|(mode, key)| (mode as u8, sentence(key)));
        let mode = choice(ui, &format!("{name} mode"), 130.0, old.mode, modes).unwrap_or(old.mode);
        let mut slot = old.slot;
        if matches!(ButtonMode::of(old), ButtonMode::Toggle | ButtonMode::Step) {
            let slots = SlotIndex::all().map(|index| {
                let effect = patch.slots[index.get()]
                    .info()
                    .map_or("Empty", |info| info.name);
                (index.get() as u8, format!("{index} {effect}"))
            });
            slot = choice(ui, &format!("{name} slot"), 150.0, slot, slots).unwrap_or(slot);
        }
        if (slot, mode) != (old.slot, old.mode) {
            self.model.apply(Message::SetButton { button, slot, mode });
        }
    }

    fn settings(&mut self, ui: &mut Ui) {
        let setup = self.model.state.setup;
        let channels = (0..=16).map(|number| match number {
            0 => (0, "All".into()),
            _ => (number, number.to_string()),
        });
        let current = setup.channel.map_or(0, |channel| channel.number().into());
        ui.label(caption("MIDI channel"));
        let channel = choice(ui, "MIDI channel", 60.0, current, channels);
        let current = TUNINGS
            .iter()
            .position(|tuning| tuning == setup.tuning())
            .unwrap_or(0) as u16;
        ui.label(caption("Tuning"));
        let tuning = choice(
            ui,
            "Tuning",
            140.0,
            current,
            (0..).zip(TUNINGS.map(|tuning| tuning.name)),
        );
        for (key, value) in [(Setting::MidiChannel, channel), (Setting::Tuning, tuning)] {
            if let Some(value) = value {
                self.model.tell(Message::SetSetting { key, value });
            }
        }
    }

    /// A row for one mapping. If the user changes it, this gives its new ends, or `None` to remove it.
    fn mapping(
        &self,
        ui: &mut Ui,
        name: &str,
        target: Target,
        ends: [u16; 2],
    ) -> Option<Option<[u16; 2]>> {
        let control = Control::from_target(target);
        let title = control.map_or("Unknown".into(), |control| self.model.title(control));
        let knob = control.and_then(|control| control.knob(self.model.patch()));
        let mut new = ends;
        let mut is_removed = false;
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 4.0;
            ui.spacing_mut().button_padding.x = 6.0;
            is_removed = ui
                .button("×")
                .accessible_name(format!("Remove {name} from {title}"))
                .clicked();
            ui.label(caption(name));
            ui.label(&title);
            let Some(knob) = knob.filter(|knob| knob.options().len() != 2) else {
                return;
            };
            for (end, word) in new.iter_mut().zip(["from", "to"]) {
                let field = DragValue::new(end)
                    .range(0..=Position::MAX.fine())
                    .speed(60.0)
                    .update_while_editing(false)
                    .custom_formatter(|end, _| {
                        knob.show(Position::from_fine(end as u16)).to_string()
                    })
                    .custom_parser(|text| {
                        knob.parse(text).ok().map(|position| position.fine().into())
                    });
                ui.label(caption(word));
                ui.add(field)
                    .accessible_name(format!("{name} {title} {word}"));
            }
        });
        (is_removed || new != ends).then_some((!is_removed).then_some(new))
    }
}
