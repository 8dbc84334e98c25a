//! SQL's functions and variables. They last as long as the session.

use crate::Session;
use crate::catalog::{CATALOG_NAME, version_of};
use etincelle_plan::{Expr, Literal, Properties, Routine};
use etincelle_protocol::catalog::{Subject, Version};
use std::collections::BTreeMap;
use std::rc::Rc;

/// Names are in lower case.
#[derive(Default)]
pub(crate) struct Declared {
    /// By their whole names, with dots.
    pub routines: BTreeMap<String, Rc<Routine>>,
    pub variables: BTreeMap<String, Variable>,
    pub database_properties: BTreeMap<String, Properties>,
    /// How many EXECUTE IMMEDIATE statements are under way, one inside another.
    pub executing: usize,
}

#[derive(Clone)]
pub(crate) struct Variable {
    pub value: Literal,
    pub default: Expr,
}

impl Declared {
    pub fn version(&self, subject: &Subject) -> Option<Version> {
        match subject {
            Subject::Function(name) => {
                let routine = self.routines.get(name)?;
                Some(version_of(&(
                    &routine.parameters,
                    &routine.text,
                    routine.returned(),
                    &routine.settings,
                    &routine.database,
                )))
            }
            Subject::Variable(name) => Some(version_of(&self.variables.get(name)?.value)),
            _ => None,
        }
    }

    pub fn forget_temporary(&mut self) {
        self.routines.retain(|_, routine| routine.name.len() > 1);
        self.variables.clear();
    }
}

impl Session {
    /// The whole name that a stored function would have.
    pub(crate) fn stored_routine_name(&self, name: &[String]) -> Option<Vec<String>> {
        let key = self.catalog.borrow().permanent_key(name).ok()?;
        Some([vec![CATALOG_NAME.to_owned()], key.parts()].concat())
    }

    /// A temporary function hides a stored one.
    pub(crate) fn find_routine(&self, name: &[String]) -> Option<Rc<Routine>> {
        let routines = &self.declared.borrow().routines;
        let temporary = if let [only] = name { routines.get(&only.to_lowercase()) } else { None };
        temporary.or_else(|| routines.get(&self.stored_routine_name(name)?.join("."))).cloned()
    }

    /// Changes a function or a variable, so that the results which read it go out of date.
    pub(crate) fn declare(&self, subject: Subject, change: impl FnOnce(&mut Declared)) {
        let replaced = self.version(&subject);
        change(&mut self.declared.borrow_mut());
        self.note_replaced(subject, replaced);
    }
}
