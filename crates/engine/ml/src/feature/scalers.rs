//! Scalers. Each maps an entry to `(x − centre) × factor + base`, and keeps a sparse vector sparse
//! when that leaves zeros as they are.

use crate::instances::Instances;
use crate::linalg::{Vector, check_room};
use crate::params::{Param, Params};
use crate::shared::{ONE_COLUMN, RELATIVE_ERROR};
use crate::stat::{Moments, quantile};
use crate::{Answer, Class, Frame, Model};
use etincelle_cluster::Job;
use etincelle_plan::Result;
use serde::{Deserialize, Serialize};
use serde_json::Value as Json;
use std::sync::Arc;

const STANDARD_PARAMS: &[Param] = &[
    Param::flag("withMean", false, "whether to subtract the mean, which makes vectors dense"),
    Param::flag("withStd", true, "whether to divide by the standard deviation"),
];
const MIN_MAX_PARAMS: &[Param] = &[
    Param::number("min", "what the least value becomes").or("0.0"),
    Param::number("max", "what the greatest value becomes").or("1.0"),
];
const ROBUST_PARAMS: &[Param] = &[
    Param::number("lower", "the quantile where the range starts").between(0.0, 1.0).or("0.25"),
    Param::number("upper", "the quantile where the range ends").between(0.0, 1.0).or("0.75"),
    Param::flag("withCentering", false, "whether to subtract the median, which makes vectors dense"),
    Param::flag("withScaling", true, "whether to divide by the range"),
    RELATIVE_ERROR,
];

pub const STANDARD: Class =
    Class::estimator::<Scaler>("StandardScaler", &[ONE_COLUMN, STANDARD_PARAMS], fit_standard);
pub const MIN_MAX: Class =
    Class::estimator::<Scaler>("MinMaxScaler", &[ONE_COLUMN, MIN_MAX_PARAMS], fit_min_max);
pub const MAX_ABS: Class = Class::estimator::<Scaler>("MaxAbsScaler", &[ONE_COLUMN], fit_max_abs);
pub const ROBUST: Class =
    Class::estimator::<Scaler>("RobustScaler", &[ONE_COLUMN, ROBUST_PARAMS], fit_robust);

#[derive(Serialize, Deserialize)]
enum Scaler {
    Standard { mean: Vec<f64>, deviation: Vec<f64> },
    MinMax { min: Vec<f64>, max: Vec<f64> },
    MaxAbs(Vec<f64>),
    Robust { median: Vec<f64>, range: Vec<f64> },
}

fn moments(params: &Params, frame: &Frame, job: &Job) -> Result<Moments> {
    Moments::of(&Instances::unlabelled(frame, params.text("inputCol")?, job)?, job)
}

fn fit_standard(params: &Params, frame: &Frame, job: &Job) -> Result<Arc<dyn Model>> {
    let moments = moments(params, frame, job)?;
    Ok(Arc::new(Scaler::Standard { mean: moments.means(), deviation: moments.deviations() }))
}

fn fit_min_max(params: &Params, frame: &Frame, job: &Job) -> Result<Arc<dyn Model>> {
    if params.number("min")? >= params.number("max")? {
        return Err(params.invalid("min must be below max"));
    }
    let (min, max) = moments(params, frame, job)?.ranges().into_iter().unzip();
    Ok(Arc::new(Scaler::MinMax { min, max }))
}

fn fit_max_abs(params: &Params, frame: &Frame, job: &Job) -> Result<Arc<dyn Model>> {
    let ranges = moments(params, frame, job)?.ranges();
    Ok(Arc::new(Scaler::MaxAbs(ranges.into_iter().map(|(min, max)| min.abs().max(max.abs())).collect())))
}

fn fit_robust(params: &Params, frame: &Frame, job: &Job) -> Result<Arc<dyn Model>> {
    let (lower, upper) = (params.number("lower")?, params.number("upper")?);
    if lower >= upper {
        return Err(params.invalid("lower must be below upper"));
    }
    let instances = Instances::unlabelled(frame, params.text("inputCol")?, job)?;
    check_room(instances.rows, instances.features, "quantiles")?;
    let summarize =
        |sorted: &Vec<f64>| (quantile(sorted, 0.5), quantile(sorted, upper) - quantile(sorted, lower));
    let (median, range) = instances.sorted_features().iter().map(summarize).unzip();
    Ok(Arc::new(Scaler::Robust { median, range }))
}

impl Model for Scaler {
    fn transform(self: Arc<Self>, params: &Params, frame: &mut Frame) -> Result<()> {
        let (centre, spread, flags) = match &*self {
            Self::MinMax { min, max } => return stretch(params, frame, min.clone(), max),
            Self::MaxAbs(sizes) => (
                Vec::new(),
                sizes.iter().map(|&size| if size == 0.0 { 1.0 } else { size }).collect(),
                (false, true),
            ),
            Self::Standard { mean, deviation } => {
                (mean.clone(), deviation.clone(), (params.flag("withMean")?, params.flag("withStd")?))
            }
            Self::Robust { median, range } => {
                (median.clone(), range.clone(), (params.flag("withCentering")?, params.flag("withScaling")?))
            }
        };
        let (centred, scaled) = flags;
        let factor = |spread: f64| match spread {
            _ if !scaled => 1.0,
            0.0 => 0.0,
            _ => 1.0 / spread,
        };
        let factors: Vec<f64> = spread.into_iter().map(factor).collect();
        let size = Some(factors.len());
        frame.map_input_vectors(params, (size, size), move |vector| {
            Ok(match centred {
                true => Vector::dense(vector.to_dense())
                    .view()
                    .map(|index, value| (value - centre[index]) * factors[index]),
                false => vector.map(|index, value| value * factors[index]),
            })
        })
    }

    fn ask(&self, name: &str, _: &[Json], _: &Params) -> Result<Option<Answer>> {
        Ok(Some(Answer::dense(match (self, name) {
            (Self::Standard { mean, .. }, "mean") => mean,
            (Self::Standard { deviation, .. }, "std") => deviation,
            (Self::MinMax { min, .. }, "originalMin") => min,
            (Self::MinMax { max, .. }, "originalMax") => max,
            (Self::MaxAbs(sizes), "maxAbs") => sizes,
            (Self::Robust { median, .. }, "median") => median,
            (Self::Robust { range, .. }, "range") => range,
            _ => return Ok(None),
        })))
    }
}

/// A constant entry goes to the middle of the new range.
fn stretch(params: &Params, frame: &mut Frame, min: Vec<f64>, max: &[f64]) -> Result<()> {
    let (low, high) = (params.number("min")?, params.number("max")?);
    let factors: Vec<_> =
        min.iter().zip(max).map(|(min, max)| (max != min).then(|| (high - low) / (max - min))).collect();
    let size = Some(min.len());
    frame.map_input_vectors(params, (size, size), move |vector| {
        let stretched = Vector::dense(vector.to_dense()).view().map(|index, value| match factors[index] {
            Some(factor) => (value - min[index]) * factor + low,
            None if value.is_nan() => value,
            None => (low + high) / 2.0,
        });
        Ok(stretched.view().compressed())
    })
}
