//! A plugin's parameters, as a rack file names and sets them.

use stomprack_files::text::{same_name, unknown};

use super::instance::Instance;
use super::{Details, Parameter};

pub fn parameter<'a>(details: &'a Details, name: &str) -> Result<&'a Parameter, String> {
    let all = || details.parameters.iter();
    let found = all()
        .find(|it| same_name(&it.name, name))
        .or_else(|| all().find(|it| name.parse() == Ok(it.id)));
    found.ok_or_else(|| unknown("parameter", name, all().map(|it| &it.name)))
}

/// Carries out `Name = value`. A bare number is the plain value, and other text is the plugin's to read.
pub fn set(instance: &mut Instance, details: &Details, entry: &str) -> Result<(), String> {
    let entry = entry.trim();
    let (name, text) = entry
        .split_once('=')
        .ok_or_else(|| format!("`{entry}` is not of the form `Name = value`"))?;
    let (parameter, text) = (
        parameter(details, name.trim())?,
        text.trim().replace('−', "-"),
    );
    let (lowest, highest) = parameter.range;
    let value = text
        .replace(',', ".")
        .parse()
        .ok()
        .or_else(|| instance.value_of(parameter, &text));
    // Many plugins keep their ranges as 32-bit floats.
    let value = value.filter(|value| (lowest as f32..=highest as f32).contains(&(*value as f32)));
    let value = value
        .ok_or_else(|| format!("{entry}: it takes {} to {}", lowest as f32, highest as f32))?;
    instance.set(parameter, value);
    Ok(())
}
