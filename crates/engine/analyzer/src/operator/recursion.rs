//! WITH RECURSIVE: runs the step on the rows of the last step, until it gives none.

use super::common_tables::named;
use crate::Analyzer;
use crate::relation::Relation;
use etincelle_columnar::{Batches, Source};
use etincelle_functions::operators::wider_type;
use etincelle_logical::{Expr as Resolved, JoinKind, Node};
use etincelle_plan::setting::{RECURSION_LEVELS, RECURSION_ROWS};
use etincelle_plan::{CommonTable, Error, ErrorKind, Expr, Field, Plan, Result, SetOperator, Value, quote};
use std::sync::Arc;

/// Whatever the settings say, since the rows are held by the driver.
const MAX_ROWS: usize = 5_000_000;

impl Analyzer<'_> {
    /// A table of a recursive WITH, which may or may not read itself.
    pub(super) fn recursive(&mut self, table: &CommonTable, body: &Plan) -> Result<Relation> {
        let message = format!("{} can only read itself on the right of a UNION ALL.", quote(&table.name));
        let too_early = Error::analysis("INVALID_RECURSIVE_CTE", message).with("table", &table.name);
        match self.reading(table, Err(too_early.clone()), &table.query) {
            Err(error) if error.parameters == too_early.parameters => {}
            resolved => return resolved,
        }
        let (anchor, step) = halves(&table.query).ok_or_else(|| too_early.clone())??;
        let anchor = named(&self.reading(table, Err(too_early), &anchor)?, table)?;
        let mut fields = anchor.fields();
        let mut rows = self.rows_of(&anchor)?;
        let shift = self.settings.seed_shift;
        let outcome = self.repeat(table, &step, &mut fields, &mut rows, rows_wanted(body));
        self.settings.seed_shift = shift;
        let found = Relation::of_rows(fields, &rows)?;
        match (outcome, &*found.node) {
            (Ok(()), _) => Ok(found),
            (Err(error), Node::Scan { source, .. }) if is_about_rows(&error) => {
                Ok(Relation::scan(Arc::new(Unfinished { rows: source.clone(), error })))
            }
            (Err(error), _) => Err(error),
        }
    }

    fn reading(&mut self, table: &CommonTable, itself: Result<Relation>, query: &Plan) -> Result<Relation> {
        self.common_tables.push((table.name.clone(), itself));
        let resolved = self.resolve(query);
        self.common_tables.pop();
        resolved
    }

    fn rows_of(&self, relation: &Relation) -> Result<Vec<Vec<Value>>> {
        if !relation.node.outer_columns().is_empty() {
            return Err(Error::unsupported("a recursive query that reads the columns of an outer one"));
        }
        self.catalog.collect(relation)
    }

    fn repeat(
        &mut self,
        table: &CommonTable,
        step: &Plan,
        output: &mut [Field],
        rows: &mut Vec<Vec<Value>>,
        wanted: usize,
    ) -> Result<()> {
        let or_unlimited = |limit: i64| usize::try_from(limit).unwrap_or(usize::MAX);
        let levels = or_unlimited(table.max_levels.unwrap_or(self.settings.of(RECURSION_LEVELS)));
        let most = or_unlimited(self.settings.of(RECURSION_ROWS)).max(wanted).min(MAX_ROWS);
        let nullable = |field: &Field| Field::new(&field.name, field.data_type.clone(), true);
        let fields: &[Field] = &output.iter().map(nullable).collect::<Vec<_>>();
        let mut last = 0;
        for level in 0..levels {
            let previous = Relation::of_rows(fields.to_vec(), &rows[last..])?;
            self.settings.seed_shift = level as i64;
            let next = self.reading(table, Ok(named(&previous, table)?), step)?;
            if level == 0 {
                check_places(&next.node, &previous.node)?;
                self.check_types(&next.fields(), fields)?;
                for (field, given) in output.iter_mut().zip(next.fields()) {
                    *field =
                        Field::new(&field.name, field.data_type.clone(), field.nullable || given.nullable);
                }
            }
            let next = self.stored_as(&next, fields)?;
            last = rows.len();
            rows.extend(self.rows_of(&next)?);
            if rows.len() == last {
                return Ok(());
            }
            if rows.len() > most {
                let message = format!("{} passed {most} rows.", quote(&table.name));
                return Err(Error::runtime("RECURSION_ROW_LIMIT_EXCEEDED", message));
            }
        }
        let message = format!(
            "{} did not end in {levels} steps. spark.sql.cteRecursionLevelLimit allows more.",
            quote(&table.name)
        );
        Err(Error::runtime("RECURSION_LEVEL_LIMIT_EXCEEDED", message))
    }

    /// The first rows fix the types, so a wider value would be cut short.
    fn check_types(&self, step: &[Field], anchor: &[Field]) -> Result<()> {
        for (Field { data_type: found, .. }, Field { name, data_type, .. }) in step.iter().zip(anchor) {
            if wider_type(data_type, found, &self.settings)
                .is_none_or(|wider| wider.to_string() != data_type.to_string())
            {
                let message = format!(
                    "{} starts as {} and goes on as {}. Cast one side of the UNION ALL.",
                    quote(name),
                    data_type.sql(),
                    found.sql()
                );
                return Err(Error::analysis("CANNOT_MERGE_INCOMPATIBLE_DATA_TYPE", message));
            }
        }
        Ok(())
    }
}

