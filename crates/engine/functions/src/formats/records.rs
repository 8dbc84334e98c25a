//! Whole records to and from text, with the parsers and writers that files use.

use crate::kit::{ANY, STRING, scalar};
use crate::{Bound, Call, Definition, Scalar};
use etincelle_io::embedded::{self, Parse, Print};
use etincelle_plan::{DataType, Error, Field, Options, Result, Settings, Value};

pub const FUNCTIONS: &[Definition] = &[
    scalar(
        &["from_json"],
        "text, schema[, options]",
        "Parses JSON into a struct, an array or a map.",
        from_json,
    ),
    scalar(&["to_json"], "value[, options]", "Writes a struct, an array or a map as JSON.", to_json),
    scalar(
        &["schema_of_json"],
        "example[, options]",
        "The type that a JSON example would be read as.",
        |call| schema_of(call, embedded::json_schema),
    ),
    scalar(&["from_csv"], "text, schema[, options]", "Parses a line of CSV into a struct.", from_csv),
    scalar(&["to_csv"], "value[, options]", "Writes a struct as a line of CSV.", to_csv),
    scalar(
        &["schema_of_csv"],
        "example[, options]",
        "The type that a line of CSV would be read as.",
        |call| schema_of(call, embedded::csv_schema),
    ),
    scalar(&["from_xml"], "text, schema[, options]", "Parses an element of XML into a struct.", from_xml),
    scalar(&["to_xml"], "value[, options]", "Writes a struct as an element of XML.", to_xml),
    scalar(
        &["schema_of_xml"],
        "example[, options]",
        "The type that an element of XML would be read as.",
        |call| schema_of(call, embedded::xml_schema),
    ),
];

fn options(call: &Call, index: usize) -> Result<Options> {
    let Some(argument) = call.args.get(index) else { return Ok(Options::new()) };
    let Some(Value::Map(pairs)) = &argument.constant else {
        let message = format!("The options of {} must be written as map('name', 'value', …).", call.name);
        return Err(Error::analysis("INVALID_OPTIONS.NON_MAP_FUNCTION", message));
    };
    let pairs =
        pairs.iter().map(|(name, value)| Some((name.as_str()?.to_owned(), value.as_str()?.to_owned())));
    pairs.collect::<Option<_>>().ok_or_else(|| {
        let message =
            format!("The names and values of options must be strings, not {}.", argument.data_type.sql());
        Error::analysis("INVALID_OPTIONS.NON_STRING_TYPE", message)
    })
}

/// The second argument: a type in DDL, or in Spark's JSON form.
fn schema(call: &Call) -> Result<DataType> {
    let Some(Value::String(text)) = &call.args[1].constant else {
        let message =
            format!("The schema must be a string that is the same for every row, not {}.", call.args[1].text);
        return Err(Error::analysis("INVALID_SCHEMA.NON_STRING_LITERAL", message));
    };
    let schema = serde_json::from_str(text).or_else(|_| etincelle_sql::parse_type(text));
    Ok(embedded::parsed_type(&schema.map_err(Error::without_position)?))
}

/// Only the first argument shows in the column's name.
fn column_name(call: &Call) -> String {
    format!("{}({})", call.name, call.args[0].text)
}

fn parsing(
    call: &Call,
    name: String,
    schema: DataType,
    nullable: bool,
    parse: Parse,
) -> Result<Bound<Scalar>> {
    let binding = call.wants(&[STRING, ANY, ANY])?.returns(schema).nullable(nullable).text(name);
    binding.rows(move |row| parse(row.str(0)))
}

fn printing(call: &Call, print: Print) -> Result<Bound<Scalar>> {
    call.as_given().returns(DataType::String).nullable(true).text(column_name(call)).strings(
        move |row, out| {
            out.push_str(&print(&row.value(0)));
            Ok(true)
        },
    )
}

fn from_json(call: &Call) -> Result<Bound<Scalar>> {
    let schema = schema(call)?;
    let name = match schema {
        DataType::Map(..) => "entries".into(),
        DataType::Array(..) | DataType::Struct(_) | DataType::Variant => column_name(call),
        other => {
            return Err(call.mismatch(
                "INVALID_JSON_SCHEMA",
                format!("the schema must be a struct, an array or a map, not {}", other.sql()),
            ));
        }
    };
    let parse = embedded::json_parser(&schema, &options(call, 2)?, call.settings)?;
    parsing(call, name, schema, true, parse)
}

fn to_json(call: &Call) -> Result<Bound<Scalar>> {
    let data_type = call.type_of(0);
    if !matches!(data_type, DataType::Struct(_) | DataType::Array(..) | DataType::Map(..) | DataType::Variant)
    {
        return Err(call.mismatch(
            "INVALID_JSON_SCHEMA",
            format!("it takes a struct, an array or a map, not {}", data_type.sql()),
        ));
    }
    printing(call, embedded::json_printer(data_type, &options(call, 1)?, call.settings)?)
}

fn fields(data_type: &DataType) -> Option<&[Field]> {
    if let DataType::Struct(fields) = data_type { Some(fields) } else { None }
}

fn from_csv(call: &Call) -> Result<Bound<Scalar>> {
    let schema = schema(call)?;
    let fields = fields(&schema).ok_or_else(|| {
        Error::analysis(
            "INVALID_SCHEMA.NON_STRUCT_TYPE",
            format!("The schema of a CSV line must be a struct, not {}.", schema.sql()),
        )
    })?;
    let parse = embedded::csv_parser(fields, &options(call, 2)?, call.settings)?;
    parsing(call, column_name(call), schema, call.args[0].nullable, parse)
}

fn to_csv(call: &Call) -> Result<Bound<Scalar>> {
    let fields = fields(call.type_of(0))
        .ok_or_else(|| call.mismatch("UNSUPPORTED_INPUT_TYPE", "it takes a struct"))?;
    printing(call, embedded::csv_printer(fields, &options(call, 1)?, call.settings)?)
}

fn from_xml(call: &Call) -> Result<Bound<Scalar>> {
    let schema = schema(call)?;
    let fields = fields(&schema).ok_or_else(|| {
        let message = format!("The schema of an XML element must be a struct, not {}.", schema.sql());
        Error::analysis("INVALID_SCHEMA.NON_STRUCT_TYPE", message)
    })?;
    let parse = embedded::xml_parser(fields, &options(call, 2)?, call.settings)?;
    parsing(call, column_name(call), schema, true, parse)
}

fn to_xml(call: &Call) -> Result<Bound<Scalar>> {
    fields(call.type_of(0)).ok_or_else(|| call.wrong_type(0, "a STRUCT"))?;
    let print = embedded::xml_printer(call.type_of(0), &options(call, 1)?, call.settings)?;
    let binding = call.as_given().returns(DataType::String).nullable(true).text(column_name(call));
    binding.rows(move |row| print(&row.value(0)).map(Value::String))
}

fn schema_of(call: &Call, infer: fn(&str, &Options, &Settings) -> Result<DataType>) -> Result<Bound<Scalar>> {
    let example = match &call.args[0].constant {
        Some(Value::String(example)) => example,
        Some(Value::Null) => return Err(call.mismatch("UNEXPECTED_NULL", "the example cannot be null")),
        Some(_) => return Err(call.wrong_type(0, "a STRING")),
        None => return Err(call.mismatch("NON_FOLDABLE_INPUT", "the example must be the same for every row")),
    };
    let schema = infer(example, &options(call, 1)?, call.settings)?;
    call.as_given()
        .returns(DataType::String)
        .nullable(false)
        .text(column_name(call))
        .value(schema.sql().into())
}
