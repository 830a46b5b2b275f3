//! Seeded chance.

/// SplitMix64, from this seed.
pub struct Dice(pub u64);

impl Dice {
    /// From 0 to just under `bound`.
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        ((mixed ^ mixed >> 31) % bound as u64) as usize
    }

    /// True once in `times`.
    pub fn one_in(&mut self, times: usize) -> bool {
        self.below(times) == 0
    }

    /// From −0.5 to 0.5.
    pub fn sample(&mut self) -> f32 {
        self.below(1 << 20) as f32 / (1 << 20) as f32 - 0.5
    }

    /// One of `items`, unless there are none.
    pub fn pick<'a, T>(&mut self, items: &'a [T]) -> Option<&'a T> {
        items.get(self.below(items.len().max(1)))
    }

    pub(crate) fn byte(&mut self, bound: usize) -> u8 {
        self.below(bound) as u8
    }

    /// Mostly under `bound`, and now and then any data byte.
    pub(crate) fn field(&mut self, bound: usize) -> u8 {
        let bound = if self.one_in(32) { 128 } else { bound };
        self.byte(bound)
    }
}
