//! A first chart of a table, chosen from the types of its columns and from its first rows.

use crate::calendar::is_time;
use crate::query::{Column, Row, Source, is_plain};
use etincelle_plan::{Result, Value};
use etincelle_protocol::charts::{Aggregate, Chart, Kind, Layout, Scale, Sort};
use std::collections::BTreeSet;

const GLIMPSE: usize = 1000;
const MOST_COLUMNS: usize = 100;
const FEW: usize = 12;

/// `kind` is chosen too if it is not given. The columns of `chart` are tried first.
pub fn suggest(source: &Source, chart: &Chart, kind: Option<Kind>) -> Result<Chart> {
    let mut columns = source.columns();
    let names: Vec<_> = columns.iter().map(|column| column.field.name.clone()).collect();
    columns.retain(|column| names.iter().filter(|name| **name == column.field.name).count() == 1);
    let chosen = [&chart.x, &chart.y, &chart.color];
    let rank = |column: &Column| chosen.iter().position(|name| name.as_ref() == Some(&column.field.name));
    columns.sort_by_key(|column| (rank(column).unwrap_or(chosen.len()), !is_plain(&column.field.data_type)));
    columns.truncate(MOST_COLUMNS);

    let layout = Layout { title: chart.layout.title.clone(), ..Layout::default() };
    let blank =
        Chart { table: chart.table.clone(), kind: kind.unwrap_or_default(), layout, ..Chart::default() };
    if columns.is_empty() {
        return Ok(blank);
    }
    let items: Vec<_> =
        columns.iter().map(|column| format!("left(CAST({} AS STRING), 100)", column.id)).collect();
    let rows = source.query(format!("SELECT {} FROM source LIMIT {GLIMPSE}", items.join(", ")))?;
    let glimpses = columns.iter().enumerate().map(|(index, column)| Glimpse::of(column, &rows, index));
    let mut glimpses: Vec<_> = glimpses.collect();
    glimpses.sort_by_key(|glimpse| !chosen.iter().any(|name| **name == glimpse.name()) && glimpse.is_dull());
    let table = Table { columns: glimpses, rows: rows.len() };
    Ok(table.fill(Chart { kind: kind.unwrap_or_else(|| table.best_kind()), ..blank }))
}

struct Glimpse<'a> {
    column: &'a Column,
    distinct: usize,
    unique: bool,
    ascending: bool,
    /// Whole numbers that go up one at a time.
    counter: bool,
}

impl<'a> Glimpse<'a> {
    fn of(column: &'a Column, rows: &[Row], index: usize) -> Self {
        let texts: Vec<_> = rows.iter().map(|row| &row[index]).filter_map(Value::as_str).collect();
        let distinct = texts.iter().collect::<BTreeSet<_>>().len();
        let wholes: Vec<i128> = texts.iter().filter_map(|text| text.parse().ok()).collect();
        let counter =
            column.scale == Scale::Whole && wholes.len() > 3 && wholes.is_sorted_by(|a, b| a + 1 == *b);
        Self { column, distinct, unique: distinct == texts.len(), ascending: texts.is_sorted(), counter }
    }

    fn name(&self) -> Option<String> {
        Some(self.column.field.name.clone())
    }

    fn is_named(&self, words: &[&str]) -> bool {
        let name = self.column.field.name.to_lowercase();
        name.split(|c: char| !c.is_alphanumeric()).any(|word| words.contains(&word))
    }

    fn is_text(&self) -> bool {
        self.column.scale == Scale::Text
    }

    fn is_number(&self) -> bool {
        self.column.field.data_type.is_numeric()
    }

    fn is_time(&self) -> bool {
        let periods = ["year", "month", "day", "hour", "année", "annee", "mois", "jour", "heure"];
        is_time(self.column.scale) || (self.column.scale == Scale::Whole && self.is_named(&periods))
    }

    fn is_dull(&self) -> bool {
        self.distinct < 2 || (self.is_named(&["id", "index"]) && !self.is_text())
    }

    fn is_measure(&self) -> bool {
        self.is_number() && !self.is_time() && !self.counter && !self.is_named(&["id", "index"])
    }

    fn is_grouping(&self) -> bool {
        (2..=FEW).contains(&self.distinct) && !self.unique
    }
}

struct Table<'a> {
    columns: Vec<Glimpse<'a>>,
    rows: usize,
}

type Test<'t, 'a> = &'t dyn Fn(&Glimpse<'a>) -> bool;

