//! Function calls: which kind of function it is, and whether it may stand here.

use super::bind::{Modifiers, definition};
use super::correlation::misplaced;
use super::{Clause, Generated, Resolver};
use crate::UserFunction;
use crate::operator::sessions::SESSION;
use crate::relation::Column;
use crate::typed::{Naming, Typed};
use etincelle_functions::{self as functions, Binder, Definition, LambdaParameters};
use etincelle_logical::{self as logical, Attribute, Function};
use etincelle_plan::{Call, DataType, Error, Expr, Result, quote};
use std::sync::Arc;

/// Functions that change the plan around them, and so are not in the registry.
pub const OWN_FUNCTIONS: [&str; 9] = [
    "grouping",
    "grouping_id",
    "input_file_block_length",
    "input_file_block_start",
    "input_file_name",
    "nvl2",
    SESSION,
    "window",
    "window_time",
];

impl Resolver<'_, '_> {
    pub(super) fn call(&mut self, call: &Call) -> Result<Typed> {
        let name = call.name.to_lowercase();
        match name.as_str() {
            "grouping" | "grouping_id" => return self.grouping(&name, &call.args),
            "input_file_name" | "input_file_block_start" | "input_file_block_length" => {
                return self.input_file(&name, call);
            }
            "window" => return self.time_window(&call.args),
            "window_time" => return self.window_time(&call.args),
            SESSION => {
                let elsewhere = |_| Error::unsupported("session_window anywhere but as a key of GROUP BY");
                return self.resolve(&Expr::column(SESSION)).map_err(elsewhere);
            }
            "nvl2" => return self.nvl2(&call.args),
            _ => {}
        }
        if let Some(equality) = self.across_sides(call)? {
            return Ok(equality);
        }
        if self.analyzer.catalog.function(&call.name, &[]).is_some() {
            return self.user_function(call);
        }
        if let Some(routine) = self.analyzer.routine(&name) {
            return self.routine_value(&routine, call);
        }
        let definition = definition(&name)?;
        if let Binder::Aggregate(_) = definition.binder {
            return self.aggregate(&name, definition, call);
        }
        check_modifiers(&name, definition, call)?;
        let args = match definition.binder {
            Binder::HigherOrder(parameters, _) => {
                self.lambda_arguments(&name, definition, parameters, call)?
            }
            Binder::Window(_) => {
                let message = format!("{} needs a window: add OVER (…) or .over(…).", quote(&name));
                return Err(Error::analysis("WINDOW_FUNCTION_WITHOUT_OVER_CLAUSE", message));
            }
            Binder::Generator(_) => {
                let message =
                    format!("{} makes rows, so it can only be a whole item of a select.", quote(&name));
                let subclass =
                    if self.clause == Clause::Select { "NESTED_IN_EXPRESSIONS" } else { "OUTSIDE_SELECT" };
                return Err(Error::analysis(&format!("UNSUPPORTED_GENERATOR.{subclass}"), message));
            }
            _ => self.arguments(&name, definition, call)?,
        };
        self.analyzer.call(&name, args)
    }

    /// As `if`, so that a row cannot fail in the result that it does not choose.
    fn nvl2(&mut self, args: &[Expr]) -> Result<Typed> {
        let mut args = self.resolve_all(args)?;
        let [value, present, absent] = &args[..] else {
            let message = "nvl2(value, present, absent) takes three arguments.";
            return Err(Error::analysis("WRONG_NUM_ARGS.WITHOUT_SUGGESTION", message));
        };
        let text = format!("nvl2({}, {}, {})", value.text, present.text, absent.text);
        args[0] = self.analyzer.call("isnotnull", vec![args[0].clone()])?;
        Ok(Typed { text, ..self.analyzer.call("if", args)? })
    }

