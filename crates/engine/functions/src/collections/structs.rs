//! Makes structs.

use crate::kit::*;
use crate::{Argument, Bound, Definition, Scalar};
use etincelle_columnar::struct_array;
use etincelle_plan::{DataType, Field, Result, Value};

pub const FUNCTIONS: &[Definition] = &[
    scalar(&["struct"], "[value, ...]", "A struct whose fields are named after its arguments.", |call| {
        let named = |(index, arg): (usize, &Argument)| {
            field(arg.name.clone().unwrap_or_else(|| format!("col{}", index + 1)), arg)
        };
        bind(call.as_given(), call.args.iter().enumerate().map(named).collect(), 1)
    }),
    scalar(&["named_struct"], "[name, value, ...]", "A struct, from names and values in turn.", |call| {
        let fields = call.args.chunks(2).map(|pair| match (&pair[0].constant, pair.get(1)) {
            (_, None) => Err(call.wrong_count("an even number of")),
            (Some(Value::String(name)), Some(value)) => Ok(field(name.clone(), value)),
            _ => {
                let reason = format!("a field's name must be a constant string, and {} is not", pair[0].text);
                Err(call.mismatch("CREATE_NAMED_STRUCT_WITHOUT_FOLDABLE_STRING", reason))
            }
        });
        bind(call.as_given(), fields.collect::<Result<_>>()?, 2)
    }),
];

fn field(name: String, value: &Argument) -> Field {
    Field::new(name, value.data_type.clone(), value.nullable)
}

/// The last of every `stride` arguments is a field.
fn bind(binding: Binding, fields: Vec<Field>, stride: usize) -> Result<Bound<Scalar>> {
    binding.returns(DataType::Struct(fields)).nullable(false).kernel(move |inputs, rows| {
        let columns = inputs.iter().skip(stride - 1).step_by(stride).map(|input| input.column(rows));
        struct_array(columns.collect::<Result<_>>()?, None, rows)
    })
}
