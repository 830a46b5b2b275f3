//! Keeps decaying signals away from denormal numbers, which many processors are slow with.

/// `value`, or zero if it is on its way to becoming a denormal.
#[inline]
pub fn flush(value: f32) -> f32 {
    if value.abs() < 1e-20 { 0.0 } else { value }
}
