//! Columns of vectors, read from Arrow without copying.

use super::vector::{VectorRef, malformed};
use arrow::array::{Array, ArrayRef, AsArray, Int8Array, Int32Array, ListArray, PrimitiveArray, StructArray};
use arrow::buffer::{NullBuffer, OffsetBuffer, ScalarBuffer};
use arrow::datatypes::{DataType as ArrowType, Fields, Float64Type, Int8Type, Int32Type};
use etincelle_columnar::arrow_type;
use etincelle_plan::{DataType, Error, Result};
use std::sync::Arc;

const SPARSE: i8 = 0;
const DENSE: i8 = 1;

#[derive(Clone)]
pub struct VectorColumn {
    nulls: Option<NullBuffer>,
    kinds: ScalarBuffer<i8>,
    sizes: ScalarBuffer<i32>,
    index_ends: OffsetBuffer<i32>,
    indices: ScalarBuffer<i32>,
    value_ends: OffsetBuffer<i32>,
    values: ScalarBuffer<f64>,
}

impl VectorColumn {
    /// Checks every vector, since a file can hold anything.
    pub fn new(array: &ArrayRef) -> Result<Self> {
        let parts = array.as_struct();
        let (indices, values) = (parts.column(2).as_list::<i32>(), parts.column(3).as_list::<i32>());
        let column = Self {
            nulls: parts.nulls().cloned(),
            kinds: parts.column(0).as_primitive::<Int8Type>().values().clone(),
            sizes: parts.column(1).as_primitive::<Int32Type>().values().clone(),
            index_ends: indices.offsets().clone(),
            indices: indices.values().as_primitive::<Int32Type>().values().clone(),
            value_ends: values.offsets().clone(),
            values: values.values().as_primitive::<Float64Type>().values().clone(),
        };
        let well_formed = column.iter().flatten().all(VectorRef::is_well_formed);
        if well_formed { Ok(column) } else { Err(malformed()) }
    }

    pub fn len(&self) -> usize {
        self.kinds.len()
    }

    /// What is stored for a row, even a null one.
    #[inline]
    pub fn value(&self, row: usize) -> VectorRef<'_> {
        let values = &self.values[self.value_ends[row] as usize..self.value_ends[row + 1] as usize];
        if self.kinds[row] != SPARSE {
            return VectorRef::dense(values);
        }
        let indices = &self.indices[self.index_ends[row] as usize..self.index_ends[row + 1] as usize];
        VectorRef { size: self.sizes[row].max(0) as usize, indices: Some(indices), values }
    }

    pub fn get(&self, row: usize) -> Option<VectorRef<'_>> {
        self.nulls.as_ref().is_none_or(|nulls| nulls.is_valid(row)).then(|| self.value(row))
    }

    pub fn iter(&self) -> impl Iterator<Item = Option<VectorRef<'_>>> {
        (0..self.len()).map(|row| self.get(row))
    }
}

#[derive(Default)]
pub struct VectorBuilder {
    kinds: Vec<i8>,
    sizes: Vec<i32>,
    index_counts: Vec<usize>,
    indices: Vec<i32>,
    value_counts: Vec<usize>,
    values: Vec<f64>,
}

impl VectorBuilder {
    pub fn push(&mut self, vector: VectorRef) {
        let indices = vector.indices.unwrap_or_default();
        self.kinds.push(if vector.indices.is_some() { SPARSE } else { DENSE });
        self.sizes.push(vector.size as i32);
        self.index_counts.push(indices.len());
        self.indices.extend_from_slice(indices);
        self.value_counts.push(vector.values.len());
        self.values.extend_from_slice(vector.values);
    }

    /// As `push` of the compressed form, without making it. The vector must store no zero.
    pub fn push_compressed(&mut self, vector: VectorRef) {
        if vector.is_smaller_sparse() {
            return self.push(vector);
        }
        self.push(VectorRef::dense(&[]));
        let start = self.values.len();
        self.values.resize(start + vector.size, 0.0);
        vector.entries().for_each(|(index, value)| self.values[start + index] = value);
        self.value_counts.last_mut().into_iter().for_each(|count| *count = vector.size);
    }

    pub fn finish(self) -> Result<ArrayRef> {
        let ArrowType::Struct(fields) = arrow_type(&DataType::Vector) else { return Err(layout()) };
        let sparse: NullBuffer = self.kinds.iter().map(|&kind| kind == SPARSE).collect();
        let indices = Arc::new(PrimitiveArray::<Int32Type>::from(self.indices));
        let values = Arc::new(PrimitiveArray::<Float64Type>::from(self.values));
        let parts = vec![
            Arc::new(Int8Array::from(self.kinds)) as ArrayRef,
            Arc::new(Int32Array::new(self.sizes.into(), Some(sparse.clone()))),
            list(&fields, 2, self.index_counts, indices, Some(sparse))?,
            list(&fields, 3, self.value_counts, values, None)?,
        ];
        Ok(Arc::new(StructArray::try_new(fields, parts, None).map_err(Error::internal)?))
    }
}

fn list(
    fields: &Fields,
    at: usize,
    counts: Vec<usize>,
    items: ArrayRef,
    nulls: Option<NullBuffer>,
) -> Result<ArrayRef> {
    let ArrowType::List(item) = fields[at].data_type() else { return Err(layout()) };
    let list = ListArray::try_new(item.clone(), OffsetBuffer::from_lengths(counts), items, nulls);
    Ok(Arc::new(list.map_err(Error::internal)?))
}

fn layout() -> Error {
    Error::internal("vectors are not stored as a struct of lists")
}
