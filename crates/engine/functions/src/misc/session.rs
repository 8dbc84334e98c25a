//! Facts about the session, and checks that stop a query.

use crate::kit::{BOOLEAN, Row, STRING, scalar};
use crate::{Bound, Call, Definition, Scalar};
use etincelle_plan::{DataType, Error, Result, Value};

pub const FUNCTIONS: &[Definition] = &[
    scalar(&["typeof"], "value", "The name of a value's type.", |call| {
        fact(call, &call.type_of(0).to_string())
    }),
    scalar(&["version"], "", "The version of Spark that the lab follows.", |call| {
        fact(call, "4.2.1 etincelle")
    }),
    scalar(&["current_catalog"], "", "The name of the catalog.", |call| fact(call, "spark_catalog")),
    scalar(&["current_schema", "current_database"], "", "The name of the database in use.", |call| {
        Ok(Bound { text: "current_schema()".into(), ..fact(call, &call.settings.database)? })
    }),
    scalar(&["current_user", "user", "session_user"], "", "The name of the user.", |call| {
        fact(call, "etincelle")
    }),
    scalar(&["collation"], "text", "How strings are compared: always byte by byte.", |call| {
        call.requires(&[STRING])?;
        fact(call, "SYSTEM.BUILTIN.UTF8_BINARY")
    }),
    scalar(&["raise_error"], "message", "Stops the query with a message.", |call| {
        let text = format!("raise_error(USER_RAISED_EXCEPTION, map(errorMessage, {}))", call.args[0].text);
        let binding = call.wants(&[STRING])?.text(text).returns(DataType::Null).nullable(true);
        binding.sees_nulls().rows(|row| Err(raised(row, 0, "null")))
    }),
    scalar(&["assert_true"], "condition[, message]", "Stops the query unless a condition is true.", |call| {
        let condition = &call.args[0].text;
        let binding = call.wants(&[BOOLEAN, STRING])?.defaults(1, &[&format!("'{condition}' is not true!")]);
        let message = format!("The condition {condition} does not hold.");
        binding.returns(DataType::Null).nullable(true).sees_nulls().rows(move |row| {
            match row.bool_or(0, false) {
                true => Ok(Value::Null),
                false => Err(raised(row, 1, &message)),
            }
        })
    }),
];

fn fact(call: &Call, text: &str) -> Result<Bound<Scalar>> {
    call.as_given().returns(DataType::String).nullable(false).value(text.into())
}

fn raised(row: &Row, message: usize, default: &str) -> Error {
    Error::runtime("USER_RAISED_EXCEPTION", row.str_or(message, default))
}
