//! Python UDFs: scalar functions whose kernel sends each batch to the executor's Python worker.

use etincelle_analyzer::UserFunction;
use etincelle_cluster::{Pickle, Task};
use etincelle_columnar::{to_array, value_at};
use etincelle_functions::{Input, Kernel, Scalar};
use etincelle_plan::{DataType, Error, Result, Value};
use etincelle_protocol::python::FunctionInfo;
use serde_json::{Value as Json, json};
use std::sync::Arc;

const HANDLER: &str = "pyspark.sql._udf_worker.evaluate";

/// The first pickle is the function.
pub fn bind(function: &FunctionInfo, pickles: &[Arc<Pickle>], arguments: &[DataType]) -> UserFunction {
    let FunctionInfo { name, data_type, deterministic } = function.clone();
    let kernel = kernel(pickles.to_vec(), arguments, data_type.clone());
    let implementation = if deterministic {
        Scalar::Pure(kernel)
    } else {
        Scalar::PerPartition(Arc::new(move |_| {
            let kernel = kernel.clone();
            Box::new(move |inputs, rows| kernel(inputs, rows))
        }))
    };
    UserFunction { name, identity: pickles[0].id(), data_type, implementation }
}

fn kernel(pickles: Vec<Arc<Pickle>>, arguments: &[DataType], result: DataType) -> Kernel {
    let types = json!(arguments);
    Arc::new(move |inputs, rows| {
        let task =
            Task::current().ok_or_else(|| Error::unsupported("a Python UDF where a constant is needed"))?;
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
        Input::Lambda(_) => Err(Error::unsupported("a lambda as the argument of a Python UDF")),
    }
}
