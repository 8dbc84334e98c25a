//! The walk over an unresolved plan. Each kind of operator has its file under `operator/`.

use crate::Relation;
use crate::expression::Enclosing;
use crate::operator::select::Block;
use crate::routines::Invocation;
use etincelle_functions::Scalar;
use etincelle_plan::{
    DataType, Error, Expr, FrameId, Literal, Plan, Read, Result, Routine, Settings, Statement, Value,
};
use etincelle_sql::Dialect;
use std::collections::BTreeMap;
use std::rc::Rc;
use std::sync::Arc;

/// What the analyzer asks of the session.
pub trait Catalog {
    fn frame(&self, id: FrameId) -> Result<Relation>;
    /// The table or view, qualified by its name.
    fn table(&self, name: &[String]) -> Result<Relation>;
    fn read(&self, read: &Read) -> Result<Relation>;
    /// Runs a query whose rows decide the plan, as the values of a pivot do.
    fn collect(&self, relation: &Relation) -> Result<Vec<Vec<Value>>>;
    /// A function that the user registered, bound to arguments of these types.
    fn function(&self, name: &str, arguments: &[DataType]) -> Option<Result<UserFunction>>;
    /// A function written in SQL.
    fn routine(&self, name: &[String]) -> Option<Rc<Routine>>;
    fn variable(&self, name: &str) -> Option<Literal>;
}

pub struct UserFunction {
    /// As column names show it.
    pub name: String,
    /// Tells apart functions of the same name.
    pub identity: u64,
    pub data_type: DataType,
    pub implementation: Scalar,
    /// Whether it reduces a group, whose rows it is given as one list of structs.
    pub is_grouped: bool,
}

pub struct Analyzer<'a> {
    pub(crate) catalog: &'a dyn Catalog,
    pub(crate) settings: Settings,
    /// [`Settings::meaning`], which every bound function shares.
    pub(crate) meaning: Arc<BTreeMap<String, String>>,
    pub(crate) parameters: BTreeMap<String, Expr>,
    /// Of the enclosing WITH clauses, innermost last. One that is still being defined is an error to read.
    pub(crate) common_tables: Vec<(String, Result<Relation>)>,
    /// Innermost last. As in Spark, a subquery can only name the columns of that one.
    pub(crate) outer: Vec<Enclosing>,
    /// The SQL functions whose bodies are being resolved, innermost last.
    pub(crate) invocations: Vec<Invocation>,
}

impl<'a> Analyzer<'a> {
    pub fn new(catalog: &'a dyn Catalog, settings: Settings, parameters: BTreeMap<String, Expr>) -> Self {
        let meaning = Arc::new(settings.meaning());
        Self {
            catalog,
            settings,
            meaning,
            parameters,
            common_tables: Vec::new(),
            outer: Vec::new(),
            invocations: Vec::new(),
        }
    }

    pub(crate) fn under<T>(&mut self, settings: Settings, work: impl FnOnce(&mut Self) -> T) -> T {
        let meaning = std::mem::replace(&mut self.meaning, Arc::new(settings.meaning()));
        let settings = std::mem::replace(&mut self.settings, settings);
        let result = work(self);
        (self.meaning, self.settings) = (meaning, Settings { seed: self.settings.seed, ..settings });
        result
    }

    pub fn parse_statement(&self, text: &str) -> Result<Statement> {
        Dialect::new(&self.settings, &|expr| self.constant_text(expr)).statement(text)
    }

    pub(crate) fn parse_expression(&self, text: &str) -> Result<Expr> {
        Dialect::new(&self.settings, &|expr| self.constant_text(expr)).expression(text)
    }

    fn constant_text(&self, expr: &Expr) -> Result<String> {
        let value =
            Analyzer::new(self.catalog, self.settings.clone(), self.parameters.clone()).standalone(expr)?;
        let (subclass, fault) = match value.expr.as_literal() {
            Some(Value::String(text)) => return Ok(text.clone()),
            None => ("NOT_CONSTANT", "is not constant"),
            Some(_) if *value.data_type() != DataType::String => ("WRONG_TYPE", "is not a string"),
            Some(_) => ("NULL", "is null"),
        };
        let message = format!("A constant string is needed here, and \"{}\" {fault}.", value.text);
        Err(Error::analysis(&format!("NOT_A_CONSTANT_STRING.{subclass}"), message))
    }

