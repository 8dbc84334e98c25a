//! Reads XML files, each as a whole.

use super::infer::{Inference, fields};
use super::{Spelling, convert, row_tag, tree};
use crate::column::Rows;
use crate::formats::json::infer::Shape;
use crate::formats::json::reader::has_text_keys;
use crate::formats::malformed::{Malformed, Sampler, failure};
use crate::formats::{Decoder, Opened, Opening, check_types};
use crate::options::ParseMode;
use crate::read::Split;
use crate::text::charset::Charset;
use crate::text::compression::Codec;
use etincelle_columnar::{BATCH_ROWS, Batches};
use etincelle_plan::{DataType, Error, Field, Result};
use std::sync::Arc;

struct Documents {
    tag: String,
    charset: Option<Charset>,
    spelling: Spelling,
}

/// The encoding that the first line names.
fn declared(bytes: &[u8]) -> Option<Charset> {
    let declaration = bytes.strip_prefix(b"<?xml")?.split(|byte| *byte == b'>').next()?;
    let (_, rest) = str::from_utf8(declaration).ok()?.split_once("encoding")?;
    Charset::named(rest.split(['"', '\'']).nth(1)?).filter(|charset| charset.extends_ascii())
}

impl Documents {
    fn text(&self, split: &Split) -> Result<String> {
        let bytes = Codec::of_file(&split.file.path)?.unpack(&split.file.path, &split.file.bytes)?;
        let found = || Charset::of_mark(&bytes).map(|(charset, _)| charset).or_else(|| declared(&bytes));
        let bytes = self.charset.or_else(found).unwrap_or(Charset::UTF8).to_utf8(&bytes);
        Ok(Charset::UTF8.decode(&bytes).into_owned())
    }

    fn infer(&self, opening: &Opening) -> Result<Vec<Field>> {
        opening.require_files("XML")?;
        let (options, inference) = (opening.options, Inference::new(opening.options, &self.spelling)?);
        let corrupt = || {
            Shape::with_field(
                &options.corrupt_column(&self.spelling.settings),
                Shape::Scalar(DataType::String),
            )
        };
        let shapes = opening.survey("xml", false, |splits, task| {
            let (mut shape, mut sampler) = (Shape::Unknown, Sampler::new(options, task.partition)?);
            for split in splits {
                let text = self.text(split)?;
                tree::each(&text, &self.tag, &self.spelling, |row| {
                    match row {
                        Some(row) if sampler.takes() => inference.observe(&mut shape, row),
                        None if options.mode() == ParseMode::FailFast => return Err(failure(&text, None)),
                        None if options.mode() == ParseMode::Permissive => {
                            inference.merge(&mut shape, corrupt())
                        }
                        _ => {}
                    }
                    task.check_cancelled()
                })?;
            }
            Ok(shape)
        })?;
        let mut all = Shape::Unknown;
        shapes.into_iter().for_each(|shape| inference.merge(&mut all, shape));
        fields(all)
    }
}

pub fn open(mut opening: Opening) -> Result<Opened> {
    let (options, settings) = (opening.options, &opening.context.settings);
    if !options.flag("multiLine", true)? {
        return Err(Error::unsupported("XML with multiLine set to false"));
    }
    let (tag, charset) = (row_tag(options)?, Charset::of_options(options, settings)?);
    let documents = Documents { tag, charset, spelling: Spelling::for_reading(options, settings)? };
    let fields = opening.schema.take().map_or_else(|| documents.infer(&opening), Ok)?;
    check_types("XML", &fields, has_text_keys)?;
    if fields.is_empty() {
        opening
            .notes
            .push(format!("No element named {} holds a value. Check the option rowTag.", documents.tag));
    }
    let malformed = Malformed::new(&fields, options, settings)?;
    Ok((fields.clone(), Arc::new(XmlDecoder { documents, malformed, fields })))
}

struct XmlDecoder {
    documents: Documents,
    malformed: Malformed,
    fields: Vec<Field>,
}

impl Decoder for XmlDecoder {
    fn can_split(&self) -> bool {
        false
    }

    fn decode(self: Arc<Self>, split: &Split, columns: Vec<usize>) -> Result<Batches> {
        self.malformed.check_wanted(&columns, "")?;
        let (text, Documents { tag, spelling, .. }) = (self.documents.text(split)?, &self.documents);
        let corrupt_slot = columns.iter().position(|at| Some(*at) == self.malformed.column);
        let wanted: Vec<_> = columns.iter().map(|at| self.fields[*at].clone()).collect();
        let new_rows = || Rows::new(wanted.iter().map(|field| &field.data_type));
        let (mut batches, mut rows, mut count) = (Vec::new(), new_rows(), 0);
        tree::each(&text, tag, spelling, |row| {
            let (values, bad) = convert::record(row, &wanted, spelling);
            for (slot, value) in
                values.into_iter().enumerate().filter(|(slot, _)| Some(*slot) != corrupt_slot)
            {
                rows.columns[slot].push(value);
            }
            // As in Spark, the malformed record is the whole file.
            self.malformed.settle(&mut rows, corrupt_slot, bad.then_some(&*text), &split.file.path)?;
            count += 1;
            if count % BATCH_ROWS == 0 {
                batches.push(std::mem::replace(&mut rows, new_rows()).finish());
            }
            Ok(())
        })?;
        Ok(Box::new(batches.into_iter().chain([rows.finish()])))
    }
}
