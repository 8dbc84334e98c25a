//! Functions written in SQL. A call is replaced by the function's body, in which each parameter is its argument.

use crate::Analyzer;
use crate::expression::{Enclosing, Resolver};
use crate::relation::Relation;
use crate::typed::{Naming, Typed};
use etincelle_logical::Attribute;
use etincelle_plan::{Body, Call, DEFAULT_VALUE, Error, Expr, Field, Result, Routine, Settings, quote};
use std::rc::Rc;

pub(crate) struct Invocation {
    name: Vec<String>,
    database: String,
    /// Each under the name of its parameter.
    arguments: Vec<Typed>,
}

impl Invocation {
    /// A stored function finds tables and functions in the database where it was made.
    pub fn qualified(&self, name: &[String], settings: &Settings) -> Vec<String> {
        let database = (self.name.len() > 1 && name.len() == 1 && self.database != settings.database)
            .then(|| self.database.clone());
        database.into_iter().chain(name.iter().cloned()).collect()
    }

    pub fn unresolved(&self, name: &[String]) -> Error {
        Relation::one_row()
            .map_or_else(|error| error, |row| row.project(self.arguments.clone()).unresolved(name))
    }

    /// For `x` or `function.x`, with the number of parts that are fields inside it.
    pub fn argument(&self, name: &[String], settings: &Settings) -> Option<(Typed, usize)> {
        let qualified = name.len() > 1 && settings.same_name(self.name.last()?, &name[0]);
        (0..=usize::from(qualified)).rev().find_map(|at| {
            let found = self.arguments.iter().find(|own| settings.same_name(own.name(), &name[at]))?;
            Some((found.clone(), name.len() - at - 1))
        })
    }
}

/// The name of a parameter, and its default.
type Slot<'p> = (&'p str, Option<Expr>);

/// The argument that was given for each parameter, by position or by name.
pub(crate) fn placed(function: &str, parameters: &[Slot], args: &[Expr]) -> Result<Vec<Option<Expr>>> {
    let refused =
        |condition, fault: String| Error::analysis(condition, format!("{} {fault}.", quote(function)));
    let mut placed = vec![None; parameters.len()];
    let mut by_name = false;
    for (position, arg) in args.iter().enumerate() {
        let (index, value) = match arg {
            Expr::NamedArgument { name, value } => {
                by_name = true;
                let index = parameters.iter().position(|(own, _)| own.eq_ignore_ascii_case(name));
                let unknown =
                    || refused("UNRECOGNIZED_PARAMETER_NAME", format!("has no parameter named {name}"));
                (index.ok_or_else(unknown)?, &**value)
            }
            _ if by_name => {
                return Err(refused(
                    "UNEXPECTED_POSITIONAL_ARGUMENT",
                    "needs its named arguments last".into(),
                ));
            }
            _ if position >= parameters.len() => {
                let fault = format!("takes at most {} arguments", parameters.len());
                return Err(refused("WRONG_NUM_ARGS.WITHOUT_SUGGESTION", fault));
            }
            _ => (position, arg),
        };
        if placed[index].replace(value.clone()).is_some() {
            let condition = match args.get(index) {
                Some(Expr::NamedArgument { .. }) | None => {
                    "DUPLICATE_ROUTINE_PARAMETER_ASSIGNMENT.DOUBLE_NAMED_ARGUMENT_REFERENCE"
                }
                _ => "DUPLICATE_ROUTINE_PARAMETER_ASSIGNMENT.BOTH_POSITIONAL_AND_NAMED",
            };
            return Err(refused(condition, format!("is given {} twice", parameters[index].0)));
        }
    }
    Ok(placed)
}

pub(crate) fn with_defaults(
    function: &str,
    parameters: &[Slot],
    placed: Vec<Option<Expr>>,
) -> Result<Vec<Expr>> {
    let or_default = |(given, (name, default)): (Option<Expr>, &Slot)| {
        let message = || format!("{} needs a value for {name}.", quote(function));
        given.or(default.clone()).ok_or_else(|| Error::analysis("REQUIRED_PARAMETER_NOT_FOUND", message()))
    };
    placed.into_iter().zip(parameters).map(or_default).collect()
}

impl Resolver<'_, '_> {
    pub(crate) fn routine_value(&mut self, routine: &Routine, call: &Call) -> Result<Typed> {
        let name = routine.name.join(".");
        let Body::Value { expr, returns } = &routine.body else {
            let message = format!("{} gives a table, so it goes in FROM.", quote(&name));
            return Err(Error::analysis("NOT_A_SCALAR_FUNCTION", message));
        };
        let arguments = self.routine_arguments(routine, &call.args)?;
        let texts: Vec<_> = arguments.iter().take(call.args.len()).map(|arg| arg.text.as_str()).collect();
        let text = format!("{name}({})", texts.join(", "));
        let value = self.analyzer.invoke(routine, arguments, |analyzer| analyzer.standalone(expr))?;
        let data_type = returns.clone().unwrap_or_else(|| value.data_type().clone());
        let settings = self.analyzer.settings.with_meaning(&routine.settings);
        Ok(Typed::new(
            self.analyzer.under(settings, |analyzer| analyzer.cast(value, &data_type))?.expr,
            true,
            text,
        ))
    }

