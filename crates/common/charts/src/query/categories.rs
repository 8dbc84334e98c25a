//! The categories of an axis: which are drawn, and in what order.

use super::{Channel, Drawing, Slot, count};
use etincelle_plan::{DataType, Field, Plan, Result, Value};
use etincelle_protocol::charts::{Chart, Kept, Kind, Note, Positions, Scale, Sort};
use serde_json::json;
use std::cmp::Ordering;

/// Bars and slices of text go from the largest down, and all else by label.
pub fn order(chart: &Chart, slot: Slot, scale: Scale) -> Sort {
    let ranked = slot == Slot::X && matches!(chart.kind, Kind::Bar | Kind::Pie) && scale == Scale::Text;
    match chart.sort {
        Some(Sort::Rows) if scale == Scale::Text => Sort::Rows,
        Some(sort @ (Sort::Value | Sort::Label)) if slot == Slot::X => sort,
        _ if ranked => Sort::Value,
        _ => Sort::Label,
    }
}

impl Drawing<'_> {
    /// Defines the table `SLOT_categories`, of each key that is drawn and its position.
    pub(super) fn categories(&mut self, channel: &Channel, limit: usize) -> Result<Positions> {
        let (column, chart) = (&channel.column, self.chart);
        let sort = order(chart, channel.slot, column.scale);
        let sized = channel.slot == Slot::X && matches!(chart.kind, Kind::Bar | Kind::Pie);
        let (kept, weight) = match sort {
            Sort::Rows if chart.kind != Kind::Pie => (Kept::First, "-min(ordinal)"),
            _ if sized => (Kept::Largest, self.measure.as_str()),
            _ => (Kept::Commonest, "count(*)"),
        };
        let key = column.key();
        let mut rows = self.source.query(format!(
            "SELECT k, CAST(k AS STRING) FROM (SELECT {key} AS k, {weight} AS weight FROM kept GROUP BY 1 \
             ORDER BY weight DESC, k NULLS LAST LIMIT {})",
            limit + 1
        ))?;
        if rows.len() > limit {
            rows.truncate(limit);
            let all = format!("(SELECT DISTINCT {key} FROM kept)");
            let total = count(&self.source.totals(&["count(*)".into()], &all)?[0]);
            let (column, shown) = (column.field.name.clone(), limit as u64);
            self.figure.notes.push(Note::Categories { column, shown, total, kept });
        }
        if sort == Sort::Label {
            rows.sort_by(|a, b| compare(&a[0], &b[0]));
        }

        let name = channel.slot.name();
        let fields = vec![
            Field::new(format!("{name}_key"), column.key_type(), true),
            Field::new(format!("{name}_position"), DataType::Long, false),
        ];
        let keys = rows.iter().enumerate().map(|(index, row)| vec![row[0].to_json(), json!(index)]).collect();
        self.source
            .define(&format!("{name}_categories"), Plan::Local { fields, rows: keys, parallelized: false });
        Ok(Positions::Categories(rows.iter().map(|row| row[1].as_str().map(str::to_owned)).collect()))
    }
}

/// Spark's order, with null last.
fn compare(a: &Value, b: &Value) -> Ordering {
    match (a, b) {
        (Value::Boolean(a), Value::Boolean(b)) => a.cmp(b),
        (Value::Int(a), Value::Int(b)) => a.cmp(b),
        (Value::Float(a), Value::Float(b)) => a.total_cmp(b),
        (Value::Decimal(a), Value::Decimal(b)) => a.cmp(b),
        (Value::String(a), Value::String(b)) => a.cmp(b),
        _ => a.is_null().cmp(&b.is_null()),
    }
}
