//! Files through the crate's public doors. The readers are also compared with Spark in `tests/programs`.

mod containers;
mod downloads;
mod dropped;
mod large;
mod properties;
mod readings;
mod workbooks;
mod workspace;

use etincelle_cluster::Cluster;
use etincelle_columnar::{Source, Zone, display, value_at};
use etincelle_io::{Context, Import, MemoryFs, absolute, import};
use etincelle_plan::{Result, Settings};
use etincelle_protocol::files::Dialect;
use std::io::{Cursor, Write};
use std::sync::Arc;

fn workspace(files: &[(&str, &[u8])]) -> Context {
    let context = Context {
        files: Arc::new(MemoryFs::new()),
        cluster: Cluster::new(0),
        settings: Settings::default(),
        directory: "/work".into(),
    };
    for (name, content) in files {
        context.files.write(&absolute("/work", name), content.to_vec().into()).unwrap();
    }
    context
}

fn try_drop(name: &str, content: &[u8], overrides: &Dialect) -> Result<Import> {
    import(name, "t", overrides, &workspace(&[(name, content)]))
}

fn zip(files: &[(&str, &str)]) -> Vec<u8> {
    let mut writer = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in files {
        writer.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        writer.write_all(content.as_bytes()).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

fn drop_file(name: &str, content: impl AsRef<[u8]>) -> Import {
    try_drop(name, content.as_ref(), &Dialect::default()).unwrap()
}

fn refusal(name: &str, content: impl AsRef<[u8]>) -> String {
    try_drop(name, content.as_ref(), &Dialect::default()).err().expect("the file was accepted").to_string()
}

/// The columns, then each row, with bars between values.
fn table(source: &dyn Source) -> Vec<String> {
    let fields = source.fields();
    let names: Vec<_> = fields.iter().map(|field| format!("{} {}", field.name, field.data_type)).collect();
    let mut lines = vec![names.join("|")];
    for partition in 0..source.partitions() {
        for batch in source.read(partition, &Vec::from_iter(0..fields.len())).unwrap() {
            let batch = batch.unwrap();
            for row in 0..batch.num_rows() {
                let cell =
                    |at: usize| display(&value_at(batch.column(at), row), &fields[at].data_type, &Zone::UTC);
                lines.push((0..fields.len()).map(cell).collect::<Vec<_>>().join("|"));
            }
        }
    }
    lines
}

/// There must be as many warnings as `warnings`, each holding its fragment.
#[track_caller]
fn check(import: &Import, expected: &[&str], warnings: &[&str]) {
    let found = &import.summary.warnings;
    assert_eq!(table(&*import.source), expected, "{found:?}");
    assert_eq!(import.summary.rows as usize, expected.len() - 1);
    assert!(
        found.len() == warnings.len() && found.iter().zip(warnings).all(|(own, part)| own.contains(part)),
        "{found:?}"
    );
}
