//! Adam, run in the eigenbases of a gradient matrix's two covariances: the method known as SOAP.
//!
//! An amp's inputs and units are strongly correlated, and plain Adam crawls along those valleys.

const MOMENTUM: f32 = 0.9;
const MEMORY: f32 = 0.99;
/// The bases take one step of power iteration after this many updates.
const REFRESH: u32 = 16;

#[derive(Clone)]
struct Matrix {
    columns: usize,
    values: Vec<f32>,
}

impl Matrix {
    fn zero(rows: usize, columns: usize) -> Self {
        let values = vec![0.0; rows * columns];
        Self { columns, values }
    }

    fn identity(size: usize) -> Self {
        let mut matrix = Self::zero(size, size);
        matrix
            .values
            .iter_mut()
            .step_by(size + 1)
            .for_each(|value| *value = 1.0);
        matrix
    }

    fn transposed(&self) -> Self {
        let column = |index| {
            self.values
                .iter()
                .skip(index)
                .step_by(self.columns)
                .copied()
        };
        Self {
            columns: self.values.len() / self.columns,
            values: (0..self.columns).flat_map(column).collect(),
        }
    }

    fn times(&self, other: &Self) -> Self {
        let mut product = Self::zero(self.values.len() / self.columns, other.columns);
        for (sums, factors) in product
            .values
            .chunks_mut(other.columns)
            .zip(self.values.chunks(self.columns))
        {
            for (factor, row) in factors.iter().zip(other.values.chunks(other.columns)) {
                add_scaled(sums, *factor, row);
            }
        }
        product
    }
}

fn add_scaled(sums: &mut [f32], factor: f32, values: &[f32]) {
    sums.iter_mut()
        .zip(values)
        .for_each(|(sum, value)| *sum += factor * value);
}

fn dot(a: &[f32], b: &[f32]) -> f32 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// The covariance of one side of the gradient, and its eigenvectors as rows.
struct Side {
    covariance: Matrix,
    basis: Matrix,
    inverse: Matrix,
}

impl Side {
    fn new(size: usize) -> Self {
        Self {
            covariance: Matrix::zero(size, size),
            basis: Matrix::identity(size),
            inverse: Matrix::identity(size),
        }
    }

    fn observe(&mut self, product: &Matrix) {
        for (mean, value) in self.covariance.values.iter_mut().zip(&product.values) {
            *mean += (1.0 - MEMORY) * (value - *mean);
        }
    }

    fn refresh(&mut self) {
        let size = self.basis.columns;
        let trace: f32 = self.covariance.values.iter().step_by(size + 1).sum();
        if !trace.is_normal() {
            return;
        }
        let mut rows = self.basis.times(&self.covariance).values;
        rows.iter_mut().for_each(|value| *value /= trace);
        // This keeps directions with no variance from collapsing.
        add_scaled(&mut rows, 1e-6, &self.basis.values);
        for index in 0..size {
            let (done, rest) = rows.split_at_mut(index * size);
            let row = &mut rest[..size];
            // A second round removes what rounding left in the first.
            for earlier in done.chunks(size).chain(done.chunks(size)) {
                add_scaled(row, -dot(row, earlier), earlier);
            }
            let length = dot(row, row).sqrt().max(f32::MIN_POSITIVE);
            row.iter_mut().for_each(|value| *value /= length);
        }
        self.basis.values = rows;
        self.inverse = self.basis.transposed();
    }
}

/// Optimises one matrix of weights.
pub struct Optimiser {
    rows: Side,
    columns: Side,
    /// Both in the bases, and transposed, so that the inner loops are the long ones.
    mean: Matrix,
    square: Matrix,
    steps: u32,
    /// What the two averages lack, for having started at zero.
    unfilled: (f32, f32),
}

impl Optimiser {
    pub fn new(rows: usize, columns: usize) -> Self {
        Self {
            rows: Side::new(rows),
            columns: Side::new(columns),
            mean: Matrix::zero(columns, rows),
            square: Matrix::zero(columns, rows),
            steps: 0,
            unfilled: (1.0, 1.0),
        }
    }

    fn rotate(&self, transposed: &Matrix) -> Matrix {
        self.columns
            .basis
            .times(transposed)
            .times(&self.rows.inverse)
    }

    fn rotate_back(&self, rotated: &Matrix) -> Matrix {
        self.columns.inverse.times(rotated).times(&self.rows.basis)
    }

    pub fn step(&mut self, weights: &mut [f32], gradient: &[f32], rate: f32) {
        let gradient = Matrix {
            columns: self.columns.basis.columns,
            values: gradient.to_vec(),
        };
        let transposed = gradient.transposed();
        self.rows.observe(&gradient.times(&transposed));
        self.columns.observe(&transposed.times(&gradient));
        if self.steps.is_multiple_of(REFRESH) {
            let mean = self.rotate_back(&self.mean);
            self.rows.refresh();
            self.columns.refresh();
            self.mean = self.rotate(&mean);
        }
        self.steps += 1;
        self.unfilled = (self.unfilled.0 * MOMENTUM, self.unfilled.1 * MEMORY);
        let mut moves = self.rotate(&transposed);
        for ((value, mean), square) in moves
            .values
            .iter_mut()
            .zip(&mut self.mean.values)
            .zip(&mut self.square.values)
        {
            *mean += (1.0 - MOMENTUM) * (*value - *mean);
            *square += (1.0 - MEMORY) * (*value * *value - *square);
            *value = *mean
                / (1.0 - self.unfilled.0)
                / ((*square / (1.0 - self.unfilled.1)).sqrt() + 1e-12);
        }
        add_scaled(
            weights,
            -rate,
            &self.rotate_back(&moves).transposed().values,
        );
    }
}