    fn arguments(&mut self, name: &str, definition: &Definition, call: &Call) -> Result<Vec<Typed>> {
        let args = match call.args.as_slice() {
            [Expr::Star { target, except, .. }]
                if name == "count" && !call.distinct && target.is_empty() && except.is_empty() =>
            {
                vec![Typed::integer(1, DataType::Integer)]
            }
            [Expr::Sql(text)] if name == "count" && !call.distinct && text.trim() == "*" => {
                vec![Typed::integer(1, DataType::Integer)]
            }
            [Expr::Star { target, frame: None, .. }]
                if name == "count" && !call.distinct && self.is_table(target) =>
            {
                let message = "count(table.*) is ambiguous. Write count(*), or name the columns.";
                return Err(Error::analysis("INVALID_USAGE_OF_STAR_WITH_TABLE_IDENTIFIER_IN_COUNT", message));
            }
            args => self.expand_all(&in_position(name, definition, args)?)?,
        };
        check_count(name, definition, args.len())?;
        Ok(args)
    }

    /// The arguments and modifiers of an aggregate or window function.
    pub(super) fn modified_arguments(
        &mut self,
        name: &str,
        definition: &Definition,
        call: &Call,
    ) -> Result<(Vec<Typed>, Modifiers)> {
        check_modifiers(name, definition, call)?;
        let mut args = self.arguments(name, definition, call)?;
        let mut modifiers =
            Modifiers { distinct: call.distinct, ignore_nulls: call.ignore_nulls, ..Modifiers::default() };
        for key in &call.within_group {
            args.push(self.resolve(&key.expr)?);
            let nulls_first = key.nulls_first.unwrap_or(!key.descending);
            modifiers.within_group.push(functions::Direction { descending: key.descending, nulls_first });
        }
        if let Some(filter) = &call.filter {
            let filter = self.resolve(filter)?;
            if *filter.data_type() != DataType::Boolean {
                let message = format!("The FILTER \"{}\" is not a boolean.", filter.text);
                return Err(Error::analysis("INVALID_AGGREGATE_FILTER.NOT_BOOLEAN", message));
            }
            if !filter.expr.is_deterministic() {
                let message = format!("The FILTER \"{}\" is random.", filter.text);
                return Err(Error::analysis("INVALID_AGGREGATE_FILTER.NON_DETERMINISTIC", message));
            }
            modifiers.filter = Some(filter);
        }
        if call.distinct && !call.within_group.is_empty() {
            check_distinct_order(name, &args, call.within_group.len())?;
        }
        Ok((args, modifiers))
    }

    fn aggregate(&mut self, name: &str, definition: &Definition, call: &Call) -> Result<Typed> {
        let refused = |condition, place: &str| {
            Error::analysis(condition, format!("The aggregate {} cannot be used {place}.", quote(name)))
        };
        if self.inside_aggregate {
            return Err(refused("NESTED_AGGREGATE_FUNCTION", "inside another aggregate"));
        }
        self.inside_aggregate = true;
        let resolved = self.modified_arguments(name, definition, call);
        self.inside_aggregate = false;
        let (args, modifiers) = resolved?;
        let read: logical::ColumnSet = args.iter().flat_map(|arg| arg.expr.columns()).collect();
        if self.found.aggregates.iter().any(|(attribute, _)| read.contains(&attribute.id)) {
            let message = format!("The aggregate {} is applied to another aggregate.", quote(name));
            return Err(Error::analysis("NESTED_AGGREGATE_FUNCTION", message));
        }
        if args.iter().any(|arg| !arg.expr.is_deterministic()) {
            let message =
                format!("The arguments of {} are random. Compute them in a column first.", quote(name));
            return Err(Error::analysis("AGGREGATE_FUNCTION_WITH_NONDETERMINISTIC_EXPRESSION", message));
        }
        if let Some(outer) = self.analyzer.outer.last() {
            let is_outer = |id: &logical::ColumnId| {
                outer.relation.columns.iter().chain(&outer.relation.merged).any(|own| own.attribute.id == *id)
            };
            if self.analyzer.invocations.is_empty() && read.iter().any(is_outer) {
                return match read.iter().all(is_outer) {
                    true => self.outer_aggregate(name, args, modifiers),
                    false => Err(misplaced(
                        "AGGREGATE_FUNCTION_MIXED_OUTER_LOCAL_REFERENCES",
                        "with its own in one aggregate",
                    )),
                };
            }
        }
        match self.clause {
            Clause::Where if self.input.grouped.is_none() => {
                Err(refused("INVALID_WHERE_CONDITION", "in WHERE; use HAVING"))
            }
            Clause::GroupBy => Err(refused("GROUP_BY_AGGREGATE", "in GROUP BY")),
            Clause::Other => Err(refused("UNSUPPORTED_EXPR_FOR_OPERATOR", "here")),
            _ => self.analyzer.aggregate(name, args, modifiers, &mut self.found.aggregates),
        }
    }

