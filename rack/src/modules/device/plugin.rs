//! The table of the CLAP Plugin module. The front end does the hosting.

use crate::module::Built;
use crate::parts::CV_RANGE;
use crate::{Group, Kind, Port, Setting, SettingKind};

const fn target(key: &'static str, name: &'static str) -> Setting {
    Setting::new(
        key,
        name,
        SettingKind::Text,
        "The name or id of the parameter that this CV input sweeps.",
    )
}

pub static KIND: Kind = Kind {
    key: "plugin",
    name: "CLAP Plugin",
    group: Group::Device,
    about: "Plays any installed [CLAP plugin](rack.md#plugins).",
    details: "A plugin that is missing passes its audio through, and keeps its place, cables and state.",
    inputs: &[
        Port::LEFT,
        Port::RIGHT_OR_LEFT,
        Port::audio("aux_1", "Aux 1")
            .about("The channels after the main ones, such as a side chain."),
        Port::audio("aux_2", "Aux 2"),
        Port::audio("aux_3", "Aux 3"),
        Port::audio("aux_4", "Aux 4"),
        Port::cv("cv_1", "CV 1"),
        Port::cv("cv_2", "CV 2"),
        Port::cv("cv_3", "CV 3"),
        Port::cv("cv_4", "CV 4"),
        Port::VMIDI.about("Notes, controllers and SysEx."),
    ],
    outputs: &[
        Port::LEFT,
        Port::RIGHT.about("The same as `left` for a mono plugin."),
        Port::audio("aux_1", "Aux 1"),
        Port::audio("aux_2", "Aux 2"),
        Port::VMIDI,
    ],
    knobs: &[CV_RANGE],
    settings: &[
        Setting::new(
            "plugin",
            "Plugin",
            SettingKind::Plugin,
            "An id or name from `stomprack plugins`, or the path of a .clap.",
        ),
        Setting::new(
            "parameters",
            "Parameters",
            SettingKind::Text,
            "Values to set on top of its state, as in `Threshold = -30; Ratio = 8`.",
        ),
        target("cv_1", "CV 1"),
        target("cv_2", "CV 2"),
        target("cv_3", "CV 3"),
        target("cv_4", "CV 4"),
    ],
    has_state: true,
    build: |setup| match &setup.context.plugins {
        _ if setup.spec.setting("plugin").is_empty() => Ok(Built::silent()),
        Some(plugins) => plugins.load(setup),
        None => Err("plugins cannot be loaded here".into()),
    },
    ..Kind::PLAIN
};
