//! From a chart to its figure: a survey, the categories of each axis, then the marks.

mod bins;
mod boxes;
mod categories;
mod channel;
mod column;
mod density;
mod groups;
mod place;
mod points;
mod roles;
mod source;
mod survey;

pub use bins::{Bins, NUDGE};
pub use categories::order;
use channel::Channel;
pub use channel::Slot;
pub use column::{Column, is_plain, scale_of};
pub use roles::{Role, Roles, function};
pub use source::{Row, Source, count, double, find, number};
pub use survey::Survey;

use etincelle_plan::{Plan, Result};
use etincelle_protocol::charts::{Aggregate, Axis, Chart, Figure, Kind, Note, Scale, VERSION};

pub fn draw(source: Source, chart: &Chart) -> Result<Figure> {
    crate::stored::check_version(chart.version)?;
    let mut channels = Channel::all(&source, chart)?;
    let roles = Roles::of(chart);
    let measured = channels.iter().find(|channel| channel.role == Role::Measure);
    let measure = match (roles.aggregate, measured) {
        (Some(aggregate), Some(channel)) => format!("{}({})", function(aggregate), channel.column.number()),
        _ => "count(*)".to_owned(),
    };
    let figure =
        Figure { version: VERSION, kind: chart.kind, layout: chart.layout.clone(), ..Figure::default() };
    let mut drawing = Drawing { source, chart, roles, measure, rows: 0, figure };
    drawing.survey(&mut channels)?;
    if drawing.rows == 0 {
        return Ok(drawing.figure);
    }
    drawing.place(&channels)?;
    match (roles.aggregate, chart.kind) {
        (Some(aggregate), _) => drawing.groups(aggregate)?,
        (_, Kind::Box) => drawing.boxes(&channels)?,
        (_, Kind::Density) => drawing.density(&channels[0])?,
        (_, Kind::Line) => drawing.line(&channels[0])?,
        _ => drawing.scatter(&channels)?,
    }
    Ok(drawing.finish())
}

struct Drawing<'a> {
    source: Source<'a>,
    chart: &'a Chart,
    roles: Roles,
    /// SQL for the size of a bar, over the table `kept`.
    measure: String,
    /// Those of `kept`.
    rows: u64,
    figure: Figure,
}

impl Drawing<'_> {
    /// Defines the table `kept`: the rows that have every value needed, with their `ordinal`.
    fn survey(&mut self, channels: &mut [Channel]) -> Result<()> {
        let mut needed: Vec<_> = channels.iter_mut().filter(|channel| channel.needs_value()).collect();
        let tests: Vec<_> = needed.iter().map(|channel| channel.column.is_finite()).collect();
        let usable = if tests.is_empty() { "true".to_owned() } else { tests.join(" AND ") };
        let mut aggregates = vec![format!("count(CASE WHEN {usable} THEN 1 END)")];
        for channel in &needed {
            let column = &channel.column;
            aggregates.extend(Survey::aggregates(column));
            aggregates.push(match channel.depends_on_distinct() {
                true => format!("approx_count_distinct({})", column.where_finite(&column.id)),
                false => "0".to_owned(),
            });
        }
        let totals = self.source.totals(&aggregates, "source")?;
        self.rows = count(&totals[0]);
        for (channel, values) in needed.iter_mut().zip(totals[1..].chunks(Survey::AGGREGATES + 1)) {
            channel.survey = Survey::read(values);
            channel.distinct = count(&values[Survey::AGGREGATES]);
            let note = channel.survey.note(&channel.column).filter(|note| !self.figure.notes.contains(note));
            self.figure.notes.extend(note);
        }
        let kept = format!("SELECT *, monotonically_increasing_id() AS ordinal FROM source WHERE {usable}");
        self.source.define("kept", Plan::Sql(kept));
        Ok(())
    }

    fn axis(&mut self, slot: Slot) -> &mut Option<Axis> {
        match slot {
            Slot::X => &mut self.figure.x,
            Slot::Y => &mut self.figure.y,
            Slot::Color => &mut self.figure.color,
        }
    }

    fn finish(mut self) -> Figure {
        let all = self.figure.points.len();
        self.figure.points.retain(|point| point.iter().all(|position| position.is_finite()));
        let count = (all - self.figure.points.len()) as u64;
        self.figure.notes.extend((count > 0).then_some(Note::Overflowed { count }));
        self.figure
    }
}

fn point(row: &Row) -> [f64; 3] {
    [number(&row[0]), number(&row[1]), number(&row[2])]
}

fn row_count() -> Axis {
    Axis { aggregate: Some(Aggregate::Count), scale: Scale::Whole, ..Axis::default() }
}
