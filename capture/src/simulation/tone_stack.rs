//! The passive three-knob tone stack, solved as a circuit by nodal analysis.

use super::INNER_RATE;

/// The values of its parts, in ohms and farads.
#[derive(Debug)]
pub struct Parts {
    pub slope: f64,
    /// Treble, bass and middle.
    pub capacitors: [f64; 3],
    /// Bass, middle and treble.
    pub pots: [f64; 3],
}

// The nodes: the treble pot's top and wiper, the tops of the other two pots, and the slope
// resistor's end. The last two have known voltages.
const TOP: usize = 0;
const OUTPUT: usize = 1;
const BASS: usize = 2;
const MIDDLE: usize = 3;
const SLOPE: usize = 4;
const INPUT: usize = 5;
const GROUND: usize = 6;
const UNKNOWNS: usize = 5;
const NODES: usize = 7;
const CAPACITORS: [(usize, usize); 3] = [(INPUT, TOP), (SLOPE, BASS), (SLOPE, MIDDLE)];

pub struct ToneStack {
    /// The conductances between the nodes, with the unknowns' part in its LU form.
    matrix: [[f64; NODES]; NODES],
    /// Each capacitor, by the trapezoidal rule: a conductance beside a source of current.
    capacitors: [(f64, f64); 3],
}

impl ToneStack {
    pub fn new(parts: &Parts, [bass, middle, treble]: [f64; 3]) -> Self {
        let resistors = [
            (TOP, OUTPUT, parts.pots[2] * (1.0 - treble)),
            (OUTPUT, BASS, parts.pots[2] * treble),
            (BASS, MIDDLE, parts.pots[0] * bass * bass),
            (MIDDLE, GROUND, parts.pots[1] * middle),
            (INPUT, SLOPE, parts.slope),
            (OUTPUT, GROUND, 1e6),
        ];
        let capacitors = parts
            .capacitors
            .map(|farads| (2.0 * farads * f64::from(INNER_RATE), 0.0));
        let branches = CAPACITORS
            .iter()
            .zip(capacitors)
            .map(|((a, b), (conductance, _))| (*a, *b, conductance));
        let mut matrix = [[0.0; NODES]; NODES];
        for (a, b, conductance) in
            branches.chain(resistors.map(|(a, b, ohms)| (a, b, 1.0 / ohms.max(1.0))))
        {
            for (row, column, sign) in [(a, a, 1.0), (b, b, 1.0), (a, b, -1.0), (b, a, -1.0)] {
                matrix[row][column] += sign * conductance;
            }
        }
        for pivot in 0..UNKNOWNS {
            let above = matrix[pivot];
            for row in &mut matrix[pivot + 1..UNKNOWNS] {
                row[pivot] /= above[pivot];
                (pivot + 1..UNKNOWNS).for_each(|column| row[column] -= row[pivot] * above[column]);
            }
        }
        Self { matrix, capacitors }
    }

    pub fn play(&mut self, input: f64) -> f64 {
        let mut nodes = self.matrix.map(|row| -row[INPUT] * input);
        for ((a, b), (_, source)) in CAPACITORS.into_iter().zip(self.capacitors) {
            (nodes[a], nodes[b]) = (nodes[a] + source, nodes[b] - source);
        }
        for row in 0..UNKNOWNS {
            nodes[row] -= (0..row)
                .map(|column| self.matrix[row][column] * nodes[column])
                .sum::<f64>();
        }
        for row in (0..UNKNOWNS).rev() {
            let known: f64 = (row + 1..UNKNOWNS)
                .map(|column| self.matrix[row][column] * nodes[column])
                .sum();
            nodes[row] = (nodes[row] - known) / self.matrix[row][row];
        }
        nodes[INPUT] = input;
        for ((a, b), (conductance, source)) in CAPACITORS.into_iter().zip(&mut self.capacitors) {
            *source = 2.0 * *conductance * (nodes[a] - nodes[b]) - *source;
        }
        nodes[OUTPUT]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn gain(tone: [f64; 3], hertz: f64) -> f64 {
        let mut stack = ToneStack::new(&super::super::SCOOPED, tone);
        let sine = |frame| {
            (std::f64::consts::TAU * hertz * f64::from(frame) / f64::from(INNER_RATE)).sin()
        };
        let output: Vec<_> = (0..INNER_RATE / 4)
            .map(|frame| stack.play(sine(frame)))
            .collect();
        output[output.len() / 2..]
            .iter()
            .copied()
            .fold(0.0, f64::max)
    }

    #[test]
    fn it_is_passive_scoops_the_middle_and_each_knob_lifts_its_band() {
        let bands = [60.0, 500.0, 6_000.0];
        let [bass, middle, treble] = bands.map(|hertz| gain([0.5; 3], hertz));
        assert!(middle < bass / 2.0 && middle < treble / 2.0 && bass.max(treble) < 1.0);
        for (knob, hertz) in bands.into_iter().enumerate() {
            let [down, up] = [0.1, 1.0].map(|level| {
                gain(
                    std::array::from_fn(|other| if other == knob { level } else { 0.5 }),
                    hertz,
                )
            });
            assert!(up > 1.5 * down, "knob {knob}: {down} to {up}");
        }
    }
}
