//! The names of axes, and of the positions on them.

use super::{Language, shortened};
use crate::calendar::{DAY, SECOND, is_time, iso, month_of};
use etincelle_protocol::charts::{Aggregate, Axis, Kind, Positions, Scale, Width};

impl Language {
    pub fn kind(self, kind: Kind) -> &'static str {
        match kind {
            Kind::Bar => self.pick("Bar chart", "Diagramme en barres"),
            Kind::Line => self.pick("Line chart", "Courbe"),
            Kind::Scatter => self.pick("Scatter plot", "Nuage de points"),
            Kind::Histogram => self.pick("Histogram", "Histogramme"),
            Kind::Box => self.pick("Box plot", "Boîte à moustaches"),
            Kind::Heatmap => self.pick("Heatmap", "Carte de chaleur"),
            Kind::Area => self.pick("Area chart", "Graphique en aires"),
            Kind::Pie => self.pick("Pie chart", "Diagramme circulaire"),
            Kind::Density => self.pick("Density plot", "Courbe de densité"),
        }
    }

    pub fn aggregate(self, aggregate: Aggregate) -> &'static str {
        match aggregate {
            Aggregate::Count => self.pick("Number of rows", "Nombre de lignes"),
            Aggregate::Sum => self.pick("Sum", "Somme"),
            Aggregate::Mean => self.pick("Mean", "Moyenne"),
            Aggregate::Median => self.pick("Median", "Médiane"),
            Aggregate::Min => "Minimum",
            Aggregate::Max => "Maximum",
        }
    }

    pub(crate) fn axis_title(self, axis: &Axis) -> String {
        match (axis.aggregate, axis.column.as_deref().map(|name| shortened(name, 80))) {
            (Some(aggregate), Some(name)) => {
                say!(self, "{} of {name}", "{} de {name}", self.aggregate(aggregate))
            }
            (Some(aggregate), None) => self.aggregate(aggregate).into(),
            (None, Some(name)) => name,
            (None, None) => self.pick("Density", "Densité").into(),
        }
    }

    pub(crate) fn months(self) -> [&'static str; 12] {
        self.pick(
            ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"],
            [
                "janv.", "févr.", "mars", "avr.", "mai", "juin", "juil.", "août", "sept.", "oct.", "nov.",
                "déc.",
            ],
        )
    }

    /// What stands at a position.
    pub fn label(self, axis: &Axis, position: f64) -> String {
        let index = position as usize;
        match &axis.positions {
            Positions::Values if is_time(axis.scale) => self.text(&iso(position, axis.scale), axis.scale),
            Positions::Values if axis.scale == Scale::Whole && axis.aggregate.is_none() => {
                self.whole(position)
            }
            Positions::Values => self.number(position),
            Positions::Categories(labels) => match labels.get(index) {
                Some(Some(text)) => self.text(text, axis.scale),
                Some(None) => "null".into(),
                None => self.pick("(others)", "(autres)").into(),
            },
            Positions::Bins { edges, width, closed } => match edges.get(index..) {
                Some([start, end, ..]) => self.interval([*start, *end], *width, axis.scale, *closed),
                _ => String::new(),
            },
        }
    }

    /// A value that the engine has cast to text.
    pub fn text(self, text: &str, scale: Scale) -> String {
        let (day, clock) = text.split_at(text.find(' ').unwrap_or(text.len()));
        match (scale, self, &day.split('-').collect::<Vec<_>>()[..]) {
            _ if text.is_empty() => self.pick("(empty)", "(vide)").into(),
            (Scale::Number, Self::French, _) => text.replace('.', ","),
            (Scale::Date | Scale::Timestamp, Self::French, [year, month, day]) => {
                format!("{day}/{month}/{year}{}", clock.replace('.', ","))
            }
            _ => shortened(text, 200),
        }
    }

    fn interval(self, [start, end]: [f64; 2], width: Width, scale: Scale, closed: bool) -> String {
        let size = match width {
            Width::Fixed(size) => size,
            Width::Months(months) => return self.period(month_of(start), months),
        };
        let whole = !closed && scale != Scale::Number;
        let word = |value: f64| match scale {
            Scale::Whole if whole => self.whole(value),
            _ if !is_time(scale) => {
                self.to_places(value, 3 - size.log10().floor().clamp(-400.0, 400.0) as i32)
            }
            _ if whole && size >= DAY => self.text(&iso(value, Scale::Date), scale),
            _ if size >= SECOND => self.text(&iso((value / SECOND).floor() * SECOND, scale), scale),
            _ => self.text(&iso(value, scale), scale),
        };
        let last = match scale {
            Scale::Whole if whole => end - 1.0,
            _ if whole && size >= DAY => end - DAY,
            _ => end,
        };
        if last == start { word(start) } else { format!("{} – {}", word(start), word(last)) }
    }

    fn period(self, first: i32, months: u32) -> String {
        let (year, month) = (first.div_euclid(12), first.rem_euclid(12));
        match months {
            1 => format!("{} {year}", self.months()[month as usize]),
            3 => say!(self, "Q{} {year}", "T{} {year}", month / 3 + 1),
            6 => say!(self, "H{} {year}", "S{} {year}", month / 6 + 1),
            12 => year.to_string(),
            _ => format!("{year} – {}", i64::from(year) + i64::from(months / 12) - 1),
        }
    }
}
