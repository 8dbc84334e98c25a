//! L-BFGS, and OWL-QN for objectives with an L1 term (Andrew and Gao, 2007).
//!
//! Constants and stopping rules are those that Spark runs with, so that a fit cut short by `maxIter`
//! stops at the same point.

use super::line_search::{Probe, backtrack, strong_wolfe};
use crate::linalg::{add_scaled, dot, norm, scale};
use etincelle_cluster::Job;
use etincelle_plan::Result;
use std::collections::VecDeque;

pub const CORRECTIONS: usize = 10;
/// Progress is judged against the worst of this many recent values.
const VALUES_REMEMBERED: usize = 20;

/// Gives the smooth part of the objective at a point, and its gradient.
pub type Objective<'a> = &'a dyn Fn(&[f64]) -> Result<(f64, Vec<f64>)>;

pub struct Solver {
    pub max_iterations: usize,
    pub tolerance: f64,
    /// The weight of each coordinate's absolute value. With it, the method is OWL-QN.
    pub l1: Option<Vec<f64>>,
}

pub struct Minimum {
    pub x: Vec<f64>,
    /// The objective at the start and after each iteration.
    pub history: Vec<f64>,
}

struct Point {
    x: Vec<f64>,
    smooth_value: f64,
    smooth_gradient: Vec<f64>,
    value: f64,
    /// With an L1 term, the subgradient of least norm.
    gradient: Vec<f64>,
}

/// A past step, and the change of gradient along it.
pub struct Correction {
    pub step: Vec<f64>,
    pub change: Vec<f64>,
    pub curvature: f64,
}

impl Solver {
    pub fn minimize(&self, objective: Objective, start: Vec<f64>) -> Result<Minimum> {
        self.descend(objective, start, &|_| ())
    }

    /// As `minimize`, and tells the job each value reached.
    pub fn minimize_in(&self, job: &Job, objective: Objective, start: Vec<f64>) -> Result<Minimum> {
        self.descend(objective, start, &|value| job.report_loss(value))
    }

    fn descend(&self, objective: Objective, start: Vec<f64>, report: &dyn Fn(f64)) -> Result<Minimum> {
        let mut point = self.evaluate(objective, start)?;
        report(point.value);
        let mut history = vec![point.value];
        let mut recent = VecDeque::from([f64::INFINITY]);
        let mut corrections = VecDeque::new();
        let (mut iteration, mut failures) = (0, 0);
        while iteration < self.max_iterations
            && failures < 2
            && !self.has_converged(&point, &recent, history[0])
        {
            match self.advance(objective, &point, &corrections, iteration == 0)? {
                Some(next) => {
                    let difference =
                        |new: &[f64], old: &[f64]| new.iter().zip(old).map(|(new, old)| new - old).collect();
                    let step: Vec<f64> = difference(&next.x, &point.x);
                    let change = difference(&next.smooth_gradient, &point.smooth_gradient);
                    corrections.push_front(Correction { curvature: dot(&step, &change), step, change });
                    corrections.truncate(CORRECTIONS);
                    recent.push_front(next.smooth_value);
                    recent.truncate(VALUES_REMEMBERED);
                    (point, iteration, failures) = (next, iteration + 1, 0);
                }
                None => {
                    corrections.clear();
                    failures += 1;
                }
            }
            history.push(point.value);
            report(point.value);
        }
        Ok(Minimum { x: point.x, history })
    }

    fn has_converged(&self, point: &Point, recent: &VecDeque<f64>, initial: f64) -> bool {
        let worst = recent.iter().copied().fold(f64::NEG_INFINITY, f64::max);
        (point.value - worst).abs() <= self.tolerance * initial.abs()
            || norm(&point.gradient) <= (self.tolerance * point.value.abs()).max(1e-8)
    }

    fn evaluate(&self, objective: Objective, x: Vec<f64>) -> Result<Point> {
        let (smooth_value, smooth_gradient) = objective(&x)?;
        let (mut value, mut gradient) = (smooth_value, smooth_gradient.clone());
        for ((slope, &x), &weight) in gradient.iter_mut().zip(&x).zip(self.l1.iter().flatten()) {
            value += weight * x.abs();
            *slope += if x == 0.0 { -slope.clamp(-weight, weight) } else { weight * x.signum() };
        }
        Ok(Point { x, smooth_value, smooth_gradient, value, gradient })
    }

