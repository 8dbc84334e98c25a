//! From values to positions: after this, every kind of chart reads one table of numbers.

use super::{Bins, Channel, Drawing, Role, Slot};
use etincelle_plan::{Plan, Result};
use etincelle_protocol::charts::{Aggregate, Kind, Positions};

/// The most values of `x` that a line of aggregates shows one by one.
const LINE_STEPS: u64 = 2000;

enum Placement {
    Values,
    Categories(u32),
    Bins(Bins),
}

impl Drawing<'_> {
    /// Fills the figure's axes, and defines the table `placed(x, y, color, ordinal)`.
    pub(super) fn place(&mut self, channels: &[Channel]) -> Result<()> {
        let mut positions = ["0e0", "0e0", "0e0"].map(String::from);
        let mut joins = String::new();
        for channel in channels {
            let (column, name) = (&channel.column, channel.slot.name());
            let (sql, placed) = match self.placement(channel) {
                Placement::Values => (column.number(), Positions::Values),
                Placement::Bins(bins) => (bins.index(column), bins.positions()),
                Placement::Categories(limit) => {
                    let placed = self.categories(channel, limit as usize)?;
                    // The rest of a pie is a slice too, or the shares of the others would be wrong.
                    let side = if self.chart.kind == Kind::Pie { "LEFT" } else { "INNER" };
                    joins += &format!(" {side} JOIN {name}_categories ON {} <=> {name}_key", column.key());
                    (format!("coalesce({name}_position, {limit})"), placed)
                }
            };
            positions[channel.slot as usize] = sql;
            *self.axis(channel.slot) = Some(column.axis(placed));
        }
        let [x, y, color] = positions;
        let sql = format!("SELECT {x} AS x, {y} AS y, {color} AS color, ordinal FROM kept{joins}");
        self.source.define("placed", Plan::Sql(sql));
        Ok(())
    }

    fn placement(&self, channel: &Channel) -> Placement {
        let limit = channel.limit(self.chart);
        if !channel.needs_value() {
            return Placement::Categories(limit);
        }
        let (range, scale) = (channel.survey.range.unwrap_or_default(), channel.column.scale);
        let round = |most| Placement::Bins(Bins::round(range, scale, most));
        let asked = self.chart.bins.filter(|_| channel.slot != Slot::Color);
        // Counting values that hardly ever repeat would give a flat line of ones.
        let sparse =
            self.roles.aggregate == Some(Aggregate::Count) && channel.distinct > (self.rows / 2).max(50);
        match (channel.role, asked) {
            (Role::Measure | Role::Quantity | Role::Position, _) => Placement::Values,
            (_, Some(count)) if channel.role != Role::Shade => Placement::Bins(Bins::exact(range, count)),
            (Role::Intervals, _) => round((2.0 * (self.rows as f64).sqrt()).clamp(8.0, 60.0) as u32),
            (Role::Progress, _) if sparse => round(60),
            (Role::Progress, _) if channel.distinct > LINE_STEPS => round(500),
            (Role::Progress, _) => Placement::Values,
            // The estimate may be a little low, and no value should be lost for that.
            _ if channel.distinct <= u64::from(limit) && limit > 10 => {
                Placement::Categories(limit + limit / 4)
            }
            _ if channel.distinct <= u64::from(limit) => Placement::Categories(limit),
            (Role::Shade, _) => Placement::Values,
            _ if channel.slot == Slot::Color || self.chart.kind == Kind::Pie => round(6),
            _ if self.chart.kind == Kind::Box => round(15),
            _ => round(limit.min(60)),
        }
    }
}
