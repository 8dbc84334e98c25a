//! Random changes, beside a model that knows what each name must add up to.

use crate::Lab;
use etincelle_protocol::files::ask::{AddRows, Rename};
use std::collections::BTreeMap;

const NAMES: [&str; 5] = ["a", "b", "c", "d", "e"];

#[derive(Clone)]
enum Thing {
    Import(Vec<String>),
    Table(i64),
    /// Twice the values of a name.
    View(&'static str),
}

#[derive(Default)]
struct Model {
    things: BTreeMap<&'static str, Thing>,
    files: BTreeMap<String, i64>,
}

impl Model {
    fn sum(&self, name: &str, depth: usize) -> Option<i64> {
        match self.things.get(name).filter(|_| depth <= NAMES.len())? {
            Thing::Import(files) => Some(files.iter().map(|file| self.files[file]).sum()),
            Thing::Table(sum) => Some(*sum),
            Thing::View(of) => Some(2 * self.sum(of, depth + 1)?),
        }
    }

    fn write(&mut self, lab: &Lab, file: &str, value: i64) {
        lab.write(file, &format!("n,label\n{value},x\n0,y\n"));
        self.files.insert(file.to_owned(), value);
    }

    fn change(&mut self, lab: &mut Lab, random: &mut fastrand::Rng, turn: usize) {
        let [name, other] = [(); 2].map(|()| NAMES[random.usize(..NAMES.len())]);
        let (value, file) = (random.i64(1..1000), format!("file{turn}.csv"));
        match (self.things.get(name).cloned(), random.u8(..7), self.sum(other, 0)) {
            (_, 0, _) => lab.restart(),
            (None, 1 | 2, Some(_)) => {
                let scope = if random.bool() { "TEMP" } else { "" };
                // Spark refuses a stored view of a temporary one.
                let scope = if matches!(self.things[other], Thing::Table(_)) { scope } else { "TEMP" };
                lab.run(&format!("CREATE {scope} VIEW {name} AS SELECT 2 * n AS n FROM {other}"));
                self.things.insert(name, Thing::View(other));
            }
            (None, 3, Some(sum)) => {
                lab.run(&format!("CREATE TABLE {name} AS SELECT bigint(n) n FROM {other}"));
                self.things.insert(name, Thing::Table(sum));
            }
            (None, ..) => {
                self.write(lab, &file, value);
                lab.import(&file, name);
                self.things.insert(name, Thing::Import(vec![file]));
            }
            (Some(thing), 1, _) => {
                lab.run(&format!("DROP {} {name}", kind(&thing)));
                self.things.remove(name);
            }
            (Some(thing), 2, _) if !self.things.contains_key(other) => {
                lab.run(&format!("ALTER {} {name} RENAME TO {other}", kind(&thing)));
                self.things.remove(name);
                self.things.insert(other, thing);
            }
            (Some(_), 3, _) if self.sum(name, 0).is_some() => lab.run(&format!("CACHE TABLE {name}")),
            (Some(Thing::Import(files)), 4, _) => self.write(lab, &files[0], value),
            (Some(Thing::Import(mut files)), 5, _) => {
                self.write(lab, &file, value);
                lab.session.ask(AddRows { path: file.clone(), table: name.into() }).unwrap();
                files.push(file);
                self.things.insert(name, Thing::Import(files));
            }
            (Some(Thing::Import(mut files)), ..) => {
                lab.session.ask(Rename { from: files[0].clone(), to: file.clone() }).unwrap();
                self.files.insert(file.clone(), self.files[&files[0]]);
                files[0] = file;
                self.things.insert(name, Thing::Import(files));
            }
            (Some(Thing::Table(sum)), action, _) => {
                let (how, kept) = if action == 4 { ("OVERWRITE", 0) } else { ("INTO", sum) };
                lab.run(&format!("INSERT {how} {name} VALUES ({value})"));
                self.things.insert(name, Thing::Table(kept + value));
            }
            (Some(Thing::View(_)), ..) => {}
        }
    }
}

fn kind(thing: &Thing) -> &'static str {
    if let Thing::Table(_) = thing { "TABLE" } else { "VIEW" }
}

#[test]
fn every_table_is_there_and_every_result_that_is_current_is_right() {
    let (mut current, mut outdated) = (0, 0);
    for seed in 0..12 {
        let (mut random, mut lab, mut model) = (fastrand::Rng::with_seed(seed), Lab::new(), Model::default());
        let mut results = Vec::new();
        for turn in 0..40 {
            model.change(&mut lab, &mut random, turn);
            for name in NAMES {
                let (sum, reads) = lab.result(&format!("SELECT sum(n) FROM {name}"));
                assert_eq!(sum, model.sum(name, 0), "{name}, at turn {turn} of seed {seed}");
                results.push((name, sum, reads));
            }
            results.drain(..results.len().saturating_sub(4 * NAMES.len()));
            for (name, sum, reads) in &results {
                let is_current = lab.is_current(reads);
                assert!(
                    !is_current || *sum == model.sum(name, 0),
                    "{name}, at turn {turn} of seed {seed}: {reads:?}"
                );
                *if is_current { &mut current } else { &mut outdated } += 1;
            }
        }
    }
    assert!(current > 2 * outdated && outdated > 100, "{current} current and {outdated} out of date");
}
