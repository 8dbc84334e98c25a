//! A chart as a program for any Spark. It prints the chart's numbers, and so needs no plotting library.

use crate::calendar::{is_time, iso};
use crate::query::{NUDGE, Role, Roles, Slot, find, function, is_plain, order, scale_of};
use etincelle_plan::{DataType, Field, quote, quote_if_needed};
use etincelle_protocol::charts::{Aggregate, Axis, Chart, Figure, Kind, Positions, Scale, Sort, Width};

const SHOWN: usize = 100;

/// `figure` is the chart as last drawn, whose intervals the program keeps.
pub fn to_pyspark(chart: &Chart, fields: &[Field], figure: Option<&Figure>) -> String {
    let roles = Roles::of(chart);
    let wanted = [(Some(roles.x), &chart.x), (roles.y, &chart.y), (roles.color, &chart.color)];
    let axes = figure.map_or([&None; 3], |figure| [&figure.x, &figure.y, &figure.color]);
    let mut parts: Vec<Part> = Vec::new();
    for (slot, ((role, name), axis)) in Slot::ALL.into_iter().zip(wanted.into_iter().zip(axes)) {
        let (Some(role), Some(name)) = (role, name) else { continue };
        let data_type = find(fields, name).ok().map(|index| fields[index].data_type.clone());
        let alias = free_name(name, &parts);
        parts.push(Part { slot, role, name, alias, data_type, axis: axis.as_ref() });
    }
    if parts.is_empty() {
        return String::new();
    }
    let mut calls = vec![format!("spark.table({})", string(&quote_if_needed(&chart.table)))];
    for condition in parts.iter().filter_map(Part::condition).map(|test| format!(".where({test})")) {
        calls.extend((!calls.contains(&condition)).then_some(condition));
    }
    calls.extend(summarise(chart, roles, &parts));
    let calls = calls.join("\n    ");
    format!("from pyspark.sql import functions as F\n\n(\n    {calls}\n    .show({SHOWN}, truncate=False)\n)")
}

fn summarise(chart: &Chart, roles: Roles, parts: &[Part]) -> Vec<String> {
    let is_key = |part: &&Part| !matches!(part.role, Role::Measure | Role::Quantity);
    let keys: Vec<_> = parts.iter().filter(is_key).collect();
    let measured = parts.iter().find(|part| !is_key(part));
    let value = measured.map(Part::number).unwrap_or_default();
    let named =
        |expression: String, name: &str| format!("{expression}.alias({})", string(&free_name(name, parts)));
    let counted = || named("F.count(\"*\")".into(), "count");
    let mut sort: Vec<_> =
        keys.iter().map(|part| format!("F.asc_nulls_last({})", path(&part.alias))).collect();
    let aggregates = match (roles.aggregate, chart.kind) {
        (Some(aggregate), _) => {
            let name = function(aggregate);
            let ranked = |x: &&Part| order(chart, x.slot, x.scale()) == Sort::Value;
            if matches!(chart.kind, Kind::Bar | Kind::Pie) && keys.first().is_some_and(ranked) {
                sort.insert(0, format!("F.desc({})", path(&free_name(name, parts))));
            }
            vec![if aggregate == Aggregate::Count {
                counted()
            } else {
                named(format!("F.{name}({value})"), name)
            }]
        }
        (_, Kind::Box | Kind::Density) => {
            let ranks = [("min", 0.0), ("q1", 0.25), ("median", 0.5), ("q3", 0.75), ("max", 1.0)];
            let ranks = ranks.map(|(name, rank)| named(format!("F.percentile({value}, {rank:?})"), name));
            [counted()].into_iter().chain(ranks).collect()
        }
        _ => {
            let columns = list(parts.iter().map(|part| part.named(part.plain())));
            let all = list(parts.iter().map(|part| path(&part.alias)));
            return vec![format!(".select({columns})"), format!(".orderBy({all})")];
        }
    };
    let mut calls = vec![format!(".groupBy({})", list(keys.iter().map(|part| part.named(part.key()))))];
    calls.push(match &aggregates[..] {
        [only] => format!(".agg({only})"),
        several => format!(".agg(\n        {},\n    )", several.join(",\n        ")),
    });
    calls.extend((!sort.is_empty()).then(|| format!(".orderBy({})", sort.join(", "))));
    calls
}

