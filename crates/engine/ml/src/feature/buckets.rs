//! From numbers to flags and to the numbers of intervals.

use crate::attributes::{Attribute, Scale, Slots};
use crate::columns::{bad_row, doubles, map_vectors};
use crate::linalg::Vector;
use crate::params::{Kind, Param, Params};
use crate::shared::{HANDLE_INVALID, ONE_OR_MORE_COLUMNS, RELATIVE_ERROR};
use crate::stat::{quantile, sorted_numbers};
use crate::{Answer, Class, Frame};
use arrow::array::Float64Array;
use etincelle_cluster::Job;
use etincelle_columnar::format_double;
use etincelle_plan::{DataType, Result};
use std::sync::Arc;

const BINARIZER_PARAMS: &[Param] = &[
    Param::number("threshold", "the value above which the result is 1").or("0.0"),
    Param::new("thresholds", Kind::Numbers, "one threshold for each of inputCols"),
];
const BUCKETIZER_PARAMS: &[Param] = &[
    Param::new(
        "splits",
        Kind::Numbers,
        "the rising bounds of the buckets; each bucket includes its lower one",
    ),
    Param::new("splitsArray", Kind::NumberLists, "the splits for each of inputCols"),
    HANDLE_INVALID,
];
const DISCRETIZER_PARAMS: &[Param] = &[
    Param::integer("numBuckets", "the most buckets to make").between(2.0, 1e6).or("2"),
    Param::new("numBucketsArray", Kind::Integers, "the most buckets for each of inputCols").between(2.0, 1e6),
    HANDLE_INVALID,
    RELATIVE_ERROR,
];

pub const BINARIZER: Class =
    Class::transformer("Binarizer", &[ONE_OR_MORE_COLUMNS, BINARIZER_PARAMS], binarize);
pub const BUCKETIZER: Class =
    Class::transformer("Bucketizer", &[ONE_OR_MORE_COLUMNS, BUCKETIZER_PARAMS], bucketize);
/// Gives the splits for a `Bucketizer`.
pub const QUANTILE_DISCRETIZER: Class =
    Class::measure("QuantileDiscretizer", &[ONE_OR_MORE_COLUMNS, DISCRETIZER_PARAMS], find_splits);

/// One setting for each column: those of `plural` if it is set, or else the same for all.
fn for_each_column<T: Clone>(params: &Params, plural: Result<Vec<T>>, singular: Result<T>) -> Result<Vec<T>> {
    let count = params.column_pairs()?.len();
    match plural {
        Ok(settings) if settings.len() == count => Ok(settings),
        Ok(settings) => {
            Err(params.invalid(format!("there are {count} columns but {} settings for them", settings.len())))
        }
        Err(_) => Ok(vec![singular?; count]),
    }
}

fn binarize(params: &Params, frame: &mut Frame) -> Result<()> {
    let thresholds = for_each_column(params, params.numbers("thresholds"), params.number("threshold"))?;
    for ((input, output), threshold) in params.column_pairs()?.into_iter().zip(thresholds) {
        let (field, slot) = frame
            .typed(input, "numbers or vectors", |kind| kind.is_numeric() || *kind == DataType::Vector)?;
        let flag = move |value: f64| f64::from(value > threshold);
        if field.data_type != DataType::Vector {
            frame.add(Attribute::new(output, Scale::Binary).field(true), &[slot], move |arrays| {
                Ok(Arc::new(
                    doubles(&arrays[0])?.iter().map(|value| value.map(flag)).collect::<Float64Array>(),
                ))
            })?;
            continue;
        }
        frame.add(
            Slots::field_of_size(output, Slots::of(&field).map(|slots| slots.size)),
            &[slot],
            move |arrays| {
                map_vectors(&arrays[0], &field.name, None, &|vector| {
                    let flags = match threshold < 0.0 {
                        true => Vector::dense(vector.to_dense().into_iter().map(flag).collect()),
                        false => vector.map(|_, value| flag(value)),
                    };
                    Ok(flags.view().compressed())
                })
            },
        )?;
    }
    Ok(())
}

fn bucketize(params: &Params, frame: &mut Frame) -> Result<()> {
    let all_splits = for_each_column(params, params.number_lists("splitsArray"), params.numbers("splits"))?;
    let on_invalid = params.text("handleInvalid")?;
    for ((input, output), splits) in params.column_pairs()?.into_iter().zip(all_splits) {
        if splits.len() < 3 || !splits.is_sorted_by(|a, b| a < b) {
            return Err(params.invalid("splits takes at least three values, each above the one before"));
        }
        let (field, slot) = frame.numbers(input)?;
        if on_invalid == "skip" {
            frame.filter(&[slot], |arrays| {
                Ok(doubles(&arrays[0])?
                    .iter()
                    .map(|value| Some(value.is_some_and(|value| !value.is_nan())))
                    .collect())
            });
        }
        let mut names: Vec<_> = splits
            .windows(2)
            .map(|bounds| format!("{}, {}", format_double(bounds[0]), format_double(bounds[1])))
            .collect();
        names.extend((on_invalid == "keep").then(|| "NaN".to_owned()));
        let (buckets, lenient) = (splits.len() - 1, on_invalid != "error");
        let bucket = move |value: f64| match value {
            _ if value.is_nan() && lenient => Ok(buckets as f64),
            _ if value.is_nan() => {
                Err(bad_row(&field.name, "has NaN. Set handleInvalid to \"keep\" or \"skip\" to allow it"))
            }
            _ if value < splits[0] || value > splits[buckets] => {
                Err(bad_row(&field.name, format!("has the value {value}, which is outside the splits")))
            }
            _ => Ok((splits.partition_point(|split| *split <= value).min(buckets) - 1) as f64),
        };
        frame.add(Attribute::new(output, Scale::Nominal(names)).field(true), &[slot], move |arrays| {
            Ok(Arc::new(
                doubles(&arrays[0])?
                    .iter()
                    .map(|value| value.map(&bucket).transpose())
                    .collect::<Result<Float64Array>>()?,
            ))
        })?;
    }
    Ok(())
}

fn find_splits(params: &Params, frame: &Frame, job: &Job) -> Result<Answer> {
    let counts = for_each_column(params, params.counts("numBucketsArray"), params.count("numBuckets"))?;
    let splits = params.column_pairs()?.into_iter().zip(counts).map(|((input, _), count)| {
        let sorted = sorted_numbers(frame, input, job)?;
        if sorted.is_empty() {
            return Err(bad_row(input, "has no number"));
        }
        let inner = (1..count).map(|bucket| quantile(&sorted, bucket as f64 / count as f64) + 0.0);
        let mut splits: Vec<f64> =
            [f64::NEG_INFINITY].into_iter().chain(inner).chain([f64::INFINITY]).collect();
        splits.dedup();
        Ok(splits.as_slice().into())
    });
    splits.collect::<Result<_>>().map(Answer::List)
}
