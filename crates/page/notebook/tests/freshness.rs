//! Which results are out of date, and which cells would bring them up to date.

use etincelle_notebook::*;
use etincelle_protocol::catalog::{Seen, Subject, Version};
use serde_json::json;
use std::sync::Arc;

/// `pets@1 few@` is pets at version 1, and no table named few.
fn seen(tables: &str) -> Vec<Seen> {
    let one = |(name, version): (&str, &str)| Seen {
        subject: Subject::table(name),
        version: Some(Version(version.into())).filter(|_| !version.is_empty()),
    };
    tables.split_whitespace().filter_map(|table| table.split_once('@')).map(one).collect()
}

fn run(cell: &mut Cell, at: u64, reads: &str, left: &str) {
    let made = seen(left).into_iter().map(|seen| seen.subject).collect();
    let footprint = Some(Footprint { reads: seen(reads), made, left: seen(left), appends: false });
    cell.run =
        Some(Arc::new(Run { of: cell.fingerprint(), at, changed_at: at, footprint, ..Run::default() }));
}

/// Python cells that were run from top to bottom: their text, what they read, and what they left.
fn ran(cells: &[[&str; 3]]) -> Notebook {
    let texts = cells.iter().map(|[source, ..]| Cell::new(Kind::Python, *source)).collect();
    let mut notebook = Document::new(Notebook { cells: texts, ..Notebook::default() }).notebook;
    for ((cell, [_, reads, left]), at) in notebook.cells.iter_mut().zip(cells).zip(1..) {
        run(cell, at, reads, left);
    }
    notebook
}

fn stale(notebook: &Notebook, now: &str) -> Vec<(u32, Stale)> {
    let now = seen(now).into_iter().map(|seen| (seen.subject, seen.version)).collect();
    stale_cells(notebook, &now).into_iter().map(|(id, reason)| (id.0, reason)).collect()
}

fn input(name: &str) -> Stale {
    Stale::Input(name.into())
}

fn pets() -> Notebook {
    ran(&[
        ["df = spark.table(name)", "pets@1", ""],
        ["df = df.limit(1)\ndf.createOrReplaceTempView('few')", "", "few@1"],
        ["print(f'{df.count()}')", "pets@1", ""],
        ["other.df  # df\nprint('pets')", "", ""],
        ["df = spark.range(1)\ndf", "", ""],
        ["df, spark.sql('SELECT * FROM few')", "few@1 pets@1", ""],
    ])
}

#[test]
fn a_result_is_out_of_date_when_what_it_read_has_changed_or_gone() {
    let notebook = Document::new(from_stored(&to_stored(&pets())).unwrap()).notebook;
    assert_eq!(stale(&notebook, ""), []);
    assert_eq!(stale(&notebook, "pets@1 few@1 name@7"), []);
    let changed = [(1, input("pets")), (2, input("df")), (3, input("pets")), (6, input("pets"))];
    assert_eq!(stale(&notebook, "pets@2 few@1"), changed);
    assert_eq!(stale(&notebook, "pets@1 few@"), [(6, Stale::Gone("few".into()))]);
}

#[test]
fn an_edit_reaches_what_comes_from_its_cell_and_nothing_else() {
    let mut notebook = pets();
    notebook.cells[0].source += ".distinct()";
    let below = [(2, input("df")), (3, input("df"))];
    assert_eq!(stale(&notebook, ""), [&[(1, Stale::Edited)], &below[..], &[(6, input("few"))]].concat());
    run(&mut notebook.cells[0], 10, "pets@1", "");
    assert_eq!(stale(&notebook, ""), below);
}

#[test]
fn a_table_that_a_later_cell_changed_leaves_variables_alone() {
    let notebook =
        ran(&[["df = spark.table('t')", "t@1", ""], ["fill()", "", "t@2"], ["df.count()", "t@2", ""]]);
    assert_eq!(stale(&notebook, "t@2"), [(1, input("t"))]);
    assert_eq!(stale(&notebook, "t@3"), [(1, input("t")), (3, input("t"))]);
}

#[test]
fn dependents_are_found_through_variables_and_other_notebooks() {
    let first = ran(&[["report()", "sums@1", ""], ["unrelated()", "other@1", ""]]);
    let second =
        ran(&[["n = count()", "orders@1", ""], ["save(n)", "", "sums@1"], ["n = 0", "", ""], ["n", "", ""]]);
    assert_eq!(
        dependents(&[&first, &second], |subject| *subject == Subject::table("orders")),
        [(0, 0), (1, 0), (1, 1)]
    );
}

#[test]
fn a_missing_input_leads_to_its_maker_and_to_what_that_needs() {
    let mut notebook = pets();
    let exists = |subject: &Subject| *subject == Subject::table("pets");
    let inputs = Inputs { notebooks: &[&notebook], is_live: &|_| false, exists: &exists };
    assert_eq!(inputs.missing((0, 5)), Some(("few".into(), (0, 1))));
    assert_eq!(inputs.needed((0, 5)), [(0, 0), (0, 1), (0, 4)]);
    assert_eq!(inputs.missing((0, 2)), None);

    let error = Output::Error("Traceback\nNameError: name 'df' is not defined".into());
    Arc::make_mut(notebook.cells[2].run.as_mut().unwrap()).outputs.push(error);
    let inputs = Inputs { notebooks: &[&notebook], is_live: &|_| false, exists: &exists };
    assert_eq!(inputs.missing((0, 2)), Some(("df".into(), (0, 1))));
    assert_eq!(Inputs { is_live: &|_| true, ..inputs }.missing((0, 2)), None);
}

#[test]
fn a_result_of_version_1_is_taken_to_read_what_its_text_names() {
    let notebook = ran(&[
        ["spark.range(1).createOrReplaceTempView('v')", "", ""],
        ["spark.sql('SELECT * FROM Steps JOIN v'), open('a.txt')", "", ""],
    ]);
    let file = Seen { subject: Subject::File("/work/a.txt".into()), version: Some(Version("5".into())) };
    let known = [
        (Subject::table("steps"), seen("orders@1 steps@2")),
        (Subject::table("other"), seen("other@3")),
        (file.subject.clone(), vec![file]),
    ];
    let guessed = Footprint::guess(&notebook.cells[1], &notebook, &known.into());
    assert_eq!(
        Vec::from_iter(guessed.reads.iter().map(|seen| name_of(&seen.subject))),
        ["orders", "steps", "v", "a.txt"]
    );
}

#[test]
fn a_renamed_table_is_followed_by_forms_and_by_undo() {
    let mut document = Document::default();
    let chain = |steps| json!({"name": "few", "source": "pets", "steps": steps});
    let id = document.insert(0, Cell::with_form(Kind::Steps, &chain(json!([])), String::new()));
    document.insert(1, Cell::with_form(Kind::Chart, &json!({"table": "few"}), "spark.table(\"few\")".into()));
    document.edit(vec![Edit::Spec(id, chain(json!([{"limit": "2"}])), String::new())]);
    run(&mut document.notebook.cells[1], 1, "few@1", "");
    document.rename_table("few", "few_2");
    assert_eq!(stale(&document.notebook, "few@2 few_2@1"), []);
    document.undo();
    let [steps, chart] = &document.notebook.cells[..] else { panic!() };
    assert_eq!(steps.spec, json!({"name": "few_2", "source": "pets", "steps": []}));
    assert_eq!((&chart.spec["table"], &*chart.source), (&json!("few_2"), "spark.table(\"few_2\")"));
}
