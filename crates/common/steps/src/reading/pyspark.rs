//! Operations as a PySpark program, with a method call for each.

use super::{column_path, list};
use crate::operation::{Action, Operation};
use crate::term::{Constant, Term};
use etincelle_plan::JoinKind;

/// A program that leaves the result in `df`, which is also its last expression.
pub fn to_pyspark(source: &str, operations: &[Operation]) -> String {
    let calls: String = operations.iter().map(|operation| format!("    .{}\n", call(operation))).collect();
    format!("from pyspark.sql import functions as F\n\ndf = (\n    {}\n{calls})\ndf", table(source))
}

/// A statement that defines the view `name`, and leaves Python's variables alone.
pub fn to_pyspark_view(name: &str, source: &str, operations: &[Operation]) -> String {
    let calls: String = operations.iter().map(|operation| format!("    .{}\n", call(operation))).collect();
    let (source, name) = (table(source), string(&etincelle_plan::quote_if_needed(name)));
    format!(
        "from pyspark.sql import functions as F\n\n(\n    {source}\n{calls}).createOrReplaceTempView({name})"
    )
}

fn call(Operation { action, input }: &Operation) -> String {
    let paths = |names: &[String]| list(names, |name| path(name));
    let strings = |names: &[String]| list(names, |name| string(name));
    match action {
        Action::Select(columns) => format!("select({})", paths(columns)),
        Action::Drop(columns) => format!("drop({})", strings(columns)),
        Action::Rename { from, to } => format!("withColumnRenamed({}, {})", string(from), string(to)),
        Action::WithColumn(name, value) => format!("withColumn({}, {})", string(name), term(value)),
        Action::Filter(condition) => format!("filter({})", term(condition)),
        Action::Fill(values) => {
            format!(
                "fillna({{{}}})",
                list(values, |(name, value)| format!("{}: {}", path(name), constant(value)))
            )
        }
        Action::DropNulls { columns, all } => {
            let how = if *all { "all" } else { "any" };
            if columns == input {
                return format!("dropna(how=\"{how}\")");
            }
            format!("dropna(how=\"{how}\", subset=[{}])", list(columns, |field| path(&field.name)))
        }
        Action::Distinct(keys) if keys.is_empty() => "distinct()".to_owned(),
        Action::Distinct(keys) => format!("dropDuplicates([{}])", strings(keys)),
        Action::Sort(keys) => {
            let key = |(name, descending): &(String, bool)| match descending {
                true => format!("F.desc({})", path(name)),
                false => path(name),
            };
            format!("orderBy({})", list(keys, key))
        }
        Action::Limit(count) => format!("limit({count})"),
        Action::Group { keys, measures } => {
            let measures = list(measures, |(name, value)| format!("{}.alias({})", term(value), string(name)));
            format!("groupBy({})\n    .agg({measures})", paths(keys))
        }
        Action::Join { table: other, columns, kind, using } => {
            let mut right = table(other);
            if columns.iter().any(|(from, to)| from != to) {
                let item = |(from, to): &(String, String)| match from == to {
                    true => path(from),
                    false => format!("F.col({}).alias({})", path(from), string(to)),
                };
                right += &format!(".select({})", list(columns, item));
            }
            format!("join({right}, [{}], \"{}\")", strings(using), join_word(*kind))
        }
        Action::Union { table: other, .. } => {
            format!("unionByName({}, allowMissingColumns=True)", table(other))
        }
        Action::Sample { percent, seed } => format!("sample(fraction={:?}, seed={seed})", percent / 100.0),
        Action::Split { percent, seed, rest } => {
            format!("randomSplit([{percent:?}, {:?}], seed={seed})[{}]", 100.0 - percent, u8::from(*rest))
        }
    }
}

fn join_word(kind: JoinKind) -> &'static str {
    match kind {
        JoinKind::Inner | JoinKind::Cross => "inner",
        JoinKind::Left => "left",
        JoinKind::Right => "right",
        JoinKind::Full => "full",
        JoinKind::Semi => "left_semi",
        JoinKind::Anti => "left_anti",
    }
}

fn table(name: &str) -> String {
    format!("spark.table({})", string(&etincelle_plan::quote_if_needed(name)))
}

fn path(column: &str) -> String {
    string(&column_path(column))
}

fn string(text: &str) -> String {
    let escape = |c: char| match c {
        '"' | '\\' => format!("\\{c}"),
        '\n' => r"\n".to_owned(),
        c if c.is_control() => format!("\\x{:02x}", u32::from(c)),
        c => c.to_string(),
    };
    format!("\"{}\"", text.chars().map(escape).collect::<String>())
}

fn constant(constant: &Constant) -> String {
    match constant {
        Constant::Null => "None".to_owned(),
        Constant::Boolean(value) => if *value { "True" } else { "False" }.to_owned(),
        Constant::Integer(value) => value.to_string(),
        Constant::Double(value) => format!("{value:?}"),
        Constant::Text(text) => string(text),
    }
}

/// Where PySpark takes a plain Python value as well as a column.
fn value(value: &Term) -> String {
    if let Term::Constant(plain) = value { constant(plain) } else { term(value) }
}

/// Python's `&` and `|` bind tighter than its comparisons.
fn operand(side: &Term, of: &str) -> String {
    match side {
        Term::Binary(operator, ..) if *operator != of => format!("({})", term(side)),
        _ => term(side),
    }
}

fn term(whole: &Term) -> String {
    match whole {
        Term::Column(name) => format!("F.col({})", path(name)),
        Term::Constant(plain) => format!("F.lit({})", constant(plain)),
        Term::Binary(operator @ ("and" | "or"), left, right) => {
            let symbol = if *operator == "and" { "&" } else { "|" };
            format!("{} {symbol} {}", operand(left, operator), operand(right, operator))
        }
        Term::Binary("=", left, right) => format!("{} == {}", term(left), value(right)),
        Term::Binary(operator, left, right) => format!("{} {operator} {}", term(left), value(right)),
        Term::Not(inner) => format!("~{}", term(inner)),
        Term::IsNull(inner) => format!("{}.isNull()", term(inner)),
        Term::IsNotNull(inner) => format!("{}.isNotNull()", term(inner)),
        Term::In(inner, values) => format!("{}.isin({})", term(inner), list(values, value)),
        Term::Call(function, arguments) => format!("F.{function}({})", list(arguments, term)),
        Term::CountRows => "F.count(\"*\")".to_owned(),
        Term::CountDistinct(inner) => format!("F.count_distinct({})", term(inner)),
        Term::Cast { term: inner, to, lenient } => {
            format!("{}.{}cast({})", term(inner), if *lenient { "try_" } else { "" }, string(&to.to_string()))
        }
        Term::If { condition, then, otherwise } => {
            format!("F.when({}, {}).otherwise({})", term(condition), value(then), value(otherwise))
        }
        Term::Sql(formula) => format!("F.expr({})", string(formula)),
    }
}