    fn outer_aggregate(&mut self, name: &str, args: Vec<Typed>, modifiers: Modifiers) -> Result<Typed> {
        let depth = self.analyzer.outer.len() - 1;
        let mut found = self.analyzer.outer[depth]
            .aggregates
            .clone()
            .ok_or_else(|| misplaced("CORRELATED_REFERENCE", "in an aggregate, except in HAVING"))?;
        let result = self.analyzer.aggregate(name, args, modifiers, &mut found)?;
        self.analyzer.outer[depth].aggregates = Some(found);
        Ok(result)
    }

    fn lambda_arguments(
        &mut self,
        name: &str,
        definition: &Definition,
        parameter_types: LambdaParameters,
        call: &Call,
    ) -> Result<Vec<Typed>> {
        check_count(name, definition, call.args.len())?;
        // Where a function is wanted, a value stands for one that ignores its parameters.
        let as_lambda = |(arg, parameter): (&Expr, &str)| match (arg, parameter) {
            (Expr::Lambda { .. }, _) | (_, "array" | "map" | "a" | "b" | "start") => arg.clone(),
            _ => {
                let count = if name.contains("zip_with") {
                    2 + usize::from(name == "map_zip_with")
                } else {
                    1 + usize::from(
                        matches!(parameter, "merge" | "comparator")
                            || definition.parameters.starts_with("map"),
                    )
                };
                Expr::Lambda {
                    parameters: (0..count).map(|at| format!("#{at}")).collect(),
                    body: Box::new(arg.clone()),
                }
            }
        };
        let written: Vec<_> =
            call.args.iter().zip(parameter_names(definition.parameters)).map(as_lambda).collect();
        let plain = |arg: &Expr| match arg {
            Expr::Lambda { .. } => Ok(Typed::null(DataType::Null)),
            _ => self.resolve(arg),
        };
        let mut args = written.iter().map(plain).collect::<Result<Vec<_>>>()?;
        for (index, arg) in written.iter().enumerate() {
            let Expr::Lambda { parameters: names, body } = arg else { continue };
            let same = |(at, own): (usize, &String)| {
                names[..at].iter().any(|other| self.analyzer.settings.same_name(own, other))
            };
            if names.iter().enumerate().any(same) {
                let message = format!("The lambda of {} gives two parameters one name.", quote(name));
                return Err(Error::analysis("INVALID_LAMBDA_FUNCTION_CALL.DUPLICATE_ARG_NAMES", message));
            }
            let so_far = functions::Call {
                name,
                args: &args.iter().map(Typed::argument).collect::<Vec<_>>(),
                settings: &self.analyzer.settings,
                distinct: false,
                ignore_nulls: None,
                within_group: &[],
            };
            let fields = parameter_types(&so_far, index, names.len())?;
            if fields.len() < names.len() {
                let message = format!(
                    "The lambda of {} has {} parameters, not {}.",
                    quote(name),
                    fields.len(),
                    names.len()
                );
                return Err(Error::analysis("INVALID_LAMBDA_FUNCTION_CALL.NUM_ARGS_MISMATCH", message));
            }
            let declare = |(name, field): (&String, etincelle_plan::Field)| {
                Column::new(Attribute::fresh(name, field.data_type), field.nullable)
            };
            let enclosing = self.lambda_parameters.len();
            self.lambda_parameters.extend(names.iter().zip(fields).map(declare));
            let body = self.resolve(body);
            let parameters =
                self.lambda_parameters.drain(enclosing..).map(|column| column.attribute).collect();
            let body = body?;
            let text =
                format!("lambdafunction({}{})", body.text, ", namedlambdavariable()".repeat(names.len()));
            args[index] =
                Typed::new(logical::Expr::Lambda(parameters, Box::new(body.expr)), body.nullable, text);
        }
        Ok(args)
    }

