use crate::attributes::Slots;
use crate::columns::word_lists;
use crate::linalg::{Vector, VectorBuilder, VectorRef, add_scaled, dot, norm, scale};
use crate::params::Params;
use crate::spark_order::{map_order, text_hash};
use crate::{Answer, Frame, Model};
use etincelle_plan::{DataType, Result, Value};
use foldhash::HashMap;
use serde::{Deserialize, Serialize};
use serde_json::Value as Json;
use std::sync::Arc;

#[derive(Serialize, Deserialize)]
pub struct WordVectors {
    /// The most frequent first.
    pub words: Vec<String>,
    pub size: usize,
    pub values: Vec<f32>,
}

impl WordVectors {
    fn vector(&self, word: usize) -> Vec<f64> {
        self.values[word * self.size..][..self.size].iter().copied().map(f64::from).collect()
    }

    fn table(&self) -> Answer {
        let mut order = Vec::from_iter(0..self.words.len());
        map_order(&mut order, &|word| text_hash(&self.words[word]));
        let row = |word: usize| {
            vec![self.words[word].as_str().into(), VectorRef::dense(&self.vector(word)).to_value()]
        };
        let columns = [("word", DataType::String, true), ("vector", DataType::Vector, true)];
        Answer::table(&columns, order.into_iter().map(row).collect())
    }

    fn position(&self, word: &str, params: &Params) -> Result<usize> {
        let found = self.words.iter().position(|own| own == word);
        found.ok_or_else(|| params.invalid(format!("the word {word} is not in the vocabulary")))
    }

    /// By cosine. The arguments are a word or a vector, and how many words to give.
    fn synonyms(&self, args: &[Json], params: &Params) -> Result<Answer> {
        let own = args.first().and_then(Json::as_str).map(|word| self.position(word, params)).transpose()?;
        let target = match own {
            Some(word) => self.vector(word),
            None => Vector::argument(args, self.size)?.view().to_dense(),
        };
        let count = args.get(1).and_then(Json::as_u64).filter(|&count| count > 0);
        let count = count.ok_or_else(|| params.invalid("the number of synonyms must be above 0"))?;
        let cosine = |word: usize| {
            let vector = self.vector(word);
            let lengths = norm(&vector) * norm(&target);
            (word, if lengths > 0.0 { (dot(&vector, &target) / lengths) as f32 } else { 0.0 })
        };
        let mut scored: Vec<_> =
            (0..self.words.len()).filter(|&word| Some(word) != own).map(cosine).collect();
        scored.sort_by(|a, b| b.1.total_cmp(&a.1));
        let row = |(word, cosine): (usize, f32)| {
            vec![self.words[word].as_str().into(), Value::Float(cosine.into())]
        };
        let columns = [("word", DataType::String, true), ("similarity", DataType::Double, false)];
        Ok(Answer::table(&columns, scored.into_iter().zip(0..count).map(|(entry, _)| row(entry)).collect()))
    }
}

impl Model for WordVectors {
    /// A sentence becomes the mean of its words, in which an unknown word counts as zeros.
    fn transform(self: Arc<Self>, params: &Params, frame: &mut Frame) -> Result<()> {
        let (input, slot) = frame.words(params.text("inputCol")?)?;
        let positions: HashMap<String, usize> = self.words.iter().cloned().zip(0..).collect();
        frame.add(Slots::field_of_size(params.text("outputCol")?, Some(self.size)), &[slot], move |arrays| {
            let mut output = VectorBuilder::default();
            for words in word_lists(&arrays[0], &input.name)? {
                let (mut sum, mut length) = (vec![0.0; self.size], 0.0);
                for &word in words.inspect(|_| length += 1.0).filter_map(|word| positions.get(word)) {
                    add_scaled(&mut sum, 1.0, &self.vector(word));
                }
                scale(&mut sum, 1.0 / length);
                output.push(
                    if length > 0.0 { Vector::dense(sum) } else { Vector::sparse(self.size, []) }.view(),
                );
            }
            output.finish()
        })
    }

    fn ask(&self, name: &str, args: &[Json], params: &Params) -> Result<Option<Answer>> {
        Ok(Some(match (name, args.first().and_then(Json::as_str)) {
            ("getVectors", _) => self.table(),
            ("findSynonyms", _) => self.synonyms(args, params)?,
            ("vector", Some(word)) => Answer::dense(&self.vector(self.position(word, params)?)),
            ("numWords", _) => self.words.len().into(),
            _ => return Ok(None),
        }))
    }
}