struct Part<'a> {
    slot: Slot,
    role: Role,
    name: &'a str,
    /// Its name in the result, where one column may play two parts.
    alias: String,
    /// Unknown until the table exists.
    data_type: Option<DataType>,
    axis: Option<&'a Axis>,
}

impl Part<'_> {
    fn scale(&self) -> Scale {
        self.data_type.as_ref().map_or(Scale::Text, scale_of)
    }

    fn column(&self) -> String {
        format!("F.col({})", path(self.name))
    }

    fn named(&self, expression: String) -> String {
        match expression == self.column() && self.alias == self.name {
            true => path(self.name),
            false => format!("{expression}.alias({})", string(&self.alias)),
        }
    }

    fn condition(&self) -> Option<String> {
        if self.data_type.as_ref().is_some_and(DataType::is_floating) {
            return Some(format!("F.abs({}) < float(\"inf\")", path(self.name)));
        }
        (self.role == Role::Measure || self.scale() != Scale::Text)
            .then(|| format!("{}.isNotNull()", self.column()))
    }

    fn number(&self) -> String {
        match self.scale() {
            Scale::Date => format!("F.unix_date({})", path(self.name)),
            Scale::Timestamp => format!("{}.cast(\"timestamp\").cast(\"double\")", self.column()),
            Scale::Text => format!("{}.cast(\"double\")", self.column()),
            _ => path(self.name),
        }
    }

    fn plain(&self) -> String {
        let cast = if self.data_type.as_ref().is_none_or(is_plain) { "" } else { ".cast(\"string\")" };
        self.column() + cast
    }

    /// The start of its interval, if it has intervals.
    fn key(&self) -> String {
        let Some(Positions::Bins { edges, width, closed }) = self.axis.map(|axis| &axis.positions) else {
            return self.plain();
        };
        let (first, last) = (edges.first().copied().unwrap_or_default(), edges.len().saturating_sub(2));
        let within = |index: String| if *closed { format!("F.least({index}, F.lit({last}))") } else { index };
        let (unit, size) = match *width {
            Width::Fixed(size) if !is_time(self.scale()) => {
                let places = (3.0 - size.log10().floor()).clamp(0.0, 300.0);
                let mut value = format!("{}.cast(\"double\")", self.column());
                let mut origin = String::new();
                if *closed {
                    (value, origin) = (format!("({value} - {first:?})"), format!("{first:?} + "));
                }
                let index = within(format!("F.floor({value} / {size:?} + {NUDGE:e})"));
                return format!("F.round({origin}{index} * {size:?}, {places})");
            }
            Width::Months(months) => ("MONTH", f64::from(months)),
            Width::Fixed(size) if size % 1000.0 == 0.0 => ("SECOND", size / 1000.0),
            Width::Fixed(size) => ("MILLISECOND", size),
        };
        let origin = format!("F.lit(\"{}\").cast(\"timestamp_ntz\")", iso(first, Scale::Timestamp));
        let time = format!("{}.cast(\"timestamp_ntz\")", self.column());
        let index = within(format!("F.floor(F.timestamp_diff(\"{unit}\", {origin}, {time}) / {size})"));
        let start = format!("F.timestamp_add(\"{unit}\", ({index} * {size}).cast(\"long\"), {origin})");
        start + if self.scale() == Scale::Date { ".cast(\"date\")" } else { "" }
    }
}

/// Spark's names ignore case.
fn free_name(name: &str, parts: &[Part]) -> String {
    let mut name = name.to_owned();
    while parts.iter().any(|part| part.alias.to_lowercase() == name.to_lowercase()) {
        name.push('_');
    }
    name
}

fn list(items: impl Iterator<Item = String>) -> String {
    items.collect::<Vec<_>>().join(", ")
}

/// A column's name where PySpark expects a path, in which dots and backticks are syntax.
fn path(name: &str) -> String {
    string(&if name.is_empty() || name.contains(['.', '`', '*']) { quote(name) } else { name.to_owned() })
}

/// JSON's escapes are all Python's too.
fn string(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}
