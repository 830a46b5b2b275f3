//! What a file of messages holds, in brief.

use std::collections::BTreeMap;
use std::fmt;

use serde_json::{Value, json};

use super::to_json;
use crate::midi::{Format, MidiFile};

/// A file's messages, counted by kind. It prints as a few lines.
#[derive(Clone, Debug)]
pub struct Summary {
    format: Format,
    seconds: f64,
    /// By `device message`.
    counts: BTreeMap<String, usize>,
}

impl Summary {
    /// Counts the messages of `file`.
    pub fn of(file: &MidiFile) -> Self {
        let mut counts = BTreeMap::new();
        for event in &file.events {
            let kind = to_json(event.message()).map_or("damaged sysex".into(), |object| {
                ["device", "message"]
                    .map(|key| object[key].as_str().unwrap_or_default())
                    .join(" ")
            });
            *counts.entry(kind).or_default() += 1;
        }
        let seconds = file.events.last().map_or(0.0, |event| event.time.seconds());
        Self {
            format: file.format,
            seconds,
            counts,
        }
    }

    /// An object of `format`, `messages`, `seconds` to the last message, and `counts`.
    pub fn to_json(&self) -> Value {
        json!({
            "format": self.format.to_string(),
            "messages": self.counts.values().sum::<usize>(),
            "seconds": self.seconds,
            "counts": self.counts,
        })
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let total: usize = self.counts.values().sum();
        write!(
            out,
            "{}, {total} message{}",
            self.format,
            if total == 1 { "" } else { "s" }
        )?;
        if self.format == Format::Standard {
            write!(out, ", {:.3} s", self.seconds)?;
        }
        self.counts
            .iter()
            .try_for_each(|(kind, count)| write!(out, "\n{count:>7} {kind}"))
    }
}
