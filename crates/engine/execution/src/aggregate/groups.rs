//! Gives each distinct key a number, in the order in which they are first seen.

use super::numbering::Numbering;
use crate::batches::take_column;
use crate::keys::Integers;
use arrow::array::{Array, ArrayRef, AsArray, Int64Array, UInt32Array};
use arrow::buffer::{BooleanBuffer, NullBuffer};
use arrow::datatypes::{DataType, Field, Int32Type, Schema};
use datafusion_expr::EmitTo;
use datafusion_physical_plan::aggregates::group_values::{GroupValues, new_group_values};
use datafusion_physical_plan::aggregates::order::GroupClustering;
use etincelle_plan::{Error, Result};
use std::sync::Arc;

/// A table in front of another only helps while it stays in the processor's cache.
const MOST_CODES: usize = 10_000;

pub enum Groups {
    /// One key, an integer or a date.
    Integers(Numbering, DataType),
    Any {
        table: Box<dyn GroupValues>,
        /// Keys so short that they fit in one integer together, and the group of each.
        codes: Option<(Numbering, Vec<usize>)>,
    },
}

/// DataFusion's hash table that numbers distinct keys.
pub fn group_values(types: impl IntoIterator<Item = DataType>) -> Result<Box<dyn GroupValues>> {
    let fields: Vec<_> = types.into_iter().map(|data_type| Field::new("key", data_type, true)).collect();
    new_group_values(Arc::new(Schema::new(fields)), &GroupClustering::None).map_err(Error::internal)
}

impl Groups {
    pub fn new(types: Vec<DataType>) -> Result<Self> {
        Ok(match types.as_slice() {
            [only @ (DataType::Int32 | DataType::Int64 | DataType::Date32)] => {
                Self::Integers(Numbering::default(), only.clone())
            }
            _ => Self::Any { table: group_values(types)?, codes: Some(Default::default()) },
        })
    }

    pub fn len(&self) -> usize {
        match self {
            Self::Integers(numbering, _) => numbering.keys().len(),
            Self::Any { table, .. } => table.len(),
        }
    }

    pub fn bytes(&self) -> usize {
        match self {
            Self::Integers(numbering, _) => numbering.bytes(),
            Self::Any { table, .. } => table.size(),
        }
    }

    /// Sets `groups` to the group of each row.
    pub fn number(&mut self, keys: &[ArrayRef], groups: &mut Vec<usize>) -> Result<()> {
        groups.resize(keys[0].len(), 0);
        let (table, known) = match self {
            Self::Integers(numbering, _) => return number_integers(numbering, &keys[0], groups),
            Self::Any { table, codes } => (table, codes),
        };
        let usable = known.as_mut().filter(|(_, of_code)| of_code.len() <= MOST_CODES);
        let Some(((numbering, of_code), codes)) = usable.and_then(|known| Some((known, encode(keys)?)))
        else {
            *known = None;
            return table.intern(keys, groups).map_err(Error::internal);
        };
        let mut newcomers = Vec::new();
        for ((row, group), code) in (0..).zip(groups.iter_mut()).zip(codes) {
            *group = numbering.number(code as i64);
            if *group == of_code.len() + newcomers.len() {
                newcomers.push(row);
            }
        }
        if !newcomers.is_empty() {
            let (rows, mut theirs) = (UInt32Array::from(newcomers), Vec::new());
            let keys = keys.iter().map(|key| take_column(key, &rows)).collect::<Result<Vec<_>>>()?;
            table.intern(&keys, &mut theirs).map_err(Error::internal)?;
            of_code.extend(theirs);
        }
        groups.iter_mut().for_each(|group| *group = of_code[*group]);
        Ok(())
    }

    pub fn into_keys(self) -> Result<Vec<ArrayRef>> {
        let (numbering, data_type) = match self {
            Self::Any { mut table, .. } => return table.emit(EmitTo::All).map_err(Error::internal),
            Self::Integers(numbering, data_type) => (numbering, data_type),
        };
        let valid = |null| BooleanBuffer::collect_bool(numbering.keys().len(), |group| group != null);
        let keys = Int64Array::new(
            numbering.keys().to_vec().into(),
            numbering.null().map(valid).map(NullBuffer::new),
        );
        if data_type == DataType::Int64 {
            return Ok(vec![Arc::new(keys)]);
        }
        let narrow = keys.unary::<_, Int32Type>(|key| key as i32);
        Ok(vec![arrow::compute::cast(&narrow, &data_type).map_err(Error::internal)?])
    }
}

fn number_integers(numbering: &mut Numbering, column: &ArrayRef, groups: &mut [usize]) -> Result<()> {
    let keys = Integers::of(column).ok_or_else(|| Error::internal("a key is no integer"))?;
    match column.nulls() {
        None => {
            // Sorted keys come in runs.
            let mut last = None;
            keys.for_each(|row, key| {
                groups[row] = match last {
                    Some((same, group)) if same == key => group,
                    _ => numbering.number(key),
                };
                last = Some((key, groups[row]));
            });
        }
        Some(nulls) => keys.for_each(|row, key| {
            groups[row] = if nulls.is_valid(row) { numbering.number(key) } else { numbering.number_null() };
        }),
    }
    Ok(())
}

/// Gives each key an equal share of 64 bits, in which 0 is null. None if a value needs more.
fn encode(keys: &[ArrayRef]) -> Option<Vec<u64>> {
    let bits = (64 / keys.len() as u32).min(63);
    let (mut codes, mut own) = (vec![0; keys[0].len()], vec![0; keys[0].len()]);
    for key in keys {
        match key.as_string_opt::<i32>() {
            Some(texts) => {
                let bytes = texts.value_data();
                for (code, span) in own.iter_mut().zip(texts.value_offsets().windows(2)) {
                    let text =
                        Some(&bytes[span[0] as usize..span[1] as usize]).filter(|text| text.len() < 8)?;
                    *code = text.iter().fold(1, |code, byte| code << 8 | u64::from(*byte));
                }
            }
            // Zigzag order, so that small negative numbers have small codes.
            None => Integers::of(key)?
                .for_each(|row, key| own[row] = ((key << 1 ^ key >> 63) as u64).saturating_add(1)),
        }
        key.nulls().iter().for_each(|nulls| (!nulls.inner()).set_indices().for_each(|row| own[row] = 0));
        if own.iter().fold(0, |all, code| all | code) >> bits != 0 {
            return None;
        }
        codes.iter_mut().zip(&own).for_each(|(code, own)| *code = *code << bits | own);
    }
    Some(codes)
}
