//! Why a model is refused.

/// A result whose error is a fault of a model.
pub type Result<T> = core::result::Result<T, Error>;

/// A fault of a model.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A size is outside its [limit](crate::limits).
    #[error("has {found} {what}; the range is {least} to {most}")]
    Limit {
        /// What was counted.
        what: &'static str,
        /// How many the model has.
        found: usize,
        /// The fewest allowed.
        least: usize,
        /// The most allowed.
        most: usize,
    },
    /// Two parts do not fit together.
    #[error("has {found} {what} where {needed} are needed")]
    Mismatch {
        /// What was counted.
        what: &'static str,
        /// How many the model has.
        found: usize,
        /// How many would fit.
        needed: usize,
    },
    /// A weight is infinite or not a number.
    #[error("has a weight that is infinite or not a number")]
    NotFinite,
    /// The bytes do not start as the binary form does.
    #[error("is not a Stomprack amp model")]
    Foreign,
    /// The binary form is of a later version.
    #[error("is in version {0} of the model format, which needs a newer Stomprack")]
    Newer(u8),
    /// The binary form ends early.
    #[error("is cut short")]
    CutShort,
    /// The model holds something that no valid one does.
    #[error("is damaged: {0}")]
    Damaged(&'static str),
}

pub(crate) fn within(what: &'static str, found: usize, least: usize, most: usize) -> Result<()> {
    match (least..=most).contains(&found) {
        true => Ok(()),
        false => Err(Error::Limit {
            what,
            found,
            least,
            most,
        }),
    }
}

pub(crate) fn exactly(what: &'static str, found: usize, needed: usize) -> Result<()> {
    match found == needed {
        true => Ok(()),
        false => Err(Error::Mismatch {
            what,
            found,
            needed,
        }),
    }
}
