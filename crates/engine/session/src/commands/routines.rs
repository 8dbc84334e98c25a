//! Functions: making them in SQL, dropping, listing and describing them.

use super::Parameters;
use crate::Session;
use etincelle_plan::{
    Body, COMMENT, DEFAULT_VALUE, Error, Field, Result, Routine, SaveMode, quote, quote_if_needed,
};
use etincelle_protocol::catalog::Subject;
use std::collections::BTreeSet;
use std::rc::Rc;

impl Session {
    fn routine_name(&self, name: &[String], temporary: bool) -> Result<Vec<String>> {
        match name {
            [only] if temporary => Ok(vec![only.to_lowercase()]),
            _ if temporary => {
                let message =
                    format!("The name of a temporary function has one part, unlike {}.", name.join("."));
                Err(Error::analysis("INVALID_SQL_SYNTAX.MULTI_PART_NAME", message))
            }
            _ => self.new_key(name).map(|_| self.stored_routine_name(name).unwrap_or_default()),
        }
    }

    fn has_function(&self, whole: &str) -> bool {
        self.declared.borrow().routines.contains_key(whole) || self.functions.borrow().contains_key(whole)
    }

    pub(super) fn create_function(&self, routine: Routine, temporary: bool, mode: SaveMode) -> Result<()> {
        let settings = self.settings();
        let name = self.routine_name(&routine.name, temporary)?;
        let whole = name.join(".");
        match mode {
            SaveMode::Ignore if self.has_function(&whole) => return Ok(()),
            SaveMode::Error if self.has_function(&whole) => {
                let message =
                    format!("The function {} exists already. Write CREATE OR REPLACE.", quote(&whole));
                return Err(Error::analysis("ROUTINE_ALREADY_EXISTS", message));
            }
            _ => self.check_signature(&routine)?,
        }
        let routine = Routine { name, settings: settings.meaning(), database: settings.database, ..routine };
        let check = || self.analyzer(Parameters::new()).checked_routine(&routine);
        let routine = if temporary { check() } else { self.lasting(&quote(&whole), check) }?;
        self.declare(Subject::Function(whole.clone()), |declared| {
            drop(declared.routines.insert(whole.clone(), Rc::new(routine)))
        });
        self.functions.borrow_mut().remove(&whole);
        Ok(())
    }

    fn check_signature(&self, routine: &Routine) -> Result<()> {
        let (parameters, columns) = (&routine.parameters, routine.returned());
        for (fields, condition) in [
            (parameters, "DUPLICATE_ROUTINE_PARAMETER_NAMES"),
            (&columns, "DUPLICATE_ROUTINE_RETURNS_COLUMNS"),
        ] {
            self.table_fields(fields.clone(), &[])
                .map_err(|error| Error::analysis(condition, &error.message))?;
            if let Some(field) = fields.iter().find(|field| !field.nullable) {
                let message = format!("In a function, {} cannot be NOT NULL.", quote(&field.name));
                return Err(Error::analysis(
                    "USER_DEFINED_FUNCTIONS.NOT_NULL_ON_FUNCTION_PARAMETERS",
                    message,
                ));
            }
        }
        if !parameters.is_sorted_by_key(|parameter| parameter.noted(DEFAULT_VALUE).is_some()) {
            let condition = "USER_DEFINED_FUNCTIONS.NOT_A_VALID_DEFAULT_PARAMETER_POSITION";
            return Err(Error::analysis(condition, "The parameters that have a default come last."));
        }
        Ok(())
    }

    pub(super) fn drop_function(&self, name: &[String], temporary: bool, if_exists: bool) -> Result<()> {
        let whole = self.routine_name(name, temporary)?.join(".");
        if !self.has_function(&whole) && !if_exists {
            let kind = if temporary { "temporary" } else { "stored" };
            return Err(Error::analysis(
                "ROUTINE_NOT_FOUND",
                format!("There is no {kind} function named {}.", quote(&whole)),
            ));
        }
        self.declared.borrow_mut().routines.remove(&whole);
        self.functions.borrow_mut().remove(&whole);
        Ok(())
    }

    /// Those that are built in, or the user's, or both.
    pub(crate) fn function_names(
        &self,
        built_in: Option<bool>,
        database: Option<&str>,
    ) -> Result<BTreeSet<String>> {
        let (database, mut names) = (self.catalog.borrow().database(database)?, BTreeSet::new());
        if built_in != Some(false) {
            let registered = etincelle_functions::definitions().flat_map(|definition| definition.names);
            names.extend(registered.chain(&etincelle_analyzer::OWN_FUNCTIONS).map(|name| (*name).to_owned()));
        }
        if built_in != Some(true) {
            // A UDF that was never registered goes by a name with a serial number.
            names.extend(self.functions.borrow().keys().filter(|name| !name.contains('#')).cloned());
            let routines = &self.declared.borrow().routines;
            let in_sight =
                routines.iter().filter(|(_, routine)| routine.name.get(1).is_none_or(|own| *own == database));
            names.extend(in_sight.map(|(name, _)| name.clone()));
        }
        Ok(names)
    }

    pub(super) fn describe_routine(&self, name: &str, extended: bool) -> Option<Vec<String>> {
        let routine = self.find_routine(&name.split('.').map(str::to_owned).collect::<Vec<_>>())?;
        let is_hidden = routine.name.len() > 1 && etincelle_functions::lookup(name).is_some();
        (!is_hidden).then(|| description(&routine, extended))
    }
}

fn description(routine: &Routine, extended: bool) -> Vec<String> {
    let (kind, returns) = match &routine.body {
        Body::Value { returns, .. } => ("SCALAR", returns.iter().map(|own| own.sql()).collect()),
        Body::Table { .. } => ("TABLE", aligned(&routine.returned(), extended)),
    };
    let input = if routine.parameters.is_empty() {
        vec!["()".to_owned()]
    } else {
        aligned(&routine.parameters, extended)
    };
    let mut sections = vec![
        ("Function:", vec![routine.name.join(".")]),
        ("Type:", vec![kind.to_owned()]),
        ("Input:", input),
        ("Returns:", returns),
    ];
    if extended {
        let settings = routine.settings.iter().map(|(key, value)| format!("{key}={value}")).collect();
        sections.extend([
            ("Comment:", routine.comment.iter().cloned().collect()),
            ("Configs:", settings),
            ("Body:", vec![routine.text.clone()]),
        ]);
    }
    let width = if extended { 15 } else { 10 };
    let section = |(label, lines): (&'static str, Vec<String>)| {
        lines
            .into_iter()
            .enumerate()
            .map(move |(index, line)| format!("{:width$}{line}", if index == 0 { label } else { "" }))
    };
    sections.into_iter().flat_map(section).collect()
}

fn aligned(fields: &[Field], extended: bool) -> Vec<String> {
    let cells: Vec<_> =
        fields.iter().map(|field| [quote_if_needed(&field.name), field.data_type.sql()]).collect();
    let [names, types] = [0, 1].map(|at| cells.iter().map(|own| own[at].chars().count()).max().unwrap_or(0));
    let line = |(field, [name, data_type]): (&Field, &[String; 2])| {
        let noted = |key| field.noted(key).filter(|_| extended);
        let default = noted(DEFAULT_VALUE).map(|text| format!(" DEFAULT {text}")).unwrap_or_default();
        let comment = noted(COMMENT).map(|text| format!(" '{text}'")).unwrap_or_default();
        format!("{name:names$} {data_type:types$}{default}{comment}")
    };
    fields.iter().zip(&cells).map(line).collect()
}
