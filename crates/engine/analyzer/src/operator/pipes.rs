//! The operators of the pipe syntax. Each sees only what the one before it gives.

use super::select::{Block, ordinal};
use crate::Analyzer;
use crate::expression::{Clause, Resolver};
use crate::relation::Relation;
use etincelle_plan::{Error, Expr, Grouping, PipeStep, Result};

impl Analyzer<'_> {
    pub(crate) fn pipe(&mut self, input: Relation, step: &PipeStep) -> Result<Relation> {
        let input = Relation { dropped: Vec::new(), grouped: None, ..input };
        let edited = match step {
            PipeStep::Seal => return Ok(input),
            PipeStep::Aggregate { keys, aggregates } => return self.pipe_aggregate(&input, keys, aggregates),
            PipeStep::Select(select) => return Ok(self.select(&input, &Block::from(&**select))?.sealed()),
            PipeStep::Extend(items) => {
                if let Some(star) = items.iter().find(|item| matches!(item, Expr::Star { .. })) {
                    self.standalone(star)?;
                }
                self.select(&input, &Block::of(&[&[Expr::star()], &items[..]].concat()))
            }
            PipeStep::Set { name, value } => {
                Resolver::new(self, &input, Clause::Other).resolve(&Expr::column(name))?;
                self.with_columns(&input, &[value.clone().alias(name)])
            }
            PipeStep::Drop(names) => {
                let except = names.iter().map(|name| vec![name.clone()]).collect();
                self.select(&input, &Block::of(&[Expr::Star { target: Vec::new(), frame: None, except }]))
            }
        };
        let mut edited = match edited {
            Ok(edited) if edited.grouped.is_none() => edited,
            Err(error) if !error.is("MISSING_GROUP_BY") => return Err(error),
            _ => {
                let message = "EXTEND and SET take no aggregate. Use |> AGGREGATE.";
                return Err(Error::analysis("PIPE_OPERATOR_CONTAINS_AGGREGATE_FUNCTION", message));
            }
        };
        // `t.x` still means the column as it was in `t`.
        let originals = std::mem::take(&mut edited.dropped);
        edited.merged.extend(originals.into_iter().filter(|column| !column.qualifier.is_empty()));
        Ok(edited)
    }

    fn pipe_aggregate(&mut self, input: &Relation, keys: &[Expr], aggregates: &[Expr]) -> Result<Relation> {
        for item in aggregates {
            let mut resolver = Resolver::new(self, input, Clause::Select);
            // An item that names an earlier one cannot be judged alone.
            let Ok(value) = resolver.resolve(item) else { continue };
            if !resolver.found.windows.is_empty() {
                let message = "|> AGGREGATE takes no window function. Use |> SELECT or |> EXTEND.";
                return Err(Error::analysis(
                    "UNSUPPORTED_FEATURE.PIPE_OPERATOR_AGGREGATE_UNSUPPORTED_CASE",
                    message,
                ));
            }
            if resolver.found.aggregates.is_empty() {
                let message = format!("\"{}\" holds no aggregate. The keys go after GROUP BY.", value.text);
                return Err(Error::analysis(
                    "PIPE_OPERATOR_AGGREGATE_EXPRESSION_CONTAINS_NO_AGGREGATE_FUNCTION",
                    message,
                ));
            }
        }
        let by_name = |key: &Expr| {
            Ok(match ordinal(key, &input.columns, "GROUP BY")? {
                Some(column) => {
                    let name = column.qualifier.iter().chain([&column.name]).cloned().collect();
                    Expr::Column { name, position: None }
                }
                None => key.clone(),
            })
        };
        let keys = Grouping::Keys(keys.iter().map(by_name).collect::<Result<_>>()?);
        Ok(self.group_by(input, &keys, aggregates)?.sealed())
    }
}
