//! Edits, their undoing, and the results that they make stale.

use etincelle_notebook::*;
use std::collections::BTreeMap;
use std::sync::Arc;

#[test]
fn any_edits_are_undone_and_redone() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..50 {
        let mut document = Document::default();
        let mut states = vec![document.notebook.cells.clone()];
        for turn in 0..30 {
            let cells = &document.notebook.cells;
            let (place, id) =
                (random.usize(..=cells.len()), random.choice(cells).map(|cell| cell.id).unwrap_or_default());
            match random.u8(..8) {
                0 => document.edit(vec![Edit::Remove(id)]),
                1 => document.edit(vec![Edit::Move(id, place)]),
                2 => document.edit(vec![Edit::Kind(id, Kind::Sql)]),
                3 => document.edit(vec![Edit::Spec(id, turn.into(), format!("spec {turn}"))]),
                4 => _ = document.split(id, 2),
                5 => _ = document.merge(id),
                _ => _ = document.insert(place, Cell::new(Kind::Python, format!("x = {turn}"))),
            }
            states.push(document.notebook.cells.clone());
        }
        states.dedup();
        for state in states.iter().rev().skip(1) {
            document.undo();
            assert_eq!(&document.notebook.cells, state);
        }
        assert!(!document.can_undo());
        for state in &states[1..] {
            document.redo();
            assert_eq!(&document.notebook.cells, state);
        }
    }
}

#[test]
fn undoing_a_move_keeps_what_was_typed_since() {
    let mut document = Document::default();
    let [first, second] = [0, 1].map(|place| document.insert(place, Cell::default()));
    document.edit(vec![Edit::Move(first, 1)]);
    document.cell_mut(second).unwrap().source = "typed".into();
    assert_eq!(document.undo(), [first]);
    assert_eq!(document.notebook.cells[1].source, "typed");
}

fn run(cell: &mut Cell, at: u64) {
    cell.run = Some(Arc::new(Run { of: cell.fingerprint(), at, changed_at: at, ..Run::default() }));
}

/// A notebook that was run from top to bottom.
fn ran(cells: &[(Kind, &str)]) -> Notebook {
    let cells = cells.iter().map(|(kind, source)| Cell::new(*kind, *source)).collect();
    let mut notebook = Document::new(Notebook { cells, ..Notebook::default() }).notebook;
    notebook.cells.iter_mut().zip(1..).for_each(|(cell, at)| run(cell, at));
    notebook
}

fn stale(notebook: &Notebook, tables: &[(&str, u64)]) -> Vec<(u32, Stale)> {
    let tables: BTreeMap<_, _> = tables.iter().map(|(name, at)| (name.to_string(), *at)).collect();
    stale_cells(notebook, &tables).into_iter().map(|(id, reason)| (id.0, reason)).collect()
}

#[test]
fn a_change_makes_stale_what_depends_on_it_and_nothing_else() {
    let mut notebook = ran(&[
        (Kind::Python, "df = spark.table('pets')"),
        (Kind::Python, "df = df.limit(1)\ndf.createOrReplaceTempView('few')"),
        (Kind::Sql, "CREATE OR REPLACE TEMP VIEW fewer AS SELECT * FROM Few"),
        (Kind::Python, "print(f'{df.count()}')"),
        (Kind::Python, "other.df  # df"),
        (Kind::Python, "df = spark.range(1)\ndf"),
        (Kind::Python, "df, spark.sql('SELECT * FROM fewer')"),
    ]);
    assert_eq!(stale(&notebook, &[("pets", 0)]), []);
    let input = |name: &str| Stale::Input(name.into());
    let below = [(2, input("df")), (3, input("few")), (4, input("df")), (7, input("fewer"))];
    assert_eq!(stale(&notebook, &[("pets", 9)]), [&[(1, input("pets"))], &below[..]].concat());

    notebook.cells[0].source += ".distinct()";
    assert_eq!(stale(&notebook, &[]), [&[(1, Stale::Edited)], &below[..]].concat());
    run(&mut notebook.cells[0], 10);
    assert_eq!(stale(&notebook, &[]), below);
    assert_eq!(stale(&Document::new(from_stored(&to_stored(&notebook)).unwrap()).notebook, &[]), below);
}

#[test]
fn endless_printing_keeps_its_end() {
    let mut printed = Printed::default();
    (0..30_000).for_each(|line| printed.push(&format!("é{line}\n"), false));
    assert!(
        printed.is_cut && printed.pieces[0].0.len() <= 100_000 && printed.pieces[0].0.ends_with("é29999\n")
    );
}
