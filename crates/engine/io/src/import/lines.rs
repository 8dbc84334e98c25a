//! Imports text that is no table: a row for each line.

use super::piece::Piece;
use super::python::Program;
use super::scan::{Cut, Survey, scan};
use super::text::Text;
use super::{Findings, Run, load};
use crate::formats::text::text_batch;
use crate::text::lines::{line_end, numbered_lines};
use arrow::array::ArrayRef;
use etincelle_columnar::Source;
use etincelle_plan::{DataType, Field, Result};
use std::sync::Arc;

struct Lines;

fn column(text: &str) -> Result<Vec<ArrayRef>> {
    Ok(text_batch(numbered_lines(text).map(|(_, line)| line), true)?.columns().to_vec())
}

impl Survey for Lines {
    type Summary = ();
    type Scratch = ();

    fn has_lines(&self) -> bool {
        true
    }

    fn cut(&self, bytes: &[u8], stop: usize, _: &mut ()) -> Cut {
        Cut::by_record(stop, |at| line_end(bytes, at).1)
    }

    fn look(&self, _: &mut (), text: &str, _: &Piece, _: &mut ()) -> Result<(usize, Vec<ArrayRef>)> {
        let columns = column(text)?;
        Ok((columns.first().map_or(0, |lines| lines.len()), columns))
    }
}

pub fn import(mut texts: Vec<Text>, run: &Run, findings: &mut Findings) -> Result<Arc<dyn Source>> {
    let skipped = findings.asked.skip_lines.unwrap_or(0);
    texts.iter_mut().for_each(|text| text.skip_lines(skipped));
    findings.detected.skip_lines = Some(skipped);
    let is_plain =
        (skipped == 0 || texts.len() == 1) && findings.detected.encoding.as_deref() == Some("UTF-8");
    findings.program = Program::new("text", findings).filter(|_| is_plain).map(|mut program| {
        if skipped > 0 {
            program.step(format!("offset({skipped})"));
        }
        program.keep(["value"].into_iter());
        program
    });
    let (scanned, _) = scan(&Lines, texts, run)?;
    let fields = vec![Field::new("value", DataType::String, true)];
    load::load(scanned, fields, Box::new(|text, _| column(text)), run, findings)
}