    fn user_function(&mut self, call: &Call) -> Result<Typed> {
        if self.is_grouped_function(call) {
            return self.grouped_function(call, None);
        }
        let args = self.expand_all(&call.args)?;
        let texts = args.iter().map(|arg| arg.text.as_str()).collect::<Vec<_>>().join(", ");
        self.call_user_function(call, args, &texts)
    }

    pub(super) fn call_user_function(&self, call: &Call, args: Vec<Typed>, texts: &str) -> Result<Typed> {
        let types: Vec<_> = args.iter().map(|arg| arg.data_type().clone()).collect();
        let found = self.analyzer.catalog.function(&call.name, &types);
        let UserFunction { name, identity, data_type, implementation, .. } =
            found.ok_or_else(|| Error::internal("a function vanished"))??;
        let text = format!("{name}({texts})");
        // The prefix keeps the optimiser from taking it for the built-in function of that name.
        let function = Function {
            name: format!("udf:{name}"),
            variant: logical::Variant::Python(identity),
            data_type,
            implementation,
        };
        let args = args.into_iter().map(|arg| arg.expr).collect();
        Ok(Typed::new(logical::Expr::Call(Arc::new(function), args), true, text))
    }

    /// The columns of a generator call, or `None` if the expression is something else.
    pub fn generator(&mut self, expr: &Expr, names: &[String], outer: bool) -> Result<Option<Vec<Typed>>> {
        let call = match expr {
            Expr::Call(call) => call,
            Expr::Alias { expr, names, .. } => return self.generator(expr, names, outer),
            Expr::Sql(text) => return self.generator(&self.analyzer.parse_expression(text)?, names, outer),
            _ => return Ok(None),
        };
        let name = call.name.to_lowercase();
        let Some(definition @ Definition { binder: Binder::Generator(binder), .. }) =
            functions::lookup(&name)
        else {
            return Ok(None);
        };
        let bound = self
            .arguments(&name, definition, call)
            .and_then(|args| self.analyzer.bind(*binder, &name, args, &Modifiers::default()));
        let (bound, args) = bound.map_err(|error| error.at(call.position))?;
        let DataType::Struct(fields) = &bound.data_type else {
            return Err(Error::internal(format!("{name} did not declare its columns")));
        };
        if !names.is_empty() && names.len() != fields.len() {
            let message =
                format!("{} makes {} columns, but has {} aliases.", quote(&name), fields.len(), names.len());
            return Err(Error::analysis("UDTF_ALIAS_NUMBER_MISMATCH", message));
        }
        let mut generator = bound.implementation;
        generator.outer |= outer;
        let columns = fields.iter().enumerate().map(|(index, field)| {
            let attribute =
                Attribute::fresh(names.get(index).unwrap_or(&field.name), field.data_type.clone());
            Column::new(attribute, field.nullable || generator.outer)
        });
        let columns: Vec<_> = columns.collect();
        let output = columns.iter().map(|column| column.attribute.clone()).collect();
        self.found.generators.push(Generated { name, generator, args, output });
        Ok(Some(columns.iter().map(Column::typed).collect()))
    }

    /// `grouping(key)` is one bit of `grouping_id()`.
    pub(super) fn grouping(&mut self, name: &str, args: &[Expr]) -> Result<Typed> {
        let args = self.resolve_all(args)?;
        let Some((keys, id)) = &self.found.grouping_sets else {
            let message = format!("{name}() needs ROLLUP, CUBE or GROUPING SETS.");
            return Err(Error::analysis("UNSUPPORTED_GROUPING_EXPRESSION", message));
        };
        let texts: Vec<_> = args.iter().map(|arg| arg.text.as_str()).collect();
        let text = format!("{name}({})", texts.join(", "));
        let id = Typed::placeholder(id, false);
        if name == "grouping_id" {
            let are_keys = args.len() == keys.len()
                && args.iter().zip(keys).all(|(arg, key)| arg.expr.is_equivalent(key));
            if !args.is_empty() && !are_keys {
                let message = format!("The arguments of {text} must be the grouping keys, in order.");
                return Err(Error::analysis("GROUPING_ID_COLUMN_MISMATCH", message));
            }
            return Ok(Typed { text, ..id });
        }
        let bit =
            keys.iter().rev().position(|key| matches!(args.as_slice(), [arg] if arg.expr.is_equivalent(key)));
        let bit = bit.ok_or_else(|| {
            Error::analysis("GROUPING_COLUMN_MISMATCH", format!("{text} must name one grouping key."))
        })?;
        let value = self.analyzer.call("getbit", vec![id, Typed::integer(bit as i64, DataType::Integer)])?;
        Ok(Typed { text, nullable: false, naming: Naming::Generated, ..value })
    }
}

