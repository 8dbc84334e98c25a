//! The singular vectors of a small symmetric matrix, with the signs that Spark gives them.
//!
//! Either sign is right, but courses print principal components. A sign is the outcome of every
//! reflection and rotation on the way, so this makes the choices that LAPACK does: Householder's
//! reduction to two diagonals, then the sweeps of Demmel and Kahan (1990).

use super::{Symmetric, add_scaled, dot, norm};

/// Beyond this size, LAPACK divides and conquers instead.
const MOST_ROWS: usize = 25;
const ROUNDING: f64 = f64::EPSILON / 2.0;
const TOLERANCE: f64 = 98.7 * ROUNDING;

/// Part of the two diagonals, with the vectors that go with it.
struct Band<'a> {
    main: &'a mut [f64],
    upper: &'a mut [f64],
    vectors: &'a mut [Vec<f64>],
}

impl Symmetric {
    /// The singular values with their vectors, largest first. None if an entry is not finite.
    pub fn singular(&self) -> Option<Vec<(f64, Vec<f64>)>> {
        if !(1..=MOST_ROWS).contains(&self.size) || !self.packed.iter().all(|value| value.is_finite()) {
            return self.eigen();
        }
        let (mut main, mut upper, mut vectors) = self.bidiagonal();
        let least = smallest_value(&main, &upper).unwrap_or(0.0) / (self.size as f64).sqrt();
        let negligible = (TOLERANCE * least).max(1e-300);
        let (mut end, mut swept, mut upwards) = (self.size, 0..0, false);
        for _ in 0..100 * self.size {
            upper.iter_mut().filter(|entry| entry.abs() <= negligible).for_each(|entry| *entry = 0.0);
            let Some(last) = upper[..end - 1].iter().rposition(|&entry| entry != 0.0) else {
                let mut pairs: Vec<_> = main.into_iter().map(f64::abs).zip(vectors).collect();
                pairs.sort_by(|a, b| b.0.total_cmp(&a.0));
                return Some(pairs);
            };
            let start = upper[..last].iter().rposition(|&entry| entry == 0.0).map_or(0, |gap| gap + 1);
            end = last + 2;
            let mut band = Band {
                main: &mut main[start..end],
                upper: &mut upper[start..=last],
                vectors: &mut vectors[start..end],
            };
            if start == last {
                band.solve_pair();
                continue;
            }
            if start >= swept.end || end <= swept.start {
                upwards = band.main[0].abs() < band.main[end - start - 1].abs();
            }
            band.reverse_if(upwards);
            if !band.drop_small_entry() {
                swept = start..end;
                band.sweep(self.size, upwards);
            }
            band.reverse_if(upwards);
        }
        self.eigen()
    }

    /// The two diagonals, and the columns of the orthogonal matrix on their left.
    fn bidiagonal(&self) -> (Vec<f64>, Vec<f64>, Vec<Vec<f64>>) {
        let size = self.size;
        let table = |entry: &dyn Fn(usize, usize) -> f64| -> Vec<Vec<f64>> {
            (0..size).map(|row| (0..size).map(|column| entry(row, column)).collect()).collect()
        };
        let (mut lines, mut left) =
            (table(&|row, column| self.get(row, column)), table(&|a, b| f64::from(a == b)));
        let (mut main, mut upper) = (Vec::new(), Vec::new());
        for step in 0..size {
            // `lines` are columns here, and rows after they are turned.
            let (length, mirror) = reflection(&lines[step][step..]);
            lines.iter_mut().chain(&mut left).for_each(|line| reflect(&mut line[step..], &mirror));
            main.push(length);
            if step + 1 < size {
                let mut rows = table(&|row, column| lines[column][row]);
                let (length, mirror) = reflection(&rows[step][step + 1..]);
                rows.iter_mut().for_each(|row| reflect(&mut row[step + 1..], &mirror));
                upper.push(length);
                lines = table(&|column, row| rows[row][column]);
            }
        }
        (main, upper, table(&|column, row| left[row][column]))
    }
}

