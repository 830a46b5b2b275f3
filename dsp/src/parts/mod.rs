//! Building blocks that effects share.
