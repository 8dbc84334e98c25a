//! `spark.read`: from paths and options to a source, whatever the format.

pub(crate) mod discovery;
mod glob;
pub(crate) mod listing;
mod locate;
mod source;
mod splits;
pub(crate) mod watch;

pub(crate) use listing::DataFile;
pub(crate) use locate::locate;
pub use locate::output_path;
pub use source::metadata_field;
pub(crate) use source::repeat;
pub(crate) use splits::{Split, partition, plan_splits};

use crate::Context;
use crate::formats::{self, Format, Opening};
use crate::options::Options;
use crate::text::compression::Codec;
use etincelle_columnar::{Source, Zone};
use etincelle_plan::setting::IGNORE_CORRUPT_FILES;
use etincelle_plan::{DataType, Error, Field, Read, Result, Settings, quote};
use listing::Listed;
use source::{FileSource, Origin};
use std::sync::Arc;

pub fn read(read: &Read, context: &Context, notes: &mut Vec<String>) -> Result<Arc<dyn Source>> {
    let format = formats::named(&read.format, &context.settings)?;
    let options = Options::new(&read.options);
    let listed = find_files(&read.paths, &options, context, notes)?;
    let given = read.schema.as_deref().unwrap_or_default();
    let folders: Vec<_> = listed.iter().map(|file| &file.folders[..]).collect();
    let partitioning = discovery::discover(&folders, given, &context.settings)?;
    let files = listed.into_iter().zip(partitioning.values).map(|(file, values)| file.load(values, context));
    let mut files = files.map(|file| file.map(Arc::new)).collect::<Result<Vec<_>>>()?;
    if skips_damage(&options, &context.settings)? {
        let damaged: Vec<_> = files.extract_if(.., |file| is_damaged(format, file)).collect();
        notes.extend(damaged.iter().map(|file| format!("{} cannot be read, and was left out.", file.path)));
    }
    let in_file = |field: &&Field| !partitioning.fields.iter().any(|own| own.name == field.name);
    let schema = read.schema.as_ref().map(|fields| fields.iter().filter(in_file).map(nullable).collect());
    open(format, Opening { files: &files, options: &options, schema, context, notes }, partitioning.fields)
}

fn skips_damage(options: &Options, settings: &Settings) -> Result<bool> {
    options.flag("ignoreCorruptFiles", settings.of(IGNORE_CORRUPT_FILES))
}

fn is_damaged(format: &Format, file: &DataFile) -> bool {
    let outcome = match format.names[0] {
        "parquet" => formats::parquet::footer(file).map(drop),
        "image" | "binaryFile" => Ok(()),
        _ => Codec::of_file(&file.path).and_then(|codec| codec.unpack(&file.path, &file.bytes)).map(drop),
    };
    outcome.is_err_and(|error| {
        error.is("FAILED_READ_FILE.NO_HINT") || error.is("FAILED_READ_FILE.CANNOT_READ_FILE_FOOTER")
    })
}

/// A source over files that are already loaded.
pub(crate) fn open(
    format: &Format,
    opening: Opening,
    partition_fields: Vec<Field>,
) -> Result<Arc<dyn Source>> {
    let (files, options, settings) = (opening.files, opening.options, &opening.context.settings);
    let (mut fields, decoder) = (format.open)(opening)?;
    check_distinct(&fields, settings)?;
    let mut origins: Vec<_> = (0..fields.len()).map(Origin::File).collect();
    for (index, field) in partition_fields.into_iter().enumerate() {
        if let Some(at) = fields.iter().position(|own| settings.same_name(&own.name, &field.name)) {
            (fields[at], origins[at]) = (field, Origin::Folder(index));
        } else {
            fields.push(field);
            origins.push(Origin::Folder(index));
        }
    }
    let partitions = partition(files, decoder.can_split(), settings);
    let versions: Vec<_> = files.iter().map(|file| (&file.path, file.bytes.len(), file.modified)).collect();
    let identity = format!("{:?}", (format.names[0], versions, options, &fields, &settings.time_zone));
    let skips_damage = skips_damage(options, settings)?;
    Ok(Arc::new(FileSource {
        format: format.names[0],
        identity,
        fields,
        origins,
        decoder,
        partitions,
        skips_damage,
    }))
}

/// The files to read. Only partition folders are left in their `folders`.
fn find_files(
    paths: &[String],
    options: &Options,
    context: &Context,
    notes: &mut Vec<String>,
) -> Result<Vec<Listed>> {
    let base = match options.get("basePath") {
        Some(base) => locate(base, context, notes)?.pop(),
        None => None,
    };
    let mut files = Vec::new();
    for path in paths.iter().map(String::as_str).chain(options.get("path")) {
        for root in locate::locate(path, context, notes)? {
            files.extend(listing::list(&root, context)?);
        }
    }
    if let Some(base) = base {
        for file in &mut files {
            let below = file.path.strip_prefix(&format!("{}/", base.trim_end_matches('/')));
            let outside =
                || Error::illegal_argument(format!("{} is not under the basePath {base}.", file.path));
            file.folders = below.ok_or_else(outside)?.split('/').map(str::to_owned).collect();
            file.folders.pop();
        }
    }
    let partitioned =
        |file: &Listed| file.folders.last().is_some_and(|folder| discovery::is_partition(folder));
    if options.flag("recursiveFileLookup", false)? {
        files.iter_mut().for_each(|file| file.folders.clear());
    } else if files.iter().any(partitioned) {
        files.retain(partitioned);
    } else if options.get("basePath").is_none() {
        let before = files.len();
        files.retain(|file| file.folders.is_empty());
        if files.is_empty() && before > 0 {
            notes.push(
                "The files are all in folders below this one. recursiveFileLookup=True reads them.".into(),
            );
        }
    }
    listing::filter(
        &mut files,
        options,
        &Zone::parse(options.get("timeZone").unwrap_or(&context.settings.time_zone))?,
    )?;
    Ok(files)
}

/// A file can always lack a value, at any depth.
pub(crate) fn nullable(field: &Field) -> Field {
    Field { data_type: nullable_type(&field.data_type), nullable: true, ..field.clone() }
}

pub(crate) fn nullable_type(data_type: &DataType) -> DataType {
    match data_type {
        DataType::Array(element, _) => DataType::array(nullable_type(element), true),
        DataType::Map(key, value, _) => DataType::map(nullable_type(key), nullable_type(value), true),
        DataType::Struct(fields) => DataType::Struct(fields.iter().map(nullable).collect()),
        other => other.clone(),
    }
}

pub(crate) fn check_distinct(fields: &[Field], settings: &Settings) -> Result<()> {
    let mut seen = std::collections::HashSet::new();
    for field in fields {
        let name = if settings.case_sensitive { field.name.clone() } else { field.name.to_lowercase() };
        if let Some(name) = seen.replace(name) {
            let message = format!("Two columns are named {}. Rename one of them.", quote(&name));
            return Err(Error::analysis("COLUMN_ALREADY_EXISTS", message).with("columnName", quote(&name)));
        }
    }
    Ok(())
}
