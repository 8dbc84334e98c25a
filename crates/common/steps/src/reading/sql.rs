//! Operations as one SQL query, with a common table for each.

use super::{list, split_point};
use crate::operation::{Action, Operation};
use crate::term::{Constant, Term};
use crate::{find, free_name, same_name};
use etincelle_plan::{Field, JoinKind, quote, quote_if_needed};

/// Words that mean something else where a column or table may stand.
const KEYWORDS: &str = "all and anti any array as between both by case cast check cluster collate column \
    constraint create cross cube current_date current_time current_timestamp current_user date default \
    distinct distribute else end escape except exists extract false fetch filter for foreign from full grant \
    group grouping having in inner intersect interval into is join lateral leading left like limit minus \
    natural not null offset on only or order outer overlaps pivot primary qualify references right rollup \
    select semi session_user some sort table tablesample then time timestamp to trailing true union unique \
    unknown unpivot user using values when where window with";

pub fn to_sql(source: &str, operations: &[Operation]) -> String {
    let Some((last, earlier)) = operations.split_last() else {
        return format!("SELECT *\nFROM {}", name(source));
    };
    let is_read = |table: &str| {
        same_name(source, table)
            || operations.iter().any(|operation| match &operation.action {
                Action::Join { table: read, .. } | Action::Union { table: read, .. } => {
                    same_name(read, table)
                }
                _ => false,
            })
    };
    let mut from = name(source);
    let mut query = String::new();
    for (index, operation) in earlier.iter().enumerate() {
        let table = free_name(&format!("step_{}", index + 1), is_read);
        let body = clauses(operation, &from).join("\n  ");
        query += &format!("{}{table} AS (\n  {body}\n)", if index == 0 { "WITH " } else { ", " });
        from = table;
    }
    let separator = if earlier.is_empty() { "" } else { "\n" };
    query + separator + &clauses(last, &from).join("\n")
}

fn clauses(Operation { input, action }: &Operation, from: &str) -> Vec<String> {
    let select = |items: &str| vec![format!("SELECT {items}"), format!("FROM {from}")];
    let then = |items: &str, clause: String| [select(items), vec![clause]].concat();
    let each_column = |item: &dyn Fn(&Field) -> Option<String>| {
        list(input, |field| item(field).unwrap_or_else(|| name(&field.name)))
    };
    match action {
        Action::Select(columns) => select(&names(columns)),
        Action::Drop(columns) => select(&format!("* EXCEPT ({})", names(columns))),
        Action::Rename { from, to } => {
            select(&each_column(&|field| (field.name == *from).then(|| renamed(from, to))))
        }
        Action::WithColumn(column, value) => {
            let item = format!("{} AS {}", term(value), name(column));
            match find(input, column) {
                Ok(old) => select(&each_column(&|field| (field == old).then(|| item.clone()))),
                Err(_) => select(&format!("*, {item}")),
            }
        }
        Action::Filter(condition) => then("*", format!("WHERE {}", term(condition))),
        Action::Fill(values) => select(&each_column(&|field| {
            let (_, value) = values.iter().find(|(column, _)| *column == field.name)?;
            let value = format!("CAST({} AS {})", constant(value), field.data_type.sql());
            let column = name(&field.name);
            let known =
                if field.data_type.is_floating() { format!("nanvl({column}, {value})") } else { column };
            Some(format!("coalesce({known}, {value}) AS {}", name(&field.name)))
        })),
        Action::DropNulls { columns, all } => {
            let tests: Vec<_> = columns.iter().map(is_present).collect();
            then("*", format!("WHERE {}", tests.join(if *all { " OR " } else { " AND " })))
        }
        Action::Distinct(keys) if keys.is_empty() => select("DISTINCT *"),
        Action::Distinct(keys) => {
            let first = |field: &Field| {
                (!keys.contains(&field.name)).then(|| format!("first({0}) AS {0}", name(&field.name)))
            };
            then(&each_column(&first), format!("GROUP BY {}", names(keys)))
        }
        Action::Sort(keys) => {
            let key =
                |(column, descending): &(String, bool)| name(column) + if *descending { " DESC" } else { "" };
            then("*", format!("ORDER BY {}", list(keys, key)))
        }
        Action::Limit(count) => then("*", format!("LIMIT {count}")),
        Action::Group { keys, measures } => {
            let measures = list(measures, |(column, value)| format!("{} AS {}", term(value), name(column)));
            match names(keys) {
                keys if keys.is_empty() => select(&measures),
                keys => then(&format!("{keys}, {measures}"), format!("GROUP BY {keys}")),
            }
        }
        Action::Join { table, columns, kind, using } => {
            let mut right = name(table);
            if columns.iter().any(|(from, to)| from != to) {
                right = format!("(SELECT {} FROM {right})", list(columns, |(from, to)| renamed(from, to)));
            }
            then("*", format!("{} {right} USING ({})", join_words(*kind), names(using)))
        }
        Action::Union { table, columns } => {
            let own: Vec<_> = input.iter().map(|field| field.name.clone()).collect();
            let has = |side: &[String], column: &str| side.iter().any(|name| same_name(name, column));
            let all: Vec<_> = own.iter().chain(columns.iter().filter(|column| !has(&own, column))).collect();
            let items =
                |side: &[String]| {
                    list(&all, |column| {
                        if has(side, column) { name(column) } else { format!("NULL AS {}", name(column)) }
                    })
                };
            let other =
                ["UNION ALL".into(), format!("SELECT {}", items(columns)), format!("FROM {}", name(table))];
            [select(&items(&own)), other.to_vec()].concat()
        }
        Action::Sample { percent, seed } => {
            vec![
                "SELECT *".into(),
                format!("FROM {from} TABLESAMPLE ({percent} PERCENT) REPEATABLE ({seed})"),
            ]
        }
        // `randomSplit` sorts each partition, then draws the numbers that `rand` draws.
        Action::Split { percent, seed, rest } => {
            let keys =
                list(input.iter().filter(|field| field.data_type.is_orderable()), |field| name(&field.name));
            let rows = if keys.is_empty() {
                from.to_owned()
            } else {
                format!("(SELECT * FROM {from} SORT BY {keys})")
            };
            let test =
                format!("WHERE rand({seed}) {} {}", if *rest { ">=" } else { "<" }, split_point(*percent));
            vec!["SELECT *".into(), format!("FROM {rows}"), test]
        }
    }
}

