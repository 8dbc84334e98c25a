//! The partitions of a table, which are its folders.

use super::{Parameters, texts};
use crate::Session;
use crate::catalog::{Key, Stored};
use etincelle_analyzer::Relation;
use etincelle_columnar::display;
use etincelle_io::{NULL_PARTITION, absolute, escape_partition, file_error};
use etincelle_plan::{Alteration, Error, Expr, Result, quote};

type Given = [(String, Expr)];

impl Session {
    /// For each partition column, the name of the folder if a value is given: `year=2024`.
    fn levels(&self, table: &Stored, given: &Given) -> Result<Vec<Option<String>>> {
        let (settings, zone) = (self.settings(), self.zone()?);
        let columns = &table.fields[table.fields.len().saturating_sub(table.partition_by.len())..];
        let mut levels = vec![None; columns.len()];
        for (name, value) in given {
            let at = columns.iter().position(|field| settings.same_name(&field.name, name));
            let at = at.ok_or_else(|| {
                Error::analysis("PARTITIONS_NOT_FOUND", format!("{} is not a partition column.", quote(name)))
            })?;
            let field = &columns[at];
            let value =
                self.evaluate(vec![value.clone().cast(field.data_type.clone())], Parameters::new())?.pop();
            let text = value
                .filter(|own| !own.value.is_null())
                .map(|own| display(&own.value, &own.data_type, &zone));
            let text = text
                .filter(|text| !text.is_empty())
                .map_or(NULL_PARTITION.to_owned(), |text| escape_partition(&text));
            levels[at] = Some(format!("{}={text}", escape_partition(&field.name)));
        }
        Ok(levels)
    }

    /// Those that exist and have the given values, as `year=2024/town=Metz`.
    fn partitions(&self, table: &Stored, given: &Given) -> Result<Vec<String>> {
        let mut paths = vec![String::new()];
        for level in self.levels(table, given)? {
            let below = |path: &String| {
                let entries =
                    self.files.list(&absolute(&table.location, path)).unwrap_or_default().into_iter();
                let folders = entries.filter(|entry| entry.stat.is_folder && entry.name.contains('='));
                let wanted = folders.filter(|entry| level.as_ref().is_none_or(|level| *level == entry.name));
                wanted
                    .map(|entry| if path.is_empty() { entry.name } else { format!("{path}/{}", entry.name) })
                    .collect::<Vec<_>>()
            };
            paths = paths.iter().flat_map(below).collect();
        }
        paths.sort();
        Ok(paths)
    }

    /// The path of one partition from the table's folder, and whether it exists.
    pub(super) fn partition(&self, table: &Stored, given: &Given) -> Result<(String, bool)> {
        let levels: Option<Vec<_>> = self.levels(table, given)?.into_iter().collect();
        let message = || format!("A partition needs a value for each of {}.", table.partition_by.join(", "));
        let path = levels.ok_or_else(|| Error::analysis("PARTITIONS_NOT_FOUND", message()))?.join("/");
        let exists = self.files.stat(&absolute(&table.location, &path)).is_ok();
        Ok((path, exists))
    }

    pub(super) fn show_partitions(&self, name: &[String], given: &Given) -> Result<Relation> {
        let (key, _, table) = self.stored_table(name)?;
        if table.partition_by.is_empty() {
            let message = format!("{} has no partition column.", key.quoted());
            return Err(Error::analysis("INVALID_PARTITION_OPERATION.PARTITION_SCHEMA_IS_EMPTY", message));
        }
        texts(["partition"], self.partitions(&table, given)?.into_iter().map(|path| [path]))
    }

    pub(super) fn alter_partitions(&self, key: &Key, table: &Stored, change: Alteration) -> Result<()> {
        if table.partition_by.is_empty() {
            return Err(Error::analysis(
                "NOT_A_PARTITIONED_TABLE",
                format!("{} has no partition column.", key.quoted()),
            ));
        }
        // Spark would only change its list of partitions, and the lab keeps none: it would have to touch the files.
        if table.external
            && !matches!(change, Alteration::AddPartitions { .. } | Alteration::RecoverPartitions)
        {
            return Err(Error::unsupported(
                "dropping, renaming or truncating the partitions of an external table",
            ));
        }
        let folder = |path: &str| absolute(&table.location, path);
        let make = |path: &str| {
            self.files.make_dir(&folder(path)).map_err(|cause| file_error(&folder(path), &cause))
        };
        let remove =
            |path: &str| self.files.remove(&folder(path)).map_err(|cause| file_error(&folder(path), &cause));
        // The paths of those that exist, or of those that do not. Any other is an error unless it is excused.
        let chosen = |partitions: &[Vec<(String, Expr)>], wanted: bool, excused: bool| {
            let mut paths = Vec::new();
            for given in partitions {
                match self.partition(table, given)? {
                    (path, exists) if exists == wanted => paths.push(path),
                    _ if excused => {}
                    (path, true) => {
                        return Err(Error::analysis(
                            "PARTITIONS_ALREADY_EXIST",
                            format!("The partition {path} exists already."),
                        ));
                    }
                    (path, false) => return Err(not_found(&path)),
                }
            }
            Ok(paths)
        };
        match change {
            Alteration::AddPartitions { partitions, if_not_exists } => {
                chosen(&partitions, false, if_not_exists)?.iter().try_for_each(|path| make(path))
            }
            Alteration::DropPartitions { partitions, if_exists } => {
                chosen(&partitions, true, if_exists)?.iter().try_for_each(|path| remove(path))
            }
            Alteration::RenamePartition { from, to } => {
                let (from, to) =
                    (chosen(&[from], true, false)?.concat(), chosen(&[to], false, false)?.concat());
                make(&format!("{to}/.."))?;
                self.files
                    .rename(&folder(&from), &folder(&to))
                    .map_err(|cause| file_error(&folder(&from), &cause))
            }
            Alteration::TruncatePartitions(given) => {
                if given.len() == table.partition_by.len() {
                    chosen(std::slice::from_ref(&given), true, false)?;
                }
                self.partitions(table, &given)?
                    .iter()
                    .try_for_each(|path| remove(path).and_then(|()| make(path)))
            }
            Alteration::RecoverPartitions => Ok(()),
            _ => Err(Error::illegal_argument("Only a view can be altered in this way.")),
        }
    }
}

pub(super) fn not_found(path: &str) -> Error {
    Error::analysis("PARTITIONS_NOT_FOUND", format!("There is no partition {path}."))
}
