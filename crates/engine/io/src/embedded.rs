//! JSON, CSV and XML held in strings, for functions such as `from_json`. They follow the same rules as files.

use crate::formats::csv::infer::{fields, header_names};
use crate::formats::csv::parser::CsvParser;
use crate::formats::csv::tokens::Record;
use crate::formats::csv::writer::CsvPrinter;
use crate::formats::json::convert::{Converter, Target};
use crate::formats::json::infer::{Inference, Shape};
use crate::formats::json::reader::has_text_keys;
use crate::formats::json::writer::JsonPrinter;
use crate::formats::malformed::{Malformed, failure};
use crate::formats::xml::{self, Spelling, writer::XmlPrinter};
use crate::options::{Options, ParseMode};
use crate::text::scalars::Scalars;
use etincelle_plan::{DataType, Error, Field, Options as Given, Result, Settings, Value};

pub use crate::formats::json::syntax::{Kind, Leniency, Node, Parser, SyntaxError};
pub use crate::formats::json::writer::compact;

pub type Parse = Box<dyn Fn(&str) -> Result<Value> + Send + Sync>;
pub type Print = Box<dyn Fn(&Value) -> String + Send + Sync>;

/// The type that a parser gives for a schema: anything in it may be null.
pub fn parsed_type(schema: &DataType) -> DataType {
    crate::read::nullable_type(schema)
}

fn malformed(fields: &[Field], options: &Options, settings: &Settings) -> Result<Malformed> {
    if options.mode() == ParseMode::DropMalformed {
        let message = "A function cannot drop rows, so its mode must be PERMISSIVE or FAILFAST.";
        return Err(Error::analysis("PARSE_MODE_UNSUPPORTED", message));
    }
    Malformed::new(fields, options, settings)
}

/// Applies the mode to what was made of `text`.
fn settle(malformed: &Malformed, mut value: Value, bad: bool, text: &str) -> Result<Value> {
    if bad && malformed.mode == ParseMode::FailFast {
        return Err(failure(text, None));
    }
    if let (Value::Struct(values), Some(at)) = (&mut value, malformed.column) {
        values[at] = bad.then_some(text).into();
    }
    Ok(value)
}

pub fn json_parser(schema: &DataType, options: &Given, settings: &Settings) -> Result<Parse> {
    if !has_text_keys(schema) {
        let message = format!("The keys of a JSON object are strings, which does not fit {}.", schema.sql());
        return Err(Error::analysis("DATATYPE_MISMATCH.INVALID_JSON_MAP_KEY_TYPE", message));
    }
    let options = Options::new(options);
    let (fields, unreadable) = match schema {
        DataType::Struct(fields) => (&fields[..], Value::Struct(vec![Value::Null; fields.len()])),
        _ => (&[][..], Value::Null),
    };
    let (leniency, malformed) = (Leniency::of_options(&options)?, malformed(fields, &options, settings)?);
    let converter = Converter {
        scalars: Scalars::for_reading(&options, settings)?,
        keeps_source: false,
        empty_is_null: false,
    };
    let target = Target::new(schema);
    Ok(Box::new(move |text| {
        let (mut parser, mut bad) = (Parser::new(leniency), false);
        let value = match (parser.parse(text, 0), &target) {
            (Ok(None), _) => return Ok(Value::Null),
            (Err(_), _) => Value::Null,
            (Ok(Some(node)), Target::Array(element))
                if node.kind() == Kind::Object && matches!(**element, Target::Struct(_)) =>
            {
                Value::Array(vec![converter.field(Some(node), element, &mut bad)])
            }
            (Ok(node), _) => converter.field(node, &target, &mut bad),
        };
        match value {
            Value::Null => settle(&malformed, unreadable.clone(), true, text),
            value => settle(&malformed, value, bad, text),
        }
    }))
}

pub fn json_printer(data_type: &DataType, options: &Given, settings: &Settings) -> Result<Print> {
    let (printer, data_type) = (JsonPrinter::new(&Options::new(options), settings)?, data_type.clone());
    Ok(Box::new(move |value| {
        let mut text = String::new();
        printer.write(value, &data_type, &mut text);
        text
    }))
}

