//! Marks that stand for groups of rows: bars, slices, cells, and lines of aggregates.

use super::{Drawing, Slot, count, function, point, row_count};
use crate::stored::MOST_MARKS;
use etincelle_plan::{Error, Result};
use etincelle_protocol::charts::{Aggregate, Axis, Kind, Note, Positions, Scale};
use std::collections::BTreeSet;

impl Drawing<'_> {
    pub(super) fn groups(&mut self, aggregate: Aggregate) -> Result<()> {
        let slot = if self.chart.kind == Kind::Heatmap { Slot::Color } else { Slot::Y };
        let value = format!("{}({})", function(aggregate), slot.name());
        let (items, keys) = match slot {
            Slot::Color => (format!("x, y, {value}"), "x, y"),
            _ => (format!("x, {value}, color"), "x, color"),
        };
        let rows = self.source.query(format!("SELECT {items}, count(*) FROM placed GROUP BY {keys}"))?;
        if rows.len() > MOST_MARKS {
            let message = format!("This chart would have {} marks. Ask for fewer bins.", rows.len());
            return Err(Error::illegal_argument(message));
        }
        self.figure.points = rows.iter().map(point).collect();

        // "Sum of" would only puzzle where each mark is one row.
        let named = self.chart.aggregate.is_some() || rows.iter().any(|row| count(&row[3]) > 1);
        let axis = self.axis(slot).get_or_insert_with(row_count);
        if aggregate != Aggregate::Count {
            axis.aggregate = named.then_some(aggregate);
            let fractional = named && matches!(aggregate, Aggregate::Mean | Aggregate::Median);
            axis.scale = if fractional || axis.scale == Scale::Number { Scale::Number } else { Scale::Whole };
        }
        match self.chart.kind {
            Kind::Pie => self.slice(),
            Kind::Line | Kind::Area if matches!(aggregate, Aggregate::Count | Aggregate::Sum) => {
                self.fill_gaps()
            }
            _ => {}
        }
        self.figure.points.sort_by(|a, b| {
            a[0].total_cmp(&b[0]).then_with(|| match slot {
                Slot::Color => a[1].total_cmp(&b[1]),
                _ => a[2].total_cmp(&b[2]),
            })
        });
        Ok(())
    }

    fn slice(&mut self) {
        for note in &mut self.figure.notes {
            if let Note::Categories { shown, total, .. } = *note {
                *note = Note::Others { count: total - shown };
            }
        }
        let all = self.figure.points.len();
        self.figure.points.retain(|[_, size, _]| *size >= 0.0);
        let count = (all - self.figure.points.len()) as u64;
        self.figure.notes.extend((count > 0).then_some(Note::NegativeSlices { count }));
    }

    /// An interval without rows counts for zero, and a line must not bridge it.
    fn fill_gaps(&mut self) {
        let Some(Axis { positions: Positions::Bins { edges, .. }, .. }) = &self.figure.x else { return };
        let points = &mut self.figure.points;
        let present: BTreeSet<_> =
            points.iter().map(|[x, _, color]| (*color as usize, *x as usize)).collect();
        let colors: BTreeSet<_> = present.iter().map(|(color, _)| *color).collect();
        for color in colors {
            let empty = (0..edges.len() - 1).filter(|x| !present.contains(&(color, *x)));
            points.extend(empty.map(|x| [x as f64, 0.0, color as f64]));
        }
    }
}
