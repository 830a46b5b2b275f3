//! The tuner, which takes the displays' place while it is on.

use egui::{Rect, Role, Sense, Ui, WidgetInfo, pos2, vec2};
use stomprack_dsp::graph::SlotIndex;

use crate::editor::Editor;
use crate::theme;
use crate::widgets::paint;

const NOTES: [&str; 12] = [
    "C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B",
];
/// How near a note counts as in tune, in cents.
const IN_TUNE: f32 = 2.0;

/// The name for the tuner's first readout, which is negative while it hears no note.
pub fn note_name(readout: f32) -> Option<&'static str> {
    (readout >= 0.0).then(|| NOTES[readout.round() as usize % NOTES.len()])
}

impl Editor {
    pub(super) fn tuner_panel(&self, ui: &Ui, rect: Rect, index: SlotIndex) {
        let painter = ui.painter();
        paint::well(painter, rect);
        let readouts = self.signals.readouts[index.get()];
        let heard = readouts.and_then(|values| Some((note_name(values[0])?, values[1])));
        let (note, colour, words) = match heard {
            Some((note, cents)) => {
                let colour = if cents.abs() <= IN_TUNE {
                    theme::GOOD
                } else {
                    theme::ACCENT
                };
                (note, colour, format!("{:+} cents", cents.round() as i32))
            }
            None => (
                "–",
                theme::DIM,
                "Play one string. The output is muted.".into(),
            ),
        };
        let at = |y| pos2(rect.center().x, rect.top() + y);
        paint::centred(
            painter,
            at(44.0),
            note,
            theme::bold(58.0),
            colour,
            rect.width(),
        );
        paint::centred(
            painter,
            at(88.0),
            &words,
            theme::regular(13.0),
            theme::TEXT,
            rect.width(),
        );
        let place = |cents: f32| at(126.0) + vec2(cents / 50.0 * (rect.width() / 2.0 - 24.0), 0.0);
        let tick = |cents: f32, size, colour| {
            painter.rect_filled(Rect::from_center_size(place(cents), size), 2, colour);
        };
        for cents in (-50..=50_i8).step_by(5) {
            match cents {
                0 => tick(0.0, vec2(2.0, 40.0), theme::TEXT),
                _ => tick(
                    cents.into(),
                    vec2(2.0, if cents % 25 == 0 { 24.0 } else { 14.0 }),
                    theme::LINE,
                ),
            }
        }
        if let Some((_, cents)) = heard {
            tick(cents.clamp(-50.0, 50.0), vec2(6.0, 34.0), colour);
        }
        let tuning = self.model.state.setup.tuning();
        let strings = tuning
            .notes
            .iter()
            .map(|note| NOTES[usize::from(*note) % NOTES.len()]);
        let strings = format!(
            "{}:  {}",
            tuning.name,
            strings.collect::<Vec<_>>().join("  ")
        );
        paint::centred(
            painter,
            at(162.0),
            &strings,
            theme::regular(11.0),
            theme::DIM,
            rect.width(),
        );
        let response = ui.interact(rect, ui.scope_id().with("tuner"), Sense::hover());
        response.widget_info(|| {
            WidgetInfo::labeled(Role::Meter, true, format!("Tuner: {note} {words}"))
        });
    }
}
