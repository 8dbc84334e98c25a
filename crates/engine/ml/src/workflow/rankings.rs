//! The words of each topic and the best items for each user, by their own names.

use super::Workflow;
use crate::{Answer, Table};
use etincelle_plan::{DataType, Error, Field, Result, Value};
use etincelle_protocol::ml::{Ranking, Task};
use serde_json::{Value as Json, json};

const WORDS: usize = 10;
const USERS: usize = 20;
const ITEMS: usize = 5;

impl Workflow {
    pub(super) fn topics(&self) -> Result<Vec<Ranking>> {
        let words = self.encoding.values.concat();
        let topic = |(number, row): (usize, &Vec<Value>)| {
            let entries = items(&row[1]).iter().zip(items(&row[2]));
            let entries =
                entries.filter_map(|(word, weight)| Some((name(&words, word)?, number_in(weight)?)));
            Ranking { name: number.to_string(), entries: entries.collect() }
        };
        Ok(self.rows_of("describeTopics", &[WORDS.into()])?.iter().enumerate().map(topic).collect())
    }

    /// Users are numbered by how much they rated, so the first are the most active.
    pub(super) fn first_recommendations(&self) -> Result<Vec<Ranking>> {
        self.best_items(&[ITEMS.into(), json!(Vec::from_iter(0..USERS))])
    }

    /// A row for each user and each of their best `count` items.
    pub fn recommendations(&self, count: usize) -> Result<Table> {
        if self.task() != Task::Recommendation {
            return Err(Error::illegal_argument("Only an ALS model recommends items."));
        }
        let mut rows = Vec::new();
        for Ranking { name, entries } in self.best_items(&[count.into()])? {
            for ((item, score), rank) in entries.into_iter().zip(1..) {
                rows.push(vec![name.as_str().into(), Value::Int(rank), item.as_str().into(), score.into()]);
            }
        }
        let columns = [
            ("user", DataType::String),
            ("rank", DataType::Integer),
            ("item", DataType::String),
            ("score", DataType::Double),
        ];
        Ok(Table { fields: columns.map(|(name, data_type)| Field::new(name, data_type, false)).into(), rows })
    }

    fn best_items(&self, args: &[Json]) -> Result<Vec<Ranking>> {
        let (users, rated) = (&self.encoding.values[0], &self.encoding.values[1]);
        let entry =
            |entry: &Value| Some((name(rated, items(entry).first()?)?, number_in(items(entry).get(1)?)?));
        let mut rows = self.rows_of("recommendForUsers", args)?;
        rows.sort_by_key(|row| index_in(&row[0]));
        let ranking = |row: &Vec<Value>| {
            Some(Ranking {
                name: name(users, &row[0])?,
                entries: items(&row[1]).iter().filter_map(entry).collect(),
            })
        };
        Ok(rows.iter().filter_map(ranking).collect())
    }

    fn rows_of(&self, method: &str, args: &[Json]) -> Result<Vec<Vec<Value>>> {
        match self.predictor.first().ask(method, args)? {
            Answer::Table(table) => Ok(table.rows),
            _ => Err(Error::internal(format!("{method} gave no table"))),
        }
    }
}

fn items(value: &Value) -> &[Value] {
    if let Value::Array(items) | Value::Struct(items) = value { items } else { &[] }
}

fn index_in(value: &Value) -> Option<usize> {
    if let Value::Int(index) = value { usize::try_from(*index).ok() } else { None }
}

fn number_in(value: &Value) -> Option<f64> {
    if let Value::Float(number) = value { Some(*number).filter(|number| number.is_finite()) } else { None }
}

fn name(names: &[String], index: &Value) -> Option<String> {
    names.get(index_in(index)?).cloned()
}
