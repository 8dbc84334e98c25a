use crate::Lab;
use etincelle_io::FileSystem;
use etincelle_plan::Plan;
use etincelle_protocol::catalog::{Change, ask};
use etincelle_protocol::files::ask::{AddRows, Rename};
use etincelle_protocol::frames::ask::{Count, Resolve};

#[test]
fn a_frame_sees_rows_inserted_after_it_was_made() {
    let lab = Lab::new();
    lab.run("CREATE TABLE t AS SELECT * FROM range(2)");
    let frame = lab.session.ask(Resolve { plan: Plan::table("t") }).unwrap().id;
    lab.run("CACHE TABLE t; INSERT INTO t VALUES (9)");
    assert_eq!(lab.session.ask(Count { plan: Plan::Frame(frame) }).unwrap(), 3);
}

#[test]
fn tables_databases_and_stored_views_outlive_their_engine() {
    let mut lab = Lab::new();
    lab.run(
        "CREATE DATABASE shop; CREATE TABLE shop.orders AS SELECT * FROM range(40000); CREATE TABLE none (n INT);
         CREATE VIEW large AS SELECT * FROM shop.orders WHERE id >= 39999 AND id < 9007199254740993",
    );
    lab.restart();
    lab.run("INSERT INTO shop.orders SELECT id + 50000 FROM range(5)");
    let counts = ["shop.orders", "large", "none"]
        .map(|table| lab.number(&format!("SELECT count(*) FROM {table}")).unwrap());
    assert_eq!(counts, [40_005, 6, 0]);
}

#[test]
fn a_rename_is_reported_as_one() {
    let mut lab = Lab::new();
    lab.write("a.csv", "n\n1\n");
    lab.import("a.csv", "a");
    lab.report();
    lab.run("ALTER VIEW a RENAME TO b");
    let changes = lab.report().changes;
    assert!(
        matches!(&changes[0], Change::Renamed { from, to } if from.id == to.id && to.name == "b"),
        "{changes:?}"
    );
    lab.restart();
    assert_eq!((lab.number("SELECT n FROM a").ok(), lab.number("SELECT n FROM b").ok()), (None, Some(1)));
}

#[test]
fn an_import_keeps_its_format_when_its_file_changes_extension() {
    let mut lab = Lab::new();
    lab.write("a.csv", "n,m\n1,2\n");
    lab.import("a.csv", "a");
    lab.session.ask(Rename { from: "a.csv".into(), to: "a.json".into() }).unwrap();
    lab.restart();
    assert_eq!(lab.number("SELECT m FROM a").unwrap(), 2);
}

#[test]
fn added_rows_are_matched_by_name_and_other_columns_are_refused() {
    let lab = Lab::new();
    for (path, text) in [("a.csv", "n,m\n1,2\n"), ("b.csv", "m;n\n10,5;20\n"), ("c.csv", "n,x\n1,2\n")] {
        lab.write(path, text);
    }
    lab.import("a.csv", "a");
    let add = |path: &str| lab.session.ask(AddRows { path: path.into(), table: "a".into() });
    assert_eq!(add("b.csv").unwrap().rows, 2);
    assert_eq!(add("c.csv").unwrap_err().condition.as_deref(), Some("IMPORT_COLUMNS_MISMATCH"));
    assert_eq!(lab.number("SELECT int(sum(n) * 1000 + sum(m) * 10) FROM a").unwrap(), 21_125);
}

#[test]
fn a_folder_left_in_the_warehouse_is_taken_up() {
    let mut lab = Lab::new();
    lab.run("CREATE TABLE old USING parquet PARTITIONED BY (p) AS SELECT id, id % 2 p FROM range(6)");
    lab.report();
    lab.records.clear();
    lab.restart();
    assert!(lab.number("SELECT 1 FROM old").unwrap_err().message.contains("spark-warehouse/old"));
    let [table] = lab.session.ask(ask::LeftTables {}).unwrap().try_into().unwrap();
    lab.session.ask(ask::TakeUp { table }).unwrap();
    lab.run("INSERT INTO old VALUES (9, 1)");
    assert_eq!(lab.number("SELECT sum(id) FROM old WHERE p = 1").unwrap(), 18);
    assert_eq!(lab.session.ask(ask::LeftTables {}).unwrap(), []);
}

#[test]
fn a_result_is_current_exactly_while_what_it_read_is() {
    let mut lab = Lab::new();
    lab.write("a.csv", "n\n1\n");
    lab.import("a.csv", "a");
    lab.run("CREATE TABLE other (n INT); CREATE TEMP VIEW v AS SELECT * FROM a");
    let (_, reads) = lab.result("SELECT sum(n) FROM v");
    let (_, of_file) = lab.result("SELECT count(*) FROM csv.`a.csv`");
    lab.run("INSERT INTO other VALUES (1); CREATE OR REPLACE TEMP VIEW v AS\n  SELECT  *  FROM a");
    lab.restart();
    assert!(lab.is_current(&reads) && lab.is_current(&of_file));
    lab.write("a.csv", "n\n2\n");
    assert!(!lab.is_current(&reads) && !lab.is_current(&of_file));
    lab.write("a.csv", "n\n1\n");
    assert!(lab.is_current(&reads));
    lab.files.remove("/work/a.csv").unwrap();
    assert!(!lab.is_current(&of_file));
}

#[test]
fn an_import_keeps_its_edition_until_the_new_reading_is_taken() {
    let mut lab = Lab::new();
    lab.write("a.csv", "n,v\n1,:\n2,4\n3,5\n");
    let import = |lab: &Lab, detection| {
        let overrides = etincelle_protocol::files::Dialect { detection, ..Default::default() };
        lab.session.ask(super::Import { path: "a.csv".into(), table: "t".into(), overrides }).unwrap()
    };
    import(&lab, Some(1));
    lab.restart();
    let (count, reads) = lab.result("SELECT count(v) FROM t");
    assert_eq!(count, Some(3));
    import(&lab, None);
    assert!(!lab.is_current(&reads));
    assert_eq!(lab.result("SELECT count(v) FROM t").0, Some(2));
    assert!(serde_json::to_string(&lab.records).unwrap().contains(r#""detection":2"#));
}

#[test]
fn records_that_were_stored_at_version_2_are_taken() {
    let lab = Lab::new();
    lab.write("a.csv", "n;m\n1;2\n");
    lab.write("b.csv", "n;m\n10;20\n");
    lab.write("spark-warehouse/shop.db/t/p=x/part-0.csv", "1,abc\n");
    for record in serde_json::from_str::<Vec<_>>(include_str!("records-2.json")).unwrap() {
        lab.session.ask(ask::Put { record }).unwrap();
    }
    assert_eq!(lab.number("SELECT total FROM shop.v").unwrap(), 21);
    assert_eq!(lab.number("SELECT n FROM shop.t WHERE p = 'x'").unwrap(), 1);
}
