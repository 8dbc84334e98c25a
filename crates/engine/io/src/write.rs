//! `df.write`: a folder of part files, whatever the format.

use crate::formats::{self, Encoder};
use crate::options::Options;
use crate::read::discovery::{NULL_PARTITION, escape};
use crate::read::{check_distinct, output_path};
use crate::{Context, absolute, file_error};
use arrow::array::{RecordBatch, UInt32Array};
use arrow::compute::take_record_batch;
use etincelle_columnar::{JavaRandom, Zone, display, value_at};
use etincelle_plan::setting::{MAX_RECORDS_PER_FILE, PARTITION_OVERWRITE};
use etincelle_plan::{Error, Field, Result, SaveMode, quote};
use std::collections::BTreeMap;
use std::hash::{BuildHasher, RandomState};
use std::sync::atomic::{AtomicU8, Ordering};

#[derive(Clone, Debug)]
pub struct Write {
    /// Empty for the session's default.
    pub format: String,
    pub path: String,
    pub options: etincelle_plan::Options,
    pub mode: SaveMode,
    pub partition_by: Vec<String>,
}

impl Write {
    /// Whether there is anything to do, given the mode and what is already at the path.
    pub fn is_due(&self, context: &Context) -> Result<bool> {
        if self.format.eq_ignore_ascii_case("noop") {
            return Ok(true);
        }
        let path = output_path(&self.path, context, &mut Vec::new());
        match (self.mode, context.files.stat(&path).is_ok()) {
            (SaveMode::Error, true) => {
                let message =
                    format!("file:{path} exists already. To replace it, write with mode(\"overwrite\").");
                Err(Error::analysis("PATH_ALREADY_EXISTS", message)
                    .with("outputPath", format!("file:{path}")))
            }
            (SaveMode::Overwrite, _) => context.replaceable(&path).map(|_| true),
            (mode, exists) => Ok(!(exists && mode == SaveMode::Ignore)),
        }
    }
}

/// Every file is encoded before anything is replaced, so a failure leaves the old data whole.
pub fn write(
    write: &Write,
    fields: &[Field],
    partitions: &[Vec<RecordBatch>],
    context: &Context,
) -> Result<()> {
    let (options, settings) = (Options::new(&write.options), &context.settings);
    if write.format.eq_ignore_ascii_case("noop") {
        return Ok(());
    }
    let format = formats::named(&write.format, settings)?;
    let new_encoder = format
        .encoder
        .ok_or_else(|| Error::unsupported(format!("writing the {} format", format.names[0])))?;
    let layout = Layout::new(write, fields, &options, context)?;
    let stored: Vec<_> = layout.stored.iter().map(|at| fields[*at].clone()).collect();
    let encoder = new_encoder(&stored, &options, settings)?;
    if !write.is_due(context)? {
        return Ok(());
    }
    let parts = context.cluster.job(&format!("{}: write files", format.names[0]), |job| {
        job.stage("WriteFiles", partitions.len().max(1), |task| {
            layout.encode(
                task.partition,
                partitions.get(task.partition).map_or(&[], Vec::as_slice),
                &*encoder,
            )
        })
    })?;
    let parts: Vec<_> = parts.into_iter().flatten().collect();

    let (root, files) = (output_path(&write.path, context, &mut Vec::new()), &context.files);
    if write.mode == SaveMode::Overwrite {
        let configured = settings.values.get(PARTITION_OVERWRITE.entry.key).map(String::as_str);
        let dynamic = options
            .get("partitionOverwriteMode")
            .or(configured)
            .is_some_and(|mode| mode.eq_ignore_ascii_case("dynamic"));
        let replaced = match dynamic && !layout.keys.is_empty() {
            true => parts.iter().map(|part| absolute(&root, &part.folder)).collect(),
            false => vec![root.clone()],
        };
        for path in replaced.iter().filter(|path| files.stat(path).is_ok()) {
            files.remove(path).map_err(|cause| file_error(path, &cause))?;
        }
    }
    let marker = Part { folder: String::new(), name: "_SUCCESS".into(), content: Vec::new() };
    parts.into_iter().chain([marker]).try_for_each(|part| {
        let path = absolute(&root, &(part.folder + &part.name));
        files.write(&path, part.content.into()).map_err(|cause| file_error(&path, &cause))
    })
}

/// A browser's clock can give two writes the same time.
fn order_in_tick() -> i64 {
    static WRITES: AtomicU8 = AtomicU8::new(0);
    WRITES.fetch_add(1, Ordering::Relaxed).into()
}

struct Part {
    /// Empty, or with a final slash.
    folder: String,
    name: String,
    content: Vec<u8>,
}

/// Which rows and columns go to which file.
struct Layout<'a> {
    /// The partition columns, with their positions.
    keys: Vec<(usize, &'a Field)>,
    stored: Vec<usize>,
    max_rows: usize,
    zone: Zone,
    /// Tells the files of this write from those appended before.
    id: String,
}

