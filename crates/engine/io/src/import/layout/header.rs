//! The cost of some rows as the header of a table, and the names that they give.

use super::Cost;
use super::body::{Body, MISFIT};
use super::line::{Kind, Line, Series};
use super::vocabulary::{is_unit, is_usual_name};
use crate::import::table::sniff::Row;
use foldhash::HashSet;

/// How many names are missing or repeated. An index column needs no name.
fn flaws(names: &[String]) -> usize {
    let mut seen = HashSet::default();
    let named = names.iter().rposition(|name| !name.is_empty()).map_or(0, |last| last + 1);
    (0..named).filter(|at| if names[*at].is_empty() { *at > 0 } else { !seen.insert(&names[*at]) }).count()
}

/// The same, counting the columns past the last name.
fn flaws_over(names: &[String], extent: usize) -> usize {
    let named = names.iter().rposition(|name| !name.is_empty()).map_or(0, |last| last + 1);
    flaws(names) + extent.min(names.len()).saturating_sub(named)
}

/// pandas writes the names of its index on a row of their own, under holes or the names of the levels.
fn names_the_index(row: &Row, above: &[&Row]) -> bool {
    let count = row.cells.iter().take_while(|cell| !cell.is_empty()).count();
    let is_free = |at: usize| above.iter().all(|own| own.cells.get(at).is_some_and(String::is_empty));
    count > 0
        && row.cells.len() > count
        && row.cells[count..].iter().all(String::is_empty)
        && (1..count).all(is_free)
}

/// Levels are joined from the top, until each column has a name of its own. Lower ones only fill holes.
pub fn names(levels: &[&Row]) -> Vec<String> {
    let (index, levels) = match levels {
        [above @ .., last] if !above.is_empty() && names_the_index(last, above) => (&last.cells[..], above),
        _ => (&[][..], levels),
    };
    let width = levels.iter().map(|row| row.cells.len()).max().unwrap_or(0);
    let cell = |row: &Row, at: usize| row.cells.get(at).cloned().unwrap_or_default();
    let extent =
        (0..width).rposition(|at| levels.iter().any(|row| !cell(row, at).is_empty())).map_or(0, |at| at + 1);
    // Such as `Ticker,ZZZ,ZZZ`, which tells no column from another.
    let is_constant = |row: &Row| {
        extent > 2 && !row.cells[0].is_empty() && (2..extent).all(|at| cell(row, at) == cell(row, 1))
    };
    let mut names = vec![String::new(); extent];
    for (depth, row) in levels.iter().enumerate() {
        let below = &levels[depth + 1..];
        if is_constant(row) && !below.is_empty() {
            continue;
        }
        let is_settled = names.iter().any(|name| !name.is_empty()) && flaws_over(&names, extent) == 0;
        let mut group = String::new();
        for (at, name) in names.iter_mut().enumerate() {
            let mut own = cell(row, at);
            // A group's name is written once, above the first of its columns.
            let has_member = below.iter().any(|lower| !cell(lower, at).is_empty());
            if own.is_empty() && has_member {
                own.clone_from(&group);
            }
            let leads = below.iter().any(|lower| !["", own.as_str()].contains(&cell(lower, at).as_str()));
            group = if leads && (at > 0 || index.is_empty()) { own.clone() } else { String::new() };
            if name.is_empty() {
                *name = own;
            } else if !is_settled && !own.is_empty() && *name != own {
                *name = format!("{name} {own}");
            }
        }
    }
    for (name, own) in names.iter_mut().zip(index).filter(|(_, own)| !own.is_empty()) {
        name.clone_from(own);
    }
    names
}

/// Whether the numbers or dates of a row run in order, and those below do not.
fn series(line: &Line, body: &Body) -> Option<Series> {
    let is_above_dates = |(at, cell): (usize, &super::line::Cell)| {
        cell.kind == Kind::Moment && body.column(at).is_mostly(Kind::Moment)
    };
    line.series.filter(|series| {
        let stands_apart = body.pairs(line).all(|(cell, column)| !cell.is_typed() || !column.is_near(cell));
        body.rows > 0
            && (body.is_rare(*series) || stands_apart || *series == Series::Moments)
            && !line.cells.iter().enumerate().any(is_above_dates)
    })
}

/// Of the numbers and dates of a row as names.
fn typed_cost<'a>(line: &Line<'a>, body: &Body<'a>) -> Cost {
    let typed = || body.pairs(line).filter(|(cell, _)| cell.is_typed());
    let count = typed().count() as f64;
    let ordinary = 1.2 * typed().filter(|(cell, column)| column.spans(cell)).count() as f64;
    // pandas numbers unnamed columns from 0. Any other row of numbers alone is likelier data.
    let from_zero = typed().next().is_some_and(|(cell, _)| cell.value == 0.0) && count > 2.0;
    let bare = if line.cells[0].is_typed() && !from_zero { 4.0 } else { 0.0 };
    let one_by_one = typed().map(|(cell, _)| {
        if cell.is_year() {
            5.0
        } else if cell.is_whole {
            6.0
        } else {
            8.0
        }
    });
    let values: Vec<_> = typed().map(|(cell, _)| cell.value).collect();
    let leaps = values.windows(2).any(|pair| (pair[1] - pair[0]).abs() > 20.0);
    let as_series = match series(line, body) {
        Some(Series::Years) => 3.0 - 2.0 * count + ordinary + 3.0 * f64::from(leaps),
        Some(Series::Moments) => 0.0,
        Some(Series::Count) => 10.0 - 2.0 * count + ordinary + bare,
        Some(Series::EvenSteps) => 13.0 - 2.0 * count + ordinary + bare,
        Some(Series::Rising) => {
            12.0 + 2.0 * ordinary + bare + 4.0 * typed().filter(|(cell, _)| !cell.is_whole).count() as f64
        }
        None => Cost::INFINITY,
    };
    as_series.min(one_by_one.sum())
}

