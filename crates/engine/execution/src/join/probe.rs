//! Streams one side of a join past the table of the other. Rows keep the streamed side's order.

use super::Spec;
use super::table::{Search, Table};
use crate::batches::{spans, take_column};
use crate::expressions::Expressions;
use arrow::array::{Array, ArrayRef, BooleanArray, RecordBatch, UInt32Array, new_null_array};
use etincelle_columnar::{Batches, arrow_type, batch};
use etincelle_logical::{Attribute, JoinKind};
use etincelle_plan::{Error, Result};
use std::sync::Arc;

pub fn probe(spec: &Arc<Spec>, table: &Arc<Table>, streamed: Batches, partition: usize) -> Result<Batches> {
    let read = spec.condition.iter().flat_map(|condition| condition.columns()).collect::<Vec<_>>();
    let condition_input: Vec<_> =
        spec.columns.concat().into_iter().filter(|column| read.contains(&column.id)).collect();
    let tracks_table =
        if spec.tests_existence() { table.is_left } else { keeps_unmatched(&spec.kind, table.is_left) };
    let mut probe = Probe {
        keys: Expressions::new(&spec.keys(!table.is_left), spec.columns(!table.is_left), partition)?,
        condition: Expressions::new(&spec.condition, &condition_input, partition)?,
        condition_input,
        visited: tracks_table.then(|| vec![false; table.rows.num_rows()]),
        spec: spec.clone(),
        table: table.clone(),
        streamed: streamed.fuse(),
        current: None,
        rest: Vec::new().into_iter(),
    };
    Ok(Box::new(std::iter::from_fn(move || probe.step().transpose())))
}

fn keeps_unmatched(kind: &JoinKind, left: bool) -> bool {
    match kind {
        JoinKind::Full => true,
        JoinKind::Left | JoinKind::Single => left,
        JoinKind::Right => !left,
        _ => false,
    }
}

struct Probe {
    spec: Arc<Spec>,
    table: Arc<Table>,
    keys: Expressions,
    condition: Expressions,
    condition_input: Vec<Attribute>,
    streamed: std::iter::Fuse<Batches>,
    current: Option<Current>,
    /// Which rows of the table have been matched, when some are given out at the end.
    visited: Option<Vec<bool>>,
    rest: std::vec::IntoIter<RecordBatch>,
}

/// The streamed batch at hand.
struct Current {
    rows: RecordBatch,
    search: Search,
    matched: Vec<bool>,
    /// The rows before this one are known to be matched, or have been given out as unmatched.
    settled: u32,
}

/// For each row to give out, its row on each side. A side may be absent, or null in places.
struct Picks<'a> {
    streamed: Option<(&'a RecordBatch, &'a UInt32Array)>,
    table: Option<&'a UInt32Array>,
    marks: Option<ArrayRef>,
}

impl Probe {
    /// The next batch, which may be empty.
    fn step(&mut self) -> Result<Option<RecordBatch>> {
        let mut current = match self.current.take() {
            Some(current) => current,
            None => {
                let Some(rows) = self.streamed.next().transpose()? else { return self.rest_of_table() };
                let search = self.table.search(&self.spec, &self.keys.keys(&rows)?, rows.num_rows())?;
                Current { search, matched: vec![false; rows.num_rows()], rows, settled: 0 }
            }
        };
        let (streamed, built) = self.next_matches(&mut current)?;
        let output = if !self.spec.tests_existence() {
            self.pairs(&mut current, streamed, built)?
        } else if self.table.is_left {
            batch(Vec::new(), 0)?
        } else {
            current.search.skip_if_matched(&current.matched);
            let (rows, marks) = self.verdicts(if current.search.is_over() { &current.matched } else { &[] });
            self.gather(
                &self.spec.output,
                Picks { streamed: Some((&current.rows, &rows)), table: None, marks },
            )?
        };
        self.current = Some(current).filter(|current| !current.search.is_over());
        Ok(Some(output))
    }

