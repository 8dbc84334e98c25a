//! Finds the notes, sources and balances under a table.

use super::Cost;
use super::body::{Body, MISFIT};
use super::header::familiarity;
use super::line::{Kind, Line};
use super::vocabulary::{is_balance, is_remark, is_source, is_total};
use crate::import::table::sniff::Row;

/// Of a row as the first note, or as one that follows a gap.
fn note_cost<'a>(line: &Line<'a>, body: &Body<'a>, has_gap: bool, drops_total: bool) -> Cost {
    let (label, (fitting, misplaced)) = (line.label(), body.votes(line));
    if line.cells.iter().find(|cell| cell.kind != Kind::Empty).is_none_or(|cell| cell.kind != Kind::Word) {
        return Cost::INFINITY;
    }
    let is_usual =
        !has_gap && line.width() == body.width() && body.column(0).has_remarks && !is_source(label);
    let is_short = line.filled < body.full;
    let own = match () {
        _ if is_total(label) && drops_total => return -1.0,
        // A total is kept, with a warning, unless it would spoil the type of a column.
        _ if is_total(label) && misplaced == 0 => return Cost::INFINITY,
        _ if is_total(label) => 2.0,
        _ if is_balance(label) || line.is_marked() && label.contains(' ') => 1.25,
        _ if is_remark(label) && !is_usual && (line.filled == 1 || misplaced > 0 || label.ends_with(':')) => {
            1.25
        }
        _ if line.filled == 1 && label.contains(' ') => 6.0,
        _ if line.filled == 1 => 8.0,
        _ if fitting == 0 && misplaced > 0 && has_gap => 8.0,
        _ if is_short && misplaced > 0 => 9.0,
        _ => return Cost::INFINITY,
    };
    (own - 4.0 * f64::from(has_gap)).max(1.25) + familiarity(line, body)
}

/// Where the notes start among the `last` rows of a table. `first` has some earlier ones, if there are more.
pub fn find(first: &[Row], last: &[Row], drops_total: bool) -> Option<usize> {
    let (first, last) =
        (Vec::from_iter(first.iter().map(Line::new)), Vec::from_iter(last.iter().map(Line::new)));
    let mut body = Body::default();
    first.iter().filter(|line| line.filled > 0).for_each(|line| body.learn(line));
    let (mut start, mut gap, mut is_parted) = (None, None, false);
    for (at, line) in last.iter().enumerate() {
        if line.filled == 0 {
            gap.get_or_insert(at);
            continue;
        }
        let (cost, (fitting, misplaced)) = (body.cost(line), body.votes(line));
        let has_gap = gap.is_some();
        // A single column has no shape that a remark could break, but for a gap above it.
        let stands_out = has_gap && is_remark(line.label()) && line.filled == 1;
        let cost = cost.max(if stands_out { MISFIT } else { 0.0 });
        let is_note = body.rows > 0
            && (body.full > 1 || has_gap || misplaced > 0 && is_remark(line.label()))
            && note_cost(line, &body, has_gap, drops_total) < cost;
        let goes_on = start.is_some()
            && (line.filled == 1 && cost >= 1.5 && !line.has_typed()
                || (is_parted || has_gap) && cost >= MISFIT && (fitting == 0 || misplaced > 0));
        if is_note || goes_on {
            start.get_or_insert(gap.unwrap_or(at));
            is_parted |= has_gap;
        } else {
            (start, is_parted) = (None, false);
            body.learn(line);
        }
        gap = None;
    }
    start
}
