//! Resolves the expressions of one operator.

mod bind;
mod call;
mod chars;
mod correlation;
mod fields;
pub(crate) mod file_metadata;
mod frame_columns;
mod grouped_function;
pub(crate) mod lookup;
mod star;
mod subquery;
mod time_window;
mod window;

pub(crate) use bind::Modifiers;
pub use call::OWN_FUNCTIONS;
pub(crate) use subquery::Enclosing;

use crate::Analyzer;
use crate::relation::{Column, Relation};
use crate::typed::{Naming, Typed};
use etincelle_columnar::Zone;
use etincelle_functions::Generator;
use etincelle_logical::{self as logical, AggregateCall, Attribute, WindowCall};
use etincelle_plan::{DataType, Error, Expr, Result, SortKey, Value, Window};

pub(crate) struct Resolver<'r, 'a> {
    pub analyzer: &'r mut Analyzer<'a>,
    pub input: &'r Relation,
    pub clause: Clause,
    /// The select items so far, which later items and clauses can name.
    pub items: Vec<Typed>,
    /// The time window among the grouping keys, which goes by the name `window`.
    pub period: Option<Typed>,
    pub named_windows: &'r [(String, Window)],
    /// In HAVING, these come before a select item of the same name.
    pub keys: Vec<logical::Expr>,
    /// The two inputs of the join whose condition this is.
    pub sides: Option<(&'r Relation, &'r Relation)>,
    pub found: Found,
    /// Set while HAVING tries to read an expression as a grouping key.
    input_first: bool,
    lambda_parameters: Vec<Column>,
    inside_aggregate: bool,
}

/// Where an expression stands, which decides what it may hold and what its names mean.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Clause {
    Select,
    Where,
    GroupBy,
    Having,
    Qualify,
    OrderBy,
    /// A join condition, a partitioning key, a constant.
    Other,
}

/// The calls that need an operator of their own. Expressions hold placeholders for their results.
#[derive(Default)]
pub(crate) struct Found {
    pub aggregates: Aggregates,
    pub windows: Vec<WindowGroup>,
    pub generators: Vec<Generated>,
    /// The scalar subqueries of the select list that read its input, outside any aggregate.
    pub correlated_values: Vec<logical::Expr>,
    /// Sliding time windows, which multiply rows before they are grouped.
    pub early_generators: Vec<Generated>,
    /// With ROLLUP, CUBE or GROUPING SETS: the keys, and the number that tells the sets apart.
    pub grouping_sets: Option<(Vec<logical::Expr>, Attribute)>,
}

pub(crate) type Aggregates = Vec<(Attribute, AggregateCall)>;

pub(crate) struct WindowGroup {
    pub partition_by: Vec<logical::Expr>,
    pub order_by: Vec<logical::SortKey>,
    pub functions: Vec<(Attribute, WindowCall)>,
}

pub(crate) struct Generated {
    pub name: String,
    pub generator: Generator,
    pub args: Vec<logical::Expr>,
    pub output: Vec<Attribute>,
}

impl Generated {
    pub fn above(self, input: logical::NodeRef) -> logical::Node {
        let Self { name, generator, args, output } = self;
        logical::Node::Generate { input, name, generator, args, output }
    }
}

impl<'r, 'a> Resolver<'r, 'a> {
    pub fn new(analyzer: &'r mut Analyzer<'a>, input: &'r Relation, clause: Clause) -> Self {
        Self {
            analyzer,
            input,
            clause,
            items: Vec::new(),
            period: None,
            named_windows: &[],
            keys: Vec::new(),
            sides: None,
            found: Found::default(),
            input_first: false,
            lambda_parameters: Vec::new(),
            inside_aggregate: false,
        }
    }

    pub fn resolve(&mut self, expr: &Expr) -> Result<Typed> {
        if let Some(key) = self.as_shadowed_key(expr) {
            return Ok(key);
        }
        match expr {
            Expr::Literal(literal) => self.analyzer.literal(literal.value.clone(), literal.data_type.clone()),
            Expr::TypedText { text, data_type } => self.typed_text(text, data_type),
            Expr::Column { name, position } => self.column(name).map_err(|error| error.at(*position)),
            Expr::FrameColumn { frame, name } => self.frame_column(*frame, name),
            Expr::Call(call) => self.call(call).map_err(|error| error.at(call.position)),
            Expr::Cast { expr, to, lenient } => {
                let value = self.resolve(expr)?;
                self.analyzer.explicit_cast(value, to, *lenient)
            }
            Expr::Alias { expr, names, metadata } => {
                let [name] = names.as_slice() else {
                    let message = "Only a generator such as explode takes several aliases.";
                    return Err(Error::analysis("MULTI_ALIAS_WITHOUT_GENERATOR", message));
                };
                let mut value = self.resolve(expr)?.alias(name);
                value.text = format!("{} AS {}", value.text, etincelle_plan::quote_if_needed(name));
                value.metadata = metadata.clone().unwrap_or(value.metadata);
                Ok(value)
            }
            Expr::Extract { base, key } => {
                let (base, key) = (self.resolve(base)?, self.resolve(key)?);
                self.analyzer.extract(base, key)
            }
            Expr::UpdateField { base, path, value } => self.update_field(base, path, value.as_deref()),
            Expr::Over { function, window } => self.over(function, window),
            Expr::ScalarSubquery(query) => self.scalar_subquery(query),
            Expr::Exists(query) => self.exists(query),
            Expr::InSubquery { values, query } => self.in_subquery(values, query),
            Expr::Parameter(name) => self.parameter(name),
            Expr::Sql(text) => self.resolve(&self.analyzer.parse_expression(text)?),
            Expr::Star { .. } | Expr::ColumnsMatching(_) | Expr::TableColumnsMatching { .. } => {
                Err(Error::analysis(
                    "INVALID_USAGE_OF_STAR_OR_REGEX",
                    "A star cannot stand where one value is needed.",
                ))
            }
            Expr::Lambda { .. } => Err(Error::analysis(
                "INVALID_LAMBDA_FUNCTION_CALL.NON_HIGHER_ORDER_FUNCTION",
                "Only a function such as transform or filter takes a lambda.",
            )),
            Expr::Ordered(_) => Err(Error::analysis("", "asc() and desc() only have a meaning in a sort.")),
            Expr::NamedArgument { name, .. } => Err(Error::analysis(
                "NAMED_PARAMETERS_NOT_SUPPORTED",
                format!("The named argument {name} cannot be used here."),
            )),
        }
    }

