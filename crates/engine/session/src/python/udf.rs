//! Python UDFs: scalar functions whose kernel sends each batch to the executor's Python worker.

use super::packed;
use etincelle_analyzer::UserFunction;
use etincelle_cluster::{Pickle, Task};
use etincelle_columnar::{take, to_array, value_at};
use etincelle_functions::{Input, Kernel, Scalar};
use etincelle_plan::{DataType, Error, Result, Value};
use etincelle_protocol::python::{FunctionInfo, Takes};
use serde_json::{Value as Json, json};
use std::sync::Arc;

const HANDLER: &str = "pyspark.sql._udf_worker.evaluate";
const PANDAS_HANDLER: &str = "pyspark.sql.pandas._batches.evaluate";

/// The first pickle is the function.
pub fn bind(function: &FunctionInfo, pickles: &[Arc<Pickle>], arguments: &[DataType]) -> UserFunction {
    let FunctionInfo { name, data_type, deterministic, takes } = function.clone();
    let kernel = if takes == Takes::Rows { by_row } else { by_column };
    let kernel = kernel(pickles.to_vec(), arguments, data_type.clone());
    let implementation = if deterministic {
        Scalar::Pure(kernel)
    } else {
        Scalar::PerPartition(Arc::new(move |_| {
            let kernel = kernel.clone();
            Box::new(move |inputs, rows| kernel(inputs, rows))
        }))
    };
    UserFunction {
        name,
        identity: pickles[0].id(),
        data_type,
        implementation,
        is_grouped: takes == Takes::Groups,
    }
}

fn current_task() -> Result<Task> {
    Task::current().ok_or_else(|| Error::unsupported("a Python UDF where a constant is needed"))
}

fn by_column(pickles: Vec<Arc<Pickle>>, arguments: &[DataType], result: DataType) -> Kernel {
    let (types, header) = (arguments.to_vec(), json!(arguments).to_string());
    Arc::new(move |inputs, rows| {
        if rows == 0 {
            return to_array(&[], &result);
        }
        let pack = |(input, data_type): (&Input, &DataType)| match input {
            Input::Column(values) => packed::pack(&[values], data_type),
            Input::Constant(value) => packed::pack(&[&take(value, &vec![0; rows].into())?], data_type),
            Input::Lambda(_) => Err(lambda_refused()),
        };
        let task = current_task()?;
        let columns = inputs.iter().zip(&types).map(pack).collect::<Result<Vec<_>>>()?;
        let parts: Vec<_> =
            std::iter::once(header.as_bytes()).chain(columns.iter().map(Vec::as_slice)).collect();
        packed::unpack(&task.call_python(PANDAS_HANDLER, &pickles, &parts)?.concat(), rows, &result)
    })
}

fn by_row(pickles: Vec<Arc<Pickle>>, arguments: &[DataType], result: DataType) -> Kernel {
    let types = json!(arguments);
    Arc::new(move |inputs, rows| {
        let task = current_task()?;
        let columns = inputs.iter().map(|input| column_json(input, rows)).collect::<Result<Vec<_>>>()?;
        let mut request = json!({ "rows": rows, "types": types });
        request["columns"] = columns.into();
        let reply = task.call_python(HANDLER, &pickles, &[request.to_string().as_bytes()])?;
        let results: Vec<Json> = serde_json::from_slice(&reply.concat()).map_err(Error::internal)?;
        let values =
            results.iter().map(|json| Value::from_json(json, &result)).collect::<Result<Vec<_>>>()?;
        to_array(&values, &result)
    })
}

fn column_json(input: &Input, rows: usize) -> Result<Json> {
    match input {
        Input::Column(values) => Ok((0..rows).map(|row| value_at(values, row).to_json()).collect()),
        Input::Constant(value) => Ok(vec![value_at(value, 0).to_json(); rows].into()),
        Input::Lambda(_) => Err(lambda_refused()),
    }
}

fn lambda_refused() -> Error {
    Error::unsupported("a lambda as the argument of a Python UDF")
}
