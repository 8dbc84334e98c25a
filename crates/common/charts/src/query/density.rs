//! Kernel density estimates, with a Gaussian kernel.

use super::{Channel, Drawing, double, number};
use etincelle_plan::{Error, Result};
use etincelle_protocol::charts::{Axis, Note};
use std::f64::consts::TAU;

const POINTS: u32 = 1000;
const MOST_POINTS: usize = 5000;
/// Values within a bandwidth over this are taken at their mean, which moves a density by under 0.01%.
const FINENESS: f64 = 50.0;
const MOST_GROUPS: f64 = 50_000.0;
/// In bandwidths. Beyond it a kernel is below 1e-13 of its peak.
const KERNEL_REACH: f64 = 8.0;

impl Drawing<'_> {
    pub(super) fn density(&mut self, x: &Channel) -> Result<()> {
        let settings = &self.chart.statistics;
        let Some(bandwidth) = settings.bandwidth.filter(|bandwidth| *bandwidth > 0.0) else {
            return Err(Error::illegal_argument("A density needs a bandwidth above 0."));
        };
        if settings.at.len() > MOST_POINTS {
            return Err(Error::illegal_argument(format!("A density has at most {MOST_POINTS} points.")));
        }
        let [least, greatest] = x.survey.range.unwrap_or_default();
        let mut at = settings.at.clone();
        if at.is_empty() {
            let margin = if least < greatest { (greatest - least) / 2.0 } else { 4.0 * bandwidth };
            let count = self.chart.bins.unwrap_or(POINTS);
            let step = (greatest - least + 2.0 * margin) / f64::from(count.max(2) - 1);
            at = (0..count).map(|index| least - margin + f64::from(index) * step).collect();
        }
        let width = (bandwidth / FINENESS).max(greatest / MOST_GROUPS - least / MOST_GROUPS);
        let rows = self.source.query(format!(
            "SELECT color, avg(x), count(*) FROM placed GROUP BY color, floor((x - {}) / {}) ORDER BY 1, 2",
            double(least),
            double(width)
        ))?;
        for series in rows.chunk_by(|a, b| a[0] == b[0]) {
            let masses: Vec<_> = series.iter().map(|row| (number(&row[1]), number(&row[2]))).collect();
            let scale = masses.iter().map(|(_, rows)| rows).sum::<f64>() * bandwidth * TAU.sqrt();
            let color = number(&series[0][0]);
            self.figure
                .points
                .extend(at.iter().map(|x| [*x, kernels(&masses, *x, bandwidth) / scale, color]));
        }
        self.figure.y = Some(Axis::default());
        self.figure.notes.push(Note::Smoothed { bandwidth });
        Ok(())
    }
}

/// `masses` are values in order, each with its number of rows.
fn kernels(masses: &[(f64, f64)], x: f64, bandwidth: f64) -> f64 {
    let reach = KERNEL_REACH * bandwidth;
    let near = masses[masses.partition_point(|(value, _)| *value < x - reach)..].iter();
    near.take_while(|(value, _)| *value <= x + reach)
        .fold(0.0, |sum, (value, rows)| sum + rows * (-0.5 * ((x - value) / bandwidth).powi(2)).exp())
}