impl<'a> Table<'a> {
    /// The first column that is not `taken` and passes the first test that any does.
    fn pick(&self, taken: &[Option<&Glimpse>], tests: &[Test<'_, 'a>]) -> Option<&Glimpse<'a>> {
        let free =
            |glimpse: &&Glimpse| !taken.iter().flatten().any(|other| other.column.id == glimpse.column.id);
        tests.iter().find_map(|test| self.columns.iter().filter(free).find(|glimpse| test(glimpse)))
    }

    fn best_kind(&self) -> Kind {
        let count = |test: Test<'_, 'a>| self.columns.iter().filter(|glimpse| test(glimpse)).count();
        let measures = count(&Glimpse::is_measure);
        let labels = count(&|c| c.is_text() && (c.is_grouping() || (c.unique && self.rows <= 100)));
        let summary = self.columns.len() == 2 && self.rows <= 2 * FEW && self.columns[0].unique;
        if count(&|c| c.is_time() && c.distinct > FEW / 2 && (c.unique || is_time(c.column.scale))) > 0 {
            Kind::Line
        } else if labels > 0 || summary || count(&Glimpse::is_number) == 0 {
            Kind::Bar
        } else if measures > 1 {
            Kind::Scatter
        } else if measures == 1 && count(&|c| c.counter) > 0 {
            Kind::Line
        } else if count(&Glimpse::is_text) > 0 {
            Kind::Bar
        } else {
            Kind::Histogram
        }
    }

    fn fill(&self, chart: Chart) -> Chart {
        let label: Test = &|c| c.is_text() && c.is_grouping();
        let varied: Test = &|c| c.is_measure() && !c.is_grouping();
        let (measure, number): (Test, Test) = (&Glimpse::is_measure, &Glimpse::is_number);
        let (quantity, any): (Test, Test) = (&|c| !c.is_text(), &|_| true);
        let groups = [label, &Glimpse::is_text, &Glimpse::is_grouping, any];
        let (x, y, color) = match chart.kind {
            Kind::Bar | Kind::Pie => {
                let key: Test = &|c| self.columns.len() == 2 && c.unique && c.column.id == "c0";
                let x = self.pick(&[], &[label, &Glimpse::is_text, key, &Glimpse::is_grouping, any]);
                let one_each: Test = &|c| c.is_number() && x.is_some_and(|x| x.unique);
                let y = self.pick(&[x], &[measure, one_each]);
                (x, y, self.pick(&[x, y], &[label]).filter(|_| self.columns.len() == 3))
            }
            Kind::Line | Kind::Area => {
                let x = self.pick(
                    &[],
                    &[&|c| is_time(c.column.scale), &Glimpse::is_time, &|c| c.counter, number, any],
                );
                let y =
                    self.pick(&[x], &[varied, measure, &|c| c.is_number() && !c.is_time() && !c.is_dull()]);
                (x, y, self.pick(&[x, y], &[label]).filter(|_| x.is_some_and(|x| !x.unique)))
            }
            Kind::Scatter => {
                let x = self.pick(&[], &[varied, quantity, any]);
                let y = self.pick(&[x], &[varied, quantity, any]).or(x);
                (x, y, self.pick(&[x, y], &[label]))
            }
            Kind::Histogram | Kind::Density => (self.pick(&[], &[varied, measure, quantity]), None, None),
            Kind::Box => {
                let y = self.pick(&[], &[varied, measure, quantity]);
                (self.pick(&[y], &[label, &Glimpse::is_grouping]), y, None)
            }
            Kind::Heatmap => {
                let x = self.pick(&[], &groups);
                let y = self.pick(&[x], &groups).or(x);
                let summary = self.columns.len() == 3 && self.rows < GLIMPSE;
                (x, y, self.pick(&[x, y], &[measure]).filter(|_| summary))
            }
        };
        let measured = if chart.kind == Kind::Heatmap { color } else { y };
        let one_each = x.is_some_and(|x| x.unique) && self.rows < GLIMPSE;
        let aggregate = match chart.kind {
            Kind::Scatter | Kind::Histogram | Kind::Density | Kind::Box => None,
            _ if measured.is_none() => Some(Aggregate::Count),
            Kind::Heatmap => None,
            Kind::Line if x.is_some_and(|x| x.unique) => None,
            _ if one_each || measured.is_some_and(|y| y.is_named(&["count", "total", "sum", "n"])) => {
                (!one_each && chart.kind == Kind::Line).then_some(Aggregate::Sum)
            }
            _ => Some(Aggregate::Mean),
        };
        // Someone who has sorted a result by its labels wants them so.
        let sorted = chart.kind == Kind::Bar && self.rows > 3 && x.is_some_and(|x| x.unique && x.ascending);
        let [x, y, color] = [x, y, color].map(|glimpse| glimpse.and_then(Glimpse::name));
        Chart { x, y, color, aggregate, sort: sorted.then_some(Sort::Label), ..chart }
    }
}
