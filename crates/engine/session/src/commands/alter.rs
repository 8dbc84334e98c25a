//! ALTER of tables, views and databases.

use super::Parameters;
use super::stored_views::ViewQuery;
use crate::Session;
use crate::catalog::{Body, Entry, GLOBAL_TEMP, QueryView, Stored, TableFiles};
use etincelle_plan::{
    Alteration, COMMENT, ColumnChange, Error, Properties, Result, SaveMode, ViewDetails, ViewScope, quote,
};
use std::rc::Rc;

fn change_properties(
    changes: Vec<(String, Option<String>)>,
    comment: &mut Option<String>,
    properties: &mut Properties,
) {
    for (key, value) in changes {
        match value {
            _ if key == COMMENT => *comment = value,
            Some(value) => drop(properties.insert(key, value)),
            None => drop(properties.remove(&key)),
        }
    }
}

impl Session {
    pub(super) fn alter(
        &self,
        name: &[String],
        view: bool,
        change: Alteration,
        parameters: Parameters,
    ) -> Result<()> {
        if view {
            return self.alter_view(name, change, parameters);
        }
        let (key, entry, mut table) = self.stored_table(name)?;
        match change {
            Alteration::Properties(changes) => {
                change_properties(changes, &mut table.comment, &mut table.properties)
            }
            Alteration::Options(options) => table.options.extend(options),
            Alteration::Columns(changes) => {
                changes.into_iter().try_for_each(|change| self.change_column(&mut table, change))?
            }
            Alteration::Location(path) if table.external && table.partition_by.is_empty() => {
                table.location = self.external_location(&path, false);
                table.options.insert("path".into(), path);
            }
            Alteration::Location(_) => {
                return Err(Error::unsupported("SET LOCATION on a managed or partitioned table"));
            }
            Alteration::Restructure(words) => {
                let message = format!(
                    "A {} table does not allow {words}, in Spark either. Make a new one with CREATE TABLE … AS SELECT.",
                    table.format
                );
                return Err(Error::analysis("UNSUPPORTED_FEATURE.TABLE_OPERATION", message));
            }
            change => return self.alter_partitions(&key, &table, change),
        }
        let body = Body::Table(Rc::new(TableFiles::new(table)));
        self.catalog.borrow_mut().put(key, Entry { body, ..entry });
        Ok(())
    }

    fn change_column(
        &self,
        table: &mut Stored,
        ColumnChange { name, declared, metadata }: ColumnChange,
    ) -> Result<()> {
        let settings = self.settings();
        let Some(field) = table.fields.iter_mut().find(|field| settings.same_name(&field.name, &name)) else {
            return Err(Error::analysis(
                "UNRESOLVED_COLUMN.WITH_SUGGESTION",
                format!("The table has no column named {}.", quote(&name)),
            ));
        };
        if declared.is_some_and(|new| {
            !settings.same_name(&new.name, &name) || new.declared_type() != field.declared_type()
        }) {
            let message =
                format!("In a {} table, {} keeps its name and its type.", table.format, quote(&name));
            return Err(Error::analysis("NOT_SUPPORTED_CHANGE_COLUMN", message));
        }
        for (key, value) in metadata {
            match value {
                Some(value) => field.metadata.insert(key, value.into()),
                None => field.metadata.remove(&key),
            };
        }
        self.check_defaults(std::slice::from_ref(field))
    }

    fn alter_view(&self, name: &[String], change: Alteration, parameters: Parameters) -> Result<()> {
        let (key, entry) = self.catalog.borrow().require(name)?;
        if !entry.is_view() {
            return Err(Error::analysis(
                "EXPECT_VIEW_NOT_TABLE.NO_ALTERNATIVE",
                format!("{} is not a view.", key.quoted()),
            ));
        }
        if let Alteration::Query { query, text } = change {
            let details = ViewDetails {
                text,
                ..entry.stored_view().map(|own| own.details.clone()).unwrap_or_default()
            };
            let (scope, name) = match key.database.as_deref() {
                None => (ViewScope::Temporary, vec![entry.name]),
                Some(GLOBAL_TEMP) => (ViewScope::GlobalTemporary, vec![entry.name]),
                Some(_) => (ViewScope::Permanent, key.parts()),
            };
            return self.create_view(
                &name,
                scope,
                SaveMode::Overwrite,
                ViewQuery { columns: Vec::new(), query: *query, details, parameters },
            );
        }
        let temporary = || {
            Error::analysis(
                "EXPECT_PERMANENT_VIEW_NOT_TEMP",
                format!("{} is a temporary view.", key.quoted()),
            )
        };
        let Body::Query(query) = &entry.body else { return Err(temporary()) };
        let mut view = query.view.clone();
        let details = &mut view.stored.as_mut().ok_or_else(temporary)?.details;
        match change {
            Alteration::Properties(changes) => {
                change_properties(changes, &mut details.comment, &mut details.properties)
            }
            Alteration::Schema(mode) => details.schema = mode,
            _ => return Err(Error::illegal_argument("Only a table can be altered in this way.")),
        }
        let body = Body::Query(Rc::new(QueryView::restore(view)?));
        self.catalog.borrow_mut().put(key, Entry { body, ..entry });
        Ok(())
    }

    pub(super) fn alter_database(&self, name: &str, changes: Vec<(String, Option<String>)>) -> Result<()> {
        let catalog = &mut *self.catalog.borrow_mut();
        let name = catalog.database(Some(name))?;
        let comment = catalog
            .databases
            .get_mut(&name)
            .ok_or_else(|| Error::unsupported(format!("ALTER DATABASE {name}")))?;
        change_properties(
            changes,
            comment,
            self.declared.borrow_mut().database_properties.entry(name).or_default(),
        );
        Ok(())
    }
}