    /// Pairs with equal keys that meet the condition.
    fn next_matches(&mut self, current: &mut Current) -> Result<(UInt32Array, UInt32Array)> {
        let (streamed, built) = self.table.next_pairs(&mut current.search);
        let (mut streamed, mut built) = (UInt32Array::from(streamed), UInt32Array::from(built));
        if self.spec.condition.is_some() {
            let picks =
                Picks { streamed: Some((&current.rows, &streamed)), table: Some(&built), marks: None };
            if let Some(keep) = self.condition.condition(&self.gather(&self.condition_input, picks)?)? {
                let kept = keep.nulls().map_or(keep.values().clone(), |nulls| keep.values() & nulls.inner());
                let only_kept = |rows: &UInt32Array| {
                    UInt32Array::from_iter_values(kept.set_indices().map(|at| rows.value(at)))
                };
                (streamed, built) = (only_kept(&streamed), only_kept(&built));
            }
        }
        let single = self.spec.kind == JoinKind::Single;
        for &row in streamed.values() {
            if std::mem::replace(&mut current.matched[row as usize], true) && single {
                let message = "A subquery that stands for one value gave more than one row.";
                return Err(Error::runtime("SCALAR_SUBQUERY_TOO_MANY_ROWS", message));
            }
        }
        if let Some(visited) = &mut self.visited {
            built.values().iter().for_each(|&row| visited[row as usize] = true);
        }
        Ok((streamed, built))
    }

    /// The matches, and in an outer join the unmatched streamed rows in their places among them.
    fn pairs(
        &self,
        current: &mut Current,
        mut streamed: UInt32Array,
        mut built: UInt32Array,
    ) -> Result<RecordBatch> {
        if keeps_unmatched(&self.spec.kind, !self.table.is_left) {
            let mut pairs = Vec::with_capacity(streamed.len());
            for (&row, &other) in streamed.values().iter().zip(built.values()) {
                pairs.extend((current.settled..row).map(|unmatched| (unmatched, None)));
                pairs.push((row, Some(other)));
                current.settled = row + 1;
            }
            if current.search.is_over() {
                pairs.extend(
                    (current.settled..current.rows.num_rows() as u32).map(|unmatched| (unmatched, None)),
                );
            }
            streamed = UInt32Array::from_iter_values(pairs.iter().map(|pair| pair.0));
            built = pairs.iter().map(|pair| pair.1).collect();
        }
        self.gather(
            &self.spec.output,
            Picks { streamed: Some((&current.rows, &streamed)), table: Some(&built), marks: None },
        )
    }

    /// The rows to give out on their own, knowing which were matched, and their marks.
    fn verdicts(&self, matched: &[bool]) -> (UInt32Array, Option<ArrayRef>) {
        let rows = 0..matched.len() as u32;
        if let JoinKind::Mark(_) = self.spec.kind {
            return (
                UInt32Array::from_iter_values(rows),
                Some(Arc::new(BooleanArray::from(matched.to_vec()))),
            );
        }
        let wanted = self.spec.kind == JoinKind::Semi;
        (rows.filter(|&row| matched[row as usize] == wanted).collect::<Vec<_>>().into(), None)
    }

    fn rest_of_table(&mut self) -> Result<Option<RecordBatch>> {
        if let Some(visited) = self.visited.take() {
            let (rows, marks) = self.verdicts(&visited);
            let batches = spans(rows.len()).map(|span| {
                let marks = marks.as_ref().map(|marks| marks.slice(span.start, span.len()));
                let table = Some(&rows.slice(span.start, span.len()));
                self.gather(&self.spec.output, Picks { streamed: None, table, marks })
            });
            self.rest = batches.collect::<Result<Vec<_>>>()?.into_iter();
        }
        Ok(self.rest.next())
    }

    fn gather(&self, columns: &[Attribute], picks: Picks) -> Result<RecordBatch> {
        let table = picks.table.map(|indices| (&self.table.rows, indices));
        let count = picks.streamed.or(table).map_or(0, |(_, indices)| indices.len());
        // Most joins find exactly one match for each streamed row, which then need not be copied.
        let is_whole = picks.streamed.is_some_and(|(rows, indices)| {
            rows.num_rows() == count && (0..).zip(indices.values()).all(|(place, &row)| place == row)
        });
        let column = |column: &Attribute| {
            let position = |left| self.spec.columns(left).iter().position(|own| own.id == column.id);
            let nulls = || Ok(new_null_array(&arrow_type(&column.data_type), count));
            match (position(!self.table.is_left).zip(picks.streamed), position(self.table.is_left).zip(table))
            {
                (Some((at, (rows, _))), _) if is_whole => Ok(rows.column(at).clone()),
                (Some((at, (rows, indices))), _) | (_, Some((at, (rows, indices))))
                    if rows.num_rows() > 0 =>
                {
                    take_column(rows.column(at), indices)
                }
                _ => picks.marks.clone().map_or_else(nulls, Ok),
            }
        };
        if count == 0 {
            return batch(Vec::new(), 0);
        }
        batch(columns.iter().map(column).collect::<Result<_>>()?, count)
    }
}
