//! Imports text that is no table: a row for each line.

use super::python::ReadCall;
use super::scan::{Piece, Survey, Text, scan};
use super::{Findings, Run, load};
use crate::formats::text::text_batch;
use crate::text::lines::{line_end, numbered_lines};
use etincelle_columnar::Source;
use etincelle_plan::{DataType, Field, Result};
use std::sync::Arc;

struct LineCount;

impl Survey for LineCount {
    type Summary = u64;

    fn has_lines(&self) -> bool {
        true
    }

    fn cutter(&self) -> impl FnMut(&[u8], usize) -> usize {
        |bytes, at| line_end(bytes, at).1
    }

    fn look(&self, count: &mut u64, text: &str, _: &Piece) -> Result<()> {
        *count += numbered_lines(text).count() as u64;
        Ok(())
    }
}

pub fn import(mut texts: Vec<Text>, run: &Run, findings: &mut Findings) -> Result<Arc<dyn Source>> {
    let skipped = findings.asked.skip_lines.unwrap_or(0);
    texts.iter_mut().for_each(|text| text.skip_lines(skipped));
    findings.detected.skip_lines = Some(skipped);
    let is_plain = skipped == 0 && findings.detected.encoding.as_deref() == Some("UTF-8");
    findings.program = ReadCall::new("text", findings).filter(|_| is_plain).map(ReadCall::finish);
    let (scanned, counts) = scan(&LineCount, texts, run.limit, run.job, &run.context.settings)?;
    let convert = |text: &str, columns: &[usize]| {
        text_batch(numbered_lines(text).map(|(_, line)| line), !columns.is_empty())
    };
    let fields = vec![Field::new("value", DataType::String, true)];
    load::load(scanned, fields, counts.into_iter().sum(), Box::new(convert), run, findings)
}
