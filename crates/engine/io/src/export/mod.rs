//! A result as one file to download, written for the program that will open it.

mod csv;

use crate::Context;
use crate::formats::json::writer::JsonPrinter;
use crate::formats::parquet::named::{named_batch, named_schema};
use crate::formats::{self, rows};
use crate::import::distinct_names;
use crate::options::Options;
use arrow::array::RecordBatch;
use arrow::ipc::writer::FileWriter;
use etincelle_cluster::Job;
use etincelle_plan::{DataType, Error, Field, Result, Settings, Value};
use etincelle_protocol::files::ExportFormat;

pub struct Export {
    pub content: Vec<u8>,
    /// How many names and values got an apostrophe, lest a spreadsheet run them as formulas.
    pub guarded: usize,
}

/// JSON in which no null is left out and no time is rounded.
fn json_printer(settings: &Settings) -> Result<JsonPrinter> {
    let given = [
        ("ignoreNullFields", "false"),
        ("timestampFormat", "yyyy-MM-dd'T'HH:mm:ss.SSSSSSXXX"),
        ("timestampNTZFormat", "yyyy-MM-dd'T'HH:mm:ss.SSSSSS"),
    ];
    JsonPrinter::new(&Options::new(&given.map(|(name, value)| (name.into(), value.into())).into()), settings)
}

pub fn export(
    format: ExportFormat,
    fields: &[Field],
    partitions: &[Vec<RecordBatch>],
    context: &Context,
) -> Result<Export> {
    let (settings, batches) = (&context.settings, partitions.concat());
    // A join can leave two columns with one name, which most programs cannot open.
    let names = distinct_names(fields.iter().map(|field| field.name.clone()));
    let fields: Vec<_> =
        fields.iter().zip(names).map(|(field, name)| Field { name, ..field.clone() }).collect();
    let content = match format {
        ExportFormat::Csv | ExportFormat::CsvFrench => {
            return csv::export(format == ExportFormat::CsvFrench, &fields, &batches, context);
        }
        ExportFormat::Json => {
            let (printer, row_type) = (json_printer(settings)?, DataType::Struct(fields));
            let pieces = context.cluster.job("download", |job| {
                in_parallel(&batches, job, |batch| {
                    rows(batch).fold(String::new(), |mut text, row| {
                        text.push_str(",\n");
                        printer.write(&Value::Struct(row), &row_type, &mut text);
                        text
                    })
                })
            })?;
            format!("[{}\n]\n", pieces.concat().get(1..).unwrap_or("")).into()
        }
        ExportFormat::Parquet => {
            formats::parquet::encoder(&fields, &Options::default(), settings)?.encode(&batches)?
        }
        ExportFormat::Arrow => {
            let schema = named_schema(&fields);
            let mut writer = FileWriter::try_new(Vec::new(), &schema).map_err(Error::internal)?;
            for batch in &batches {
                writer.write(&named_batch(batch, &schema)?).map_err(Error::internal)?;
            }
            writer.into_inner().map_err(Error::internal)?
        }
    };
    Ok(Export { content, guarded: 0 })
}

fn in_parallel<T: Send>(
    batches: &[RecordBatch],
    job: &Job,
    print: impl Fn(&[RecordBatch]) -> T + Sync,
) -> Result<Vec<T>> {
    let groups: Vec<_> = batches.chunks(8).collect();
    job.stage("Write text", groups.len(), |task| Ok(print(groups[task.partition])))
}
