//! How far to go along a descent direction (Nocedal and Wright, chapter 3).

use etincelle_plan::Result;

const SUFFICIENT_DECREASE: f64 = 1e-4;
const CURVATURE: f64 = 0.9;
const WOLFE_TRIALS: usize = 10;
const BACKTRACKING_TRIALS: usize = 20;

/// The objective and its derivative at some distance along the direction.
#[derive(Clone, Copy)]
pub struct Probe {
    pub step: f64,
    pub value: f64,
    pub slope: f64,
}

type Line<'a> = &'a mut dyn FnMut(f64) -> Result<Probe>;

impl Probe {
    fn is_too_high(&self, origin: Probe) -> bool {
        self.value.is_nan() || self.value > origin.value + SUFFICIENT_DECREASE * self.step * origin.slope
    }

    fn is_flat(&self, origin: Probe) -> bool {
        self.slope.abs() <= CURVATURE * origin.slope.abs()
    }
}

/// A step that meets the strong Wolfe conditions.
pub fn strong_wolfe(line: Line, origin: Probe, mut step: f64) -> Result<Option<f64>> {
    if origin.slope > 0.0 {
        return Ok(None);
    }
    let mut previous = origin;
    for trial in 0..WOLFE_TRIALS {
        let probe = line(step)?;
        if !probe.value.is_finite() {
            step /= 2.0;
        } else if probe.is_too_high(origin) || trial > 0 && probe.value >= previous.value {
            return zoom(line, origin, previous, probe);
        } else if probe.is_flat(origin) {
            return Ok(Some(step));
        } else if probe.slope >= 0.0 {
            return zoom(line, origin, probe, previous);
        } else {
            previous = probe;
            step *= 1.5;
        }
    }
    Ok(None)
}

fn zoom(line: Line, origin: Probe, mut best: Probe, mut other: Probe) -> Result<Option<f64>> {
    for _ in 0..WOLFE_TRIALS {
        let step =
            if best.step > other.step { cubic_minimum(other, best) } else { cubic_minimum(best, other) };
        if step.is_nan() {
            break;
        }
        let probe = line(step)?;
        if probe.is_too_high(origin) || probe.value >= best.value {
            other = probe;
        } else if probe.is_flat(origin) {
            return Ok(Some(step));
        } else {
            if probe.slope * (other.step - best.step) >= 0.0 {
                other = best;
            }
            best = probe;
        }
    }
    Ok(None)
}

/// Of the cubic through both probes, kept a tenth of the way from either.
fn cubic_minimum(near: Probe, far: Probe) -> f64 {
    let width = far.step - near.step;
    let d1 = near.slope + far.slope - 3.0 * (near.value - far.value) / (near.step - far.step);
    let d2 = (d1 * d1 - near.slope * far.slope).sqrt();
    let step = far.step - width * (far.slope + d2 - d1) / (far.slope - near.slope + 2.0 * d2);
    if step.is_nan() { step } else { step.max(near.step + 0.1 * width).min(near.step + 0.9 * width) }
}

/// Shrinks or grows the step until it meets the Wolfe conditions. Says whether it found one.
///
/// As in Spark, the first step is judged by `first_value`, the smooth part of the objective at the
/// origin, rather than by its own value.
pub fn backtrack(line: Line, origin: Probe, first_value: f64, step: f64, shrink: f64) -> Result<bool> {
    let mut probe = Probe { value: first_value, ..line(step)? };
    for _ in 1..BACKTRACKING_TRIALS {
        let factor = if probe.is_too_high(origin) || probe.slope > -CURVATURE * origin.slope {
            shrink
        } else if probe.slope < CURVATURE * origin.slope {
            2.1
        } else {
            break;
        };
        if !(1e-10..=1e10).contains(&(probe.step * factor)) {
            return Ok(false);
        }
        probe = line(probe.step * factor)?;
    }
    Ok(true)
}