/// Names seldom come back as values, and are no addresses.
pub fn familiarity<'a>(line: &Line<'a>, body: &Body<'a>) -> Cost {
    let cost = body.pairs(line).map(|(cell, column)| match cell.kind {
        Kind::Absent if column.is_typed() => 4.0,
        Kind::Word if column.has_word(cell) || cell.text.contains("://") => 4.0,
        Kind::Word
            if cell
                .text
                .split_once('@')
                .is_some_and(|(user, host)| !user.is_empty() && host.contains('.')) =>
        {
            4.0
        }
        Kind::Word if body.has_word(cell) || column.has_stem(cell) => 2.0,
        _ => 0.0,
    });
    cost.sum()
}

/// Of a row as one more level under `above`. None if it cannot be one.
fn level_cost<'a>(line: &Line<'a>, above: &[&Row], body: &Body<'a>) -> Option<Cost> {
    let last = above.last()?;
    let continues =
        line.cells.iter().zip(&last.cells).any(|(cell, own)| cell.kind == Kind::Word && cell.text == own);
    let is_series = series(line, body).is_some();
    if line.has_typed() && !is_series || body.cost(line) < MISFIT && !continues && !is_series {
        return None;
    }
    let has_corner = above.iter().all(|row| row.cells[0].is_empty());
    if names_the_index(line.row, above) && body.lone == 0 && (above.len() > 1 || has_corner) {
        return Some(1.0);
    }
    let extent = body.extent();
    let padded = |mut names: Vec<String>| {
        names.resize(extent.max(names.len()), String::new());
        flaws_over(&names, extent)
    };
    let (before, after) = (padded(names(above)), padded(names(&[above, &[line.row]].concat())));
    let is_constant = last.cells.len() > 2 && last.cells[2..].iter().all(|cell| *cell == last.cells[1]);
    if after < before || after == 0 && is_constant && !last.cells[1].is_empty() {
        let is_needed = continues || flaws_over(&line.row.cells, extent) > 0;
        return Some(if is_needed { 0.5 } else { 3.0 } + typed_cost(line, body).max(0.0));
    }
    if line.has_typed() {
        return None;
    }
    // Units, or the long form of the names.
    let words = || body.pairs(line).filter(|(cell, _)| cell.kind == Kind::Word);
    let units = words().filter(|(cell, _)| is_unit(cell.text)).count();
    let others = || {
        words().filter(|(cell, _)| !is_unit(cell.text) && !is_usual_name(cell.text) && cell.text.len() < 24)
    };
    let is_record = !continues && others().any(|(cell, column)| !column.is_typed() && column.has_case(cell));
    let misplaced = others().filter(|(_, column)| column.is_typed()).count() as f64;
    let cost = if is_record { 10.0 + 4.0 * misplaced } else { 6.0 + 1.5 * misplaced };
    let is_heading = line.filled == 1 && units == 0;
    Some(cost + 4.0 * f64::from(is_heading) - 3.0 * (units + usize::from(continues)).min(2) as f64)
}

pub struct Weight {
    pub cost: Cost,
    /// Whether the rows could hardly be anything else, and name all the columns.
    pub is_firm: bool,
}

/// `is_asked` admits levels that would not be thought of.
pub fn weigh<'a>(
    levels: &[&Line<'a>],
    body: &Body<'a>,
    has_row_names: bool,
    is_asked: bool,
) -> Option<Weight> {
    let (top, rows) = (*levels.first()?, Vec::from_iter(levels.iter().map(|line| line.row)));
    let mut cost = 0.0;
    for at in (1..levels.len()).rev() {
        let is_title = top.extent == 1;
        let own = level_cost(levels[at], &rows[..at], body).filter(|_| !is_title);
        cost += own.or(is_asked.then_some(0.0))?;
    }
    let usual = |line: &&Line| {
        line.cells.iter().filter(|cell| cell.kind == Kind::Word && is_usual_name(cell.text)).count()
    };
    cost += typed_cost(top, body) - 3.0 * levels.iter().map(usual).max()?.min(2) as f64;

    let misfits = |line: &&Line<'a>| {
        body.pairs(line)
            .filter(|(_, column)| column.is_typed())
            .map(|(cell, column)| column.misfit(cell))
            .sum::<Cost>()
    };
    let evidence = levels.iter().map(misfits).fold(0.0, Cost::max);
    if evidence < MISFIT {
        cost += familiarity(top, body);
    }
    let width = rows.iter().map(|row| row.cells.len()).max()? + usize::from(has_row_names);
    let mut names = names(&rows);
    names.resize(width - usize::from(has_row_names), String::new());
    let used = |at: &usize| body.column(*at).values() > 0;
    let holes = (1..names.len()).filter(|at| names[*at].is_empty()).filter(used).count();
    let named: Vec<_> = names.iter().filter(|name| !name.is_empty()).collect();
    let repeats = named.len() - named.iter().collect::<HashSet<_>>().len();
    cost += ((holes + 2 * repeats) as f64).min(2.5) + 4.0 * f64::from(holes > named.len());
    if names[0].is_empty() && body.column(0).values() == body.rows && top.has_typed() {
        cost -= 3.0;
    }
    // Lists of items have no columns to name.
    if body.typed() == 0 && body.is_ragged() && width < body.widest() {
        cost += 4.0;
    }
    let covers = width >= body.width();
    if !covers {
        cost += if top.filled == 1 { 8.0 } else { 2.0 };
    }
    Some(Weight { cost, is_firm: covers && holes <= named.len() && evidence - cost >= 4.0 })
}
