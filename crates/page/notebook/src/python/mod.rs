//! Just enough of Python's syntax to write text into a program, and to find a cell's statements.

mod statements;

pub(crate) use statements::{Statement, Token, statements};

/// A literal on one line.
pub fn string(text: &str) -> String {
    format!("\"{}\"", text.chars().map(escape).collect::<String>())
}

/// A literal that keeps the lines of its text.
pub fn long_string(text: &str) -> String {
    if !text.contains('\n') {
        return string(text);
    }
    let lines: String = text.chars().map(|c| if c == '\n' { c.into() } else { escape(c) }).collect();
    format!("\"\"\"{lines}\"\"\"")
}

fn escape(c: char) -> String {
    match c {
        '"' | '\\' => format!("\\{c}"),
        '\n' => r"\n".to_owned(),
        _ if c.is_control() || matches!(c, '\u{2028}' | '\u{2029}') => format!("\\u{:04x}", u32::from(c)),
        _ => c.into(),
    }
}

/// Lines that Python ignores, whatever the text.
pub fn comment(text: &str) -> String {
    let line =
        |line: &str| format!("# {}", line.replace(|c: char| c.is_control(), " ")).trim_end().to_owned();
    text.lines().map(line).collect::<Vec<_>>().join("\n")
}
