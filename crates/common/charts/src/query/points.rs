//! A mark for each row, for as long as a screen can show them.

use super::{Bins, Channel, Drawing, count, double, number, point, row_count};
use etincelle_plan::{Plan, Result};
use etincelle_protocol::charts::{Kind, Note, Positions};

const MOST_POINTS: u64 = 4000;
/// About one for every two pixels.
const STRIPS: f64 = 400.0;
/// The most cells across and down.
const GRID: [u32; 2] = [120, 70];

impl Drawing<'_> {
    pub(super) fn line(&mut self, x: &Channel) -> Result<()> {
        let total = self.count_placed()?;
        if total <= MOST_POINTS {
            let rows = self.source.query("SELECT x, y, color FROM placed ORDER BY x, ordinal".into())?;
            self.figure.points = rows.iter().map(point).collect();
            return Ok(());
        }
        // The lowest and highest point of each strip keep every peak where it is.
        // Text has no range, and each of its categories is a strip.
        let [least, greatest] = x.survey.range.unwrap_or([0.0, STRIPS]);
        let width = (greatest / STRIPS - least / STRIPS).max(f64::MIN_POSITIVE);
        let strip = format!("floor(least((x - {}) / {}, {STRIPS:e}))", double(least), double(width));
        let rows = self.source.query(format!(
            "SELECT min_by(x, y), min(y), color, max_by(x, y), max(y) FROM placed GROUP BY color, {strip}"
        ))?;
        let extremes = rows.iter().flat_map(|row| [point(row), [3, 4, 2].map(|index| number(&row[index]))]);
        let mut points: Vec<_> = extremes.collect();
        points.dedup();
        points.sort_by(|a, b| a[0].total_cmp(&b[0]).then(a[2].total_cmp(&b[2])));
        self.figure.notes.push(Note::Thinned { shown: points.len() as u64, total });
        self.figure.points = points;
        Ok(())
    }

    pub(super) fn scatter(&mut self, channels: &[Channel]) -> Result<()> {
        let continuous = [&self.figure.x, &self.figure.y]
            .iter()
            .all(|axis| axis.as_ref().is_some_and(|axis| axis.positions == Positions::Values));
        if let ([x, y], true) = (channels, continuous && self.rows > MOST_POINTS) {
            return self.count_cells([x, y]);
        }
        let total = self.count_placed()?;
        let mut table = "placed";
        if total > MOST_POINTS {
            let (input, upper) = (Box::new(Plan::table(table)), MOST_POINTS as f64 / total as f64);
            table = "sampled";
            let sample = Plan::Sample {
                input,
                lower: 0.0,
                upper,
                with_replacement: false,
                seed: Some(0),
                split: false,
            };
            self.source.define(table, sample);
        }
        let rows = self.source.query(format!("SELECT x, y, color FROM {table}"))?;
        self.figure.points = rows.iter().map(point).collect();
        let shown = rows.len() as u64;
        self.figure.notes.extend((shown < total).then_some(Note::Sampled { shown, total }));
        Ok(())
    }

    fn count_placed(&self) -> Result<u64> {
        match self.figure.notes.iter().any(|note| matches!(note, Note::Categories { .. })) {
            true => Ok(count(&self.source.totals(&["count(*)".into()], "placed")?[0])),
            false => Ok(self.rows),
        }
    }

    /// Unlike a sample, a count of the points in each cell keeps the lone ones.
    fn count_cells(&mut self, channels: [&Channel; 2]) -> Result<()> {
        let mut indices = Vec::new();
        for (channel, most) in channels.into_iter().zip(GRID) {
            let column = &channel.column;
            let bins = Bins::round(channel.survey.range.unwrap_or_default(), column.scale, most);
            indices.push(bins.index(column));
            *self.axis(channel.slot) = Some(column.axis(bins.positions()));
        }
        let sql = format!("SELECT {}, count(*) FROM kept GROUP BY 1, 2 ORDER BY 1, 2", indices.join(", "));
        self.figure.points = self.source.query(sql)?.iter().map(point).collect();
        self.figure.kind = Kind::Heatmap;
        self.figure.color = Some(row_count());
        self.figure.notes.push(Note::Counted { total: self.rows });
        Ok(())
    }
}
