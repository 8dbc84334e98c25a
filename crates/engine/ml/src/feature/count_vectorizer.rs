//! Bags of words over a learnt vocabulary.

use crate::attributes::Slots;
use crate::columns::word_lists;
use crate::linalg::{Vector, VectorBuilder};
use crate::params::{Param, Params};
use crate::shared::ONE_COLUMN;
use crate::{Answer, Class, Frame, Model};
use etincelle_cluster::Job;
use etincelle_plan::Result;
use foldhash::HashMap;
use serde::{Deserialize, Serialize};
use serde_json::Value as Json;
use std::sync::Arc;

const PARAMS: &[Param] = &[
    Param::integer("vocabSize", "the most words to keep, the most frequent first").at_least(1.0).or("262144"),
    Param::number("minDF", "the fewest documents that a word must be in; below 1, their share")
        .at_least(0.0)
        .or("1.0"),
    Param::number("maxDF", "the most documents that a word may be in; below 1, their share")
        .at_least(0.0)
        .or("9.223372036854776e18"),
    Param::number("minTF", "the count in a document below which a word is ignored; below 1, its share")
        .at_least(0.0)
        .or("1.0"),
    Param::flag("binary", false, "whether to give 1 rather than the count"),
];

pub const CLASS: Class = Class::estimator::<Vectorizer>("CountVectorizer", &[ONE_COLUMN, PARAMS], fit)
    .built_by(|given| Some(Arc::new(Vectorizer { vocabulary: Deserialize::deserialize(given).ok()? })));

#[derive(Serialize, Deserialize)]
struct Vectorizer {
    vocabulary: Vec<String>,
}

#[derive(Clone, Copy, Default)]
struct Usage {
    occurrences: u64,
    documents: usize,
    last_document: usize,
}

/// A limit below 1 is a share of the whole.
fn absolute(limit: f64, whole: usize) -> f64 {
    if limit >= 1.0 { limit } else { limit * whole as f64 }
}

fn fit(params: &Params, frame: &Frame, job: &Job) -> Result<Arc<dyn Model>> {
    let (input, slot) = frame.words(params.text("inputCol")?)?;
    let partial = frame.scan(job, "count words", &[slot], &|chunk| {
        let mut usages = HashMap::<&str, Usage>::default();
        for (words, document) in word_lists(&chunk[0], &input.name)?.zip(1..) {
            for word in words {
                let usage = usages.entry(word).or_default();
                usage.occurrences += 1;
                usage.documents += usize::from(usage.last_document != document);
                usage.last_document = document;
            }
        }
        Ok((
            chunk[0].len(),
            usages.into_iter().map(|(word, usage)| (word.to_owned(), usage)).collect::<Vec<_>>(),
        ))
    })?;
    let (mut usages, mut documents) = (HashMap::<String, Usage>::default(), 0);
    for (rows, counted) in partial {
        documents += rows;
        for (word, usage) in counted {
            let total = usages.entry(word).or_default();
            total.occurrences += usage.occurrences;
            total.documents += usage.documents;
        }
    }
    let allowed = absolute(params.number("minDF")?, documents)..=absolute(params.number("maxDF")?, documents);
    if allowed.is_empty() {
        return Err(params.invalid("maxDF must be at least minDF"));
    }
    let mut ranked: Vec<_> =
        usages.into_iter().filter(|(_, usage)| allowed.contains(&(usage.documents as f64))).collect();
    ranked.sort_unstable_by(|a, b| b.1.occurrences.cmp(&a.1.occurrences).then_with(|| a.0.cmp(&b.0)));
    Ok(Arc::new(Vectorizer {
        vocabulary: ranked.into_iter().take(params.count("vocabSize")?).map(|(word, _)| word).collect(),
    }))
}

impl Model for Vectorizer {
    fn transform(self: Arc<Self>, params: &Params, frame: &mut Frame) -> Result<()> {
        let (input, slot) = frame.words(params.text("inputCol")?)?;
        let (size, least, binary) = (self.vocabulary.len(), params.number("minTF")?, params.flag("binary")?);
        let indices: HashMap<String, usize> = self.vocabulary.iter().cloned().zip(0..).collect();
        frame.add(Slots::field_of_size(params.text("outputCol")?, Some(size)), &[slot], move |arrays| {
            let (mut output, mut found) = (VectorBuilder::default(), Vec::new());
            for words in word_lists(&arrays[0], &input.name)? {
                found.clear();
                let length =
                    words.inspect(|word| found.extend(indices.get(*word).map(|&index| (index, 1.0)))).count();
                let counts = Vector::summing(size, &mut found);
                let kept = counts.view().entries().filter(|(_, count)| *count >= absolute(least, length));
                output.push(
                    Vector::sparse(
                        size,
                        kept.map(|(index, count)| (index, if binary { 1.0 } else { count })),
                    )
                    .view(),
                );
            }
            output.finish()
        })
    }

    fn ask(&self, name: &str, _: &[Json], _: &Params) -> Result<Option<Answer>> {
        Ok((name == "vocabulary").then(|| self.vocabulary.as_slice().into()))
    }
}
