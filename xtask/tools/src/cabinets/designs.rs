//! The factory cabinets' figures. They are typical of each kind, and measure no real product.
//!
//! Patches know a cabinet by its checksum, so add a design rather than change one.

use super::model::{Back, Cabinet, Microphone, Speaker};

/// A light 12-inch cone with a smooth, bright top.
const AMERICAN_12: Speaker = Speaker {
    radius: 0.13,
    resonance: 88.0,
    q: 1.3,
    compliance: 45.0,
    break_up: 900.0,
    modes: &[
        (450.0, 0.8, -2.5),
        (1_450.0, 4.0, -5.0),
        (2_300.0, 2.0, 5.0),
        (3_700.0, 3.0, 3.5),
    ],
    roughness: 4.5,
    top: 5_200.0,
};
/// A thin 12-inch cone that chimes.
const ALNICO_12: Speaker = Speaker {
    radius: 0.13,
    resonance: 78.0,
    q: 1.0,
    compliance: 60.0,
    break_up: 820.0,
    modes: &[
        (950.0, 1.5, 2.0),
        (1_600.0, 5.0, -5.0),
        (2_900.0, 1.6, 7.5),
        (4_600.0, 4.0, 3.0),
    ],
    roughness: 5.5,
    top: 5_600.0,
};
/// A low-powered 12-inch cone with woody mids and an early top.
const BRITISH_12: Speaker = Speaker {
    radius: 0.13,
    resonance: 75.0,
    q: 0.8,
    compliance: 55.0,
    break_up: 780.0,
    modes: &[
        (750.0, 1.0, 3.0),
        (1_500.0, 4.0, -6.0),
        (2_400.0, 2.2, 6.0),
        (3_600.0, 4.0, 4.0),
    ],
    roughness: 5.5,
    top: 4_600.0,
};
/// A stiff 12-inch cone with strong upper mids.
const MODERN_12: Speaker = Speaker {
    radius: 0.13,
    resonance: 72.0,
    q: 1.05,
    compliance: 50.0,
    break_up: 1_000.0,
    modes: &[
        (420.0, 1.0, -4.0),
        (1_250.0, 3.0, 2.5),
        (1_650.0, 6.0, -4.0),
        (2_400.0, 1.8, 6.5),
        (3_900.0, 3.0, 4.5),
    ],
    roughness: 5.0,
    top: 5_000.0,
};
/// A heavy 12-inch cone that stays even.
const HEAVY_12: Speaker = Speaker {
    radius: 0.13,
    resonance: 62.0,
    q: 0.75,
    compliance: 65.0,
    break_up: 1_100.0,
    modes: &[
        (1_300.0, 3.0, -2.5),
        (2_000.0, 1.5, 4.5),
        (3_200.0, 3.0, 2.5),
    ],
    roughness: 3.5,
    top: 4_300.0,
};
const GUITAR_10: Speaker = Speaker {
    radius: 0.105,
    resonance: 98.0,
    q: 1.1,
    compliance: 28.0,
    break_up: 1_150.0,
    modes: &[
        (1_100.0, 1.5, 2.0),
        (1_900.0, 4.0, -4.5),
        (3_100.0, 1.8, 6.0),
    ],
    roughness: 5.0,
    top: 5_800.0,
};
const GUITAR_8: Speaker = Speaker {
    radius: 0.083,
    resonance: 135.0,
    q: 1.2,
    compliance: 11.0,
    break_up: 1_350.0,
    modes: &[(900.0, 1.0, 5.0), (2_200.0, 4.0, -4.0), (3_400.0, 2.0, 7.0)],
    roughness: 6.5,
    top: 6_000.0,
};
const BASS_15: Speaker = Speaker {
    radius: 0.165,
    resonance: 42.0,
    q: 0.48,
    compliance: 170.0,
    break_up: 650.0,
    modes: &[(950.0, 3.0, -3.0), (1_700.0, 2.0, 4.0)],
    roughness: 3.5,
    top: 2_900.0,
};
const BASS_10: Speaker = Speaker {
    radius: 0.105,
    resonance: 48.0,
    q: 0.62,
    compliance: 55.0,
    break_up: 950.0,
    modes: &[(750.0, 1.2, 2.5), (1_400.0, 4.0, -3.0), (2_300.0, 1.8, 5.5)],
    roughness: 3.5,
    top: 4_000.0,
};

/// A small dynamic microphone, with a presence peak.
const fn dynamic(distance: f64, offset: f64) -> Microphone {
    Microphone {
        low_cut: 55.0,
        presence: (5_500.0, 1.2, 4.0),
        distance,
        offset,
    }
}

/// A large dynamic microphone, made for bass.
const fn large(distance: f64, offset: f64) -> Microphone {
    Microphone {
        low_cut: 25.0,
        presence: (4_000.0, 1.0, 2.0),
        distance,
        offset,
    }
}

/// In the order of the Cabinet knob. Bass rings for longer, so it has more taps.
pub const CABINETS: [Cabinet; 9] = [
    Cabinet {
        name: "1x12 Open",
        speaker: AMERICAN_12,
        grid: (1, 1),
        size: [0.58, 0.42, 0.22],
        back: Back::Open(0.8),
        microphone: dynamic(0.10, 0.025),
        taps: 1_024,
    },
    Cabinet {
        name: "2x12 Open",
        speaker: ALNICO_12,
        grid: (2, 1),
        size: [0.67, 0.50, 0.24],
        back: Back::Open(0.6),
        microphone: dynamic(0.12, 0.03),
        taps: 1_024,
    },
    Cabinet {
        name: "4x12 Vintage",
        speaker: BRITISH_12,
        grid: (2, 2),
        size: [0.72, 0.70, 0.31],
        back: Back::Closed,
        microphone: dynamic(0.08, 0.02),
        taps: 1_024,
    },
    Cabinet {
        name: "4x12 Modern",
        speaker: MODERN_12,
        grid: (2, 2),
        size: [0.73, 0.80, 0.33],
        back: Back::Closed,
        microphone: dynamic(0.05, 0.01),
        taps: 1_024,
    },
    Cabinet {
        name: "2x12 Closed",
        speaker: HEAVY_12,
        grid: (2, 1),
        size: [0.72, 0.46, 0.28],
        back: Back::Closed,
        microphone: dynamic(0.07, 0.02),
        taps: 1_024,
    },
    Cabinet {
        name: "4x10 Open",
        speaker: GUITAR_10,
        grid: (2, 2),
        size: [0.57, 0.55, 0.25],
        back: Back::Open(0.6),
        microphone: dynamic(0.09, 0.02),
        taps: 1_024,
    },
    Cabinet {
        name: "1x8 Practice",
        speaker: GUITAR_8,
        grid: (1, 1),
        size: [0.33, 0.29, 0.17],
        back: Back::Open(0.9),
        microphone: dynamic(0.12, 0.02),
        taps: 1_024,
    },
    Cabinet {
        name: "1x15 Bass",
        speaker: BASS_15,
        grid: (1, 1),
        size: [0.56, 0.60, 0.38],
        back: Back::Vented(45.0),
        microphone: large(0.12, 0.04),
        taps: 2_048,
    },
    Cabinet {
        name: "8x10 Bass",
        speaker: BASS_10,
        grid: (2, 4),
        size: [0.62, 1.16, 0.35],
        back: Back::Closed,
        microphone: large(0.08, 0.02),
        taps: 2_048,
    },
];
