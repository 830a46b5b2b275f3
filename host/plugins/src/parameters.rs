//! A plugin's parameters, as a rack file names and sets them.

use stomprack_files::text::{same_name, unknown};

use crate::details::{Details, Parameter};
use crate::hosted::HostedPlugin;

/// The parameter with this name, or else with this number as its id.
pub fn find<'a>(details: &'a Details, name: &str) -> Result<&'a Parameter, String> {
    let all = || details.parameters.iter();
    let by_name = all().find(|parameter| same_name(&parameter.name, name));
    let by_id = || all().find(|parameter| name.parse() == Ok(parameter.id));
    let names = all().map(|parameter| &parameter.name);
    by_name
        .or_else(by_id)
        .ok_or_else(|| unknown("parameter", name, names))
}

/// Carries out `Name = value`. A bare number is the plain value, and other text is the plugin's to read.
pub fn set(plugin: &mut dyn HostedPlugin, details: &Details, entry: &str) -> Result<(), String> {
    let entry = entry.trim();
    let (name, text) = entry
        .split_once('=')
        .ok_or_else(|| format!("`{entry}` is not of the form `Name = value`"))?;
    let parameter = find(details, name.trim())?;
    let text = text.trim().replace('−', "-");
    let number = text.replace(',', ".").parse().ok();
    let value = number.or_else(|| plugin.parse_value(parameter.id, &text));

    // Many plugins keep their ranges as 32-bit floats.
    let (lowest, highest) = parameter.range;
    let range = lowest as f32..=highest as f32;
    let value = value
        .filter(|value| range.contains(&(*value as f32)))
        .ok_or_else(|| format!("{entry}: it takes {} to {}", range.start(), range.end()))?;
    plugin.set_parameter(parameter.id, parameter.nearest(value));
    Ok(())
}
