//! Symmetric matrices, packed as in LAPACK.
//!
//! The factorisation does its arithmetic in LAPACK's order. With collinear features, rounding alone
//! decides whether it succeeds and what it gives, so any other order would part from Spark there.

use super::{VectorRef, add_scaled, dot};
use nalgebra::DMatrix;

/// The upper triangle, column by column.
#[derive(Clone, Debug)]
pub struct Symmetric {
    pub size: usize,
    pub packed: Vec<f64>,
}

/// The upper triangular `U` of `A = UᵀU`.
pub struct Cholesky(Symmetric);

fn start(column: usize) -> usize {
    column * (column + 1) / 2
}

impl Symmetric {
    pub fn zeros(size: usize) -> Self {
        Self { size, packed: vec![0.0; start(size)] }
    }

    pub fn get(&self, row: usize, column: usize) -> f64 {
        self.packed[start(row.max(column)) + row.min(column)]
    }

    /// A column, down to the diagonal.
    pub fn column(&self, column: usize) -> &[f64] {
        &self.packed[start(column)..start(column + 1)]
    }

    pub fn column_mut(&mut self, column: usize) -> &mut [f64] {
        &mut self.packed[start(column)..start(column + 1)]
    }

    /// `self += weight * x xᵀ`.
    pub fn add_outer(&mut self, weight: f64, x: VectorRef) {
        for (at, (index, value)) in x.entries().enumerate().filter(|(_, (_, value))| *value != 0.0) {
            let above = VectorRef {
                size: x.size,
                indices: x.indices.map(|all| &all[..=at]),
                values: &x.values[..=at],
            };
            above.add_to(self.column_mut(index), weight * value);
        }
    }

    pub fn times(&self, x: &[f64]) -> Vec<f64> {
        let mut product = vec![0.0; self.size];
        for column in 0..self.size {
            let entries = self.column(column);
            add_scaled(&mut product[..column], x[column], entries);
            product[column] += dot(entries, x);
        }
        product
    }

    /// None unless the matrix is positive definite.
    pub fn cholesky(mut self) -> Option<Cholesky> {
        for column in 0..self.size {
            let (done, rest) = self.packed.split_at_mut(start(column));
            let above = &mut rest[..column];
            substitute_forward(done, above);
            let pivot = rest[column] - dot(&rest[..column], &rest[..column]);
            rest[column] = (pivot > 0.0).then(|| pivot.sqrt())?;
        }
        Some(Cholesky(self))
    }

    /// Eigenvalues with their vectors, largest first. Each vector's first entry that is not zero is
    /// negative, as it most often is in Spark. None if an entry is not finite.
    pub fn eigen(&self) -> Option<Vec<(f64, Vec<f64>)>> {
        if self.size == 0 || !self.packed.iter().all(|value| value.is_finite()) {
            return None;
        }
        let matrix = DMatrix::from_fn(self.size, self.size, |row, column| self.get(row, column));
        let eigen = matrix.try_symmetric_eigen(f64::EPSILON, 100 * self.size)?;
        let vectors = eigen.eigenvectors.as_slice().chunks(self.size).map(|vector| {
            let sign = vector.iter().find(|entry| entry.abs() > 1e-12).map_or(1.0, |first| -first.signum());
            vector.iter().map(|entry| sign * entry).collect()
        });
        let mut pairs: Vec<_> = eigen.eigenvalues.iter().copied().zip(vectors).collect();
        pairs.sort_by(|a, b| b.0.total_cmp(&a.0));
        Some(pairs)
    }
}

/// Solves `Uᵀ x = b` in place.
fn substitute_forward(packed: &[f64], x: &mut [f64]) {
    for column in 0..x.len() {
        let entries = &packed[start(column)..start(column + 1)];
        let rest =
            entries.iter().zip(&x[..column]).fold(x[column], |rest, (entry, known)| rest - entry * known);
        x[column] = rest / entries[column];
    }
}

impl Cholesky {
    /// Solves `A x = b` in place.
    pub fn solve(&self, x: &mut [f64]) {
        substitute_forward(&self.0.packed, x);
        for column in (0..x.len()).rev() {
            let entries = self.0.column(column);
            x[column] /= entries[column];
            let known = x[column];
            add_scaled(&mut x[..column], -known, entries);
        }
    }

    /// The diagonal of the inverse of `A`.
    pub fn inverse_diagonal(&self) -> Vec<f64> {
        let entry = |index| {
            let mut unit = vec![0.0; self.0.size];
            unit[index] = 1.0;
            substitute_forward(&self.0.packed, &mut unit);
            dot(&unit, &unit)
        };
        (0..self.0.size).map(entry).collect()
    }
}
