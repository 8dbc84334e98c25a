//! The Python that does on real Spark what a cell does in the lab.

use crate::python::{Statement, Token, long_string, statements, string};
use crate::{Cell, Kind, sql};
use etincelle_plan::quote_if_needed;

#[derive(Clone, Copy, PartialEq)]
pub enum Target {
    /// It has magics, and shows a last expression by itself.
    Jupyter,
    Script,
}

pub fn code_of(cell: &Cell, target: Target) -> String {
    if let (Kind::Python, Some(code)) = (cell.kind, other_language(&cell.source)) {
        return if target == Target::Script { code } else { cell.source.clone() };
    }
    let code = match cell.kind {
        Kind::Markdown | Kind::Raw | Kind::Chart | Kind::Model => return cell.source.clone(),
        Kind::Sql => queries(&cell.source),
        Kind::Python => match sql::after_magic(&cell.source) {
            Some(text) => queries(text),
            None => without_lab_lines(&cell.source, target),
        },
        Kind::Steps => steps(cell),
    };
    show_last(code, cell.view.as_deref(), target)
}

/// What a script does for a cell whose first line says that the rest is not Python to run.
fn other_language(source: &str) -> Option<String> {
    let (first, body) = source.trim_start().split_once('\n')?;
    let (magic, argument) = first.split_once(' ').unwrap_or((first, ""));
    match magic {
        "%%writefile" | "%%file" => {
            let appended = ["-a ", "--append "].iter().find_map(|flag| argument.trim().strip_prefix(flag));
            let (path, mode) = appended.map_or((argument, "w"), |path| (path, "a"));
            let path = string(path.trim().trim_matches(['"', '\'']));
            let text = long_string(&format!("{}\n", body.strip_suffix('\n').unwrap_or(body)));
            Some(format!(
                "with open({path}, \"{mode}\", encoding=\"utf-8\") as _file:\n    _file.write({text})"
            ))
        }
        "%sh" | "%fs" | "%%bash" | "%%sh" | "%%shell" | "%%html" | "%%latex" | "%%markdown" | "%%svg" => {
            Some(crate::python::comment(source))
        }
        _ => None,
    }
}

fn queries(text: &str) -> String {
    let call = |range: std::ops::Range<usize>| format!("spark.sql({})", long_string(text[range].trim()));
    sql::statements(text).into_iter().map(call).collect::<Vec<_>>().join("\n")
}

/// The page writes the PySpark of a chain, since that depends on the types of its columns.
fn steps(cell: &Cell) -> String {
    let Some(chain) = cell.chain().filter(|chain| !chain.source.is_empty()) else {
        return cell.source.clone();
    };
    let result = format!("spark.table({})", string(&quote_if_needed(&chain.name)));
    match cell.source.trim_end() {
        _ if cell.defined_chain().is_none() => result,
        "" => format!(
            "raise RuntimeError({})",
            string(&format!("The steps of {} have to be fixed.", chain.name))
        ),
        code if code.ends_with(&result) => code.to_owned(),
        code => format!("{code}\n{result}"),
    }
}

/// Rewrites what works in the lab and would fail on the target.
fn without_lab_lines(source: &str, target: Target) -> String {
    let mut code = source.to_owned();
    for statement in statements(source).iter().rev() {
        let text = &source[statement.range.clone()];
        let uses = |name| statement.tokens.iter().take(2).any(|(token, _)| *token == Token::Name(name));
        let replacement = match () {
            () if target == Target::Script && statement.is_magic() => magic(text, statement),
            () if uses("findspark") && statement.assignment().is_none() && !text.contains(',') => {
                "pass".into()
            }
            () => continue,
        };
        code.replace_range(statement.range.clone(), &replacement);
    }
    code
}

fn magic(line: &str, statement: &Statement) -> String {
    let (name, argument) = line.split_once(' ').map_or((line, ""), |(name, rest)| (name, rest.trim()));
    match (name, argument.split_once('=')) {
        ("%time" | "%timeit", _) if !argument.is_empty() => argument.to_owned(),
        ("%cd", _) => format!("import os; os.chdir({})", string(argument.trim_matches(['"', '\'']))),
        ("%env", Some((key, value))) => {
            format!("import os; os.environ[{}] = {}", string(key.trim()), string(value.trim()))
        }
        _ if statement.indent.is_empty() => crate::python::comment(line),
        _ => format!("pass  {}", crate::python::comment(line)),
    }
}

/// Has a last expression shown and, if other cells read it, kept as a view.
fn show_last(mut code: String, view: Option<&str>, target: Target) -> String {
    let all = statements(&code);
    let Some(last) = all.last().filter(|last| last.is_top_expression() && !last.is_silenced) else {
        return code;
    };
    let range = last.range.clone();
    let text = &code[range.clone()];
    let is_call =
        |name| last.first_word() == name && last.tokens.iter().filter(|(_, depth)| *depth == 0).count() == 3;
    let value = text.strip_prefix("display").filter(|_| is_call("display")).unwrap_or(text);
    let replacement = match view
        .filter(|_| !is_call("print") && !prints(last))
        .map(|view| string(&quote_if_needed(view)))
    {
        Some(view) => {
            let table = format!("spark.table({view})");
            let shown = if target == Target::Script { format!("display({table})") } else { table };
            format!("({value}).createOrReplaceTempView({view})\n{shown}")
        }
        None if target == Target::Jupyter || is_call("display") || is_call("print") || prints(last) => {
            return code;
        }
        // The brackets keep a tuple one value.
        None if last.tokens.contains(&(Token::Sign(","), 0)) => format!("display(({text}))"),
        None => format!("display({text})"),
    };
    code.replace_range(range, &replacement);
    code
}

/// Whether it ends with a method known to give nothing, which reads better left alone.
fn prints(statement: &Statement) -> bool {
    let mut outer = statement.tokens.iter().rev().filter(|(_, depth)| *depth == 0).map(|(token, _)| *token);
    matches!(
        (outer.next(), outer.nth(1)),
        (
            Some(Token::Sign(")")),
            Some(Token::Name("show" | "printSchema" | "explain" | "createOrReplaceTempView"))
        )
    )
}

/// In the lab, a program's first `SparkContext(…)` takes over from the one that was there. Real Spark
/// refuses a second one. `restart` follows the new context, or is None if the old one holds views
/// and has to stay. Tells whether the cell makes a context.
pub fn make_room_for_context(code: &mut String, restart: Option<&str>) -> bool {
    let creates =
        |pair: &[(Token, usize)]| matches!(pair, [(Token::Name("SparkContext"), _), (Token::Sign("("), _)]);
    let all = statements(code);
    let Some(statement) = all.iter().find(|statement| statement.tokens.windows(2).any(creates)) else {
        return false;
    };
    let range = statement.range.clone();
    let (text, stop) = (&code[range.clone()], "__import__(\"pyspark\").SparkContext.getOrCreate().stop()");
    let replacement = match (statement.assignment(), restart) {
        (Some(1), None) => {
            format!("{} = SparkSession.builder.getOrCreate().sparkContext", statement.first_word())
        }
        (Some(1), Some(restart)) => format!("{stop}; {text}; {restart}"),
        _ if statement.first_word() == "with" => format!("{stop}\n{}{text}", statement.indent),
        _ => return true,
    };
    code.replace_range(range, &replacement);
    true
}
