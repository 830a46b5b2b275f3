//! The output's spectrum, with the chosen effect's frequency response over it.

use egui::{Align2, Color32, Pos2, Rect, Role, Sense, Ui, WidgetInfo, pos2, vec2};
use stomprack_dsp::convolver::Ir;
use stomprack_dsp::{AssetKind, Voicing, effects};
use stomprack_pedal::Slot;

use crate::editor::model::EditorModel;
use crate::editor::signals::{BANDS, SPECTRUM_FLOOR, hertz};
use crate::editor::{Editor, colour_of};
use crate::theme;
use crate::widgets::paint;

/// The gain at the top of the plot and at its foot, in dB.
const RANGE: (f32, f32) = (18.0, -30.0);

/// An effect's response in dB at each band, kept until the effect changes.
#[derive(Default)]
pub struct Curve {
    of: Option<(Slot, Voicing)>,
    gains: Option<Vec<f32>>,
    /// The same for the impulse response with this checksum, which takes longer.
    cabinet: Option<(u32, Vec<f32>)>,
}

impl Curve {
    fn follow(&mut self, model: &EditorModel, slot: Slot) {
        let of = Some((slot, model.patch().voicing));
        if std::mem::replace(&mut self.of, of) == of {
            return;
        }
        let entry = slot
            .entry(&model.catalogue)
            .filter(|entry| entry.kind == AssetKind::Ir);
        let checksum = entry.map(|entry| entry.checksum);
        if checksum != self.cabinet.as_ref().map(|(checksum, _)| *checksum) {
            self.cabinet = checksum.and_then(|checksum| {
                let ir = Ir::from_bytes(&model.library.stored(AssetKind::Ir, checksum)?).ok()?;
                let points = stomprack_files::ir::response(&ir, BANDS);
                Some((
                    checksum,
                    points.into_iter().map(|(_, level)| level).collect(),
                ))
            });
        }
        let gain = |band: usize| {
            let hertz = hertz(band as f32 / (BANDS - 1) as f32);
            let filters =
                effects::response(slot.info()?, &slot.knobs(), model.patch().voicing, hertz)?;
            Some(
                filters
                    + self
                        .cabinet
                        .as_ref()
                        .map_or(0.0, |(_, levels)| levels[band]),
            )
        };
        self.gains = (0..BANDS).map(gain).collect();
    }
}

impl Editor {
    pub(super) fn plot(&mut self, ui: &Ui, rect: Rect) {
        let slot = self.model.slot(self.selected);
        self.panels.curve.follow(&self.model, slot);
        paint::well(ui.painter(), rect);
        let painter = &ui.painter().with_clip_rect(rect.shrink(1.0));
        let (grid, font) = (Color32::from_white_alpha(13), theme::regular(9.5));
        for (hertz, label) in [
            (50.0, "50"),
            (100.0, "100"),
            (200.0, "200"),
            (500.0, "500"),
            (1e3, "1k"),
            (2e3, "2k"),
            (5e3, "5k"),
            (1e4, "10k"),
        ] {
            let x = rect.left() + rect.width() * f32::log(hertz / 20.0, 1000.0);
            painter.vline(x, rect.y_range(), (1.0, grid));
            painter.text(
                pos2(x + 3.0, rect.bottom() - 2.0),
                Align2::LEFT_BOTTOM,
                label,
                font.clone(),
                theme::DIM,
            );
        }
        let level = |decibels, (top, foot)| egui::remap(decibels, top..=foot, rect.y_range());
        let line = |values: &[f32], range| -> Vec<Pos2> {
            let x = |band| rect.left() + rect.width() * band as f32 / (BANDS - 1) as f32;
            let point = |(band, value): (usize, &f32)| {
                pos2(x(band), level(*value, range).min(rect.bottom() + 2.0))
            };
            values.iter().enumerate().map(point).collect()
        };
        let levels = (0.0, SPECTRUM_FLOOR);
        let spectrum = line(&self.signals.spectrum.bands, levels);
        let fill = [0.34, 0.04].map(|opacity| theme::CV.gamma_multiply(opacity));
        paint::under(painter, &spectrum, rect.bottom(), fill);
        painter.line(spectrum, (1.0, theme::CV.gamma_multiply(0.75)));

        let curve = self.panels.curve.gains.as_ref().zip(slot.info());
        let (marks, range) = match curve {
            Some(_) => ([12.0, 0.0, -12.0], RANGE),
            None => ([-20.0, -40.0, -60.0], levels),
        };
        for mark in marks {
            let at = pos2(rect.right() - 4.0, level(mark, range));
            painter.hline(rect.x_range(), at.y, (1.0, grid));
            painter.text(
                at,
                Align2::RIGHT_BOTTOM,
                format!("{mark} dB"),
                font.clone(),
                theme::DIM,
            );
        }
        if let Some((gains, info)) = curve {
            let (colour, points) = (paint::shade(colour_of(info), 0.45), line(gains, RANGE));
            paint::under(
                painter,
                &points,
                level(0.0, RANGE),
                [colour.gamma_multiply(0.12); 2],
            );
            painter.line(points, (2.0, colour));
            let name = format!("{} response", info.name);
            painter.text(
                rect.min + vec2(8.0, 6.0),
                Align2::LEFT_TOP,
                &name,
                theme::regular(11.0),
                colour,
            );
            let response = ui.interact(rect, ui.scope_id().with("curve"), Sense::hover());
            response.widget_info(|| WidgetInfo::labeled(Role::Image, true, &name));
        }
    }
}
