//! Locality-sensitive hashing: random functions under which near vectors often get the same value.

use crate::columns::{bad_row, checked};
use crate::linalg::{Vector, VectorBuilder, VectorColumn, VectorRef, check_room, norm, scale};
use crate::params::{Kind, Param, Params};
use crate::shared::{ONE_COLUMN, SEED};
use crate::{Answer, Class, Frame, Model};
use arrow::array::Float64Array;
use arrow::buffer::OffsetBuffer;
use etincelle_cluster::Job;
use etincelle_columnar::{JavaRandom, list_array};
use etincelle_plan::{DataType, Field, Result};
use serde::{Deserialize, Serialize};
use serde_json::Value as Json;
use std::sync::Arc;

const PRIME: i32 = 2_038_074_743;
const TABLES: Param =
    Param::integer("numHashTables", "the number of hash functions").between(1.0, 1e5).or("1");
const BUCKET: Param =
    Param::number("bucketLength", "the width of a bucket along its direction").at_least(1e-300);

pub const MIN_HASH: Class =
    Class::estimator::<Hasher>("MinHashLSH", &[ONE_COLUMN, &[TABLES, SEED]], fit_min_hash);
pub const PROJECTION: Class = Class::estimator::<Hasher>(
    "BucketedRandomProjectionLSH",
    &[ONE_COLUMN, &[TABLES, BUCKET, SEED]],
    fit_projection,
);
/// Adds the distance from each vector to another column's, or to one given vector.
pub const DISTANCE: Class =
    Class::transformer("VectorDistance", &[ONE_COLUMN, DISTANCE_PARAMS], add_distance);

const DISTANCE_PARAMS: &[Param] = &[
    Param::text("otherCol", "the column of the other vectors"),
    Param::new("key", Kind::Vector, "the other vector, if it is the same for all rows"),
    Param::flag("jaccard", false, "whether to compare the sets of entries that are not zero"),
];

#[derive(Serialize, Deserialize)]
enum Hasher {
    /// The slope and the offset of each function, which gives the least image of a set's members.
    MinHash(Vec<(i64, i64)>),
    /// The unit vector of each function, which numbers the bucket that a projection falls in.
    Projection(Vec<Vec<f64>>),
}

fn fit_min_hash(params: &Params, frame: &Frame, _: &Job) -> Result<Arc<dyn Model>> {
    frame.vectors(params.text("inputCol")?)?;
    let mut random = JavaRandom::new(params.integer("seed")?);
    let line = |_| (i64::from(1 + random.next_int(PRIME - 1)), i64::from(random.next_int(PRIME - 1)));
    Ok(Arc::new(Hasher::MinHash((0..params.count("numHashTables")?).map(line).collect())))
}

fn fit_projection(params: &Params, frame: &Frame, _: &Job) -> Result<Arc<dyn Model>> {
    params.number("bucketLength")?;
    let ((input, slot), tables) = (frame.vectors(params.text("inputCol")?)?, params.count("numHashTables")?);
    let size = frame
        .vector_size(&input, slot)?
        .ok_or_else(|| bad_row(&input.name, "has no first vector to size the model"))?;
    check_room(tables, size, "a table of directions")?;
    let mut random = JavaRandom::new(params.integer("seed")?);
    let direction = |_| {
        let mut direction: Vec<f64> = (0..size).map(|_| random.next_gaussian()).collect();
        let length = norm(&direction);
        scale(&mut direction, 1.0 / length);
        direction
    };
    Ok(Arc::new(Hasher::Projection((0..tables).map(direction).collect())))
}

impl Hasher {
    fn hash(&self, vector: VectorRef, bucket: f64, column: &str) -> Result<Vec<f64>> {
        match self {
            Self::MinHash(lines) => {
                let least = |(slope, offset): &(i64, i64)| {
                    let images = vector
                        .nonzeros()
                        .map(|(index, _)| ((1 + index as i64) * slope + offset) % i64::from(PRIME));
                    images.min().map(|least| least as f64)
                };
                let hashes: Option<_> = lines.iter().map(least).collect();
                hashes
                    .ok_or_else(|| bad_row(column, "has a vector of zeros, and an empty set has no MinHash"))
            }
            Self::Projection(directions) => {
                checked(Some(vector), column, Some(directions[0].len()))?;
                Ok(directions.iter().map(|direction| (vector.dot(direction) / bucket).floor()).collect())
            }
        }
    }
}

impl Model for Hasher {
    fn transform(self: Arc<Self>, params: &Params, frame: &mut Frame) -> Result<()> {
        let ((input, slot), bucket) =
            (frame.vectors(params.text("inputCol")?)?, params.number("bucketLength").unwrap_or(1.0));
        let output = Field::new(params.text("outputCol")?, DataType::array(DataType::Vector, true), true);
        frame.add(output, &[slot], move |arrays| {
            let (mut hashes, mut lengths) = (VectorBuilder::default(), Vec::new());
            for vector in VectorColumn::new(&arrays[0])?.iter() {
                let own = self.hash(checked(vector, &input.name, None)?, bucket, &input.name)?;
                own.chunks(1).for_each(|hash| hashes.push(VectorRef::dense(hash)));
                lengths.push(own.len());
            }
            list_array(OffsetBuffer::from_lengths(lengths), hashes.finish()?, None)
        })
    }

    fn ask(&self, name: &str, args: &[Json], params: &Params) -> Result<Option<Answer>> {
        let ("hashes", [key]) = (name, args) else { return Ok(None) };
        let bucket = params.number("bucketLength").unwrap_or(1.0);
        Ok(Some(
            self.hash(Vector::from_json(key)?.view(), bucket, params.text("inputCol")?)?.as_slice().into(),
        ))
    }
}

fn distance(a: VectorRef, b: VectorRef, jaccard: bool) -> f64 {
    let only_in_b = b.nonzeros().filter(|&(index, _)| a.get(index) == 0.0);
    let pairs = a
        .nonzeros()
        .map(|(index, value)| (value, b.get(index)))
        .chain(only_in_b.map(|(_, value)| (0.0, value)));
    if !jaccard {
        return pairs.fold(0.0, |sum, (a, b)| sum + (a - b) * (a - b)).sqrt();
    }
    let (shared, all) =
        pairs.fold((0.0, 0.0), |(shared, all), (a, b)| (shared + f64::from(a != 0.0 && b != 0.0), all + 1.0));
    1.0 - shared / all
}

fn add_distance(params: &Params, frame: &mut Frame) -> Result<()> {
    let ((input, slot), key, jaccard) =
        (frame.vectors(params.text("inputCol")?)?, params.vector("key").ok(), params.flag("jaccard")?);
    let other =
        params.optional("otherCol").map_or(Ok(slot), |name| frame.vectors(name).map(|(_, slot)| slot))?;
    frame.add(Field::new(params.text("outputCol")?, DataType::Double, false), &[slot, other], move |arrays| {
        let (vectors, others) = (VectorColumn::new(&arrays[0])?, VectorColumn::new(&arrays[1])?);
        let distances = vectors.iter().zip(others.iter()).map(|(vector, other)| {
            let other = checked(key.as_ref().map(Vector::view).or(other), &input.name, None)?;
            Ok(distance(checked(vector, &input.name, Some(other.size))?, other, jaccard))
        });
        Ok(Arc::new(Float64Array::from(distances.collect::<Result<Vec<_>>>()?)))
    })
}
