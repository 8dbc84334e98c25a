//! Fixed-width text, whose columns are told by the spaces that run down the whole file.

use super::Findings;
use super::cells::is_typed;
use super::python::{Program, literal};
use super::table::sniff::{NO_SEPARATOR, syntax};
use super::text::Text;
use crate::formats::csv::tokens::Syntax;
use crate::text::lines::numbered_lines;
use std::ops::Range;

/// Longer lines are prose or data of another kind.
const WIDEST: usize = 4000;

pub struct Ruler {
    /// The line where the table starts.
    first_line: usize,
    /// In characters.
    columns: Vec<Range<usize>>,
}

fn is_rule(line: &str) -> bool {
    line.contains("--") && line.chars().all(|c| matches!(c, '-' | ' ' | '+'))
        || line.contains("==") && line.chars().all(|c| matches!(c, '=' | ' '))
}

fn is_row(line: &str) -> bool {
    !line.trim().is_empty() && !is_rule(line)
}

/// The runs of positions where any line has a character.
fn inked<'a>(lines: impl Iterator<Item = &'a str>) -> Vec<Range<usize>> {
    let mut ink = vec![false; WIDEST + 1];
    for line in lines {
        line.chars().take(WIDEST).zip(&mut ink).for_each(|(c, inked)| *inked |= c != ' ');
    }
    let mut at = 0;
    let runs = ink.chunk_by(|a, b| a == b).filter_map(|run| {
        at += run.len();
        run[0].then(|| at - run.len()..at)
    });
    runs.collect()
}

impl Ruler {
    /// None if the lines do not fall into columns. Unless `insist`, some column must hold numbers or dates
    /// or stand well apart.
    pub fn find(text: &Text, insist: bool) -> Option<Self> {
        let head = text.head();
        let lines: Vec<_> = numbered_lines(&head).map(|(_, line)| line).collect();
        let rows: Vec<_> = (0..lines.len()).filter(|at| is_row(lines[*at])).collect();
        let lower = &rows[rows.len() / 2..];
        let rough = inked(lower.iter().map(|at| lines[*at]));
        if rough.len() < 2 || rows.len() < 3 && !insist {
            return None;
        }
        // A line above belongs to the table as long as it leaves most of the gaps open.
        let gaps: Vec<_> = rough.windows(2).map(|pair| pair[0].end..pair[1].start).collect();
        let fits = |line: &str| {
            let chars: Vec<_> = line.chars().collect();
            let is_open =
                |gap: &&Range<usize>| (gap.start..gap.end).any(|at| chars.get(at).is_none_or(|c| *c == ' '));
            let wide = || gaps.iter().filter(|gap| gap.len() > 1);
            gaps.iter().filter(is_open).count() * 4 >= gaps.len() * 3
                || wide().count() * 2 > gaps.len() && wide().all(|gap| is_open(&gap))
        };
        let spans = |line: &str| line.trim_end().chars().count() > rough[rough.len() / 2].start;
        let fitting = rows.iter().rev().take_while(|at| fits(lines[**at])).count();
        let first_line = *rows[rows.len() - fitting..].iter().find(|at| spans(lines[**at]))?;

        let whole = text.charset.decode(&text.at_hand()[text.body.start..]);
        let all = numbered_lines(&whole).skip(first_line).map(|(_, line)| line).filter(|line| is_row(line));
        let ruler = Self { first_line, columns: inked(all) }.under(lines[first_line]);
        let cells: Vec<Vec<_>> = lower.iter().take(50).map(|at| ruler.cells(lines[*at]).collect()).collect();
        let is_typed_column =
            |column: usize| cells.iter().filter(|row| is_typed(row[column])).count() * 4 >= cells.len() * 3;
        let stands_apart = ruler.columns.windows(2).any(|pair| pair[1].start - pair[0].end > 1);
        let is_table = insist || stands_apart || (0..ruler.columns.len()).any(is_typed_column);
        (ruler.columns.len() >= 2 && is_table).then_some(ruler)
    }

    /// Under a header, a run without a name is the second word of the column before it.
    fn under(self, first: &str) -> Self {
        let names: Vec<_> = self.cells(first).collect();
        if names.iter().any(|name| is_typed(name)) {
            return self;
        }
        let mut columns: Vec<Range<usize>> = Vec::new();
        for (column, name) in self.columns.iter().zip(names) {
            match columns.last_mut() {
                Some(last) if name.is_empty() && column.start == last.end + 1 => last.end = column.end,
                _ => columns.push(column.clone()),
            }
        }
        Self { columns, ..self }
    }

    fn cells<'a>(&self, mut line: &'a str) -> impl Iterator<Item = &'a str> {
        let ends = self.columns.iter().skip(1).map(|next| next.start).chain([usize::MAX]);
        ends.scan(0, move |start, end| {
            let (cell, rest) =
                line.split_at(line.char_indices().nth(end - *start).map_or(line.len(), |(at, _)| at));
            (line, *start) = (rest, end);
            Some(cell.trim())
        })
    }

    /// The same lines with a separator between their cells.
    pub fn delimit(&self, text: &Text) -> Text {
        let whole = text.charset.decode(&text.bytes[text.body.clone()]);
        let mut out = String::with_capacity(whole.len());
        for (number, (_, line)) in numbered_lines(&whole).enumerate() {
            if number < self.first_line {
                out.push_str(line);
            } else if is_row(line) {
                self.cells(line).for_each(|cell| out.extend([cell, NO_SEPARATOR]));
                out.pop();
            }
            out.push('\n');
        }
        Text::new(text.name.clone(), out.into())
    }

    /// The PySpark that reads the lines below `above` others, and the SQL for each of their cells.
    pub fn program(&self, above: usize, findings: &Findings) -> Option<(Program, Vec<String>)> {
        let is_plain = findings.detected.encoding.as_deref() == Some("UTF-8");
        let mut program = Program::new("text", findings).filter(|_| is_plain)?;
        if above > 0 {
            program.step(format!("offset({above})"));
        }
        program
            .step(format!("where({})", literal(r"value NOT RLIKE r'^(\s*|[-+ ]*--[-+ ]*|[= ]*==[= ]*)$'")));
        let starts: Vec<_> =
            [0].into_iter().chain(self.columns.iter().skip(1).map(|own| own.start)).collect();
        let cell = |(at, start): (usize, &usize)| {
            let length = starts.get(at + 1).map(|next| format!(", {}", next - start)).unwrap_or_default();
            format!("nullif(trim(substring(value, {}{length})), '')", start + 1)
        };
        Some((program, starts.iter().enumerate().map(cell).collect()))
    }

    pub fn syntax() -> Syntax {
        syntax(NO_SEPARATOR, None, None)
    }
}
