//! Finds the table in rows of text, by weighing every way to read them.
//!
//! A reading takes each row for a title, a level of the header or data, and each of these has a cost:
//! roughly, how many bits of surprise it is. A row of data costs what it differs from the rows below
//! it. The cheapest reading wins, and one that costs little more is offered too.

mod body;
pub mod footer;
mod header;
mod line;
pub mod vocabulary;

pub use header::names;

use super::table::sniff::{Row, usual_width};
use body::Body;
use etincelle_protocol::files::Dialect;
use foldhash::HashSet;
use line::Line;
use vocabulary::{is_balance, is_remark, is_total, is_usual_name};

type Cost = f64;

const MOST_TITLE_ROWS: usize = 200;
pub const MOST_HEADER_ROWS: usize = 4;
/// Most tables have a header.
const NO_HEADER: Cost = 3.0;
/// Readings that are closer than this are both plausible.
const CLOSE: Cost = 2.5;

/// A way to read the top of a table.
#[derive(Clone, Copy, Default)]
pub struct Layout {
    /// The first row under the titles.
    pub start: usize,
    /// How many rows the header has.
    pub levels: usize,
    /// Whether the header has no name for a first column of row names, as R writes it.
    pub has_row_names: bool,
    /// Whether the header could hardly be anything else.
    pub is_firm: bool,
    /// Whether the first row could about as well be read the other way, as names or as data.
    pub is_close: bool,
    /// Whether that is at least conceivable.
    pub doubts_header: bool,
    /// Whether the titles could belong to the table.
    pub doubts_titles: bool,
    /// A bit for each of the first columns that holds numbers or dates.
    pub typed: u64,
}

struct Candidate {
    layout: Layout,
    /// Of the header and the data.
    cost: Cost,
    width: usize,
    full: usize,
    covers: bool,
    is_ragged: bool,
}

/// How a row compares with those below it.
#[derive(Clone, Copy, Default)]
struct Fit {
    cost: Cost,
    /// Whether most of its cells in typed columns are of their type.
    is_data: bool,
    is_familiar: bool,
}

/// Of a row as a title, and whether it is the kind that comes in numbers above a firm header.
fn title_cost(line: &Line, fit: Fit, table: &Candidate, has_gap: bool) -> (Cost, bool) {
    let (label, is_firm) = (line.label(), table.layout.is_firm);
    let is_sparse = line.filled * 2 <= table.full || line.width() != table.width || label.ends_with(':');
    let is_phrase = line.filled == 1 && label.contains(' ') || is_remark(label);
    if line.is_marked() && !fit.is_data {
        (1.0, true)
    } else if is_firm && is_sparse {
        (if has_gap || is_phrase { 1.0 } else { 2.0 }, true)
    } else if is_firm && has_gap && line.filled <= 2 {
        (3.0, true)
    } else if is_firm && has_gap {
        ((fit.cost / 2.0).max(4.0), false)
    } else if fit.is_data {
        (fit.cost + 3.0, false)
    } else if !(is_sparse || has_gap && is_phrase) {
        ((fit.cost + 3.0).max(8.0), false)
    } else if has_gap {
        (if is_phrase || table.covers { 1.0 } else { 2.0 }, false)
    } else {
        let own = match (is_phrase, line.filled) {
            (true, _) => 1.0,
            (_, 1) if table.covers && line.width() != table.width => 2.0,
            (_, 1) if table.covers || table.layout.typed != 0 => 4.0,
            _ if table.covers && (line.has_typed() || line.filled == 2 && label.contains(' ')) => 2.0,
            _ => 6.0,
        };
        (
            own + 4.0 * f64::from(table.is_ragged && !is_remark(label)) + 3.0 * f64::from(fit.is_familiar),
            false,
        )
    }
}

fn titles_cost(lines: &[Line], fits: &[Fit], table: &Candidate, width: usize) -> Cost {
    let (mut total, mut alike, mut has_gap) = (0.0, 0.0, false);
    for (line, fit) in lines[..table.layout.start].iter().zip(fits).rev() {
        has_gap |= line.filled == 0;
        if line.filled > 0 && !line.is_comment(width) {
            let (cost, is_alike) = title_cost(line, *fit, table, has_gap);
            alike += f64::from(is_alike);
            total += if is_alike { cost / alike } else { cost };
        }
    }
    total
}

/// Whether every row has one cell more than the header, and starts with a name of its own.
fn may_have_row_names(header: &Line, rows: &[&Line]) -> bool {
    let mut seen = HashSet::default();
    let is_named =
        |line: &&Line| line.width() == header.width() + 1 && seen.insert(line.row.cells[0].clone());
    rows.iter().all(is_named) && rows.iter().any(|line| line.extent == line.width())
}

/// The other reading is that the header forgot the last column.
fn prefers_row_names(header: &Line, rows: &[&Line]) -> bool {
    let is_quoted = |line: &Line| line.row.quotes[0];
    let numbered_from =
        |first: usize| rows.iter().zip(first..).all(|(line, at)| line.row.cells[0] == at.to_string());
    let name = header.cells[0].text;
    is_quoted(header) && rows.iter().all(|line| is_quoted(line))
        || header.width() > 1
            && if numbered_from(0) || numbered_from(1) {
                !vocabulary::names_codes(name)
            } else {
                !is_usual_name(name)
            }
}

