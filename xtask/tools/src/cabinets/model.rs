//! A loudspeaker cabinet and its microphone, as a frequency response.
//!
//! ```text
//! driver in its box ─► cone ─┬─► each driver's path, beamed ─┬─► microphone
//!                            ├─► its image in the floor ─────┤
//!                            └─► rear wave, if open ─────────┘
//! ```
//!
//! Every part is an analogue filter or a delay, so the whole is causal. Lengths are in metres,
//! volumes in litres and frequencies in hertz.

use std::f64::consts::{FRAC_1_SQRT_2, TAU};

use realfft::num_complex::Complex64 as Complex;

const SPEED_OF_SOUND: f64 = 343.0;
/// What a carpeted floor sends back, and up to where.
const FLOOR: (f64, f64) = (0.6, 2_500.0);
/// How many small resonances a cone has above its break-up.
const MINOR_MODES: u32 = 36;
/// Room ahead of the first arrival, in seconds, for the ring of a band that ends at 24 kHz.
const LEAD: f64 = 0.00005;

/// A resonance: its frequency, its Q and its height in dB.
pub type Mode = (f64, f64, f64);

/// A driver: Thiele–Small parameters below its cone's break-up, and resonances above.
pub struct Speaker {
    pub radius: f64,
    /// Fs.
    pub resonance: f64,
    /// Qts, with the loose damping of an instrument amplifier.
    pub q: f64,
    /// Vas.
    pub compliance: f64,
    /// Where the cone stops moving as one piece.
    pub break_up: f64,
    /// The resonances that give it its voice.
    pub modes: &'static [Mode],
    /// The greatest height of the minor modes, in dB.
    pub roughness: f64,
    /// Where the masses of coil and cone end the response.
    pub top: f64,
}

/// What is behind the drivers.
pub enum Back {
    /// This share of the rear wave comes round to the front.
    Open(f64),
    Closed,
    /// A port, tuned to this frequency.
    Vented(f64),
}

/// A cardioid microphone.
pub struct Microphone {
    pub low_cut: f64,
    pub presence: Mode,
    /// From the baffle.
    pub distance: f64,
    /// Sideways from the centre of the top left driver.
    pub offset: f64,
}

/// Drivers in an even grid, in a box that stands on the floor.
pub struct Cabinet {
    pub name: &'static str,
    pub speaker: Speaker,
    /// Columns and rows.
    pub grid: (u32, u32),
    /// Width, height and depth, inside.
    pub size: [f64; 3],
    pub back: Back,
    pub microphone: Microphone,
    pub taps: usize,
}

impl Cabinet {
    /// The response at one frequency, at no particular gain.
    pub fn at(&self, hertz: f64) -> Complex {
        let at = At(hertz);
        let source = self.alignment(at) * self.standing_waves(at) * self.speaker.cone(at);
        source * self.paths(at) * self.microphone.colour(at)
    }

    /// The low end, after Small's papers on closed and vented boxes.
    fn alignment(&self, at: At) -> Complex {
        let Speaker {
            resonance,
            q,
            compliance,
            ..
        } = self.speaker;
        let volume = 1_000.0 * self.size.iter().product::<f64>();
        let ratio = compliance * f64::from(self.grid.0 * self.grid.1) / volume;
        match self.back {
            Back::Open(_) => at.high_pass(resonance, q),
            Back::Closed => {
                let stiffening = (1.0 + ratio).sqrt();
                at.high_pass(resonance * stiffening, q * stiffening)
            }
            Back::Vented(tuning) => {
                const LEAKAGE_Q: f64 = 7.0;
                let s = at.over(resonance);
                let port = at.poles(tuning, LEAKAGE_Q);
                let numerator = (s * at.over(tuning)).powi(2);
                numerator / (at.poles(resonance, q) * port + ratio * at.over(tuning).powi(2))
            }
        }
    }

    /// The first axial modes of the air in the box each load the cone, and then sound through it.
    fn standing_waves(&self, at: At) -> Complex {
        let depth = if matches!(self.back, Back::Open(_)) {
            1.5
        } else {
            3.5
        };
        let mut response = Complex::ONE;
        for length in self.size {
            for order in [1.0, 2.0, 3.0] {
                let (hertz, height) = (
                    order * SPEED_OF_SOUND / (2.0 * length),
                    depth / order.sqrt(),
                );
                response *=
                    at.peak((hertz, 9.0, -height)) * at.peak((1.08 * hertz, 9.0, height / 2.0));
            }
        }
        response
    }

