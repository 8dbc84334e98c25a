//! Files that stay outside the engine's memory, and are read a part at a time.

use crate::*;
use bytes::Bytes;
use etincelle_io::{Content, Storage};
use std::io;
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

#[derive(Default)]
struct Reads {
    total: AtomicUsize,
    longest: AtomicUsize,
}

struct Disk(Bytes, Arc<Reads>);

impl Storage for Disk {
    fn size(&self) -> usize {
        self.0.len()
    }

    fn read(&self, range: Range<usize>) -> io::Result<Bytes> {
        self.1.total.fetch_add(range.len(), Relaxed);
        self.1.longest.fetch_max(range.len(), Relaxed);
        Ok(self.0.slice(range))
    }
}

/// Imports a file in chunks of about 20 kB, and checks that it gives what a copy in memory does.
fn from_disk(name: &str, content: &[u8], settings: &[(&str, &str)]) -> (Import, Arc<Reads>) {
    let (files, reads) = (MemoryFs::new(), Arc::<Reads>::default());
    let disk = Disk(content.to_vec().into(), reads.clone());
    files.put(&absolute("/work", name), Content::external(disk), None).unwrap();
    let mut held = Context { cluster: Cluster::new(2), ..workspace(&[(name, content)]) };
    held.settings.values.insert("spark.sql.files.maxPartitionBytes".into(), "20011".into());
    let mut context = Context { files: Arc::new(files), ..held.clone() };
    context.settings.values.extend(settings.iter().map(|(key, value)| (key.to_string(), value.to_string())));
    let [found, expected] = [context, held].map(|own| import(name, "t", &Dialect::default(), &own).unwrap());
    assert_eq!(found.summary, expected.summary);
    assert!(table(&*found.source) == table(&*expected.source));
    (found, reads)
}

fn sales(rows: usize) -> String {
    let row = |at| format!("{at},\"item {at}, boxed\",{}.25,2024-01-{:02}\r\n", at % 90, at % 28 + 1);
    "id,name,price,day\r\n".to_owned() + &(0..rows).map(row).collect::<String>()
}

#[test]
fn it_is_never_read_whole_and_queries_do_not_read_it_again() {
    let content = sales(6000);
    let (import, reads) = from_disk("a.csv", content.as_bytes(), &[]);
    assert!(reads.longest.load(Relaxed) < content.len() / 3);
    let before = reads.total.load(Relaxed);
    assert_eq!(table(&*import.source)[6000], "5999|item 5999, boxed|59.25|2024-01-08");
    assert_eq!(reads.total.load(Relaxed), before);
}

#[test]
fn without_room_for_its_columns_each_query_reads_it() {
    let (import, reads) = from_disk("a.csv", sales(2000).as_bytes(), &[("etincelle.import.maxBytes", "0")]);
    let before = reads.total.load(Relaxed);
    assert_eq!(table(&*import.source).len(), 2001);
    assert!(reads.total.load(Relaxed) > before);
}

#[test]
fn the_last_line_can_change_types_and_encoding() {
    let content = [sales(6000).as_bytes(), b"0.5,\xe9t\xe9,free,2024-02-01 10:30,more\x1a"].concat();
    let (import, _) = from_disk("a.csv", &content, &[]);
    let lines = table(&*import.source);
    assert_eq!(lines[0], "id double|name string|price string|day timestamp|_c4 string");
    assert_eq!(lines[6001], "0.5|été|free|2024-02-01 10:30:00|more");
    assert!(import.summary.warnings.iter().all(|warning| warning.contains("line 6002")));
}

#[test]
fn a_cell_can_span_many_chunks() {
    let letter = "1,a line\n".repeat(15_000);
    let content = format!("{}7,\"{letter}\",1.5,2024-01-01\r\n8,last,2.5,2024-01-02", sales(3000));
    let (import, _) = from_disk("a.csv", content.as_bytes(), &[]);
    assert_eq!((import.summary.rows, import.summary.warnings), (3002, vec![]));
}

#[test]
fn json_and_plain_text() {
    let records: Vec<_> = (0..3000).map(|at| format!("{{\"id\": {at}, \"tags\": [\"a\"]}}")).collect();
    for content in [records.join("\n"), format!("[\n{}\n]", records.join(",\n"))] {
        assert_eq!(from_disk("a.json", content.as_bytes(), &[]).0.summary.rows, 3000);
    }
    let prose = "It rained, and we stayed in.\nNobody came\n".repeat(1500);
    assert_eq!(from_disk("a.txt", prose.as_bytes(), &[]).0.summary.rows, 3000);
}

#[test]
fn a_file_past_the_limit_is_refused_unread() {
    struct Huge;
    impl Storage for Huge {
        fn size(&self) -> usize {
            1600 << 20
        }

        fn read(&self, _: Range<usize>) -> io::Result<Bytes> {
            panic!("the file was read")
        }
    }
    let files = MemoryFs::new();
    files.put("/work/a.csv", Content::external(Huge), None).unwrap();
    let context = Context { files: Arc::new(files), ..workspace(&[]) };
    let error = import("a.csv", "t", &Dialect::default(), &context).err().unwrap();
    assert!(error.to_string().contains("more than 1536 MB"), "{error}");
}