/// The one entry that is left of `x` after a reflection, and the normal of its mirror, if one is needed.
fn reflection(x: &[f64]) -> (f64, Vec<f64>) {
    if x[1..].iter().all(|&entry| entry == 0.0) {
        return (x[0], Vec::new());
    }
    let (length, mut normal) = (-norm(x).copysign(x[0]), x.to_vec());
    normal[0] -= length;
    (length, normal)
}

fn reflect(x: &mut [f64], normal: &[f64]) {
    let share = 2.0 * dot(x, normal) / dot(normal, normal);
    add_scaled(x, -share, normal);
}

/// The cosine and sine that turn `(f, g)` onto the first axis, and where it lands.
fn rotation(f: f64, g: f64) -> (f64, f64, f64) {
    match (f, g) {
        (_, 0.0) => (1.0, 0.0, f),
        (0.0, _) => (0.0, 1.0, g),
        _ => {
            let length = f.hypot(g) * if f.abs() > g.abs() { f.signum() } else { 1.0 };
            (f / length, g / length, length)
        }
    }
}

/// Running estimates of the least singular value, from the top down.
fn estimates<'a>(main: &'a [f64], upper: &'a [f64]) -> impl Iterator<Item = f64> + 'a {
    let later = main[1..].iter().zip(upper).scan(main[0].abs(), |estimate, (next, between)| {
        *estimate = next.abs() * (*estimate / (*estimate + between.abs()));
        Some(*estimate)
    });
    [main[0].abs()].into_iter().chain(later)
}

fn smallest_value(main: &[f64], upper: &[f64]) -> Option<f64> {
    estimates(main, upper).reduce(f64::min)
}

/// Of the triangular matrix with `f` and `h` on its diagonal and `g` above: the greater, then the lesser.
fn pair_values(f: f64, g: f64, h: f64) -> (f64, f64) {
    let greater = ((f.abs() + h.abs()).hypot(g) + (f.abs() - h.abs()).hypot(g)) / 2.0;
    (greater, (f * h).abs() / greater)
}

