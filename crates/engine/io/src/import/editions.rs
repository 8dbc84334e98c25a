//! A saved table keeps the reading that it had. The present one is offered where it differs.

use super::{Findings, PREVIEW_BYTES, Run, read};
use arrow::array::RecordBatch;
use etincelle_columnar::Source;
use etincelle_plan::{Error, ErrorKind, Result};
use etincelle_protocol::files::{Change, DETECTION, Dialect};
use etincelle_protocol::warnings::Warning;
use std::sync::Arc;

pub fn check(overrides: &Dialect) -> Result<()> {
    match overrides.detection {
        None | Some(1..=DETECTION) => Ok(()),
        Some(other) => Err(Error::illegal_argument(format!(
            "The detection has editions 1 to {DETECTION}, not {other}. A newer release may have saved this table."
        ))),
    }
}

fn first_rows(source: &dyn Source) -> Result<Option<RecordBatch>> {
    let all = Vec::from_iter(0..source.fields().len());
    if source.partitions() == 0 { Ok(None) } else { source.read(0, &all)?.next().transpose() }
}

/// Compares the two readings on the start of the file, and on the notes at its end.
fn differs(path: &str, overrides: &Dialect, source: &Arc<dyn Source>, run: &Run) -> Result<bool> {
    let start = Run { limit: PREVIEW_BYTES, ..*run };
    let is_short = source.planned_bytes().is_some_and(|size| size <= PREVIEW_BYTES as u64);
    let old =
        if is_short || run.limit == start.limit { source.clone() } else { read(path, overrides, &start)?.0 };
    let (new, findings) = read(path, &Dialect { detection: None, ..overrides.clone() }, &start)?;
    Ok(findings.detected.notes.is_some()
        || (old.fields(), old.rows()) != (new.fields(), new.rows())
        || first_rows(&*old)? != first_rows(&*new)?)
}

pub fn offer_present(
    path: &str,
    overrides: &Dialect,
    source: &Arc<dyn Source>,
    run: &Run,
    findings: &mut Findings,
) -> Result<()> {
    if overrides.detection.is_none_or(|edition| edition == DETECTION) {
        return Ok(());
    }
    match differs(path, overrides, source, run) {
        Ok(true) => {
            findings.warnings.insert(0, Warning::EarlierReading);
            findings.offers.insert(0, Change::Detection(DETECTION));
            Ok(())
        }
        Err(error) if error.kind == ErrorKind::Cancelled => Err(error),
        // A reading that fails is no better.
        Ok(false) | Err(_) => Ok(()),
    }
}
