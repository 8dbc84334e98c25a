//! The groups of one task, with the running value of each aggregate.

use super::groups::Groups;
use super::{Fold, start_fold};
use crate::batches::filter;
use crate::expressions::Expressions;
use crate::memory::{Budget, Reservation};
use arrow::array::{ArrayRef, RecordBatch};
use etincelle_columnar::{Batches, arrow_type, batch};
use etincelle_logical::{AggregateCall, Attribute, Expr};
use etincelle_plan::Result;

pub struct Grouping {
    pub input: Vec<Attribute>,
    pub keys: Vec<Expr>,
    pub aggregates: Vec<(Attribute, AggregateCall)>,
    pub budget: Budget,
}

pub struct Table {
    /// With no key, there is always one group.
    keys: Option<Groups>,
    folds: Vec<Box<dyn Fold>>,
    /// The group of each row of the current batch.
    groups: Vec<usize>,
    reservation: Reservation,
}

impl Table {
    fn new(grouping: &Grouping) -> Result<Self> {
        let types = grouping.keys.iter().map(|key| arrow_type(key.data_type()));
        let folds = grouping.aggregates.iter().map(|(column, call)| start_fold(call, &column.data_type));
        Ok(Self {
            keys: (!grouping.keys.is_empty()).then(|| Groups::new(types.collect())).transpose()?,
            folds: folds.collect::<Result<_>>()?,
            groups: Vec::new(),
            reservation: grouping.budget.reserve("hold these groups"),
        })
    }

    pub fn of_rows(grouping: &Grouping, batches: Batches, partition: usize) -> Result<Self> {
        let mut table = Self::new(grouping)?;
        let start = |exprs: &[Expr]| Expressions::new(exprs, &grouping.input, partition);
        let keys = start(&grouping.keys)?;
        let calls = grouping
            .aggregates
            .iter()
            .map(|(_, call)| Ok((start(&call.args)?, start(call.filter.as_slice())?)));
        let calls = calls.collect::<Result<Vec<_>>>()?;
        for rows in batches {
            let rows = rows?;
            let total = table.find_groups(&keys.keys(&rows)?, rows.num_rows())?;
            for (fold, (args, condition)) in table.folds.iter_mut().zip(&calls) {
                let Some(keep) = condition.condition(&rows)? else {
                    fold.update(&args.evaluate(&rows)?, &table.groups, total)?;
                    continue;
                };
                let kept = table.groups.iter().zip(&keep).filter(|(_, keep)| *keep == Some(true));
                let groups: Vec<_> = kept.map(|(group, _)| *group).collect();
                fold.update(&args.evaluate(&filter(&rows, &keep)?)?, &groups, total)?;
            }
            table.account()?;
        }
        Ok(table)
    }

    /// Merges what [`Table::state`] gave.
    pub fn of_states(grouping: &Grouping, batches: Batches) -> Result<Self> {
        let mut table = Self::new(grouping)?;
        for rows in batches {
            let rows = rows?;
            let (keys, mut states) = rows.columns().split_at(grouping.keys.len());
            let total = table.find_groups(keys, rows.num_rows())?;
            for fold in &mut table.folds {
                let (own, others) = states.split_at(fold.state_columns());
                fold.merge(own, &table.groups, total)?;
                states = others;
            }
            table.account()?;
        }
        Ok(table)
    }

    /// Gives the number of groups so far.
    fn find_groups(&mut self, keys: &[ArrayRef], rows: usize) -> Result<usize> {
        let Some(known) = &mut self.keys else {
            self.groups.resize(rows, 0);
            return Ok(1);
        };
        known.number(keys, &mut self.groups)?;
        Ok(known.len())
    }

    fn account(&self) -> Result<()> {
        let keys = self.keys.iter().map(|keys| keys.bytes());
        self.reservation
            .resize(keys.chain(self.folds.iter().map(|fold| fold.bytes())).map(|bytes| bytes as u64).sum())
    }

    pub fn state(self) -> Result<RecordBatch> {
        self.emit(|fold, total| fold.state(total))
    }

    pub fn finish(self) -> Result<RecordBatch> {
        self.emit(|fold, total| Ok(vec![fold.finish(total)?]))
    }

    fn emit(self, columns_of: fn(Box<dyn Fold>, usize) -> Result<Vec<ArrayRef>>) -> Result<RecordBatch> {
        let (total, mut columns) = match self.keys {
            None => (1, Vec::new()),
            Some(keys) if keys.len() == 0 => return batch(Vec::new(), 0),
            Some(keys) => (keys.len(), keys.into_keys()?),
        };
        for fold in self.folds {
            columns.extend(columns_of(fold, total)?);
        }
        batch(columns, total)
    }
}
