//! Whole frames to and from pandas, by column.

use super::{BASE64, decode, packed};
use crate::Session;
use arrow::array::RecordBatch;
use base64::Engine;
use etincelle_analyzer::Relation;
use etincelle_columnar::{MemorySource, batch, copy_rows};
use etincelle_plan::{Error, Field, Plan, Result};
use etincelle_protocol::frames::Frame;
use etincelle_protocol::python::Columns;
use std::num::NonZeroUsize;
use std::sync::Arc;

impl Session {
    pub(super) fn collect_columns(&self, plan: &Plan) -> Result<Columns> {
        let table = self.table_of(&self.resolve(plan)?, "toPandas")?;
        let pack = |(at, field): (usize, &Field)| {
            let parts: Vec<_> = table.batches.iter().map(|rows| rows.column(at)).collect();
            Ok(BASE64.encode(packed::pack(&parts, &field.data_type)?))
        };
        let packed = table.fields.iter().enumerate().map(pack).collect::<Result<_>>()?;
        Ok(Columns { rows: table.batches.iter().map(RecordBatch::num_rows).sum(), packed })
    }

    pub(super) fn frame_of_columns(
        &self,
        fields: Vec<Field>,
        Columns { rows, packed }: Columns,
        partition_rows: Option<NonZeroUsize>,
    ) -> Result<Frame> {
        if fields.len() != packed.len() {
            return Err(Error::illegal_argument(format!(
                "{} columns have {} fields.",
                packed.len(),
                fields.len()
            )));
        }
        let unpack =
            |(text, field): (String, &Field)| packed::unpack(&decode(&text)?, rows, &field.data_type);
        let whole = batch(packed.into_iter().zip(&fields).map(unpack).collect::<Result<_>>()?, rows)?;
        let source = match partition_rows.map(NonZeroUsize::get) {
            None => MemorySource::local_table(fields, &whole, self.settings().parallelism)?,
            Some(step) => {
                let part = |start: usize| copy_rows(&whole, start..rows.min(start.saturating_add(step)));
                MemorySource::of_driver(
                    fields,
                    (0..rows).step_by(step).map(part).collect::<Result<_>>()?,
                    false,
                )
            }
        };
        Ok(self.keep(Relation::scan(Arc::new(source))))
    }
}
