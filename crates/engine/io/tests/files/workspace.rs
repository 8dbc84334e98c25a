//! The file systems, and what paths mean.

use crate::*;
use etincelle_io::{FileSystem, OsFs, Write, read};
use etincelle_plan::{Read, SaveMode};
use std::io::ErrorKind;

#[test]
fn memory_behaves_as_a_disk_does() {
    let disk = tempfile::tempdir().unwrap();
    let on_disk = absolute("/", &disk.path().to_string_lossy().replace('\\', "/"));
    for (files, root) in [(&MemoryFs::new() as &dyn FileSystem, "/work"), (&OsFs, &on_disk)] {
        let at = |path| absolute(root, path);
        files.write(&at("a/b/two"), "22".into()).unwrap();
        files.write(&at("a/b/../one"), "1".into()).unwrap();
        files.rename(&at("a"), &at("z")).unwrap();
        let listed: Vec<_> = files
            .list(&at("z"))
            .unwrap()
            .into_iter()
            .map(|own| (own.name, own.stat.is_folder, own.stat.size))
            .collect();
        assert_eq!(listed, [("b".into(), true, 0), ("one".into(), false, 1)]);
        assert!(files.rename(&at("z"), &at("z/b/inside")).is_err());
        assert!(files.write(&at("z/b"), "x".into()).is_err());
        assert_eq!(files.read(&at("z/b/two")).unwrap(), "22");
        files.remove(&at("z")).unwrap();
        assert_eq!(files.stat(&at("z/one")).unwrap_err().kind(), ErrorKind::NotFound);
    }
}

fn read_csv(path: &str, options: &[(&str, &str)], context: &Context) -> Result<(Vec<String>, Vec<String>)> {
    let options = options.iter().map(|(name, value)| (name.to_string(), value.to_string())).collect();
    let mut notes = Vec::new();
    let source = read(
        &Read { format: "csv".into(), paths: vec![path.into()], options, schema: None },
        context,
        &mut notes,
    )?;
    Ok((table(&*source), notes))
}

#[test]
fn paths_of_other_machines_find_the_one_file_of_that_name() {
    let context = workspace(&[("data/x.csv", b"x"), ("old/y.csv", b"old"), ("new/y.csv", b"new")]);
    for path in [
        "hdfs:///in/x.csv",
        "hdfs://node:9000/x.csv",
        "C:\\Users\\me\\x.csv",
        "file:///C:/x.csv",
        "/content/x.csv",
        "dbfs:/a/x.csv",
        "x.csv",
        "/in/data/*.csv",
    ] {
        let (lines, notes) = read_csv(path, &[], &context).unwrap();
        assert!(lines[1] == "x" && notes[0].contains("/work/data/x.csv"), "{path}");
    }
    assert!(read_csv("file:///work/data/x.csv", &[], &context).unwrap().1.is_empty());
    assert_eq!(read_csv("s3a://bucket/new/y.csv", &[], &context).unwrap().0[1], "new");
    assert!(
        read_csv("/content/y.csv", &[], &context)
            .unwrap_err()
            .message
            .contains("/work/new/y.csv or /work/old/y.csv")
    );
    assert!(read_csv("/other/*.csv", &[], &context).unwrap_err().is("PATH_NOT_FOUND"));
}

#[test]
fn hints_name_the_option() {
    let context = workspace(&[("a.csv", b"nom;\xe2ge\nZo\xe9;3\n")]);
    let (lines, notes) = read_csv("a.csv", &[], &context).unwrap();
    assert_eq!(lines[2], "Zo\u{fffd};3");
    assert!(notes[0].contains("sep=\";\"") && notes[1].contains("encoding=\"ISO-8859-1\""), "{notes:?}");
    assert!(read_csv("a.csv", &[("locale", "ar-EG")], &context).unwrap_err().message.contains("locale"));
}

#[test]
fn the_workspace_itself_cannot_be_overwritten() {
    for path in [".", "", "/", "..", "hdfs:///"] {
        let write = Write {
            format: "csv".into(),
            path: path.into(),
            options: [].into(),
            mode: SaveMode::Overwrite,
            partition_by: vec![],
        };
        assert!(write.is_due(&workspace(&[("a", b"1")])).is_err(), "{path}");
    }
}
