//! A result as one file to download, written for the program that will open it.

use crate::Context;
use crate::formats::json::writer::JsonPrinter;
use crate::formats::parquet::named::{named_batch, named_schema};
use crate::formats::{self, rows};
use crate::import::distinct_names;
use crate::options::Options;
use arrow::array::RecordBatch;
use arrow::ipc::writer::FileWriter;
use etincelle_columnar::{Zone, display};
use etincelle_plan::{DataType, Error, Field, Result, Value};
use etincelle_protocol::files::ExportFormat;

pub fn export(
    format: ExportFormat,
    fields: &[Field],
    partitions: &[Vec<RecordBatch>],
    context: &Context,
) -> Result<Vec<u8>> {
    let (settings, batches) = (&context.settings, partitions.concat());
    // A join can leave two columns with one name, which most programs cannot open.
    let names = distinct_names(fields.iter().map(|field| field.name.clone()));
    let fields: Vec<_> =
        fields.iter().zip(names).map(|(field, name)| Field { name, ..field.clone() }).collect();
    match format {
        ExportFormat::Csv | ExportFormat::CsvFrench => {
            let sheet =
                Sheet { french: format == ExportFormat::CsvFrench, zone: Zone::parse(&settings.time_zone)? };
            let head = if sheet.french { "\u{feff}" } else { "" }.to_owned() + &sheet.header(&fields);
            let pieces = in_parallel(&batches, context, |batch| sheet.lines(batch, &fields))?;
            Ok(std::iter::once(head).chain(pieces).collect::<String>().into())
        }
        ExportFormat::Json => {
            let given = [
                ("ignoreNullFields", "false"),
                ("timestampFormat", "yyyy-MM-dd'T'HH:mm:ss.SSSSSSXXX"),
                ("timestampNTZFormat", "yyyy-MM-dd'T'HH:mm:ss.SSSSSS"),
            ];
            let options = Options::new(&given.map(|(name, value)| (name.into(), value.into())).into());
            let (printer, row_type) = (JsonPrinter::new(&options, settings)?, DataType::Struct(fields));
            let pieces = in_parallel(&batches, context, |batch| {
                rows(batch).fold(String::new(), |mut text, row| {
                    text.push_str(",\n");
                    printer.write(&Value::Struct(row), &row_type, &mut text);
                    text
                })
            })?;
            Ok(format!("[{}\n]\n", pieces.concat().get(1..).unwrap_or("")).into())
        }
        ExportFormat::Parquet => {
            formats::parquet::encoder(&fields, &Options::default(), settings)?.encode(&batches)
        }
        ExportFormat::Arrow => {
            let schema = named_schema(&fields);
            let mut writer = FileWriter::try_new(Vec::new(), &schema).map_err(Error::internal)?;
            for batch in &batches {
                writer.write(&named_batch(batch, &schema)?).map_err(Error::internal)?;
            }
            writer.into_inner().map_err(Error::internal)
        }
    }
}

fn in_parallel(
    batches: &[RecordBatch],
    context: &Context,
    print: impl Fn(&[RecordBatch]) -> String + Sync,
) -> Result<Vec<String>> {
    let groups: Vec<_> = batches.chunks(8).collect();
    context.cluster.job("download", |job| {
        job.stage("Write text", groups.len(), |task| Ok(print(groups[task.partition])))
    })
}

/// CSV as spreadsheets read it: quotes are doubled, and nothing is trimmed.
struct Sheet {
    french: bool,
    zone: Zone,
}

impl Sheet {
    fn header(&self, fields: &[Field]) -> String {
        let mut out = String::new();
        self.line(fields.iter().map(|field| Some(inert(field.name.clone()))), &mut out);
        out
    }

    fn lines(&self, batches: &[RecordBatch], fields: &[Field]) -> String {
        let mut out = String::new();
        for row in rows(batches) {
            self.line(
                row.into_iter().zip(fields).map(|(value, field)| self.cell(value, &field.data_type)),
                &mut out,
            );
        }
        out
    }

    fn cell(&self, value: Value, data_type: &DataType) -> Option<String> {
        Some(match value {
            Value::Null => return None,
            Value::String(text) => inert(text),
            Value::Float(_) | Value::Decimal(_) if self.french => {
                display(&value, data_type, &self.zone).replace('.', ",")
            }
            _ => display(&value, data_type, &self.zone),
        })
    }

    fn line(&self, cells: impl ExactSizeIterator<Item = Option<String>>, out: &mut String) {
        let (separator, line_end) = if self.french { (';', "\r\n") } else { (',', "\n") };
        // A lone null would be a blank line, which readers skip.
        let lone = cells.len() == 1;
        for (index, cell) in cells.enumerate() {
            if index > 0 {
                out.push(separator);
            }
            let Some(text) = cell.or(lone.then(String::new)) else { continue };
            // Any spreadsheet may split at a semicolon or tab, and would then see a new cell begin.
            if text.is_empty()
                || text.contains([separator, ';', '\t', '"', '\n', '\r'])
                || text.trim() != text
            {
                out.extend(["\"", &text.replace('"', "\"\""), "\""]);
            } else {
                out.push_str(&text);
            }
        }
        out.push_str(line_end);
    }
}

/// Puts an apostrophe before text that a spreadsheet would run as a formula.
fn inert(text: String) -> String {
    let is_number = text.ends_with(|c: char| c.is_ascii_digit()) && text.parse::<f64>().is_ok();
    let runs = text.starts_with(['\t', '\r']) || text.trim_start().starts_with(['=', '+', '-', '@']);
    if runs && !is_number { format!("'{text}") } else { text }
}
