//! Intervals of numbers, dates and times.

use super::{Column, double};
use crate::calendar::{DAY, HOUR, MINUTE, SECOND, WEEK, is_time, month_of, start_of_month};
use etincelle_protocol::charts::{Positions, Scale, Width};

/// Added before rounding down: 0.3 / 0.1 is just under 3, yet 0.3 opens the fourth interval of 0.1.
pub const NUDGE: f64 = 1e-9;

const FIRST_MONDAY: f64 = 4.0 * DAY;
const CLOCK_STEPS: [(f64, &[f64]); 6] = [
    (1.0, &[1.0, 10.0, 100.0]),
    (SECOND, &[1.0, 5.0, 15.0, 30.0]),
    (MINUTE, &[1.0, 5.0, 15.0, 30.0]),
    (HOUR, &[1.0, 3.0, 6.0, 12.0]),
    (DAY, &[1.0]),
    (WEEK, &[1.0]),
];

pub struct Bins {
    edges: Vec<f64>,
    width: Width,
    closed: bool,
}

impl Bins {
    /// About `most` intervals or fewer, of a width that people would choose.
    pub fn round([least, greatest]: [f64; 2], scale: Scale, most: u32) -> Self {
        let needed = greatest / f64::from(most) - least / f64::from(most);
        if !is_time(scale) {
            // Narrower intervals would have edges that doubles cannot tell apart.
            let finest = (least.abs().max(greatest.abs()) * 1e-12).max(1e-300);
            let width = if needed > 0.0 { round_up(needed.max(finest)) } else { round_up(finest.max(1.0)) };
            return Self::fixed(
                [least, greatest],
                if scale == Scale::Whole { width.max(1.0) } else { width },
                0.0,
            );
        }
        let shortest = if scale == Scale::Date || needed == 0.0 { DAY } else { 1.0 };
        let mut steps =
            CLOCK_STEPS.iter().flat_map(|(unit, counts)| counts.iter().map(move |count| unit * count));
        if let Some(step) = steps.find(|step| *step >= needed.max(shortest)) {
            return Self::fixed([least, greatest], step, if step == WEEK { FIRST_MONDAY } else { 0.0 });
        }
        let months = needed / (30.5 * DAY);
        let months = [1, 3, 6]
            .into_iter()
            .find(|step| f64::from(*step) >= months)
            .unwrap_or_else(|| 12 * round_up(months / 12.0).max(1.0) as i32);
        let [first, last] = [least, greatest].map(|time| month_of(time).div_euclid(months));
        let edges = (first..=last + 1).map(|index| start_of_month(index * months)).collect();
        Self { edges, width: Width::Months(months as u32), closed: false }
    }

    /// Exactly `count` intervals from the least value to the greatest, as `df.plot.hist` has them.
    pub fn exact([least, greatest]: [f64; 2], count: u32) -> Self {
        let margin = if least < greatest {
            0.0
        } else if least == 0.0 {
            0.001
        } else {
            least.abs() * 0.001
        };
        let (least, greatest) = (least - margin, greatest + margin);
        let width = greatest / f64::from(count) - least / f64::from(count);
        let edges = (0..count).map(|index| least + f64::from(index) * width).chain([greatest]).collect();
        Self { edges, width: Width::Fixed(width.max(f64::MIN_POSITIVE)), closed: true }
    }

    fn fixed(range: [f64; 2], width: f64, origin: f64) -> Self {
        let [first, last] = range.map(|value| ((value - origin) / width + NUDGE).floor() as i64);
        let edge = |index: i64| tidy(origin + index as f64 * width).clamp(f64::MIN, f64::MAX);
        Self { edges: (first..=last + 1).map(edge).collect(), width: Width::Fixed(width), closed: false }
    }

    pub fn count(&self) -> usize {
        self.edges.len() - 1
    }

    /// SQL for the index of the interval of a finite value.
    pub fn index(&self, column: &Column) -> String {
        let (first, last) = (self.edges[0], self.count() - 1);
        let place = match self.width {
            Width::Fixed(width) => format!("({} - {}) / {}", column.number(), double(first), double(width)),
            Width::Months(months) => {
                format!("(year({0}) * 12 + month({0}) - 1 - ({1})) / {months}", column.id, month_of(first))
            }
        };
        format!("floor(least(greatest({place} + {NUDGE:e}, 0e0), {last}e0))")
    }

    pub fn positions(self) -> Positions {
        Positions::Bins { edges: self.edges, width: self.width, closed: self.closed }
    }
}

/// The next of 1, 2, 5, 10, 20, 50…
fn round_up(width: f64) -> f64 {
    let power = 10_f64.powf(width.log10().floor());
    let steps = [1.0, 2.0, 5.0].map(|multiple| tidy(multiple * power));
    steps.into_iter().find(|step| *step >= tidy(width)).unwrap_or(tidy(10.0 * power).min(f64::MAX))
}

/// 0.3, for 0.30000000000000004.
fn tidy(value: f64) -> f64 {
    format!("{value:.14e}").parse().unwrap_or(value)
}
