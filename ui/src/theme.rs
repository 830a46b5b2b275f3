//! Colours, type and spacing.

use std::sync::Arc;

use egui::epaint::text::{FontTweak, VariationCoords};
use egui::{
    Color32, CornerRadius, FontData, FontDefinitions, FontFamily, FontId, Shadow, Stroke,
    TextStyle, Theme, Visuals, vec2,
};

/// Behind everything.
pub const BACKGROUND: Color32 = Color32::from_rgb(0x12, 0x13, 0x17);
/// Bars and panels.
pub const PANEL: Color32 = Color32::from_rgb(0x1C, 0x1E, 0x24);
/// Buttons and menus.
pub const RAISED: Color32 = Color32::from_rgb(0x2A, 0x2D, 0x35);
/// Displays and fields.
pub const WELL: Color32 = Color32::from_rgb(0x0C, 0x0D, 0x10);
/// Edges and grid lines.
pub const LINE: Color32 = Color32::from_rgb(0x35, 0x39, 0x43);
/// Most text.
pub const TEXT: Color32 = Color32::from_rgb(0xE9, 0xEA, 0xEE);
/// Captions.
pub const DIM: Color32 = Color32::from_rgb(0x97, 0x9C, 0xA9);
/// What is chosen.
pub const ACCENT: Color32 = Color32::from_rgb(0xFF, 0xB2, 0x3E);
/// A healthy level or state.
pub const GOOD: Color32 = Color32::from_rgb(0x55, 0xD6, 0x8B);
/// An error, or a level that clips.
pub const BAD: Color32 = Color32::from_rgb(0xFF, 0x63, 0x5C);
/// MIDI.
pub const MIDI: Color32 = Color32::from_rgb(0xC2, 0x8C, 0xFF);
/// Control voltage.
pub const CV: Color32 = Color32::from_rgb(0x4F, 0xC8, 0xF2);

const BOLD: &str = "bold";

/// The text face.
pub fn regular(size: f32) -> FontId {
    FontId::proportional(size)
}

/// The face for names.
pub fn bold(size: f32) -> FontId {
    FontId::new(size, FontFamily::Name(BOLD.into()))
}

/// Gives `context` the fonts and the style, from its next frame on.
pub fn install(context: &egui::Context) {
    let mut fonts = FontDefinitions::empty();
    for (name, weight, families) in [
        (
            "regular",
            450.0,
            vec![FontFamily::Proportional, FontFamily::Monospace],
        ),
        (BOLD, 700.0, vec![FontFamily::Name(BOLD.into())]),
    ] {
        let face = FontData::from_static(damascene_fonts_inter::INTER_VARIABLE).tweak(FontTweak {
            coords: VariationCoords::new([(b"wght", weight)]),
            ..Default::default()
        });
        fonts.font_data.insert(name.into(), Arc::new(face));
        for family in families {
            fonts.families.insert(family, vec![name.into()]);
        }
    }
    context.set_fonts(fonts);
    context.set_theme(Theme::Dark);
    context.options_mut(|options| options.zoom_with_keyboard = false);
    context.style_mut_of(Theme::Dark, |style| {
        style.text_styles = [
            (TextStyle::Small, regular(11.0)),
            (TextStyle::Body, regular(13.0)),
            (TextStyle::Button, regular(13.0)),
            (TextStyle::Monospace, regular(12.0)),
            (TextStyle::Heading, bold(17.0)),
        ]
        .into();
        style.spacing.item_spacing = vec2(8.0, 6.0);
        style.spacing.button_padding = vec2(10.0, 4.0);
        style.spacing.interact_size.y = 24.0;
        style.spacing.window_margin = 16.into();
        style.spacing.menu_margin = 8.into();
        style.interaction.selectable_labels = false;
        style.visuals = visuals();
    });
}

fn visuals() -> Visuals {
    let mut visuals = Visuals::dark();
    (visuals.panel_fill, visuals.window_fill) = (BACKGROUND, PANEL);
    (visuals.extreme_bg_color, visuals.faint_bg_color) = (WELL, RAISED);
    (visuals.error_fg_color, visuals.warn_fg_color) = (BAD, ACCENT);
    visuals.weak_text_color = Some(DIM);
    visuals.window_stroke = Stroke::new(1.0, LINE);
    visuals.window_corner_radius = CornerRadius::same(10);
    visuals.menu_corner_radius = CornerRadius::same(8);
    visuals.popup_shadow = Shadow {
        offset: [0, 6],
        blur: 20,
        spread: 0,
        color: Color32::from_black_alpha(130),
    };
    visuals.window_shadow = visuals.popup_shadow;
    visuals.selection.bg_fill = RAISED.lerp_to_gamma(ACCENT, 0.25);
    visuals.selection.stroke = Stroke::new(1.0, ACCENT);
    // A blinking cursor would repaint the window for as long as a field has the focus.
    visuals.text_cursor.blink = false;
    let widgets = &mut visuals.widgets;
    for (widget, light, edge) in [
        (&mut widgets.noninteractive, 0.0, Stroke::new(1.0, LINE)),
        (&mut widgets.inactive, 0.0, Stroke::NONE),
        (&mut widgets.hovered, 0.08, Stroke::NONE),
        (&mut widgets.open, 0.08, Stroke::NONE),
        (&mut widgets.active, 0.12, Stroke::new(1.0, ACCENT)),
    ] {
        widget.bg_fill = RAISED.lerp_to_gamma(Color32::WHITE, light);
        widget.weak_bg_fill = widget.bg_fill;
        widget.bg_stroke = edge;
        widget.fg_stroke = Stroke::new(1.3, TEXT);
        widget.corner_radius = CornerRadius::same(6);
        widget.expansion = 0.0;
    }
    visuals
}
