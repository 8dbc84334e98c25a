//! `describe`, `summary` and `crosstab`.

use super::pivot::grouped;
use crate::Analyzer;
use crate::expression::{Aggregates, Found, Modifiers};
use crate::relation::{Column, Relation};
use crate::typed::Typed;
use etincelle_logical::{Attribute, Node};
use etincelle_plan::{DataType, Error, Result, Value};

const DEFAULT_STATISTICS: [&str; 8] = ["count", "mean", "stddev", "min", "25%", "50%", "75%", "max"];

impl Analyzer<'_> {
    /// One pass computes every cell, and each statistic then becomes a row.
    pub(crate) fn summary(
        &mut self,
        input: &Relation,
        statistics: &[String],
        names: &[String],
    ) -> Result<Relation> {
        let mut described = names.iter().map(|name| self.named(input, name)).collect::<Result<Vec<_>>>()?;
        if names.is_empty() {
            described = input.typed();
        }
        described.retain(|column| column.data_type().is_numeric() || *column.data_type() == DataType::String);
        let mut statistics: Vec<_> = statistics.iter().map(String::as_str).collect();
        if statistics.is_empty() {
            statistics = DEFAULT_STATISTICS.to_vec();
        }
        let (mut aggregates, mut projections) = (Vec::new(), Vec::new());
        for statistic in statistics {
            let mut row = vec![Typed::string(statistic).expr];
            for column in &described {
                let value = self.statistic(statistic, column.clone(), &mut aggregates)?;
                row.push(self.cast(value, &DataType::String)?.expr);
            }
            projections.push(row);
        }
        let names = std::iter::once("summary").chain(described.iter().map(Typed::name));
        let output: Vec<_> = names.map(|name| Attribute::fresh(name, DataType::String)).collect();
        let columns = output.iter().map(|attribute| Column::new(attribute.clone(), true)).collect();
        let input = Node::Aggregate { input: input.node.clone(), keys: Vec::new(), aggregates }.into();
        Ok(Relation::new(Node::Expand { input, projections, output }, columns))
    }

    fn statistic(&mut self, statistic: &str, column: Typed, found: &mut Aggregates) -> Result<Typed> {
        let number = match column.data_type() {
            DataType::String => self.explicit_cast(column.clone(), &DataType::Double, true)?,
            _ => column.clone(),
        };
        let name = statistic.to_lowercase();
        let share = name.strip_suffix('%').and_then(|percent| percent.parse::<f64>().ok());
        let (function, args) = match (name.as_str(), share) {
            ("count" | "min" | "max" | "approx_count_distinct", _) => (name.as_str(), vec![column]),
            ("count_distinct", _) => ("count", vec![column]),
            ("mean", _) => ("avg", vec![number]),
            ("stddev", _) => ("stddev_samp", vec![number]),
            (_, Some(percent @ 0.0..=100.0)) => (
                "percentile_approx",
                vec![number, self.literal(Value::Float(percent / 100.0), DataType::Double)?],
            ),
            _ => {
                return Err(Error::illegal_argument(format!(
                    "{statistic} is not a statistic. Use count, count_distinct, approx_count_distinct, mean, \
                     stddev, min, max, or a percentile such as 75%."
                )));
            }
        };
        self.aggregate(
            function,
            args,
            Modifiers { distinct: name == "count_distinct", ..Modifiers::default() },
            found,
        )
    }

    pub(crate) fn crosstab(&mut self, input: &Relation, rows: &str, columns: &str) -> Result<Relation> {
        let mut label = |name: &str| {
            let value = self.named(input, name)?;
            let text = self.cast(value, &DataType::String)?;
            self.call("coalesce", vec![text, Typed::string("null")])
        };
        let (key, column) = (label(rows)?.alias(format!("{rows}_{columns}")), label(columns)?);
        let values = self.distinct_values(input, &column)?;
        let (count, found) = self.row_counter()?;
        let table = self.pivoted(input, vec![key], column, &values, vec![count], found)?;
        let zero = etincelle_plan::Literal { value: Value::Int(0), data_type: DataType::Long };
        self.fill_nulls(&table, &zero, None)
    }

    /// One row, with the number of rows.
    pub fn count(&mut self, input: &Relation) -> Result<Relation> {
        let (count, found) = self.row_counter()?;
        grouped(input, Vec::new(), vec![count], found)
    }

    fn row_counter(&mut self) -> Result<(Typed, Found)> {
        let mut found = Found::default();
        let one = Typed::integer(1, DataType::Integer);
        let count = self.aggregate("count", vec![one], Modifiers::default(), &mut found.aggregates)?;
        Ok((count, found))
    }
}