    pub(crate) fn routine_arguments(&mut self, routine: &Routine, args: &[Expr]) -> Result<Vec<Typed>> {
        let name = routine.name.join(".");
        let default = |own: &Field| own.noted(DEFAULT_VALUE).map(|text| Expr::Sql(text.to_owned()));
        let parameters: Vec<_> =
            routine.parameters.iter().map(|own| (own.name.as_str(), default(own))).collect();
        let by_name = args.iter().any(|arg| matches!(arg, Expr::NamedArgument { .. }));
        let given =
            with_defaults(&name, &parameters, placed(&name, &parameters, args)?).map_err(|error| {
                if by_name {
                    error
                } else {
                    Error::analysis("WRONG_NUM_ARGS.WITHOUT_SUGGESTION", &error.message)
                }
            })?;
        let mut arguments = Vec::new();
        for (value, parameter) in self.resolve_all(&given)?.into_iter().zip(&routine.parameters) {
            // The body may read a parameter several times, and each reading would draw again.
            if !value.expr.is_deterministic() {
                return Err(Error::unsupported(
                    "a random argument to a SQL function: compute it in a column first",
                ));
            }
            arguments.push(self.analyzer.cast(value, &parameter.data_type)?.alias(&parameter.name));
        }
        Ok(arguments)
    }
}

impl Analyzer<'_> {
    /// A built-in function comes first, unless a temporary one has its name.
    pub(crate) fn routine(&self, name: &str) -> Option<Rc<Routine>> {
        let parts: Vec<_> = name.split('.').map(str::to_owned).collect();
        let parts =
            self.invocations.last().map_or(parts.clone(), |call| call.qualified(&parts, &self.settings));
        let routine = self.catalog.routine(&parts)?;
        (routine.name.len() == 1 || etincelle_functions::lookup(name).is_none()).then_some(routine)
    }

    pub(crate) fn routine_table(&mut self, routine: &Routine, arguments: Vec<Typed>) -> Result<Relation> {
        let Body::Table { query, returns } = &routine.body else {
            let message = format!("{} gives a value, not a table.", quote(&routine.name.join(".")));
            return Err(Error::analysis("NOT_A_TABLE_FUNCTION", message));
        };
        let rows = self.invoke(routine, arguments, |analyzer| analyzer.resolve(query))?;
        let fields = returns.clone().unwrap_or_else(|| rows.fields());
        if fields.len() != rows.columns.len() {
            let message = format!(
                "RETURNS TABLE has {} columns, and the query has {}.",
                fields.len(),
                rows.columns.len()
            );
            return Err(Error::analysis("USER_DEFINED_FUNCTIONS.RETURN_COLUMN_COUNT_MISMATCH", message));
        }
        let column =
            |(value, field): (Typed, &Field)| Ok(self.cast(value, &field.data_type)?.alias(&field.name));
        let columns = rows.typed().into_iter().zip(&fields).map(column).collect::<Result<_>>()?;
        Ok(rows.project(columns).aliased(&routine.name))
    }

    /// Resolves the body for arguments of the declared types. Gives the function with what it returns filled in.
    pub fn checked_routine(&mut self, routine: &Routine) -> Result<Routine> {
        let mut arguments = Vec::new();
        for parameter in &routine.parameters {
            let Field { name, data_type, .. } = parameter;
            if let Some(default) = parameter.noted(DEFAULT_VALUE) {
                self.standalone(&Expr::Sql(default.to_owned()).cast(data_type.clone()))?;
            }
            arguments.push(Typed::placeholder(&Attribute::fresh(name, data_type.clone()), true).alias(name));
        }
        let body = match &routine.body {
            Body::Value { expr, returns } => {
                let value = self.invoke(routine, arguments, |analyzer| analyzer.standalone(expr))?;
                let data_type = returns.clone().unwrap_or_else(|| value.data_type().clone());
                self.cast(value, &data_type)?;
                Body::Value { expr: expr.clone(), returns: Some(data_type) }
            }
            Body::Table { query, .. } => Body::Table {
                query: query.clone(),
                returns: Some(self.routine_table(routine, arguments)?.fields()),
            },
        };
        Ok(Routine { body, ..routine.clone() })
    }

    /// The body sees neither the columns nor the common tables of the query that calls it.
    fn invoke<T>(
        &mut self,
        routine: &Routine,
        arguments: Vec<Typed>,
        body: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        if self.invocations.iter().any(|call| call.name == routine.name) {
            let message = format!("{} calls itself.", quote(&routine.name.join(".")));
            return Err(Error::analysis("CYCLIC_FUNCTION_REFERENCE", message));
        }
        let as_parameter = |value: Typed| Typed {
            text: value.name().to_owned(),
            naming: Naming::Alias(value.name().to_owned()),
            ..value
        };
        self.outer.push(Enclosing::new(Relation::one_row()?));
        self.invocations.push(Invocation {
            name: routine.name.clone(),
            database: routine.database.clone(),
            arguments: arguments.into_iter().map(as_parameter).collect(),
        });
        let common_tables = std::mem::take(&mut self.common_tables);
        let resolved =
            self.under(self.settings.with_meaning(&routine.settings), body).map_err(Error::without_position);
        self.common_tables = common_tables;
        self.invocations.pop();
        self.outer.pop();
        resolved
    }
}
