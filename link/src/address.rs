//! Port names, and how a typed one finds its port.

use std::fmt;

use crate::{Error, Result};

/// Where to listen and where to send. Each is a port's name, or a part of one.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Address {
    /// The port that the device's messages come from.
    pub input: Option<String>,
    /// The port that leads to the device.
    pub output: Option<String>,
}

impl Address {
    /// Both directions of one device.
    pub fn both(name: &str) -> Self {
        Self {
            input: Some(name.to_owned()),
            output: Some(name.to_owned()),
        }
    }

    /// Listens only.
    pub fn input(name: &str) -> Self {
        Self {
            output: None,
            ..Self::both(name)
        }
    }

    /// Sends only.
    pub fn output(name: &str) -> Self {
        Self {
            input: None,
            ..Self::both(name)
        }
    }

    pub(crate) fn names(&self) -> impl Iterator<Item = &str> + Clone {
        self.input.iter().chain(&self.output).map(String::as_str)
    }
}

/// A name that opens the same ports again, if the two belong to one device.
impl fmt::Display for Address {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(self.names().last().unwrap_or_default())
    }
}

/// Joins each input to the output whose name differs only in its words for the direction.
pub(crate) fn pair(scheme: &str, inputs: Vec<String>, mut outputs: Vec<String>) -> Vec<Address> {
    let full = |name: String| format!("{scheme}{name}");
    let mut devices = Vec::new();
    for input in inputs {
        let stem = without_direction(&input);
        let twin = outputs.iter().position(|it| without_direction(it) == stem);
        devices.push(Address {
            input: Some(full(input)),
            output: twin.map(|index| full(outputs.remove(index))),
        });
    }
    devices.extend(outputs.into_iter().map(|it| Address::output(&full(it))));
    devices
}

fn without_direction(name: &str) -> Vec<String> {
    const DIRECTIONS: [&str; 6] = ["in", "out", "input", "output", "capture", "playback"];
    // Windows calls a device's second pair MIDIIN2 and MIDIOUT2.
    let name = name.to_lowercase();
    let name = name.replace("midiin", "midi ").replace("midiout", "midi ");
    name.split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty() && !DIRECTIONS.contains(word))
        .map(str::to_owned)
        .collect()
}

/// One direction of a device.
#[derive(Clone, Copy)]
pub(crate) enum Side {
    Input,
    Output,
}

impl Side {
    fn of(self, device: &Address) -> Option<&String> {
        match self {
            Self::Input => device.input.as_ref(),
            Self::Output => device.output.as_ref(),
        }
    }

    /// The full name of this side of the device that `typed` means.
    pub fn find(self, typed: &str, devices: &[Address]) -> Result<String> {
        let wanted = typed.trim().to_lowercase();
        let (scheme, part) = match wanted.split_once(':') {
            Some((scheme @ ("jack" | "midi"), part)) => (Some(scheme), part),
            _ => (None, wanted.as_str()),
        };
        let tests: [&dyn Fn(&str) -> bool; 3] = [
            &|name| name == part,
            &|name| name.split(':').next() == Some(part),
            &|name| name.contains(part),
        ];
        // JACK often mirrors the system's ports, which must not make every name ambiguous.
        let schemes = ["midi", "jack"].into_iter();
        let schemes = schemes.filter(|it| scheme.is_none_or(|scheme| scheme == *it));
        for (test, scheme) in tests
            .iter()
            .flat_map(|t| schemes.clone().map(move |s| (t, s)))
        {
            let fits = |name: &str| {
                let split = name.split_once(':');
                split.is_some_and(|(own, rest)| own == scheme && test(&rest.to_lowercase()))
            };
            let matches = self.names(devices.iter().filter(|it| it.names().any(fits)));
            match &matches[..] {
                [] => {}
                [only] => return Ok(only.clone()),
                _ => {
                    let name = typed.to_owned();
                    return Err(Error::Ambiguous { name, matches });
                }
            }
        }
        Err(Error::NotFound {
            side: match self {
                Self::Input => "input",
                Self::Output => "output",
            },
            name: typed.to_owned(),
            known: self.names(devices.iter()),
        })
    }

    fn names<'a>(self, devices: impl Iterator<Item = &'a Address>) -> Vec<String> {
        devices.filter_map(|it| self.of(it).cloned()).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn devices() -> Vec<Address> {
        let names = |names: &[&str]| names.iter().map(|name| name.to_string()).collect();
        let mut devices = pair(
            "midi:",
            names(&["UM-2", "MIDIIN2 (UM-2)", "Keys"]),
            names(&["MIDIOUT2 (UM-2)", "UM-2", "Synth"]),
        );
        devices.extend(pair(
            "jack:",
            names(&["a2j:Keys (capture)", "system:midi_capture_1"]),
            names(&["system:midi_playback_1"]),
        ));
        devices
    }

    #[test]
    fn either_name_of_a_device_finds_its_other_side() {
        let find = |side: Side, name| side.find(name, &devices()).unwrap();
        assert_eq!(find(Side::Output, "midiin2"), "midi:MIDIOUT2 (UM-2)");
        let input = find(Side::Input, "jack:system:midi_playback_1");
        assert_eq!(input, "jack:system:midi_capture_1");
    }

    #[test]
    fn a_whole_name_beats_a_part_and_a_system_port_beats_its_mirror() {
        let find = |name| Side::Input.find(name, &devices()).unwrap();
        assert_eq!(find("um-2"), "midi:UM-2");
        assert_eq!(find("key"), "midi:Keys");
        assert_eq!(find("jack:key"), "jack:a2j:Keys (capture)");
    }

    #[test]
    fn a_vague_or_wrong_name_gets_the_choices() {
        let error = |name| Side::Input.find(name, &devices()).unwrap_err().to_string();
        let vague = r#""UM" could be any of these MIDI ports: "midi:UM-2", "midi:MIDIIN2 (UM-2)""#;
        assert_eq!(error("UM"), vague);
        let wrong = r#"there is no MIDI input "Synth"; the choices are "midi:UM-2", "#;
        assert!(error("Synth").starts_with(wrong));
    }
}