    pub fn resolve(&mut self, plan: &Plan) -> Result<Relation> {
        match plan {
            Plan::Frame(id) if self.outer.is_empty() => Ok(self.catalog.frame(*id)?.seen_as(*id)),
            // The enclosing query may read the same frame, and its columns must stay apart.
            Plan::Frame(id) => Ok(self.catalog.frame(*id)?.seen_as(*id).renumbered()),
            Plan::Table { name, position } => self.table(name).map_err(|error| error.at(*position)),
            Plan::Sql(text) => match self.parse_statement(text)? {
                Statement::Query(query) => self.resolve(&query),
                Statement::Command(_) => {
                    Err(Error::illegal_argument("A query is needed here, not a command."))
                }
            },
            Plan::Read(read) => self.catalog.read(read),
            Plan::Local { fields, rows, parallelized } => self.local(fields, rows, *parallelized),
            Plan::Values(rows) => self.values(rows),
            Plan::Range { start, end, step, partitions } => self.range(*start, *end, *step, *partitions),
            Plan::TableFunction { name, args, position } => {
                self.table_function(name, args).map_err(|error| error.at(*position))
            }
            Plan::OneRow => Relation::one_row(),
            Plan::Select(select) => self.sql_select(select),
            Plan::With { tables, recursive, body } => self.with(tables, *recursive, body),
            Plan::Join(join) => self.join(join),
            Plan::Pivot(pivot) => self.pivot(pivot),
            Plan::Unpivot(unpivot) => self.unpivot(unpivot),
            Plan::SetOperation { operator, all, left, right } => {
                let (left, right) = (self.resolve(left)?, self.resolve(right)?);
                self.set_operation(*operator, *all, left, right)
            }
            Plan::UnionByName { left, right, allow_missing } => {
                let (left, right) = (self.resolve(left)?, self.resolve(right)?);
                self.union_by_name(left, right, *allow_missing)
            }
            Plan::Alias { input, name } => Ok(self.resolve(input)?.aliased(std::slice::from_ref(name))),
            Plan::RenameAll { input, names } => self.resolve(input)?.renamed(names),
            Plan::Rename { input, renames } => self.on(input, |this, input| Ok(this.rename(&input, renames))),
            Plan::Project { input, items } => {
                self.on(input, |this, input| this.select(&input, &Block::of(items)))
            }
            Plan::WithColumns { input, items } => {
                self.on(input, |this, input| this.with_columns(&input, items))
            }
            Plan::Drop { input, names, columns } => {
                self.on(input, |this, input| this.drop(&input, names, columns))
            }
            Plan::Conform { input, fields } => self.on(input, |this, input| this.conform(&input, fields)),
            Plan::Filter { input, condition } => self.on(input, |this, input| this.filter(&input, condition)),
            Plan::Aggregate { input, grouping, aggregates } => {
                self.on(input, |this, input| this.agg(&input, grouping, aggregates))
            }
            Plan::LateralView { input, generator, outer, table, columns } => {
                self.on(input, |this, input| this.lateral_view(&input, generator, *outer, table, columns))
            }
            Plan::Distinct { input, subset } => {
                self.on(input, |this, input| this.distinct(&input, subset.as_deref()))
            }
            Plan::Sort { input, keys, global } => {
                self.on(input, |this, input| this.sort(&input, keys, *global))
            }
            Plan::Limit { input, count } => self.on(input, |this, input| this.limit(&input, count)),
            Plan::Offset { input, count } => self.on(input, |this, input| this.offset(&input, count)),
            Plan::Tail { input, count } => Ok(self.resolve(input)?.tail(*count)),
            Plan::Sample { input, lower, upper, with_replacement, seed, split } => {
                self.on(input, |this, input| {
                    let input = if *split { input.sorted_for_split() } else { input };
                    this.sample(&input, *lower..*upper, *with_replacement, *seed)
                })
            }
            Plan::Repartition { input, partitions, keys } => {
                self.on(input, |this, input| this.repartition(&input, *partitions, keys))
            }
            Plan::RepartitionByRange { input, partitions, keys } => {
                self.on(input, |this, input| this.repartition_by_range(&input, *partitions, keys))
            }
            Plan::Coalesce { input, partitions } => self.resolve(input)?.coalesce(*partitions),
            Plan::Hint { input, name, parameters } => {
                self.on(input, |this, input| this.hint(input, name, parameters))
            }
            Plan::FillNulls { input, value, columns } => {
                self.on(input, |this, input| this.fill_nulls(&input, value, columns.as_deref()))
            }
            Plan::FillNullsByColumn { input, values } => {
                self.on(input, |this, input| this.fill_nulls_by_column(&input, values))
            }
            Plan::DropNulls { input, min_present, columns } => {
                self.on(input, |this, input| this.drop_nulls(&input, *min_present, columns.as_deref()))
            }
            Plan::Replace { input, replacements, columns } => {
                self.on(input, |this, input| this.replace(&input, replacements, columns.as_deref()))
            }
            Plan::Summary { input, statistics, columns } => {
                self.on(input, |this, input| this.summary(&input, statistics, columns))
            }
            Plan::Pipe { input, step } => self.on(input, |this, input| this.pipe(input, step)),
            Plan::Crosstab { input, rows, columns } => {
                self.on(input, |this, input| this.crosstab(&input, rows, columns))
            }
        }
    }

    fn on(
        &mut self,
        input: &Plan,
        apply: impl FnOnce(&mut Self, Relation) -> Result<Relation>,
    ) -> Result<Relation> {
        let input = self.resolve(input)?;
        apply(self, input)
    }

    /// A new seed for each call, so that two `rand()` in one query differ.
    pub(crate) fn next_seed(&mut self) -> i64 {
        let seed = &mut self.settings.seed;
        *seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        *seed
    }
}
