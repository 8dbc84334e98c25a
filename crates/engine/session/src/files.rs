//! Files in and out of the workspace.

use crate::Session;
use crate::requests::reply;
use etincelle_io::{Context, Export, Write, absolute, file_error};
use etincelle_plan::{Error, Plan, Result, SaveMode};
use etincelle_protocol::catalog::Reading;
use etincelle_protocol::files::{Downloaded, ExportFormat, FileInfo, FileRequest, ask};
use serde_json::Value as Json;

impl Session {
    pub(crate) fn handle_files(&self, request: FileRequest) -> Result<Json> {
        let context = self.io();
        match request {
            FileRequest::Import { path, table, overrides } => {
                reply::<ask::Import>(self.import(&table, Reading { path, overrides })?)
            }
            FileRequest::AddRows { path, table } => reply::<ask::AddRows>(self.add_rows(&table, path)?),
            FileRequest::Preview { path, overrides, rows } => {
                reply::<ask::Preview>(etincelle_io::preview(&path, &overrides, rows, &context)?)
            }
            FileRequest::Export { plan, format, path } => {
                reply::<ask::Export>(self.export(&plan, format, &path)?)
            }
            FileRequest::Download { plan, format, path } => {
                reply::<ask::Download>(self.download(&plan, format, &path)?)
            }
            FileRequest::Write { plan, format, path, options, mode, partition_by } => reply::<ask::Write>(
                self.write_files(&plan, &Write { format, path, options, mode, partition_by })?,
            ),
            FileRequest::List { path } => reply::<ask::List>(list(&path, &context)?),
            FileRequest::Rename { from, to } => {
                rename(&from, &to, &context)?;
                self.follow_move(&absolute(&context.directory, &from), &absolute(&context.directory, &to));
                reply::<ask::Rename>(())
            }
            FileRequest::Remove { path } => reply::<ask::Remove>(remove(&path, &context)?),
        }
    }

    fn export(&self, plan: &Plan, format: ExportFormat, path: &str) -> Result<usize> {
        let Downloaded { size, guarded } = self.download(plan, format, path)?;
        if guarded > 0 {
            self.note(format!(
                "Text that a spreadsheet would run as a formula got an apostrophe before it ({guarded}). The lab takes it off on import."
            ));
        }
        Ok(size)
    }

    fn download(&self, plan: &Plan, format: ExportFormat, path: &str) -> Result<Downloaded> {
        let (relation, context) = (self.resolve(plan)?, self.io());
        let partitions = self.run(&relation, "download")?;
        let Export { content, guarded } =
            etincelle_io::export(format, &relation.fields(), &partitions, &context)?;
        let (path, size) = (absolute(&context.directory, path), content.len());
        context.files.write(&path, content.into()).map_err(|cause| file_error(&path, &cause))?;
        Ok(Downloaded { size, guarded })
    }

    fn write_files(&self, plan: &Plan, write: &Write) -> Result<()> {
        let (relation, context) = (self.resolve(plan)?, self.io());
        if !write.is_due(&context)? {
            return Ok(());
        }
        let partitions = self.run(&relation, "save")?;
        etincelle_io::write(write, &relation.fields(), &partitions, &context)?;
        if write.mode == SaveMode::Append {
            self.note_append();
        }
        self.noting(|notes| etincelle_io::output_path(&write.path, &context, notes));
        Ok(())
    }
}

fn list(path: &str, context: &Context) -> Result<Vec<FileInfo>> {
    let folder = absolute(&context.directory, path);
    let entries = context.files.list(&folder).map_err(|cause| file_error(&folder, &cause))?;
    let describe = |entry: etincelle_io::Entry| FileInfo {
        path: absolute(&folder, &entry.name),
        name: entry.name,
        is_folder: entry.stat.is_folder,
        size: entry.stat.size,
        modified: entry.stat.modified,
    };
    Ok(entries.into_iter().map(describe).collect())
}

fn rename(from: &str, to: &str, context: &Context) -> Result<()> {
    let (from, to) = (context.replaceable(from)?, absolute(&context.directory, to));
    if from != to && context.files.stat(&to).is_ok() {
        return Err(Error::analysis("PATH_ALREADY_EXISTS", format!("{to} exists already.")).with("path", to));
    }
    context.files.rename(&from, &to).map_err(|cause| {
        let at_fault = if context.files.stat(&from).is_ok() { &to } else { &from };
        file_error(at_fault, &cause)
    })
}

fn remove(path: &str, context: &Context) -> Result<()> {
    let path = context.replaceable(path)?;
    context.files.remove(&path).map_err(|cause| file_error(&path, &cause))
}