    /// The next point, or None if the search fails.
    fn advance(
        &self,
        objective: Objective,
        from: &Point,
        corrections: &VecDeque<Correction>,
        first: bool,
    ) -> Result<Option<Point>> {
        let Some(mut direction) = descent_direction(&from.gradient, corrections) else { return Ok(None) };
        if self.l1.is_some() {
            direction
                .iter_mut()
                .zip(&from.gradient)
                .filter(|(way, slope)| **way * **slope >= 0.0)
                .for_each(|(way, _)| *way = 0.0);
        }
        let origin = Probe { step: 0.0, value: from.value, slope: dot(&from.gradient, &direction) };
        // Both searches end on the last step they tried.
        let mut last = None;
        let mut probe = |step: f64| {
            let point = self.evaluate(objective, self.moved(from, &direction, step))?;
            let probe = Probe { step, value: point.value, slope: dot(&point.gradient, &direction) };
            last = Some(point);
            Ok(probe)
        };
        let found = if self.l1.is_some() {
            let (step, shrink) = if first { (0.5 / norm(&from.smooth_gradient), 0.1) } else { (1.0, 0.5) };
            backtrack(&mut probe, origin, from.smooth_value, step, shrink)?
        } else {
            let step = strong_wolfe(&mut probe, origin, if first { 1.0 / norm(&direction) } else { 1.0 })?;
            step.is_some_and(|step| step * norm(&from.gradient) >= 1e-10)
        };
        Ok(last.filter(|point| found && point.value.is_finite()))
    }

    /// Under OWL-QN, a coordinate that would change sign stops at zero.
    fn moved(&self, from: &Point, direction: &[f64], step: f64) -> Vec<f64> {
        let mut x = from.x.clone();
        add_scaled(&mut x, step, direction);
        if self.l1.is_some() {
            x.iter_mut()
                .zip(&from.x)
                .filter(|(new, old)| **new * **old < 0.0)
                .for_each(|(new, _)| *new = 0.0);
        }
        x
    }
}

/// The two-loop recursion, with the newest correction first. None if the curvature is unusable.
pub fn descent_direction(gradient: &[f64], corrections: &VecDeque<Correction>) -> Option<Vec<f64>> {
    let mut direction = gradient.to_vec();
    let mut shares = Vec::with_capacity(corrections.len());
    for correction in corrections {
        let share = dot(&correction.step, &direction) / correction.curvature;
        add_scaled(&mut direction, -share, &correction.change);
        shares.push(share);
    }
    if let Some(newest) = corrections.front() {
        if newest.curvature < 0.0 || shares.iter().any(|share| !share.is_finite()) {
            return None;
        }
        scale(&mut direction, newest.curvature / dot(&newest.change, &newest.change));
    }
    for (correction, share) in corrections.iter().zip(shares).rev() {
        let back = dot(&correction.change, &direction) / correction.curvature;
        add_scaled(&mut direction, share - back, &correction.step);
    }
    scale(&mut direction, -1.0);
    Some(direction)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn solver(l1: Option<Vec<f64>>) -> Solver {
        Solver { max_iterations: 200, tolerance: 1e-14, l1 }
    }

    fn assert_near(found: &[f64], expected: &[f64]) {
        assert!(found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-5), "{found:?}");
    }

    #[test]
    fn it_finds_the_floor_of_rosenbrocks_valley() -> Result<()> {
        let valley = |p: &[f64]| {
            let (short, off) = (1.0 - p[0], p[1] - p[0] * p[0]);
            Ok((short * short + 100.0 * off * off, vec![-2.0 * short - 400.0 * p[0] * off, 200.0 * off]))
        };
        let Minimum { x, history } = solver(None).minimize(&valley, vec![-1.2, 1.0])?;
        assert_near(&x, &[1.0, 1.0]);
        assert!(history.is_sorted_by(|a, b| a >= b));
        let bounds = [(-2.0, 0.5), (f64::NEG_INFINITY, f64::INFINITY)];
        assert_near(
            &solver(None).minimize_within(&bounds, &valley, vec![-1.2, 1.0], &|_| ())?.x,
            &[0.5, 0.25],
        );
        Ok(())
    }

    #[test]
    fn an_l1_term_shrinks_a_bowls_centre_by_its_weight() -> Result<()> {
        let bowl = |p: &[f64]| {
            let gradient: Vec<f64> = p.iter().zip([3.0, -0.4, -2.0]).map(|(x, centre)| x - centre).collect();
            Ok((0.5 * dot(&gradient, &gradient), gradient))
        };
        let x = solver(Some(vec![0.5; 3])).minimize(&bowl, vec![0.0; 3])?.x;
        assert_near(&x, &[2.5, 0.0, -1.5]);
        assert_eq!(x[1], 0.0);
        Ok(())
    }
}