impl<'a> Layout<'a> {
    fn new(write: &Write, fields: &'a [Field], options: &Options, context: &Context) -> Result<Self> {
        let settings = &context.settings;
        check_distinct(fields, settings)?;
        if fields.is_empty() {
            return Err(Error::analysis(
                "EMPTY_SCHEMA_NOT_SUPPORTED_FOR_DATASOURCE",
                "A file needs at least one column.",
            ));
        }
        let key = |name: &String| match fields
            .iter()
            .enumerate()
            .find(|(_, field)| settings.same_name(&field.name, name))
        {
            None => Err(Error::analysis(
                "_LEGACY_ERROR_TEMP_1155",
                format!("There is no column {} to partition by.", quote(name)),
            )),
            Some((_, field)) if field.data_type.is_nested() => Err(Error::analysis(
                "INVALID_PARTITION_COLUMN_DATA_TYPE",
                format!(
                    "The column {} is {}, which cannot name a folder.",
                    quote(name),
                    field.data_type.sql()
                ),
            )),
            Some(found) => Ok(found),
        };
        let keys = write.partition_by.iter().map(key).collect::<Result<Vec<_>>>()?;
        let stored: Vec<_> = (0..fields.len()).filter(|at| keys.iter().all(|(key, _)| key != at)).collect();
        if stored.is_empty() {
            let message = "Partitioning by every column would leave nothing to put in the files.";
            return Err(Error::analysis("ALL_PARTITION_COLUMNS_NOT_ALLOWED", message));
        }
        let max_rows = options.number::<i64>("maxRecordsPerFile")?.or(settings.given(MAX_RECORDS_PER_FILE));
        let mut random = JavaRandom::new(RandomState::new().hash_one((settings.seed, settings.now)) as i64);
        // It starts with the time, so that files of one size are read in the order of their writes.
        let mut unused = format!("{:016x}{:016x}", settings.now << 8 | order_in_tick(), random.next_long());
        let mut digits = |count: usize| unused.drain(..count).collect::<String>();
        Ok(Self {
            keys,
            stored,
            max_rows: max_rows
                .and_then(|rows| rows.try_into().ok())
                .filter(|rows| *rows > 0)
                .unwrap_or(usize::MAX),
            zone: Zone::parse(&settings.time_zone)?,
            id: [8, 4, 4, 4, 12].map(&mut digits).join("-"),
        })
    }

    fn folder(&self, batch: &RecordBatch, row: usize) -> String {
        let level = |(at, field): &(usize, &Field)| {
            let value = value_at(batch.column(*at), row);
            let is_missing = value.is_null() || value.as_str() == Some("");
            let text = if is_missing {
                NULL_PARTITION.into()
            } else {
                escape(&display(&value, &field.data_type, &self.zone))
            };
            format!("{}={text}/", escape(&field.name))
        };
        self.keys.iter().map(level).collect()
    }

    fn by_folder(&self, batches: &[RecordBatch]) -> Result<BTreeMap<String, Vec<RecordBatch>>> {
        let mut folders = BTreeMap::<_, Vec<_>>::new();
        for batch in batches.iter().filter(|batch| batch.num_rows() > 0) {
            let stored = batch.project(&self.stored).map_err(Error::internal)?;
            if self.keys.is_empty() {
                folders.entry(String::new()).or_default().push(stored);
                continue;
            }
            let mut rows = BTreeMap::<_, Vec<_>>::new();
            (0..batch.num_rows())
                .for_each(|row| rows.entry(self.folder(batch, row)).or_default().push(row as u32));
            for (folder, rows) in rows {
                let taken = take_record_batch(&stored, &UInt32Array::from(rows)).map_err(Error::internal)?;
                folders.entry(folder).or_default().push(taken);
            }
        }
        Ok(folders)
    }

    fn by_file(&self, batches: Vec<RecordBatch>) -> Vec<Vec<RecordBatch>> {
        let (mut files, mut current, mut room) = (Vec::new(), Vec::new(), self.max_rows);
        for mut rest in batches {
            while rest.num_rows() > 0 {
                if room == 0 {
                    files.push(std::mem::take(&mut current));
                    room = self.max_rows;
                }
                let count = room.min(rest.num_rows());
                current.push(rest.slice(0, count));
                (rest, room) = (rest.slice(count, rest.num_rows() - count), room - count);
            }
        }
        files.push(current);
        files
    }

    fn encode(&self, partition: usize, batches: &[RecordBatch], encoder: &dyn Encoder) -> Result<Vec<Part>> {
        let mut folders = self.by_folder(batches)?;
        if partition == 0 && self.keys.is_empty() {
            // Even without rows, the first file records the columns.
            folders.entry(String::new()).or_default();
        }
        let mark = if self.keys.is_empty() { '-' } else { '.' };
        let mut parts = Vec::new();
        for (folder, batches) in folders {
            for (index, batches) in self.by_file(batches).iter().enumerate() {
                let name = format!("part-{partition:05}-{}{mark}c{index:03}{}", self.id, encoder.extension());
                parts.push(Part { folder: folder.clone(), name, content: encoder.encode(batches)? });
            }
        }
        Ok(parts)
    }
}
