use super::{baskets, item_hash, item_type};
use crate::columns::word_list_builder;
use crate::fpm::{check_count, pick, typed};
use crate::params::Params;
use crate::spark_order::{gathered_order, sequence_hash};
use crate::{Answer, Frame, Model};
use arrow::array::AsArray;
use etincelle_plan::{DataType, Error, Field, Result, Value};
use foldhash::HashMap;
use serde::{Deserialize, Serialize};
use serde_json::Value as Json;
use std::sync::Arc;

#[derive(Serialize, Deserialize)]
pub struct Itemsets {
    /// The most frequent first.
    pub items: Vec<String>,
    /// As JSON.
    pub basket_type: String,
    /// Each frequent set, its rarest item first, with the number of baskets that hold it.
    pub sets: Vec<(Vec<u32>, u64)>,
    pub rows: u64,
    /// The number of partitions that Spark would have, which decides the order of the rules.
    pub groups: usize,
}

struct Rule {
    /// The position of a set.
    antecedent: usize,
    consequent: u32,
    confidence: f64,
    lift: f64,
    support: f64,
}

impl Itemsets {
    fn basket_type(&self) -> Result<DataType> {
        serde_json::from_str(&self.basket_type).map_err(Error::internal)
    }

    fn rules(&self, params: &Params) -> Result<Vec<Rule>> {
        let positions: HashMap<&[u32], usize> =
            self.sets.iter().map(|(set, _)| set.as_slice()).zip(0..).collect();
        let share = |position: usize| self.sets[position].1 as f64 / self.rows as f64;
        let (least, mut sent, mut rules) = (params.number("minConfidence")?, Vec::new(), Vec::new());
        for (whole, (set, count)) in self.sets.iter().enumerate() {
            for at in 0..set.len() {
                let rest = [&set[..at], &set[at + 1..]].concat();
                let Some((&antecedent, &alone)) = positions.get(&rest[..]).zip(positions.get(&set[at..=at]))
                else {
                    continue;
                };
                let confidence = *count as f64 / self.sets[antecedent].1 as f64;
                sent.push(antecedent);
                if confidence >= least {
                    check_count(rules.len())?;
                    let (lift, support) = (confidence / share(alone), share(whole));
                    rules.push(Rule { antecedent, consequent: set[at], confidence, lift, support });
                }
            }
        }
        let kind = self.basket_type()?;
        let hashes: Vec<i32> = self.items.iter().map(|item| item_hash(item, item_type(&kind))).collect();
        let hash = |set: usize| {
            sequence_hash(&Vec::from_iter(self.sets[set].0.iter().map(|&item| hashes[item as usize])))
        };
        sent.extend(0..self.sets.len());
        let places: HashMap<usize, usize> =
            gathered_order(&sent, &hash, self.groups).into_iter().zip(0..).collect();
        rules.sort_by_key(|rule| places.get(&rule.antecedent).copied());
        Ok(rules)
    }
}

impl Model for Itemsets {
    /// Adds what the rules suggest for each basket, and that it does not hold yet.
    fn transform(self: Arc<Self>, params: &Params, frame: &mut Frame) -> Result<()> {
        let ((input, slot), rules) = (baskets(params, frame)?, self.rules(params)?);
        let ranks: HashMap<String, u32> = self.items.iter().cloned().zip(0..).collect();
        let (name, texts) = (params.text("predictionCol")?, DataType::array(DataType::String, true));
        let suggested = frame.compute(&[slot], texts.clone(), move |arrays| {
            let mut lists = word_list_builder();
            for basket in arrays[0].as_list::<i32>().iter() {
                let items = basket.iter().flat_map(|items| items.as_string::<i32>().iter().flatten());
                let mut held: Vec<u32> = items.filter_map(|item| ranks.get(item).copied()).collect();
                let given = held.len();
                for rule in &rules {
                    let applies =
                        self.sets[rule.antecedent].0.iter().all(|item| held[..given].contains(item));
                    if applies && !held.contains(&rule.consequent) {
                        held.push(rule.consequent);
                    }
                }
                lists.append_value(held[given..].iter().map(|&item| Some(&self.items[item as usize])));
            }
            Ok(Arc::new(lists.finish()))
        });
        let slot = frame.cast(&(Field::new(name, texts, true), suggested), &input.data_type)?;
        frame.publish(Field::new(name, input.data_type, true), slot)
    }

    fn ask(&self, name: &str, _: &[Json], params: &Params) -> Result<Option<Answer>> {
        let kind = self.basket_type()?;
        let items = typed(&self.items, item_type(&kind))?;
        Ok(Some(match name {
            "freqItemsets" => {
                let rows =
                    self.sets.iter().map(|(set, count)| vec![pick(&items, set), Value::Int(*count as i64)]);
                Answer::table(&[("items", kind, false), ("freq", DataType::Long, false)], rows.collect())
            }
            "numTrainingRecords" => (self.rows as usize).into(),
            "associationRules" => {
                let row = |Rule { antecedent, consequent, confidence, lift, support }| {
                    let sides = [pick(&items, &self.sets[antecedent].0), pick(&items, &[consequent])];
                    sides.into_iter().chain([confidence, lift, support].map(Value::Float)).collect()
                };
                let columns = [
                    ("antecedent", kind.clone(), false),
                    ("consequent", kind, false),
                    ("confidence", DataType::Double, false),
                    ("lift", DataType::Double, true),
                    ("support", DataType::Double, false),
                ];
                Answer::table(&columns, self.rules(params)?.into_iter().map(row).collect())
            }
            _ => return Ok(None),
        }))
    }
}