impl Band<'_> {
    fn reverse_if(&mut self, wanted: bool) {
        if wanted {
            self.main.reverse();
            self.upper.reverse();
            self.vectors.reverse();
        }
    }

    fn turn(&mut self, at: usize, (cos, sin): (f64, f64)) {
        let (before, after) = self.vectors.split_at_mut(at + 1);
        for (a, b) in before[at].iter_mut().zip(&mut after[0]) {
            (*a, *b) = (cos * *a + sin * *b, cos * *b - sin * *a);
        }
    }

    fn solve_pair(&mut self) {
        let swapped = self.main[1].abs() > self.main[0].abs();
        let (f, g, h) = (self.main[usize::from(swapped)], self.upper[0], self.main[usize::from(!swapped)]);
        let (greater, lesser) = pair_values(f, g, h);
        let (right, left) = if f.abs() < ROUNDING * g.abs() {
            ((f / g, 1.0), (1.0, h / g))
        } else {
            let (gap, slant, growth) = (1.0 - (h / f).abs(), g / f, greater / f.abs());
            let halves = slant / ((2.0 - gap).hypot(slant) + 2.0 - gap) + slant / (gap.hypot(slant) + gap);
            let rise = halves * (1.0 + growth);
            let (cos, sin) = (2.0 / rise.hypot(2.0), rise / rise.hypot(2.0));
            ((cos, sin), ((cos + sin * slant) / growth, h / f * sin / growth))
        };
        self.turn(0, if swapped { (right.1, right.0) } else { left });
        (self.main[0], self.upper[0], self.main[1]) = (greater, 0.0, lesser);
    }

    /// Clears one entry that no longer moves any singular value, if there is one.
    fn drop_small_entry(&mut self) -> bool {
        let last = self.upper.len() - 1;
        let at_end = (self.upper[last].abs() <= TOLERANCE * self.main[last + 1].abs()).then_some(last);
        let found = at_end.or_else(|| {
            self.upper
                .iter()
                .zip(estimates(self.main, self.upper))
                .position(|(entry, least)| entry.abs() <= TOLERANCE * least)
        });
        found.inspect(|&at| self.upper[at] = 0.0).is_some()
    }

    /// One step of the QR method. On a reversed band, the rotations from the right are those of the vectors.
    fn sweep(&mut self, size: usize, reversed: bool) {
        let last = self.upper.len();
        let largest =
            self.main.iter().chain(&*self.upper).fold(0.0, |largest, entry| entry.abs().max(largest));
        let shift = pair_values(self.main[last - 1], self.upper[last - 1], self.main[last]).1;
        let spread = smallest_value(self.main, self.upper).unwrap_or(0.0) / largest;
        if size as f64 * TOLERANCE * spread <= ROUNDING || (shift / self.main[0]).powi(2) < ROUNDING {
            return self.sweep_without_shift(reversed);
        }
        let first = self.main[0];
        let (mut f, mut g) = ((first.abs() - shift) * (first.signum() + shift / first), self.upper[0]);
        for at in 0..last {
            let (cos, sin, length) = rotation(f, g);
            if at > 0 {
                self.upper[at - 1] = length;
            }
            let (own, between, next) = (self.main[at], self.upper[at], self.main[at + 1]);
            let (left_cos, left_sin, length) = rotation(cos * own + sin * between, sin * next);
            let (between, next) = (cos * between - sin * own, cos * next);
            (self.main[at], self.main[at + 1]) = (length, left_cos * next - left_sin * between);
            f = left_cos * between + left_sin * next;
            if let Some(later) = self.upper.get_mut(at + 1) {
                (g, *later) = (left_sin * *later, left_cos * *later);
            }
            self.turn(at, if reversed { (cos, sin) } else { (left_cos, left_sin) });
        }
        self.upper[last - 1] = f;
    }

    /// Keeps the digits of tiny singular values.
    fn sweep_without_shift(&mut self, reversed: bool) {
        let (last, mut cos, mut left) = (self.upper.len(), 1.0, (1.0, 0.0));
        for at in 0..last {
            let (sin, length);
            (cos, sin, length) = rotation(self.main[at] * cos, self.upper[at]);
            if at > 0 {
                self.upper[at - 1] = left.1 * length;
            }
            (left.0, left.1, self.main[at]) = rotation(left.0 * length, self.main[at + 1] * sin);
            self.turn(at, if reversed { (cos, sin) } else { left });
        }
        let corner = self.main[last] * cos;
        (self.main[last], self.upper[last - 1]) = (corner * left.0, corner * left.1);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::linalg::VectorRef;
    use etincelle_columnar::XorShift;

    #[test]
    fn the_pairs_of_a_covariance_are_its_orthonormal_eigenpairs() {
        let mut random = XorShift::new(1);
        for (size, rows) in [(1, 3), (2, 5), (3, 1), (5, 2), (9, 30), (25, 60), (4, 0)] {
            let mut matrix = Symmetric::zeros(size);
            for _ in 0..rows {
                let row: Vec<f64> = (0..size).map(|at| random.next_gaussian() * (at + 1) as f64).collect();
                matrix.add_outer(1.0, VectorRef::dense(&row));
            }
            let pairs = matrix.singular().unwrap_or_default();
            assert_eq!(pairs.len(), size);
            for (at, (value, vector)) in pairs.iter().enumerate() {
                let mut residual = matrix.times(vector);
                add_scaled(&mut residual, -value, vector);
                assert!(norm(&residual) <= 1e-11 * pairs[0].0, "{size} × {rows}");
                assert!(
                    pairs
                        .iter()
                        .enumerate()
                        .all(|(other, pair)| (dot(vector, &pair.1) - f64::from(at == other)).abs() < 1e-12)
                );
            }
        }
    }
}