    pub fn resolve_all(&mut self, exprs: &[Expr]) -> Result<Vec<Typed>> {
        exprs.iter().map(|expr| self.resolve(expr)).collect()
    }

    /// `refusal` is the subclass of the error for a value that is not a boolean.
    pub fn condition(&mut self, expr: &Expr, refusal: &str) -> Result<logical::Expr> {
        let condition = self.resolve(expr)?;
        // Spark casts the condition of HAVING, and no other.
        if self.clause != Clause::Having
            && !matches!(condition.data_type(), DataType::Boolean | DataType::Null)
        {
            let (text, found) = (&condition.text, condition.data_type().sql());
            return Err(Error::analysis(
                refusal,
                format!("The condition \"{text}\" is of type {found}, not a boolean."),
            ));
        }
        Ok(self.analyzer.cast(condition, &DataType::Boolean)?.expr)
    }

    /// With the key's text, as a window's column name shows it.
    pub fn sort_key(&mut self, key: &SortKey) -> Result<(logical::SortKey, String)> {
        if let Expr::Ordered(inner) = &key.expr {
            return self.sort_key(inner);
        }
        let value = self.resolve(&key.expr)?;
        ordered(value, key)
    }

    fn typed_text(&mut self, text: &str, data_type: &DataType) -> Result<Typed> {
        let value = self.analyzer.explicit_cast(Typed::string(text), data_type, true)?;
        match value.expr.as_literal() {
            None | Some(Value::Null) => Err(Error::new(
                etincelle_plan::ErrorKind::Parse,
                "INVALID_TYPED_LITERAL",
                format!("'{text}' is not a valid {}.", data_type.sql()),
            )),
            Some(value) => self.analyzer.literal(value.clone(), data_type.clone()),
        }
    }

    fn parameter(&mut self, name: &str) -> Result<Typed> {
        // Taken out while it is resolved, so that it cannot name itself.
        let Some(value) = self.analyzer.parameters.remove(name) else {
            return Err(Error::analysis(
                "UNBOUND_SQL_PARAMETER",
                format!("No value was given for the parameter {name}."),
            ));
        };
        let resolved = self.resolve(&value);
        self.analyzer.parameters.insert(name.to_owned(), value);
        Ok(Typed { naming: Naming::Generated, ..resolved? })
    }
}

pub(crate) fn ordered(value: Typed, key: &SortKey) -> Result<(logical::SortKey, String)> {
    if !value.data_type().is_orderable() {
        let message =
            format!("\"{}\" is of type {}, which has no order.", value.text, value.data_type().sql());
        return Err(Error::analysis("DATATYPE_MISMATCH.INVALID_ORDERING_TYPE", message));
    }
    let nulls_first = key.nulls_first.unwrap_or(!key.descending);
    let (direction, nulls) =
        (if key.descending { "DESC" } else { "ASC" }, if nulls_first { "FIRST" } else { "LAST" });
    let text = format!("{} {direction} NULLS {nulls}", value.text);
    Ok((logical::SortKey { expr: value.expr, descending: key.descending, nulls_first }, text))
}

impl Analyzer<'_> {
    pub(crate) fn literal(&self, value: Value, data_type: DataType) -> Result<Typed> {
        Ok(Typed::literal(value, data_type, &Zone::parse(&self.settings.time_zone)?))
    }

    /// An expression that reads no column.
    pub(crate) fn standalone(&mut self, expr: &Expr) -> Result<Typed> {
        Resolver::new(self, &Relation::one_row()?, Clause::Other).resolve(expr)
    }

    /// The column, or field, that a DataFrame method was given by name.
    pub(crate) fn named(&mut self, input: &Relation, name: &str) -> Result<Typed> {
        Resolver::new(self, input, Clause::Other).column(&lookup::parse_column_name(name)?)
    }
}
