use crate::columns::{bad_row, doubles};
use crate::instances::finite_numbers;
use crate::linalg::check_room;
use crate::params::Params;
use crate::{Answer, Frame, Model};
use arrow::array::{ArrayRef, Float32Array};
use etincelle_columnar::murmur3_bytes;
use etincelle_plan::{DataType, Field, Result, Value};
use serde::{Deserialize, Serialize};
use serde_json::Value as Json;
use std::sync::Arc;

#[derive(Serialize, Deserialize)]
pub struct Factors {
    /// In order.
    pub ids: Vec<i32>,
    pub rank: usize,
    pub values: Vec<f32>,
}

#[derive(Serialize, Deserialize)]
pub struct AlsModel {
    pub users: Factors,
    pub items: Factors,
}

pub fn ids(array: &ArrayRef, column: &str) -> Result<Vec<i32>> {
    let id = |&value: &f64| match f64::from(value as i32) == value {
        true => Ok(value as i32),
        false => Err(bad_row(
            column,
            format!("has the value {value}, but an id must be a whole number of 32 bits"),
        )),
    };
    finite_numbers(array, column, f64::MIN)?.iter().map(id).collect()
}

fn affinity(a: &[f32], b: &[f32]) -> f32 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

impl Factors {
    pub fn position(&self, id: i32) -> Option<usize> {
        self.ids.binary_search(&id).ok()
    }

    fn of(&self, id: i32) -> Option<&[f32]> {
        self.position(id).map(|position| &self.values[position * self.rank..][..self.rank])
    }

    fn iter(&self) -> impl Iterator<Item = (i32, &[f32])> {
        self.ids.iter().copied().zip(self.values.chunks(self.rank))
    }

    /// Block by block, as in Spark.
    fn table(&self, blocks: i32) -> Answer {
        let row = |(id, values): (i32, &[f32])| {
            vec![id.into(), Value::Array(values.iter().map(|&value| f64::from(value).into()).collect())]
        };
        let columns =
            [("id", DataType::Integer, false), ("features", DataType::array(DataType::Float, false), true)];
        let mut factors: Vec<_> = self.iter().collect();
        factors.sort_by_key(|(id, _)| id.rem_euclid(blocks));
        Answer::table(&columns, factors.into_iter().map(row).collect())
    }

    /// The arguments are how many of `others` to give, and then for which ids if not for all.
    fn recommend(&self, others: &Self, names: [&str; 2], blocks: i32, args: &[Json]) -> Result<Answer> {
        let count =
            args.first().and_then(Json::as_u64).unwrap_or_default().min(others.ids.len() as u64) as usize;
        let mut wanted =
            args.get(1).and_then(|ids| Vec::<i32>::deserialize(ids).ok()).unwrap_or_else(|| self.ids.clone());
        // Spark gives each block in turn, in the order of a shuffle into its default 200 partitions.
        wanted.sort_by_cached_key(|&id| {
            (id.rem_euclid(blocks), murmur3_bytes(&id.to_le_bytes(), 42).rem_euclid(200), id)
        });
        check_room(wanted.len(), 16 * count, "recommendations")?;
        let row = |id: i32| {
            let own = self.of(id)?;
            let mut scored: Vec<_> =
                others.iter().map(|(other, factors)| (other, affinity(own, factors))).collect();
            let best_first = |a: &(i32, f32), b: &(i32, f32)| b.1.total_cmp(&a.1).then(a.0.cmp(&b.0));
            scored.select_nth_unstable_by(count.saturating_sub(1), best_first);
            scored.truncate(count);
            scored.sort_unstable_by(best_first);
            let entries = scored
                .into_iter()
                .map(|(other, score)| Value::Struct(vec![other.into(), f64::from(score).into()]));
            Some(vec![id.into(), Value::Array(entries.collect())])
        };
        let entry = DataType::Struct(vec![
            Field::new(names[1], DataType::Integer, true),
            Field::new("rating", DataType::Float, true),
        ]);
        let columns =
            [(names[0], DataType::Integer, false), ("recommendations", DataType::array(entry, true), true)];
        Ok(Answer::table(&columns, wanted.into_iter().filter_map(row).collect()))
    }
}

impl Model for AlsModel {
    fn transform(self: Arc<Self>, params: &Params, frame: &mut Frame) -> Result<()> {
        let (user, item) = (frame.numbers(params.text("userCol")?)?, frame.numbers(params.text("itemCol")?)?);
        let scores = frame.compute(&[user.1, item.1], DataType::Float, move |arrays| {
            let pairs = ids(&arrays[0], &user.0.name)?.into_iter().zip(ids(&arrays[1], &item.0.name)?);
            let score = |(user, item)| {
                self.users.of(user).zip(self.items.of(item)).map_or(f32::NAN, |(a, b)| affinity(a, b))
            };
            Ok(Arc::new(Float32Array::from_iter_values(pairs.map(score))))
        });
        if params.text("coldStartStrategy")? == "drop" {
            frame.filter(&[scores], |arrays| {
                Ok(doubles(&arrays[0])?.iter().map(|score| score.map(|score| !score.is_nan())).collect())
            });
        }
        frame.publish(Field::new(params.text("predictionCol")?, DataType::Float, false), scores)
    }

    fn ask(&self, name: &str, args: &[Json], params: &Params) -> Result<Option<Answer>> {
        let (user, item) = (params.text("userCol")?, params.text("itemCol")?);
        let (user_blocks, item_blocks) =
            (params.count("numUserBlocks")? as i32, params.count("numItemBlocks")? as i32);
        Ok(Some(match name {
            "userFactors" => self.users.table(user_blocks),
            "itemFactors" => self.items.table(item_blocks),
            "recommendForUsers" => self.users.recommend(&self.items, [user, item], user_blocks, args)?,
            "recommendForItems" => self.items.recommend(&self.users, [item, user], item_blocks, args)?,
            _ => return Ok(None),
        }))
    }
}