fn join_words(kind: JoinKind) -> &'static str {
    match kind {
        JoinKind::Inner | JoinKind::Cross => "JOIN",
        JoinKind::Left => "LEFT JOIN",
        JoinKind::Right => "RIGHT JOIN",
        JoinKind::Full => "FULL JOIN",
        JoinKind::Semi => "LEFT SEMI JOIN",
        JoinKind::Anti => "LEFT ANTI JOIN",
    }
}

/// `dropna` takes NaN for a missing value.
fn is_present(field: &Field) -> String {
    let column = name(&field.name);
    if field.data_type.is_floating() {
        format!("({column} IS NOT NULL AND NOT isnan({column}))")
    } else {
        format!("{column} IS NOT NULL")
    }
}

fn name(name: &str) -> String {
    let is_keyword = KEYWORDS.split(' ').any(|word| word.eq_ignore_ascii_case(name));
    if is_keyword { quote(name) } else { quote_if_needed(name) }
}

fn names(names: &[String]) -> String {
    list(names, |column| name(column))
}

fn renamed(from: &str, to: &str) -> String {
    if from == to { name(from) } else { format!("{} AS {}", name(from), name(to)) }
}

/// A person's formula as one operand, even if it ends in a comment.
pub(super) fn enclosed(formula: &str) -> String {
    format!("({formula}{})", if formula.contains("--") { "\n" } else { "" })
}

fn constant(constant: &Constant) -> String {
    match constant {
        Constant::Null => "NULL".to_owned(),
        Constant::Boolean(value) => value.to_string().to_uppercase(),
        Constant::Integer(value) => value.to_string(),
        // Without its suffix, the number would be a decimal.
        Constant::Double(value) => format!("{value:?}D"),
        // Spark replaces `${name}` before it parses a query.
        Constant::Text(text) => {
            let escaped = text.replace('\\', r"\\").replace('\'', r"\'").replace("${", r"$\{");
            format!("'{}'", escaped.replace('\n', r"\n").replace('\r', r"\r"))
        }
    }
}

/// Forms never mix AND with OR, nor nest arithmetic, so no operand needs brackets.
fn term(value: &Term) -> String {
    match value {
        Term::Column(column) => name(column),
        Term::Constant(value) => constant(value),
        Term::Binary(operator, left, right) => {
            format!("{} {} {}", term(left), operator.to_uppercase(), term(right))
        }
        Term::Not(value) => format!("NOT {}", term(value)),
        Term::IsNull(value) => format!("{} IS NULL", term(value)),
        Term::IsNotNull(value) => format!("{} IS NOT NULL", term(value)),
        Term::In(value, values) => format!("{} IN ({})", term(value), list(values, term)),
        Term::Call(function, values) => format!("{function}({})", list(values, term)),
        Term::CountRows => "count(*)".to_owned(),
        Term::CountDistinct(value) => format!("count(DISTINCT {})", term(value)),
        Term::Cast { term: value, to, lenient } => {
            format!("{}CAST({} AS {})", if *lenient { "TRY_" } else { "" }, term(value), to.sql())
        }
        Term::If { condition, then, otherwise } => {
            format!("CASE WHEN {} THEN {} ELSE {} END", term(condition), term(then), term(otherwise))
        }
        Term::Sql(formula) => enclosed(formula),
    }
}
