//! Variables, and EXECUTE IMMEDIATE.

use super::Parameters;
use super::defaults::is_default_keyword;
use crate::Session;
use crate::declared::Variable;
use etincelle_analyzer::Relation;
use etincelle_plan::{DataType, Error, Expr, Literal, Plan, Result, Statement, Value, quote};
use etincelle_protocol::catalog::Subject;

const MAX_EXECUTING: usize = 20;

/// `x`, `session.x` or `system.session.x`.
fn bare(name: &[String]) -> Result<String> {
    let whole = name.join(".").to_lowercase();
    let last = name.last().map(|last| last.to_lowercase()).unwrap_or_default();
    match whole.strip_suffix(&last) {
        Some("" | "session." | "system.session.") => Ok(last),
        _ => Err(Error::analysis(
            "UNRESOLVED_VARIABLE",
            format!("A variable belongs to system.session, unlike {whole}."),
        )),
    }
}

impl Session {
    /// The values of expressions that read no table.
    pub(super) fn evaluate(&self, items: Vec<Expr>, parameters: Parameters) -> Result<Vec<Literal>> {
        self.only_row(
            &self.analyzer(parameters).resolve(&Plan::Project { input: Box::new(Plan::OneRow), items })?,
        )
    }

    /// Nulls if there is none.
    fn only_row(&self, relation: &Relation) -> Result<Vec<Literal>> {
        let table = self.table_of(&relation.head(2), "evaluate")?;
        let mut rows: Vec<_> = table.rows().collect();
        if rows.len() > 1 {
            return Err(Error::runtime(
                "ROW_SUBQUERY_TOO_MANY_ROWS",
                "The query gives several rows, and a variable holds one value.",
            ));
        }
        let row = rows.pop().unwrap_or_else(|| vec![Value::Null; table.fields.len()]);
        Ok(row
            .into_iter()
            .zip(table.fields)
            .map(|(value, field)| Literal { value, data_type: field.data_type })
            .collect())
    }

    fn put_variable(&self, name: String, variable: Variable) {
        self.declare(Subject::Variable(name.clone()), |declared| {
            drop(declared.variables.insert(name, variable))
        });
    }

    pub(super) fn declare_variables(
        &self,
        names: &[Vec<String>],
        data_type: Option<DataType>,
        default: Option<Expr>,
        replace: bool,
        parameters: Parameters,
    ) -> Result<()> {
        let names = names.iter().map(|name| bare(name)).collect::<Result<Vec<_>>>()?;
        for (index, name) in names.iter().enumerate() {
            if names[..index].contains(name)
                || !replace && self.declared.borrow().variables.contains_key(name)
            {
                let message =
                    format!("The variable {} exists already. Write DECLARE OR REPLACE.", quote(name));
                return Err(Error::analysis("VARIABLE_ALREADY_EXISTS", message));
            }
        }
        let default = default.unwrap_or(Expr::literal(Value::Null, DataType::Null));
        let default = data_type.into_iter().fold(default, Expr::cast);
        let values = self.evaluate(vec![default.clone(); names.len()], parameters)?;
        for (name, value) in names.into_iter().zip(values) {
            self.put_variable(name, Variable { value, default: default.clone() });
        }
        Ok(())
    }

    fn variables_to_set(&self, names: &[Vec<String>]) -> Result<Vec<(String, Variable)>> {
        let mut found: Vec<(String, Variable)> = Vec::new();
        for name in names {
            let name = bare(name)?;
            let Some(variable) = self.declared.borrow().variables.get(&name).cloned() else {
                let message = format!("There is no variable named {}. DECLARE makes one.", quote(&name));
                return Err(Error::analysis("UNRESOLVED_VARIABLE", message));
            };
            if found.iter().any(|(own, _)| *own == name) {
                return Err(Error::analysis(
                    "DUPLICATE_ASSIGNMENTS",
                    format!("{} is set twice.", quote(&name)),
                ));
            }
            found.push((name, variable));
        }
        Ok(found)
    }

    pub(super) fn set_variables(
        &self,
        names: &[Vec<String>],
        mut query: Plan,
        parameters: Parameters,
    ) -> Result<()> {
        let variables = self.variables_to_set(names)?;
        if let Plan::Project { items, .. } = &mut query {
            for (item, (name, variable)) in items.iter_mut().zip(&variables) {
                let value = if is_default_keyword(item) { &variable.default } else { &*item };
                // Under the name of a variable, it would hide that variable from the assignments after it.
                *item = value.clone().alias(format!("new {name}"));
            }
        }
        let positions: Vec<_> = (0..variables.len()).map(|position| position.to_string()).collect();
        let rows = self.analyzer(parameters).resolve(&query)?.renamed(&positions)?;
        let cast = |(position, (_, variable)): (&String, &(String, Variable))| {
            Expr::column(position).cast(variable.value.data_type.clone())
        };
        let items = positions.iter().zip(&variables).map(cast).collect();
        let values = self.only_row(&self.derive([rows], |[input]| Plan::Project { input, items })?)?;
        for ((name, variable), value) in variables.into_iter().zip(values) {
            self.put_variable(name, Variable { value, ..variable });
        }
        Ok(())
    }

