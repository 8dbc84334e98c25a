//! Plain text: a row for each line, or for each file.

use super::{Decoder, Encoder, Format, Opened, Opening, check_types};
use crate::column::Rows;
use crate::options::Options;
use crate::read::Split;
use crate::text::charset::Charset;
use crate::text::compression::Codec;
use crate::text::lines::Lines;
use arrow::array::{AsArray, RecordBatch};
use etincelle_columnar::Batches;
use etincelle_plan::{DataType, Error, Field, Result, Settings};
use std::sync::Arc;

pub const FORMAT: Format = Format { names: &["text"], open, encoder: Some(encoder) };

struct TextDecoder {
    lines: Lines,
    whole: bool,
}

fn check_fields(fields: &[Field]) -> Result<()> {
    check_types("text", fields, |data_type| *data_type == DataType::String)?;
    if fields.len() != 1 {
        let message = format!("A text file holds one column, not {}.", fields.len());
        return Err(Error::analysis("_LEGACY_ERROR_TEMP_1290", message));
    }
    Ok(())
}

fn open(opening: Opening) -> Result<Opened> {
    let fields = opening.schema.unwrap_or_else(|| vec![Field::new("value", DataType::String, true)]);
    check_fields(&fields)?;
    let lines = Lines { charset: Charset::UTF8, separator: opening.options.line_separator()? };
    Ok((fields, Arc::new(TextDecoder { lines, whole: opening.options.flag("wholetext", false)? })))
}

/// One column of strings if it is wanted, else only their number.
pub fn text_batch<'a>(texts: impl Iterator<Item = &'a str>, wanted: bool) -> Result<RecordBatch> {
    let mut rows = Rows::new(wanted.then_some(&DataType::String));
    for text in texts {
        rows.columns.iter_mut().for_each(|column| column.push_text(text));
        rows.keep();
    }
    rows.finish()
}

impl Decoder for TextDecoder {
    fn can_split(&self) -> bool {
        !self.whole
    }

    fn decode(self: Arc<Self>, split: &Split, columns: Vec<usize>) -> Result<Batches> {
        let wanted = !columns.is_empty();
        if self.whole {
            let bytes = Codec::of_file(&split.file.path)?.unpack(&split.file.path, &split.file.bytes)?;
            let batch = text_batch(std::iter::once(&*Charset::UTF8.decode(&bytes)), wanted);
            return Ok(Box::new(std::iter::once(batch)));
        }
        Ok(Box::new(
            self.lines
                .windows(split)?
                .map(move |window| text_batch(self.lines.split(&window.text()), wanted)),
        ))
    }
}

/// What the writers of lines have in common.
pub struct LineOutput {
    pub line_end: String,
    charset: Charset,
    codec: Codec,
}

impl LineOutput {
    pub fn new(options: &Options, settings: &Settings) -> Result<Self> {
        Ok(Self {
            line_end: options.line_separator()?.unwrap_or_else(|| "\n".into()),
            charset: Charset::of_options(options, settings)?.unwrap_or(Charset::UTF8),
            codec: Codec::of_options(options)?,
        })
    }

    pub fn extension(&self, format: &str) -> String {
        format!(".{format}{}", self.codec.extension())
    }

    pub fn finish(&self, text: String) -> Result<Vec<u8>> {
        self.codec.pack(self.charset.encode(text))
    }
}

struct TextEncoder(LineOutput);

fn encoder(fields: &[Field], options: &Options, settings: &Settings) -> Result<Box<dyn Encoder>> {
    check_fields(fields)?;
    Ok(Box::new(TextEncoder(LineOutput { charset: Charset::UTF8, ..LineOutput::new(options, settings)? })))
}

impl Encoder for TextEncoder {
    fn extension(&self) -> String {
        self.0.extension("txt")
    }

    fn encode(&self, batches: &[RecordBatch]) -> Result<Vec<u8>> {
        let lines = batches.iter().flat_map(|batch| batch.column(0).as_string::<i32>());
        self.0.finish(lines.flat_map(|line| [line.unwrap_or(""), &self.0.line_end]).collect())
    }
}
