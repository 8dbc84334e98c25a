//! One notebook in two tabs.

use etincelle_notebook::*;
use std::collections::BTreeSet;
use std::sync::Arc;

fn stored(document: &Document) -> Notebook {
    from_stored(&to_stored(&document.notebook)).unwrap()
}

/// What is stored, and two tabs that have read it.
fn tabs(sources: &[&str]) -> (Notebook, Document, Document) {
    let cells = sources.iter().map(|source| Cell::new(Kind::Python, *source)).collect();
    let one = Document::by("one", Notebook { cells, ..Notebook::default() });
    let base = stored(&one);
    (base.clone(), one, Document::by("two", base))
}

fn sources(document: &Document) -> Vec<&str> {
    document.notebook.cells.iter().map(|cell| cell.source.as_str()).collect()
}

fn id(document: &Document, index: usize) -> CellId {
    document.notebook.cells[index].id
}

fn run(document: &mut Document, index: usize, output: &str) {
    let cell = &mut document.notebook.cells[index];
    let outputs = vec![Output::text(output.into())];
    cell.run = Some(Arc::new(Run { of: cell.fingerprint(), outputs, ..Run::default() }));
}

fn output(document: &Document, index: usize) -> Output {
    document.notebook.cells[index].run.as_ref().unwrap().outputs[0].clone()
}

#[test]
fn one_tab_keeps_its_result_and_gets_the_cell_of_the_other() {
    let (base, mut one, mut two) = tabs(&["long", "short"]);
    let running = id(&one, 0);
    run(&mut one, 0, "42");
    one.insert(2, Cell::new(Kind::Sql, "from one"));
    two.insert(2, Cell::new(Kind::Sql, "from two"));
    run(&mut two, 1, "7");
    one.absorb(&base, &stored(&two)).unwrap();
    assert_eq!(sources(&one), ["long", "short", "from two", "from one"]);
    assert_eq!((id(&one, 0), output(&one, 0)), (running, Output::text("42".into())));
    assert_eq!(output(&one, 1), Output::text("7".into()));
}

#[test]
fn of_two_results_that_of_the_present_text_stays() {
    let (base, mut one, mut two) = tabs(&["1", "2"]);
    two.type_in(id(&two, 0), "10".into());
    for index in 0..2 {
        run(&mut one, index, "mine");
        run(&mut two, index, "theirs");
    }
    one.absorb(&base, &stored(&two)).unwrap();
    assert_eq!([output(&one, 0), output(&one, 1)], ["theirs", "mine"].map(|text| Output::text(text.into())));
}

#[test]
fn a_deletion_gives_way_to_an_edit_and_not_to_a_run() {
    let (base, mut one, mut two) = tabs(&["edited", "run", "kept"]);
    one.type_in(id(&one, 0), "edited again".into());
    run(&mut one, 1, "1");
    two.edit(vec![Edit::Remove(id(&two, 0)), Edit::Remove(id(&two, 1))]);
    let theirs = stored(&two);
    two.absorb(&base, &stored(&one)).unwrap();
    one.absorb(&base, &theirs).unwrap();
    for tab in [&one, &two] {
        assert_eq!(sources(tab), ["edited again", "kept"]);
        assert_eq!(tab.notebook.history.missing_from(&tab.notebook.cells)[0].source, "run");
    }
}

#[test]
fn two_edits_of_one_cell_are_a_conflict_that_changes_nothing() {
    let (base, mut one, mut two) = tabs(&["a"]);
    one.type_in(id(&one, 0), "b".into());
    two.type_in(id(&two, 0), "c".into());
    two.insert(0, Cell::default());
    let before = one.notebook.clone();
    assert_eq!(one.absorb(&base, &stored(&two)), Err(Conflict));
    assert_eq!(one.notebook, before);
}

#[test]
fn any_work_that_merges_is_all_there_and_both_tabs_end_alike() {
    let (mut random, mut merges) = (fastrand::Rng::with_seed(3), 0);
    for _ in 0..400 {
        let (base, mut one, mut two) = tabs(&["a", "b", "c", "d", "e"]);
        for (tab, name) in [(&mut one, "one"), (&mut two, "two")] {
            for turn in 0..random.usize(..4) {
                let count = tab.notebook.cells.len();
                let (index, place, text) =
                    (random.usize(..count), random.usize(..count), format!("{name} {turn}"));
                match random.u8(..5) {
                    0 => tab.edit(vec![Edit::Remove(id(tab, index))]),
                    1 => tab.edit(vec![Edit::Move(id(tab, index), place)]),
                    2 => tab.type_in(id(tab, index), text),
                    3 => run(tab, index, &text),
                    _ => _ = tab.insert(place, Cell::new(Kind::Python, text)),
                }
            }
        }
        let texts = |tab: &Document| sources(tab).into_iter().map(str::to_owned).collect::<BTreeSet<_>>();
        let (mine, theirs) = (texts(&one), texts(&two));
        let expected: BTreeSet<_> =
            (&mine | &theirs).into_iter().filter(|text| text.len() > 1).chain(&mine & &theirs).collect();
        let saved = stored(&two);
        if one.absorb(&base, &saved).is_ok() {
            merges += 1;
            assert_eq!((texts(&one), one.notebook.cells.len()), (expected.clone(), expected.len()));
            two.absorb(&saved, &stored(&one)).unwrap();
            assert_eq!(stored(&two), stored(&one));
        }
    }
    assert!(merges > 300, "{merges}");
}