/// The query that gives the first rows, and the step.
fn halves(query: &Plan) -> Option<Result<(Plan, Plan)>> {
    match query {
        Plan::SetOperation { operator: SetOperator::Union, all: true, left, right } => {
            Some(Ok(((**left).clone(), (**right).clone())))
        }
        Plan::SetOperation { operator: SetOperator::Union, .. } => Some(Err(Error::analysis(
            "UNION_NOT_SUPPORTED_IN_RECURSIVE_CTE",
            "A recursive query needs UNION ALL.",
        ))),
        Plan::With { tables, recursive, body } => {
            let within =
                |body| Plan::With { tables: tables.clone(), recursive: *recursive, body: Box::new(body) };
            Some(halves(body)?.map(|(anchor, step)| (within(anchor), within(step))))
        }
        _ => None,
    }
}

/// A LIMIT may ask for more rows than the settings allow.
fn rows_wanted(body: &Plan) -> usize {
    match body {
        Plan::Limit { count: Expr::Literal(count), .. } => {
            count.value.as_int().and_then(|count| usize::try_from(count).ok()).unwrap_or(0)
        }
        _ => 0,
    }
}

fn is_about_rows(error: &Error) -> bool {
    matches!(error.kind, ErrorKind::Runtime | ErrorKind::Arithmetic)
}

/// Fails where a step would need all the rows, and not only the last ones. Gives whether `node` reads those.
fn check_places(node: &Node, previous: &Node) -> Result<bool> {
    if let (Node::Scan { source, .. }, Node::Scan { source: own, .. }) = (node, previous) {
        return Ok(Arc::ptr_eq(source, own));
    }
    let reads =
        node.children().iter().map(|child| check_places(child, previous)).collect::<Result<Vec<_>>>()?;
    let mut subqueries = Vec::new();
    for expr in node.exprs() {
        expr.replace(&mut |part| {
            if let Resolved::Subquery(_, plan) = part {
                subqueries.push(plan.clone());
            }
            None
        });
    }
    let in_subquery = subqueries
        .iter()
        .try_fold(false, |found, plan| Ok::<_, Error>(check_places(plan, previous)? || found))?;
    let place = match (node, &reads[..]) {
        (Node::Aggregate { keys, aggregates, .. }, [true]) if !aggregates.is_empty() || keys.is_empty() => {
            "an aggregate"
        }
        (Node::Window { .. }, [true]) => "a window function",
        (Node::Sort { .. }, [true]) => "ORDER BY",
        (Node::Join(join), &[left, right])
            if match join.kind {
                JoinKind::Inner => false,
                JoinKind::Right => left,
                JoinKind::Full => left || right,
                _ => right,
            } =>
        {
            "this side of a join"
        }
        _ => return Ok(in_subquery || reads.contains(&true)),
    };
    Err(Error::analysis(
        "INVALID_RECURSIVE_REFERENCE.PLACE",
        format!("A recursive query cannot read itself under {place}."),
    ))
}

/// The rows that a recursion gave before it failed. Only a query that reads past them fails too.
struct Unfinished {
    rows: Arc<dyn Source>,
    error: Error,
}

impl Source for Unfinished {
    fn fields(&self) -> &[Field] {
        self.rows.fields()
    }

    fn partitions(&self) -> usize {
        1
    }

    fn read(&self, partition: usize, columns: &[usize]) -> Result<Batches> {
        Ok(Box::new(self.rows.read(partition, columns)?.chain([Err(self.error.clone())])))
    }

    fn planned_bytes(&self) -> Option<u64> {
        self.rows.planned_bytes()
    }

    fn rows(&self) -> u64 {
        self.rows.rows()
    }

    fn describe(&self) -> String {
        self.rows.describe()
    }
}