    /// The sum of all the ways from the cones to the microphone.
    fn paths(&self, at: At) -> Complex {
        let ([width, height, depth], (columns, rows)) = (self.size, self.grid);
        let Microphone {
            distance, offset, ..
        } = self.microphone;
        let radius = self.speaker.radius;
        let place = |column: u32, row: u32| {
            let across = width * (f64::from(column) + 0.5) / f64::from(columns);
            (across, height * (f64::from(row) + 0.5) / f64::from(rows))
        };
        let (x, y) = place(0, rows - 1);
        let travel = |length: f64| {
            // Close to a piston, the pressure stops growing.
            at.delay(LEAD + (length - distance.hypot(offset)) / SPEED_OF_SOUND)
                / length.hypot(radius / 2.0)
        };
        let direct = |aside: f64| {
            let length = distance.hypot(aside);
            let cardioid = 0.5 + 0.5 * distance / length;
            // A piston is 3 dB down where ka·sin θ is 1.6. Past break-up, only its middle radiates.
            let beam = 1.6 * SPEED_OF_SOUND / (TAU * 0.55 * radius) * length / aside.max(1e-6);
            travel(length) * cardioid * at.low_pass(beam, 0.6)
        };
        let mut sum = Complex::ZERO;
        for (across, up) in
            (0..columns).flat_map(|column| (0..rows).map(move |row| place(column, row)))
        {
            let aside = across - x - offset;
            sum += direct(aside.hypot(up - y));
            sum += direct(aside.hypot(up + y)) * FLOOR.0 * at.low_pass(FLOOR.1, 0.5);
            if let Back::Open(share) = self.back {
                // Out of the back, round each side and in to the microphone; only long waves bend.
                for edge in [0.0, width] {
                    let length =
                        (across - edge).abs() + 2.0 * depth + distance.hypot(x + offset - edge);
                    sum -= travel(length) * share * at.low_pass(SPEED_OF_SOUND / depth, 0.5);
                }
            }
        }
        sum
    }
}

impl Microphone {
    fn colour(&self, at: At) -> Complex {
        // The proximity effect, as a shelf that rises as the microphone comes closer.
        let proximity = 1.0 + 0.075 / self.distance / (1.0 + at.over(420.0));
        proximity * at.high_pass(self.low_cut, FRAC_1_SQRT_2) * at.peak(self.presence)
    }
}

impl Speaker {
    fn cone(&self, at: At) -> Complex {
        let voice: Complex = self.modes.iter().map(|mode| at.peak(*mode)).product();
        let minor: Complex = (1..=MINOR_MODES)
            .map(|index| at.peak(self.minor_mode(index)))
            .product();
        // Past the top, the dust cap alone goes on, some 20 dB down.
        let cap = 0.08
            * at.high_pass(self.top, 0.7)
            * at.low_pass(2.2 * self.top, 1.2)
            * at.low_pass(2.8 * self.top, 0.7);
        let paper = at.low_pass(0.9 * self.top, 0.6)
            * at.low_pass(self.top, 1.0)
            * at.low_pass(1.05 * self.top, 2.2);
        voice * minor * (paper + cap)
    }

    /// Bending modes of the paper crowd together with frequency. Multiples of irrational numbers
    /// scatter them evenly, and differently for each cone.
    fn minor_mode(&self, index: u32) -> Mode {
        let scatter = |step: f64| (f64::from(index) * step + self.break_up.sqrt()).fract();
        let place = (f64::from(index) - scatter(5f64.sqrt())) / f64::from(MINOR_MODES);
        let hertz = self.break_up * (2.5 * self.top / self.break_up).powf(place.powf(0.8));
        let height = self.roughness * (0.4 + 0.6 * place) * (2.0 * scatter(2f64.sqrt()) - 1.0);
        (hertz, 10.0 + 14.0 * scatter(3f64.sqrt()), height)
    }
}

/// Analogue sections at one frequency.
#[derive(Clone, Copy)]
struct At(f64);

impl At {
    fn over(self, corner: f64) -> Complex {
        Complex::new(0.0, self.0 / corner)
    }

    fn poles(self, corner: f64, q: f64) -> Complex {
        let s = self.over(corner);
        s * s + s / q + 1.0
    }

    fn low_pass(self, corner: f64, q: f64) -> Complex {
        self.poles(corner, q).inv()
    }

    fn high_pass(self, corner: f64, q: f64) -> Complex {
        self.over(corner).powi(2) / self.poles(corner, q)
    }

    fn peak(self, (centre, q, decibels): Mode) -> Complex {
        let root = 10f64.powf(decibels / 40.0);
        self.poles(centre, q / root) / self.poles(centre, q * root)
    }

    fn delay(self, seconds: f64) -> Complex {
        Complex::cis(-TAU * self.0 * seconds)
    }
}