pub fn json_schema(text: &str, options: &Given, settings: &Settings) -> Result<DataType> {
    let options = Options::new(options);
    let (inference, mut shape) = (Inference::new(&options, settings)?, Shape::Unknown);
    let mut parser = Parser::new(Leniency::of_options(&options)?);
    let node = parser.parse(text, 0).map_err(|error| {
        Error::runtime(
            "",
            format!("The JSON example is malformed: expected {} at byte {}.", error.expected, error.at + 1),
        )
    })?;
    node.into_iter().for_each(|node| inference.observe(&mut shape, node));
    let empty = DataType::Struct(Vec::new());
    let fallback = match shape {
        Shape::Object(_) => empty,
        Shape::Array(_) => DataType::array(empty, true),
        _ => DataType::String,
    };
    Ok(inference.finish(shape)?.unwrap_or(fallback))
}

fn record_parser(options: &Options, settings: &Settings) -> Result<CsvParser> {
    let mut parser = CsvParser::new(options, settings)?;
    parser.syntax.multi_line = false;
    Ok(parser)
}

pub fn csv_parser(fields: &[Field], options: &Given, settings: &Settings) -> Result<Parse> {
    if let Some(nested) = fields.iter().find(|field| field.data_type.is_nested()) {
        let message = format!("A CSV value cannot be read as {}.", nested.data_type.sql());
        return Err(Error::new(etincelle_plan::ErrorKind::Unsupported, "UNSUPPORTED_DATATYPE", message));
    }
    let options = Options::new(options);
    let (parser, malformed) = (record_parser(&options, settings)?, malformed(fields, &options, settings)?);
    let stored = fields.iter().enumerate().filter(|(at, _)| Some(*at) != malformed.column);
    let types: Vec<_> = stored.map(|(_, field)| field.data_type.clone()).collect();
    Ok(Box::new(move |text| {
        let mut record = Record::default();
        parser.read(text, 0, &mut record)?;
        let mut bad = text.is_empty() || record.len() != types.len();
        let value = |(index, data_type)| {
            let value = parser
                .cell(&record, text, index)
                .map_or(Some(Value::Null), |cell| parser.value(cell, data_type));
            bad |= value.is_none();
            value.unwrap_or_default()
        };
        let mut values: Vec<_> = types.iter().enumerate().map(value).collect();
        malformed.column.into_iter().for_each(|at| values.insert(at, Value::Null));
        settle(&malformed, Value::Struct(values), bad, text)
    }))
}

pub fn csv_printer(fields: &[Field], options: &Given, settings: &Settings) -> Result<Print> {
    let (printer, fields) = (CsvPrinter::new(&Options::new(options), settings)?, fields.to_vec());
    Ok(Box::new(move |value| {
        let mut text = String::new();
        printer.record(
            value.as_slice().unwrap_or_default(),
            fields.iter().map(|field| &field.data_type),
            &mut text,
        );
        text
    }))
}

pub fn csv_schema(text: &str, options: &Given, settings: &Settings) -> Result<DataType> {
    let (parser, mut record) = (record_parser(&Options::new(options), settings)?, Record::default());
    parser.read(text, 0, &mut record)?;
    let mut types = vec![DataType::Null; record.len()];
    parser.observe(&mut types, &record, text);
    Ok(DataType::Struct(fields(header_names(&vec![None; types.len()], settings), types)))
}

pub fn xml_parser(fields: &[Field], options: &Given, settings: &Settings) -> Result<Parse> {
    let options = Options::new(options);
    let (spelling, malformed) =
        (Spelling::for_reading(&options, settings)?, malformed(fields, &options, settings)?);
    let fields = fields.to_vec();
    Ok(Box::new(move |text| {
        let element = xml::tree::root(text, &spelling);
        let (values, bad) = xml::convert::record(element.as_ref(), &fields, &spelling);
        settle(&malformed, Value::Struct(values), bad, text)
    }))
}

pub fn xml_printer(
    data_type: &DataType,
    options: &Given,
    settings: &Settings,
) -> Result<impl Fn(&Value) -> Result<String> + use<>> {
    let (printer, data_type) = (XmlPrinter::new(&Options::new(options), settings)?, data_type.clone());
    Ok(move |value: &Value| {
        let mut text = String::new();
        printer.row(value, &data_type, 0, &mut text)?;
        Ok(text.trim_start().to_owned())
    })
}

pub fn xml_schema(text: &str, options: &Given, settings: &Settings) -> Result<DataType> {
    let options = Options::new(options);
    let (spelling, mut shape) = (Spelling::for_reading(&options, settings)?, Shape::Unknown);
    let inference = xml::infer::Inference::new(&options, &spelling)?;
    inference.observe(&mut shape, &xml::tree::root(text, &spelling).ok_or_else(|| failure(text, None))?);
    Ok(DataType::Struct(xml::infer::fields(shape)?))
}