fn check_modifiers(name: &str, definition: &Definition, call: &Call) -> Result<()> {
    const SKIP_NULLS: &str =
        "first first_value last last_value any_value lag lead nth_value collect_list collect_set array_agg";
    const ORDERED: &str = "listagg string_agg mode percentile_cont percentile_disc";
    let among = |names: &str| names.split(' ').any(|own| own == name);
    let aggregate = matches!(definition.binder, Binder::Aggregate(_));
    let unwanted = [
        ("DISTINCT", call.distinct && !aggregate),
        ("FILTER", call.filter.is_some() && !aggregate),
        ("IGNORE NULLS", call.ignore_nulls == Some(true) && !among(SKIP_NULLS)),
        ("WITHIN GROUP", !call.within_group.is_empty() && !among(ORDERED)),
    ];
    match unwanted.iter().find(|(_, is_given)| *is_given) {
        Some((modifier, _)) => Err(Error::analysis(
            "INVALID_SQL_SYNTAX.FUNCTION_WITH_UNSUPPORTED_SYNTAX",
            format!("{} does not take {modifier}.", quote(name)),
        )),
        None => Ok(()),
    }
}

/// The duplicates that DISTINCT removes would each have their own place in any other order.
fn check_distinct_order(name: &str, args: &[Typed], keys: usize) -> Result<()> {
    let (values, keys) = args.split_at(args.len() - keys);
    if !matches!(name, "listagg" | "string_agg") {
        let message = format!("{} cannot take both DISTINCT and WITHIN GROUP.", quote(name));
        return Err(Error::analysis("INVALID_WITHIN_GROUP_EXPRESSION.DISTINCT_UNSUPPORTED", message));
    }
    if matches!((values, keys), ([value, ..], [key]) if value.expr.is_equivalent(&key.expr)) {
        return Ok(());
    }
    let message = format!("With DISTINCT, {} can only be ordered by the value that it joins.", quote(name));
    Err(Error::analysis("INVALID_WITHIN_GROUP_EXPRESSION.MISMATCH_WITH_DISTINCT_INPUT", message))
}

fn parameter_names(list: &str) -> impl Iterator<Item = &str> {
    list.split([',', '[', ']'])
        .map(|name| name.trim().trim_end_matches("...").trim())
        .filter(|name| !name.is_empty())
}

fn check_count(name: &str, definition: &Definition, count: usize) -> Result<()> {
    let list = definition.parameters;
    if definition.arity().contains(&count) {
        return Ok(());
    }
    let message = format!(
        "{name}({list}) cannot be called with {count} argument{}.",
        if count == 1 { "" } else { "s" }
    );
    Err(Error::analysis("WRONG_NUM_ARGS.WITHOUT_SUGGESTION", message))
}

/// Puts named arguments where their parameters are. A parameter with a default reads `name = value`.
fn in_position(name: &str, definition: &Definition, args: &[Expr]) -> Result<Vec<Expr>> {
    if !args.iter().any(|arg| matches!(arg, Expr::NamedArgument { .. })) {
        return Ok(args.to_vec());
    }
    let parameter = |text: &'static str| match text.split_once(" = ") {
        Some((name, default)) => (name, Some(Expr::Sql(default.to_owned()))),
        None => (text, None),
    };
    let parameters: Vec<_> = parameter_names(definition.parameters).map(parameter).collect();
    let last_given =
        |placed: &[Option<Expr>]| placed.iter().rposition(Option::is_some).map_or(0, |at| at + 1);
    let mut placed = crate::routines::placed(name, &parameters, args)?;
    placed.truncate(last_given(&placed).max(*definition.arity().start()));
    crate::routines::with_defaults(name, &parameters, placed)
}
