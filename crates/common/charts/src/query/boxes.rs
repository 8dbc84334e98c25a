//! Tukey's boxes: quartiles, then in a second pass the whiskers and what lies beyond them.

use super::{Channel, Drawing, Slot, count, double, number};
use etincelle_plan::{DataType, Error, Field, Plan, Result, Value};
use etincelle_protocol::charts::{Note, Spread};

const REACH: f64 = 1.5;
/// Outliers closer than the axis's length over this are drawn as one.
const LEVELS: f64 = 150.0;

impl Drawing<'_> {
    pub(super) fn boxes(&mut self, channels: &[Channel]) -> Result<()> {
        let settings = &self.chart.statistics;
        let reach = settings.reach.unwrap_or(REACH);
        if reach < 0.0 {
            return Err(Error::illegal_argument("Whiskers cannot have a negative reach."));
        }
        let quartiles = match settings.precision {
            None => "percentile(y, array(0.25, 0.5, 0.75))".to_owned(),
            Some(precision) if (1e-9..=1.0).contains(&precision) => {
                // With fewer rows than that, the answer is one of the values, at its exact rank.
                self.figure
                    .notes
                    .extend((self.rows as f64 * precision >= 1.0).then_some(Note::ApproximateQuartiles));
                format!("percentile_approx(y, array(0.25, 0.5, 0.75), {})", (1.0 / precision) as u32)
            }
            Some(_) => return Err(Error::illegal_argument("`precision` must be above 0 and at most 1.")),
        };
        let sql = format!("SELECT x, color, count(*), {quartiles} FROM placed GROUP BY 1, 2 ORDER BY 1, 2");
        for row in self.source.query(sql)? {
            let quartiles = row[3].as_slice().unwrap_or_default();
            let quartiles = [0, 1, 2].map(|index| quartiles.get(index).map_or(0.0, number));
            let (x, color, rows) = (number(&row[0]), number(&row[1]), count(&row[2]));
            let whiskers = [quartiles[0], quartiles[2]];
            self.figure.boxes.push(Spread { x, color, rows, whiskers, quartiles, outliers: 0 });
        }
        self.define_fences(reach);
        let measured = channels.iter().find(|channel| channel.slot == Slot::Y);
        self.whiskers(measured.and_then(|channel| channel.survey.range).unwrap_or_default())
    }

    fn define_fences(&mut self, reach: f64) {
        let names = ["box", "box_x", "box_color", "low", "high"];
        let fields = names.map(|name| Field::new(name, DataType::Double, false)).into();
        let fence = |(index, spread): (usize, &Spread)| {
            let [first, _, third] = spread.quartiles;
            let margin = reach * (third - first);
            let row = [index as f64, spread.x, spread.color, first - margin, third + margin];
            row.map(|value| Value::Float(value).to_json()).into()
        };
        let rows = self.figure.boxes.iter().enumerate().map(fence).collect();
        self.source.define("fences", Plan::Local { fields, rows, parallelized: false });
    }

    fn whiskers(&mut self, [least, greatest]: [f64; 2]) -> Result<()> {
        let step = (greatest / LEVELS - least / LEVELS).max(f64::MIN_POSITIVE);
        let level = format!("floor(least((y - {}) / {}, {LEVELS:e}))", double(least), double(step));
        let rows = self.source.query(format!(
            "SELECT box, y > high, CASE WHEN y < low OR y > high THEN {level} END, min(y), max(y), count(*) \
             FROM placed JOIN fences ON x = box_x AND color = box_color GROUP BY 1, 2, 3 ORDER BY 1, 2, 3"
        ))?;
        let drawn = !self.chart.statistics.hide_outliers;
        for row in rows {
            let Some(spread) = self.figure.boxes.get_mut(number(&row[0]) as usize) else { continue };
            let (lowest, highest) = (number(&row[3]), number(&row[4]));
            if row[2].is_null() {
                spread.whiskers = [lowest.min(spread.quartiles[0]), highest.max(spread.quartiles[2])];
                continue;
            }
            spread.outliers += count(&row[5]);
            let farthest = if row[1].as_bool() == Some(true) { highest } else { lowest };
            self.figure.points.extend(drawn.then_some([spread.x, farthest, spread.color]));
        }
        let total = self.figure.boxes.iter().map(|spread| spread.outliers).sum();
        let shown = self.figure.points.len() as u64;
        self.figure.notes.extend((shown < total).then_some(Note::Outliers { shown, total }));
        Ok(())
    }
}
