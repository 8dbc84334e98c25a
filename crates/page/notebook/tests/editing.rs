//! Edits, and their undoing.

use etincelle_notebook::*;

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

#[test]
fn endless_printing_keeps_its_end() {
    let mut printed = Printed::default();
    (0..30_000).for_each(|line| printed.push(&format!("é{line}\n"), false));
    let [Output::Stream { text: cut, .. }, Output::Stream { text, .. }] = &printed.outputs()[..] else {
        panic!()
    };
    assert!(cut == "[…]\n" && text.len() <= 100_000 && text.ends_with("é29999\n"));
}

#[test]
fn displays_keep_their_place_and_a_progress_bar_its_line() {
    let forms = |text: &str| [("text/html".to_owned(), text.into())].into_iter().collect();
    let stream = |text: &str| Output::Stream { is_error: false, text: text.into() };
    let mut printed = Printed::default();
    ["one\r", "\n", "\r10%", "\r\r50%\r", "99%\n"].iter().for_each(|text| printed.push(text, false));
    printed.display(forms("first"), Some("name".into()), false);
    printed.push("two", false);
    printed.display(forms("second"), Some("name".into()), true);
    assert_eq!(printed.outputs(), [stream("one\n99%\n"), Output::Data(forms("second")), stream("two")]);
}