    pub(super) fn drop_variable(&self, name: &[String], if_exists: bool) -> Result<()> {
        let name = bare(name)?;
        if self.declared.borrow_mut().variables.remove(&name).is_none() && !if_exists {
            return Err(Error::analysis(
                "VARIABLE_NOT_FOUND",
                format!("There is no variable named {}.", quote(&name)),
            ));
        }
        Ok(())
    }

    pub(super) fn execute_immediate(
        &self,
        text: Expr,
        into: &[Vec<String>],
        arguments: Vec<Expr>,
        parameters: Parameters,
    ) -> Result<Relation> {
        let text = match self.evaluate(vec![text], parameters.clone())?.pop() {
            Some(Literal { value: Value::String(text), data_type: DataType::String }) => text,
            Some(Literal { data_type: DataType::String, .. }) => {
                return Err(Error::analysis(
                    "NULL_QUERY_STRING_EXECUTE_IMMEDIATE",
                    "The statement to execute is null.",
                ));
            }
            _ => {
                return Err(Error::analysis(
                    "INVALID_EXPR_TYPE_FOR_QUERY_EXECUTE_IMMEDIATE",
                    "EXECUTE IMMEDIATE takes a string.",
                ));
            }
        };
        let (parameters, all_named) = self.bound_arguments(arguments, parameters)?;
        // A position in the text would be taken for one in the statement around it.
        let statement =
            self.analyzer(parameters.clone()).parse_statement(&text).map_err(Error::without_position)?;
        if !all_named && etincelle_sql::has_named_parameter(&text) {
            return Err(Error::analysis(
                "ALL_PARAMETERS_MUST_BE_NAMED",
                "With :name in the statement, each value of USING needs AS name.",
            ));
        }
        if self.declared.borrow().executing == MAX_EXECUTING {
            return Err(Error::analysis(
                "",
                format!("EXECUTE IMMEDIATE is nested more than {MAX_EXECUTING} deep."),
            ));
        }
        self.declared.borrow_mut().executing += 1;
        let outcome = match (statement, into) {
            (Statement::Query(query), []) => self.analyzer(parameters).resolve(&query),
            (Statement::Query(query), _) => {
                self.set_variables(into, *query, parameters).and_then(|()| Relation::of_rows(Vec::new(), &[]))
            }
            (Statement::Command(command), []) => self.command(*command, parameters),
            (Statement::Command(_), _) => Err(Error::analysis(
                "INVALID_STATEMENT_FOR_EXECUTE_INTO",
                "INTO needs a query, not a command.",
            )),
        };
        self.declared.borrow_mut().executing -= 1;
        outcome.map_err(Error::without_position)
    }

    /// Each value of USING under its position, and under its name if it has one. Gives whether all have.
    fn bound_arguments(&self, arguments: Vec<Expr>, parameters: Parameters) -> Result<(Parameters, bool)> {
        let (mut bound, mut all_named) = (Parameters::new(), true);
        for (position, argument) in arguments.into_iter().enumerate() {
            let (name, value) = match &argument {
                Expr::Alias { names, expr, .. } => (names.first().cloned(), &**expr),
                Expr::Column { name, .. } => (name.last().cloned(), &argument),
                _ => (None, &argument),
            };
            if matches!(value, Expr::ScalarSubquery(_)) {
                return Err(Error::analysis(
                    "UNSUPPORTED_EXPR_FOR_PARAMETER",
                    "USING takes no subquery. Put its value in a variable first.",
                ));
            }
            all_named &= name.is_some();
            let is_alias = matches!(argument, Expr::Alias { .. });
            let Some(value) = self.evaluate(vec![argument], parameters.clone())?.pop().map(Expr::Literal)
            else {
                continue;
            };
            if let Some(name) = name
                && bound.insert(name.clone(), value.clone()).is_some()
                && is_alias
            {
                return Err(Error::analysis(
                    "EXEC_IMMEDIATE_DUPLICATE_ARGUMENT_ALIASES",
                    format!("USING names {} twice.", quote(&name)),
                ));
            }
            bound.insert(position.to_string(), value);
        }
        Ok((bound, all_named))
    }
}
