//! Why a conversation with a device failed.

use std::fmt::Display;

use stomprack_link::Port;

/// A result whose error names a port.
pub type Result<T> = std::result::Result<T, Error>;

/// A device could not be reached, or did not do as it was asked.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The port failed.
    #[error(transparent)]
    Port(#[from] stomprack_link::Error),
    /// The device on the port named first was silent, refused, or sent nonsense.
    #[error("{0}: {1}")]
    Device(String, String),
}

impl Error {
    pub(crate) fn on(port: &Port, cause: impl Display) -> Self {
        Self::Device(port.address().to_string(), cause.to_string())
    }
}
