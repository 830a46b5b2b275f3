//! Why a port cannot be used.

/// A result whose error names a port.
pub type Result<T> = std::result::Result<T, Error>;

/// The cause that is given after a panic.
pub(crate) const PANICKED: &str = "Stomprack met a fault of its own";

/// A port could not be opened, or has stopped working.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages explain the fields")]
pub enum Error {
    /// No port has the name.
    #[error("there is no MIDI {side} {name:?}; {}", choices(known))]
    NotFound {
        side: &'static str,
        name: String,
        known: Vec<String>,
    },
    /// The name is part of several ports' names.
    #[error("{name:?} could be any of these MIDI ports: {}", quoted(matches))]
    Ambiguous { name: String, matches: Vec<String> },
    /// The port or its driver refused.
    #[error("{name:?} cannot be opened: {cause}")]
    Unavailable { name: String, cause: String },
    /// The device has gone. [`Port::reopen`](crate::Port::reopen) works once it is back.
    #[error("the connection to {name:?} was lost: {cause}")]
    Unplugged { name: String, cause: String },
    /// Something was sent to a port that has no output, or was over [`MAX_MESSAGE`](crate::MAX_MESSAGE).
    #[error("cannot send to {name:?}: {cause}")]
    Unsendable { name: String, cause: &'static str },
}

impl Error {
    pub(crate) fn unavailable(name: impl ToString, cause: impl ToString) -> Self {
        Self::Unavailable {
            name: name.to_string(),
            cause: cause.to_string(),
        }
    }
}

fn choices(known: &[String]) -> String {
    match known {
        [] => "none is connected".to_owned(),
        _ => format!("the choices are {}", quoted(known)),
    }
}

fn quoted(names: &[String]) -> String {
    let names: Vec<_> = names.iter().map(|name| format!("{name:?}")).collect();
    names.join(", ")
}
