//! What stands in for the drawing: a sentence, and a table of its marks.

use super::{Language, shortened};
use etincelle_protocol::charts::{Axis, Figure, Kind, Positions};

const PRINTED_ROWS: usize = 20;

/// Each axis of a figure, with its place in a point.
fn axes(figure: &Figure) -> Vec<(usize, &Axis)> {
    let all = [&figure.x, &figure.y, &figure.color].into_iter().enumerate();
    all.filter_map(|(index, axis)| Some((index, axis.as_ref()?))).collect()
}

/// The place in a point of what its mark measures.
fn measured(figure: &Figure) -> usize {
    if figure.kind == Kind::Heatmap { 2 } else { 1 }
}

/// The axes that tell marks apart, and the one that measures them.
fn keys_and_measure(figure: &Figure) -> (Vec<(usize, &Axis)>, Option<&Axis>) {
    let (measure, keys): (Vec<_>, Vec<_>) =
        axes(figure).into_iter().partition(|(index, _)| *index == measured(figure));
    (keys, measure.first().map(|(_, axis)| *axis))
}

impl Language {
    /// What the figure is of, and its lowest and highest marks.
    pub fn summary(self, figure: &Figure) -> String {
        let title =
            figure.layout.title.as_ref().map_or_else(String::new, |title| shortened(title, 200) + ". ");
        let (kind, (keys, measure)) = (self.kind(figure.kind), keys_and_measure(figure));
        let medians = figure.boxes.iter().map(|spread| [spread.x, spread.quartiles[1], spread.color]);
        let points: Vec<_> = if figure.kind == Kind::Box { medians.collect() } else { figure.points.clone() };
        let at = measured(figure);
        let by_size = |a: &&[f64; 3], b: &&[f64; 3]| a[at].total_cmp(&b[at]);
        let (Some(measure), Some(lowest), Some(highest)) =
            (measure, points.iter().min_by(by_size), points.iter().max_by(by_size))
        else {
            return say!(self, "{title}{kind}: nothing to draw.", "{title}{kind}\u{a0}: rien à tracer.");
        };
        let names: Vec<_> = keys.iter().map(|(_, axis)| self.axis_title(axis)).collect();
        let by = say!(self, " by {}", " selon {}", names.join(self.pick(" and ", " et ")));
        let subject = self.axis_title(measure) + if names.is_empty() { "" } else { &by };
        let subject = say!(self, "{title}{kind}: {subject}.", "{title}{kind}\u{a0}: {subject}.");
        if measure.positions != Positions::Values {
            return subject;
        }
        let mark = |point: &[f64; 3]| {
            let place: Vec<_> = keys.iter().map(|(index, axis)| self.label(axis, point[*index])).collect();
            let place = format!(" ({})", place.join(self.pick(", ", "\u{a0}; ")));
            self.label(measure, point[at]) + if keys.is_empty() { "" } else { &place }
        };
        let what = if figure.kind == Kind::Box {
            self.pick("Median", "Médiane")
        } else {
            self.pick("Value", "Valeur")
        };
        match points.len() {
            1 => say!(self, "{subject} {what}: {}.", "{subject} {what}\u{a0}: {}.", mark(lowest)),
            _ => say!(
                self,
                "{subject} {what}s from {} to {}.",
                "{subject} {what}s de {} à {}.",
                mark(lowest),
                mark(highest)
            ),
        }
    }

    /// The headings and values of one mark. Boxes come first, then points.
    pub fn mark(self, figure: &Figure, index: usize) -> Vec<(String, String)> {
        let (keys, Some(measure)) = keys_and_measure(figure) else { return Vec::new() };
        let place = |point: [f64; 3]| -> Vec<_> {
            keys.iter().map(|(at, axis)| (self.axis_title(axis), self.label(axis, point[*at]))).collect()
        };
        let Some(spread) = figure.boxes.get(index) else {
            let Some(point) = figure.points.get(index - figure.boxes.len()) else { return Vec::new() };
            let size = (self.axis_title(measure), self.label(measure, point[measured(figure)]));
            return place(*point).into_iter().chain([size]).collect();
        };
        let levels = [
            (self.pick("Lower whisker", "Moustache basse"), spread.whiskers[0]),
            (self.pick("First quartile", "Premier quartile"), spread.quartiles[0]),
            (self.pick("Median", "Médiane"), spread.quartiles[1]),
            (self.pick("Third quartile", "Troisième quartile"), spread.quartiles[2]),
            (self.pick("Upper whisker", "Moustache haute"), spread.whiskers[1]),
        ];
        let counts = [
            (self.pick("Rows", "Lignes"), spread.rows),
            (self.pick("Outliers", "Valeurs atypiques"), spread.outliers),
        ];
        let mut mark = place([spread.x, 0.0, spread.color]);
        mark.extend(levels.map(|(name, level)| (name.into(), self.label(measure, level))));
        mark.extend(counts.map(|(name, count)| (name.into(), self.count(count))));
        mark
    }

    /// The headings and at most `most` rows, with the number of rows that there are.
    pub fn table(self, figure: &Figure, most: usize) -> (Vec<String>, Vec<Vec<String>>, usize) {
        let total = if figure.kind == Kind::Box { figure.boxes.len() } else { figure.points.len() };
        let row = |index| self.mark(figure, index).into_iter().map(|(_, value)| value).collect();
        let headings = self.mark(figure, 0).into_iter().map(|(heading, _)| heading).collect();
        (headings, (0..total.min(most)).map(row).collect(), total)
    }

    pub fn plain_text(self, figure: &Figure) -> String {
        let mut lines = vec![self.summary(figure)];
        lines.extend(self.captions(figure));
        let (headings, rows, total) = self.table(figure, PRINTED_ROWS);
        if total > 0 {
            let rows: Vec<_> = [headings].into_iter().chain(rows).collect();
            let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
            let cell = |(column, text): (usize, &String)| format!("{text:>0$}", width(column));
            lines.extend(
                rows.iter().map(|row| row.iter().enumerate().map(cell).collect::<Vec<_>>().join("  ")),
            );
        }
        if total > PRINTED_ROWS {
            lines.push(say!(
                self,
                "… and {} more",
                "… et {} de plus",
                self.count((total - PRINTED_ROWS) as u64)
            ));
        }
        lines.join("\n")
    }
}
