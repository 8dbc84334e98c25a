//! The profile of every column of a table, in four passes however many columns there are.

use crate::query::{Bins, Column, Source, Survey, count, is_plain, number};
use etincelle_plan::{Result, Value};
use etincelle_protocol::charts::{ColumnProfile, Positions, Profile, Scale};

/// Above so many rows, distinct values are estimated, as counting them would hold them all in memory.
const EXACT_ROWS: u64 = 200_000;
const BINS: u32 = 30;
const COMMONEST: usize = 5;
/// A text is cut there: a profile is no place to read one.
const LONGEST: usize = 200;

pub fn profile(source: &Source) -> Result<Profile> {
    let columns = source.columns();
    let aggregates = ["count(*)".to_owned()].into_iter().chain(columns.iter().flat_map(aggregates));
    let totals = source.totals(&aggregates.collect::<Vec<_>>(), "source")?;
    let mut profile = Profile { rows: count(&totals[0]), columns: Vec::new() };
    let mut indices = Vec::new();
    for (index, (column, values)) in
        columns.iter().zip(totals[1..].chunks(Survey::AGGREGATES + 3)).enumerate()
    {
        let Survey { nulls, nan, infinite, range } = Survey::read(values);
        let bins = range.map(|range| Bins::round(range, column.scale, BINS));
        indices.extend(bins.iter().map(|bins| (index, only_finite(column, &bins.index(column)))));
        let [least, greatest, mean] = [0, 1, 2].map(|offset| &values[Survey::AGGREGATES + offset]);
        profile.columns.push(ColumnProfile {
            field: column.field.clone(),
            nulls,
            nan,
            infinite,
            distinct: 0,
            estimated: false,
            range: text(least).zip(text(greatest)).map(Into::into),
            mean: mean.as_float().filter(|mean| mean.is_finite()),
            counts: vec![0; bins.as_ref().map_or(0, Bins::count)],
            axis: column.axis(bins.map_or(Positions::Categories(Vec::new()), Bins::positions)),
        });
    }
    if profile.rows > 0 && !columns.is_empty() {
        count_distinct(source, &columns, &mut profile)?;
        fill_bins(source, &indices, &mut profile)?;
        find_commonest(source, &columns, &mut profile)?;
    }
    Ok(profile)
}

fn aggregates(column: &Column) -> Vec<String> {
    let (data_type, value) = (&column.field.data_type, column.where_finite(&column.id));
    let extreme = |function| format!("left(CAST({function}({value}) AS STRING), {LONGEST})");
    let mean = format!("avg({})", column.where_finite(&column.number()));
    let wanted = [
        (is_plain(data_type), extreme("min")),
        (is_plain(data_type), extreme("max")),
        (data_type.is_numeric(), mean),
    ];
    let more = wanted.map(|(wanted, sql)| if wanted { sql } else { "NULL".to_owned() });
    Survey::aggregates(column).into_iter().chain(more).collect()
}

fn only_finite(column: &Column, value: &str) -> String {
    format!("CASE WHEN {} THEN {value} END", column.is_finite())
}

fn text(value: &Value) -> Option<String> {
    value.as_str().map(str::to_owned)
}

fn count_distinct(source: &Source, columns: &[Column], profile: &mut Profile) -> Result<()> {
    let exact = profile.rows <= EXACT_ROWS;
    let aggregate = |column: &Column| match exact {
        true => format!("count(DISTINCT {})", column.key()),
        false => format!("approx_count_distinct({}, 0.01)", column.key()),
    };
    let totals = source.totals(&columns.iter().map(aggregate).collect::<Vec<_>>(), "source")?;
    for (column, distinct) in profile.columns.iter_mut().zip(&totals) {
        column.distinct = count(distinct).min(profile.rows - column.nulls);
        column.estimated = !exact;
    }
    Ok(())
}

/// SQL for the rows of each value of each expression, as `(place, value, n)`.
fn tally(expressions: &[(usize, String)]) -> String {
    let items: Vec<_> = expressions.iter().map(|(index, sql)| format!("{sql} AS v{index}")).collect();
    let names: Vec<_> = expressions.iter().map(|(index, _)| format!("v{index} AS `{index}`")).collect();
    format!(
        "SELECT CAST(place AS INT) AS place, value, n FROM (SELECT place, value, count(*) AS n \
         FROM (SELECT {} FROM source) UNPIVOT (value FOR place IN ({})) GROUP BY 1, 2)",
        items.join(", "),
        names.join(", ")
    )
}

fn fill_bins(source: &Source, indices: &[(usize, String)], profile: &mut Profile) -> Result<()> {
    if indices.is_empty() {
        return Ok(());
    }
    for row in source.query(tally(indices))? {
        let counts = &mut profile.columns[number(&row[0]) as usize].counts;
        counts[number(&row[1]) as usize] = count(&row[2]);
    }
    Ok(())
}

fn find_commonest(source: &Source, columns: &[Column], profile: &mut Profile) -> Result<()> {
    let repeats = |column: &ColumnProfile| column.distinct <= (profile.rows / 2).max(EXACT_ROWS / 10);
    let texts: Vec<_> = (columns.iter().enumerate())
        .filter(|(index, column)| column.scale == Scale::Text && repeats(&profile.columns[*index]))
        .map(|(index, column)| (index, format!("CAST({} AS STRING)", column.id)))
        .collect();
    if texts.is_empty() {
        return Ok(());
    }
    let rows = source.query(format!(
        "SELECT place, left(value, {LONGEST}), n, kinds FROM (SELECT *, count(*) OVER (PARTITION BY place) AS kinds, \
         row_number() OVER (PARTITION BY place ORDER BY n DESC, value) AS standing FROM ({})) \
         WHERE standing <= {COMMONEST} ORDER BY place, standing",
        tally(&texts)
    ))?;
    for row in rows {
        let column = &mut profile.columns[number(&row[0]) as usize];
        if let Positions::Categories(labels) = &mut column.axis.positions {
            labels.push(text(&row[1]));
        }
        column.counts.push(count(&row[2]));
        (column.distinct, column.estimated) = (count(&row[3]), false);
    }
    Ok(())
}
