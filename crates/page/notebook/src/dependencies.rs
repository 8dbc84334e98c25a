//! How the cells of all notebooks depend on one another.

use crate::footprint::name_of;
use crate::names::{Name, Names};
use crate::{Cell, Notebook, Output};
use etincelle_protocol::catalog::{Seen, Subject};
use std::collections::BTreeSet;

/// The position of a notebook, and of a cell in it.
pub type Place = (usize, usize);

/// The cells whose results come from such a subject, through any tables, files and variables.
pub fn dependents(notebooks: &[&Notebook], is_root: impl Fn(&Subject) -> bool) -> Vec<Place> {
    let mut derived = BTreeSet::new();
    loop {
        let (before, mut places) = (derived.len(), Vec::new());
        for (book, notebook) in notebooks.iter().enumerate() {
            let mut variables = BTreeSet::new();
            for (index, cell) in notebook.cells.iter().enumerate().filter(|(_, cell)| cell.run.is_some()) {
                let Names { reads, writes, .. } = Names::of(cell);
                let is_source = |seen: &Seen| is_root(&seen.subject) || derived.contains(&seen.subject);
                if cell.reads().iter().any(is_source) || !reads.is_disjoint(&variables) {
                    places.push((book, index));
                    derived.extend(cell.footprint().into_iter().flat_map(|own| own.written()).cloned());
                    variables.extend(writes.into_iter().filter(|name| matches!(name, Name::Variable(_))));
                } else {
                    variables.retain(|name| !writes.contains(name));
                }
            }
        }
        if derived.len() == before {
            return places;
        }
    }
}

/// The notebooks, and what the engine has of them now.
pub struct Inputs<'a> {
    pub notebooks: &'a [&'a Notebook],
    /// Whether a cell has run in this engine.
    pub is_live: &'a dyn Fn(Place) -> bool,
    pub exists: &'a dyn Fn(&Subject) -> bool,
}

impl Inputs<'_> {
    /// The name of something that a cell lacks, and the cell that makes it.
    pub fn missing(&self, place: Place) -> Option<(String, Place)> {
        let variable = undefined_name(self.cell(place)).and_then(|name| {
            let is_writer =
                |other: &Place| Names::of(self.cell(*other)).writes.contains(&Name::Variable(name.into()));
            let maker = self.nearest_first(place).filter(|other| other.0 == place.0).find(is_writer)?;
            (!(self.is_live)(maker) || error_of(self.cell(maker)).is_some()).then(|| (name.to_owned(), maker))
        });
        variable.or_else(|| {
            self.absent(place).find_map(|subject| Some((name_of(subject), self.maker(subject, place)?)))
        })
    }

    /// What must run, in order, before a cell can. None of them adds rows to a table.
    pub fn needed(&self, place: Place) -> Vec<Place> {
        let mut order = Vec::new();
        self.visit(place, &mut BTreeSet::new(), &mut order);
        order
            .retain(|other| *other != place && !self.cell(*other).footprint().is_some_and(|own| own.appends));
        order
    }

    fn visit(&self, place: Place, seen: &mut BTreeSet<Place>, order: &mut Vec<Place>) {
        if !seen.insert(place) {
            return;
        }
        let mut makers: BTreeSet<_> =
            self.absent(place).filter_map(|subject| self.maker(subject, place)).collect();
        let mut wanted = Names::of(self.cell(place)).reads;
        wanted.retain(|name| !matches!(name, Name::Table(table) if (self.exists)(&Subject::table(table))));
        for above in (0..place.1).rev().map(|index| (place.0, index)) {
            let Names { writes, makes, .. } = Names::of(self.cell(above));
            let gives = |name: &Name| {
                if let Name::Table(table) = name { makes.contains(table) } else { writes.contains(name) }
            };
            if wanted.extract_if(.., gives).count() > 0 && !(self.is_live)(above) {
                makers.insert(above);
            }
        }
        makers.into_iter().for_each(|maker| self.visit(maker, seen, order));
        order.push(place);
    }

    /// What a cell read and is gone, or failed for want of.
    fn absent(&self, place: Place) -> impl Iterator<Item = &Subject> {
        let cell = self.cell(place);
        // A name is looked for in several places, and needs only be in one.
        let is_elsewhere = move |seen: &Seen| {
            let name = Name::of(&seen.subject);
            name.is_some()
                && cell
                    .reads()
                    .iter()
                    .any(|other| Name::of(&other.subject) == name && (self.exists)(&other.subject))
        };
        let matters =
            move |seen: &&Seen| seen.version.is_some() || error_of(cell).is_some() && !is_elsewhere(seen);
        cell.reads()
            .iter()
            .filter(matters)
            .map(|seen| &seen.subject)
            .filter(|subject| !(self.exists)(subject))
    }

    fn maker(&self, subject: &Subject, reader: Place) -> Option<Place> {
        self.nearest_first(reader).find(|place| {
            let cell = self.cell(*place);
            let is_unchanged = || cell.run.as_ref().is_some_and(|run| run.of == cell.fingerprint());
            let is_part = |made: &Subject| match (made, subject) {
                (Subject::File(file), Subject::File(folder)) => {
                    file.strip_prefix(folder).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
                }
                _ => made == subject,
            };
            cell.footprint().is_some_and(|own| own.made.iter().any(is_part)) && is_unchanged()
                || matches!(subject, Subject::Table(key) if Names::of(cell).makes.contains(&key.name))
        })
    }

    /// The other cells: upwards, then downwards, then in the other notebooks.
    fn nearest_first(&self, (book, index): Place) -> impl Iterator<Item = Place> {
        let cells = |book: usize| self.notebooks[book].cells.len();
        let own = (0..index).rev().chain(index + 1..cells(book)).map(move |index| (book, index));
        let others = (0..self.notebooks.len()).filter(move |other| *other != book);
        own.chain(others.flat_map(move |book| (0..cells(book)).map(move |index| (book, index))))
    }

    fn cell(&self, (book, index): Place) -> &Cell {
        &self.notebooks[book].cells[index]
    }
}

pub fn error_of(cell: &Cell) -> Option<&str> {
    if let Output::Error(text) = cell.run.as_ref()?.outputs.last()? { Some(text) } else { None }
}

fn undefined_name(cell: &Cell) -> Option<&str> {
    let (_, rest) = error_of(cell)?.rsplit_once("NameError: name '")?;
    Some(rest.split_once('\'')?.0)
}
