//! The first pass over a column: what is missing, and the range of the rest.

use super::{Column, count, number};
use etincelle_plan::Value;
use etincelle_protocol::charts::{Note, Scale};

#[derive(Clone, Copy, Default)]
pub struct Survey {
    pub nulls: u64,
    pub nan: u64,
    pub infinite: u64,
    /// Of the finite values; none for text.
    pub range: Option<[f64; 2]>,
}

impl Survey {
    pub const AGGREGATES: usize = 5;

    pub fn aggregates(column: &Column) -> [String; Self::AGGREGATES] {
        let id = &column.id;
        let float = |sql: String| if column.field.data_type.is_floating() { sql } else { "0".to_owned() };
        let extreme = |function| match column.scale {
            Scale::Text => "NULL".to_owned(),
            _ => column.as_number(&format!("{function}({})", column.where_finite(id))),
        };
        [
            format!("count(*) - count({id})"),
            float(format!("count(CASE WHEN isnan({id}) THEN 1 END)")),
            float(format!("count(CASE WHEN abs({id}) = CAST('inf' AS DOUBLE) THEN 1 END)")),
            extreme("min"),
            extreme("max"),
        ]
    }

    pub fn read(values: &[Value]) -> Self {
        let [nulls, nan, infinite, least, greatest, ..] = values else { return Self::default() };
        let range = (!least.is_null()).then(|| [number(least), number(greatest)]);
        Self { nulls: count(nulls), nan: count(nan), infinite: count(infinite), range }
    }

    pub fn note(self, column: &Column) -> Option<Note> {
        let Self { nulls, nan, infinite, .. } = self;
        (nulls + nan + infinite > 0).then(|| Note::Missing {
            column: column.field.name.clone(),
            nulls,
            nan,
            infinite,
        })
    }
}
