//! Picks parts out of JSON text, without a schema.

use crate::kit::{STRING, generator, scalar};
use crate::{Bound, Call, Definition, Generator, Input, Scalar};
use arrow::array::{ArrayRef, AsArray, StringBuilder, UInt32Array};
use etincelle_io::embedded::{Kind, Leniency, Node, Parser, compact};
use etincelle_plan::{DataType, Field, Result, Value};
use std::sync::Arc;

pub const FUNCTIONS: &[Definition] = &[
    scalar(
        &["get_json_object"],
        "json, path",
        "The part of some JSON at a path such as `$.items[0].name`.",
        get_json_object,
    ),
    generator(
        &["json_tuple"],
        "json, name, ...",
        "Some fields of a JSON object, each as a column of text.",
        json_tuple,
    ),
    scalar(&["json_array_length"], "json", "How many elements a JSON array has.", |call| {
        call.requires(&[STRING])?.nullable(true).ints(|row| {
            Ok(with_json(row.str(0), |node| {
                (node.kind() == Kind::Array).then(|| node.items().count() as i64)
            }))
        })
    }),
    scalar(&["json_object_keys"], "json", "The names in a JSON object.", |call| {
        let names =
            |node: Node| Value::Array(node.entries().map(|(name, _)| Value::String(name.into())).collect());
        call.requires(&[STRING])?.returns(DataType::array(DataType::String, true)).nullable(true).rows(
            move |row| {
                Ok(with_json(row.str(0), |node| (node.kind() == Kind::Object).then(|| names(node))).into())
            },
        )
    }),
];

/// None if the text is not JSON.
fn with_json<T>(text: &str, read: impl FnOnce(Node) -> Option<T>) -> Option<T> {
    let mut parser =
        Parser::new(Leniency { single_quotes: true, control_characters: true, ..Leniency::default() });
    read(parser.parse(text, 0).ok()??)
}

fn unquoted(node: Node) -> String {
    if node.kind() == Kind::String { node.text().into() } else { compact(node) }
}

enum Step<'a> {
    Field(&'a str),
    Index(usize),
    Each,
}

fn steps(path: &str) -> Option<Vec<Step<'_>>> {
    let (mut rest, mut steps) = (path.strip_prefix('$')?, Vec::new());
    while !rest.is_empty() {
        let (step, after) = if let Some(name) = rest.strip_prefix('.') {
            let (name, after) = name
                .trim_start()
                .split_at(name.trim_start().find(['.', '[']).unwrap_or(name.trim_start().len()));
            (Step::Field(Some(name).filter(|name| !matches!(*name, "" | "*"))?), after)
        } else if let Some(quoted) = rest.strip_prefix("['") {
            quoted.split_once("']").map(|(name, after)| (Step::Field(name), after))?
        } else {
            let (inside, after) = rest.strip_prefix('[')?.split_once(']')?;
            (if inside == "*" { Step::Each } else { Step::Index(inside.parse().ok()?) }, after)
        };
        steps.push(step);
        rest = after;
    }
    Some(steps)
}

#[derive(Clone, Copy, PartialEq)]
enum Style {
    /// A string loses its quotes, and a single match its brackets.
    Bare,
    Quoted,
    /// Arrays are spliced into the one around them.
    Flat,
}

/// Adds the texts of what the path matches, and tells whether it matched.
fn select(node: Node, path: &[Step], style: Style, out: &mut Vec<String>) -> bool {
    let each = |path: &[Step], style| {
        let mut texts = Vec::new();
        (node.items().filter(|item| select(*item, path, style, &mut texts)).count(), texts)
    };
    let (matches, texts, bracketed) = match (node.kind(), path) {
        (Kind::Array, []) if style == Style::Flat => {
            let (matches, texts) = each(path, style);
            (matches, texts, false)
        }
        (_, []) => (1, vec![if style == Style::Bare { unquoted(node) } else { compact(node) }], false),
        (Kind::Object, [Step::Field(wanted), rest @ ..]) => {
            return node.entries().any(|(name, value)| {
                name == *wanted && value.kind() != Kind::Null && select(value, rest, style, out)
            });
        }
        (Kind::Array, [Step::Index(index), rest @ ..]) => {
            let style = if matches!(rest, [Step::Each, ..]) { Style::Quoted } else { style };
            return node.items().nth(*index).is_some_and(|item| select(item, rest, style, out));
        }
        (Kind::Array, [Step::Each, Step::Each, rest @ ..]) => {
            let (matches, texts) = each(rest, Style::Flat);
            (matches, texts, true)
        }
        (Kind::Array, [Step::Each, rest @ ..]) => {
            let (matches, texts) = each(rest, if style == Style::Flat { style } else { Style::Quoted });
            let bracketed = style == Style::Quoted || matches > 1;
            (matches, if bracketed || matches == 1 { texts } else { Vec::new() }, bracketed)
        }
        _ => return false,
    };
    out.extend(if bracketed { vec![format!("[{}]", texts.join(","))] } else { texts });
    matches > 0
}

fn get_json_object(call: &Call) -> Result<Bound<Scalar>> {
    call.wants(&[STRING, STRING])?.nullable(true).strings(|row, out| {
        let mut texts = Vec::new();
        let found = steps(row.str(1)).and_then(|path| {
            with_json(row.str(0), |node| Some(select(node, &path, Style::Bare, &mut texts)))
        });
        if found == Some(true) {
            out.push_str(&texts.join(","));
        }
        Ok(found == Some(true))
    })
}

fn json_tuple(call: &Call) -> Result<Bound<Generator>> {
    if call.args.iter().any(|argument| argument.data_type != DataType::String) {
        return Err(call.mismatch("NON_STRING_TYPE", "all of its arguments must be strings"));
    }
    let fields =
        (0..call.args.len() - 1).map(|index| Field::new(format!("c{index}"), DataType::String, true));
    let kernel = |inputs: &[Input], rows: usize| {
        let columns = inputs.iter().map(|input| input.column(rows)).collect::<Result<Vec<_>>>()?;
        let mut columns: Vec<_> = columns.iter().map(|column| column.as_string::<i32>().iter()).collect();
        let mut builders: Vec<_> = columns.iter().skip(1).map(|_| StringBuilder::new()).collect();
        for _ in 0..rows {
            let row: Vec<_> = columns.iter_mut().map(|column| column.next().flatten()).collect();
            let pick = |object: Node| {
                let field = |wanted: &Option<&str>| {
                    let found = object
                        .entries()
                        .filter(|(name, value)| Some(&**name) == *wanted && value.kind() != Kind::Null);
                    found.last().map(|(_, value)| unquoted(value))
                };
                (object.kind() == Kind::Object).then(|| row[1..].iter().map(field).collect::<Vec<_>>())
            };
            let mut values = row[0].and_then(|text| with_json(text, pick)).unwrap_or_default().into_iter();
            builders.iter_mut().for_each(|builder| builder.append_option(values.next().flatten()));
        }
        let arrays = builders.iter_mut().map(|builder| Arc::new(builder.finish()) as ArrayRef).collect();
        Ok((arrays, UInt32Array::from_iter_values(0..rows as u32)))
    };
    call.as_given()
        .returns(DataType::Struct(fields.collect()))
        .finish(Generator { outer: false, kernel: Arc::new(kernel) })
}
