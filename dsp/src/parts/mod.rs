//! Building blocks that effects share.

pub mod biquad;
pub mod follower;
pub mod head;
pub mod lfo;
pub mod line;
pub mod math;
pub mod one_pole;
pub mod oversampler;
pub mod periodicity;
pub mod space;
pub mod swept;