/// Which rows are neither data nor a header: blank ones, comments, and a header that comes again.
fn ignored(lines: &[Line], width: usize) -> Vec<bool> {
    let mut seen = HashSet::default();
    let is_ignored = |line: &Line<'_>| line.filled == 0 || line.is_comment(width);
    let mut is_echo =
        |at: usize| lines[at].filled > 1 && !lines[at].has_typed() && !seen.insert(&lines[at].row.cells);
    (0..lines.len()).map(|at| is_ignored(&lines[at]) || is_echo(at)).collect()
}

fn candidates<'a>(lines: &[Line<'a>], width: usize, asked: &Dialect) -> (Vec<Candidate>, Vec<Fit>) {
    let ignored = ignored(lines, width);
    // What may be notes under the table says nothing of its columns.
    let may_be_note = |line: &Line| {
        line.filled <= 1
            || is_remark(line.label()) && line.filled < width
            || is_balance(line.label())
            || is_total(line.label())
    };
    let end = lines.iter().rposition(|line| !may_be_note(line)).map_or(lines.len(), |last| last + 1);
    let end = if lines[..end].iter().filter(|line| line.filled > 1).count() > 1 { end } else { lines.len() };
    let (mut body, mut below, mut found) = (Body::default(), 0.0, Vec::new());
    let (mut fits, mut data) = (vec![Fit::default(); lines.len()], Vec::new());
    for at in (0..end).rev().filter(|at| !ignored[*at]) {
        let line = &lines[at];
        let candidate = |layout: Layout, cost: Cost, body: &Body| Candidate {
            layout: Layout { typed: body.typed(), ..layout },
            cost,
            width: if body.rows > 0 { body.width() } else { line.width() },
            full: body.full.max(line.filled),
            covers: layout.levels > 0 && line.width() + usize::from(layout.has_row_names) >= body.width(),
            is_ragged: body.is_ragged(),
        };
        let most = asked.header_rows.unwrap_or(0).max(MOST_HEADER_ROWS).min(at + 1);
        for levels in (1..=most).take_while(|levels| at < MOST_TITLE_ROWS && !ignored[at + 1 - levels]) {
            let start = at + 1 - levels;
            let has_row_names = levels == 1
                && asked.row_names.unwrap_or_else(|| {
                    line.width() + 1 == body.width() && {
                        let rows: Vec<_> = data.iter().rev().copied().collect();
                        may_have_row_names(line, &rows) && prefers_row_names(line, &rows)
                    }
                });
            let rows: Vec<_> = lines[start..=at].iter().collect();
            if let Some(weight) =
                header::weigh(&rows, &body, has_row_names, asked.header_rows == Some(levels))
            {
                let layout =
                    Layout { start, levels, has_row_names, is_firm: weight.is_firm, ..Layout::default() };
                found.push(candidate(layout, weight.cost + below, &body));
            }
        }
        let (fitting, misplaced) = body.votes(line);
        let follows_gap = at > 0 && lines[at - 1].filled == 0 && misplaced > 0;
        let cost = body.cost(line) + 2.0 * f64::from(follows_gap);
        fits[at] =
            Fit { cost, is_data: fitting > misplaced, is_familiar: header::familiarity(line, &body) > 0.0 };
        below += cost;
        body.learn(line);
        data.push(line);
        if at < MOST_TITLE_ROWS {
            found.push(candidate(Layout { start: at, ..Layout::default() }, NO_HEADER + below, &body));
        }
    }
    (found, fits)
}

/// The likeliest reading of the first rows of a file, among those that agree with what was asked.
pub fn find(rows: &[Row], asked: &Dialect) -> Layout {
    let lines: Vec<_> = rows.iter().map(Line::new).collect();
    let width = usual_width(lines.iter().filter(|line| !line.is_marked()).map(|line| line.row)).0;
    let (mut found, fits) = candidates(&lines, width, asked);
    for candidate in &mut found {
        candidate.cost += titles_cost(&lines, &fits, candidate, width);
    }
    // Between equals, the one that starts higher.
    let cheapest = |allows: &dyn Fn(&Layout) -> bool| {
        found.iter().rev().filter(|own| allows(&own.layout)).min_by(|a, b| a.cost.total_cmp(&b.cost))
    };
    let (Some(first), Some(free)) = (found.iter().map(|own| own.layout.start).min(), cheapest(&|_| true))
    else {
        return Layout { levels: usize::from(asked.header == Some(true)), ..Layout::default() };
    };
    let start = if asked.skip_lines.is_some() { first } else { free.layout.start };
    let wanted = match (asked.header, asked.header_rows) {
        (Some(false), _) => 0..=0,
        (_, Some(levels)) => levels..=levels,
        (Some(true), None) => 1..=MOST_HEADER_ROWS,
        (None, None) => 0..=MOST_HEADER_ROWS,
    };
    let Some(best) = cheapest(&|own| own.start == start && wanted.contains(&own.levels)) else {
        return Layout { start, levels: *wanted.start(), ..Layout::default() };
    };
    let is_within = |margin: Cost, allows: &dyn Fn(&Layout) -> bool| {
        cheapest(allows).is_some_and(|other| other.cost < best.cost + margin)
    };
    let has_header = best.layout.levels > 0;
    let is_opposite =
        |own: &Layout| own.start == start && wanted.contains(&own.levels) && (own.levels > 0) != has_header;
    Layout {
        is_close: is_within(CLOSE, &is_opposite),
        doubts_header: is_within(NO_HEADER + 0.5, &is_opposite),
        doubts_titles: start > first && is_within(3.0 * CLOSE, &|own| own.start == first),
        ..best.layout
    }
}
