//! Adding a trained workflow's predictions to a user's rows.

use super::Workflow;
use super::inputs::{Label, all_present, finite_or};
use crate::columns::doubles;
use crate::linalg::VectorColumn;
use crate::{Frame, Slot};
use arrow::array::{ArrayRef, AsArray, Float64Array};
use arrow::compute::{not, nullif, take};
use etincelle_columnar::to_array;
use etincelle_plan::{DataType, Error, Field, Result};
use etincelle_protocol::ml::Task;
use std::sync::Arc;

impl Workflow {
    /// Adds `prediction` and `probability`, under other names if those are taken.
    pub fn apply(&self, frame: &mut Frame) -> Result<()> {
        let original = frame.columns().to_vec();
        let mut inputs = self.inputs.read(frame)?;
        let slots: Vec<_> = inputs.iter().map(|(_, slot)| *slot).collect();
        let complete = frame.compute(&slots, DataType::Boolean, |arrays| Ok(Arc::new(all_present(arrays))));
        // A skipped row goes through the model with zeros, and its results are then blanked.
        for column in inputs.iter_mut().filter(|(field, _)| field.data_type == DataType::Double) {
            column.1 = finite_or(frame, column, Some(0.0))?;
        }
        frame.select(inputs);
        self.encoding.transform(frame)?;
        self.predictor.transform(frame)?;
        let results = self.readable_results(frame)?;
        frame.select(original);
        for (name, data_type, slot) in results {
            let mut names =
                (1..).map(|count| if count == 1 { name.to_owned() } else { format!("{name}_{count}") });
            let name = names.find(|name| !frame.has(name)).unwrap_or_default();
            frame.add(Field::new(name, data_type, true), &[slot, complete], |arrays| {
                not(arrays[1].as_boolean())
                    .and_then(|skipped| nullif(&arrays[0], &skipped))
                    .map_err(Error::internal)
            })?;
        }
        Ok(())
    }

    fn readable_results(&self, frame: &mut Frame) -> Result<Vec<(&'static str, DataType, Slot)>> {
        let prediction = frame.column("prediction")?;
        let (data_type, slot) = match &self.inputs.label {
            Some(Label { field, classes: Some(classes) }) => {
                let classes = to_array(classes, &field.data_type)?;
                let named = frame.compute(&[prediction.1], field.data_type.clone(), move |arrays| {
                    let indices = arrow::compute::cast(&arrays[0], &arrow::datatypes::DataType::UInt32);
                    indices.and_then(|indices| take(&classes, &indices, None)).map_err(Error::internal)
                });
                (field.data_type.clone(), named)
            }
            _ if self.task() == Task::Recommendation => {
                (DataType::Double, finite_or(frame, &prediction, None)?)
            }
            _ => (prediction.0.data_type.clone(), prediction.1),
        };
        let mut results = vec![("prediction", data_type, slot)];
        if let Ok((_, probabilities)) = frame.column("probability") {
            let chosen = frame.compute(&[probabilities, prediction.1], DataType::Double, chosen_entries);
            results.push(("probability", DataType::Double, chosen));
        }
        Ok(results)
    }
}

fn chosen_entries(arrays: &[ArrayRef]) -> Result<ArrayRef> {
    let (vectors, indices) = (VectorColumn::new(&arrays[0])?, doubles(&arrays[1])?);
    let entries: Float64Array =
        vectors.iter().zip(&indices).map(|(vector, index)| Some(vector?.get(index? as usize))).collect();
    Ok(Arc::new(entries))
}
