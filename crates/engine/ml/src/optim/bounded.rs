//! L-BFGS within a box. A coordinate that presses on its bound sits out the step, and a step that
//! would leave the box is bent back along its side.

use super::lbfgs::{CORRECTIONS, Correction, Minimum, Objective, Solver, descent_direction};
use crate::linalg::{dot, norm};
use etincelle_plan::Result;
use std::collections::VecDeque;

const HALVINGS: i32 = 40;
/// Progress is judged over this many iterations, since one that meets a bound may gain little.
const PATIENCE: usize = 10;

impl Solver {
    /// `bounds` has the least and the greatest value of each coordinate.
    pub fn minimize_within(
        &self,
        bounds: &[(f64, f64)],
        objective: Objective,
        start: Vec<f64>,
        report: &dyn Fn(f64),
    ) -> Result<Minimum> {
        let moved = |x: &[f64], direction: &[f64], step: f64| -> Vec<f64> {
            x.iter()
                .zip(direction)
                .zip(bounds)
                .map(|((x, way), (low, high))| (x + step * way).clamp(*low, *high))
                .collect()
        };
        let difference = |new: &[f64], old: &[f64]| -> Vec<f64> {
            new.iter().zip(old).map(|(new, old)| new - old).collect()
        };
        let mut x = moved(&start, &start, 0.0);
        let (mut value, mut gradient) = objective(&x)?;
        let (mut history, mut past) = (vec![value], VecDeque::<(Vec<f64>, Vec<f64>)>::new());
        report(value);
        'descent: while history.len() <= self.max_iterations
            && history
                .iter()
                .rev()
                .nth(PATIENCE)
                .is_none_or(|earlier| earlier - value > self.tolerance * history[0].abs())
        {
            let is_held = |at: usize| x[at] == if gradient[at] > 0.0 { bounds[at].0 } else { bounds[at].1 };
            let free = |values: &[f64]| -> Vec<f64> {
                (0..x.len()).map(|at| if is_held(at) { 0.0 } else { values[at] }).collect()
            };
            let slopes = free(&gradient);
            if norm(&slopes) <= 1e-9 {
                break;
            }
            let corrections = past.iter().map(|(step, change)| (free(step), free(change)));
            let corrections =
                corrections.map(|(step, change)| Correction { curvature: dot(&step, &change), step, change });
            let corrections = corrections.filter(|correction| correction.curvature > 1e-300).collect();
            let downhill = slopes.iter().map(|slope| -slope).collect();
            for direction in descent_direction(&slopes, &corrections).into_iter().chain([downhill]) {
                for halvings in 0..HALVINGS {
                    let next = moved(&x, &direction, 0.5_f64.powi(halvings));
                    let (step, (next_value, next_gradient)) = (difference(&next, &x), objective(&next)?);
                    if next_value < value + 1e-4 * dot(&gradient, &step).min(0.0) {
                        past.push_front((step, difference(&next_gradient, &gradient)));
                        past.truncate(CORRECTIONS);
                        (x, value, gradient) = (next, next_value, next_gradient);
                        history.push(value);
                        report(value);
                        continue 'descent;
                    }
                }
            }
            break;
        }
        Ok(Minimum { x, history })
    }
}
