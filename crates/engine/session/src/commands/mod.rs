//! SQL statements that are not queries.

mod alter;
mod defaults;
mod describe;
mod describe_function;
mod describe_json;
mod details;
mod listing;
mod partitions;
mod routines;
mod stored_views;
mod tables;
mod variables;
mod views;
mod warehouse;

use crate::Session;
use crate::catalog::CATALOG_NAME;
use etincelle_analyzer::Relation;
use etincelle_plan::{
    Command, DataType, Error, Expr, Field, Result, SaveMode, Value, ViewDetails, ViewScope, quote,
};
use std::collections::BTreeMap;
use stored_views::ViewQuery;

type Parameters = BTreeMap<String, Expr>;

/// What `cache()` asks for.
const DEFAULT_LEVEL: &str = "MEMORY_AND_DISK_DESER";

impl Session {
    /// Carries out a command, and gives its output.
    pub(crate) fn command(&self, command: Command, parameters: Parameters) -> Result<Relation> {
        match command {
            Command::DescribeTable { name, column: Some(column), extended, .. } => {
                self.describe_column(&name, &column, extended)
            }
            Command::DescribeTable { name, extended, partition, .. } => {
                self.describe_table(&name, extended, &partition)
            }
            Command::DescribeAsJson { name } => self.describe_as_json(&name),
            Command::DescribeQuery(query) => {
                describe::columns(&self.analyzer(parameters).resolve(&query)?.fields(), Vec::new())
            }
            Command::DescribeDatabase { name, extended } => self.describe_database(&name, extended),
            Command::DescribeFunction { name, extended } => self.describe_function(&name, extended),
            Command::ShowTables { database, pattern } => {
                self.show_tables(database.as_deref(), pattern.as_deref(), false)
            }
            Command::ShowViews { database, pattern } => {
                self.show_tables(database.as_deref(), pattern.as_deref(), true)
            }
            Command::ShowDatabases { pattern } => listing::names(
                "namespace",
                self.databases().into_iter().map(|database| database.name),
                pattern.as_deref(),
            ),
            Command::ShowCatalogs => listing::names("catalog", [CATALOG_NAME.to_owned()], None),
            Command::ShowCatalogsLike { pattern } => {
                listing::names("catalog", [CATALOG_NAME.to_owned()], Some(&pattern))
            }
            Command::ShowCurrentDatabase => {
                texts(["catalog", "namespace"], [[CATALOG_NAME.to_owned(), self.settings().database]])
            }
            Command::ShowTablesExtended { database, pattern } => {
                self.show_tables_extended(database.as_deref(), pattern.as_deref())
            }
            Command::ShowProperties { name, key } => self.show_properties(&name, key),
            Command::ShowColumns { name } => listing::names(
                "col_name",
                self.named_relation(&name)?.fields().into_iter().map(|field| field.name),
                None,
            ),
            Command::ShowPartitions { name, partition } => self.show_partitions(&name, &partition),
            Command::ShowCreateTable { name } => self.show_create_table(&name),
            Command::ShowFunctions { pattern, built_in, database } => {
                let names = self.function_names(built_in, database.as_deref())?;
                let matches = |name: &String| {
                    listing::matches(name.rsplit('.').next().unwrap_or(name), pattern.as_deref())
                };
                listing::names("function", names.into_iter().filter(matches), None)
            }
            Command::ExecuteImmediate { text, into, arguments } => {
                self.execute_immediate(text, &into, arguments, parameters)
            }
            Command::Several(commands) => {
                commands.into_iter().try_fold(Relation::of_rows(Vec::new(), &[])?, |_, command| {
                    self.command(command, parameters.clone())
                })
            }
            Command::Explain { mode, query } => {
                let plan = self.explain(&self.analyzer(parameters).resolve(&query)?, mode)?;
                Relation::of_rows(vec![Field::new("plan", DataType::String, true)], &[vec![plan.into()]])
            }
            Command::Set { key, value } => self.set(key, value),
            change => {
                self.change(change, parameters)?;
                Relation::of_rows(Vec::new(), &[])
            }
        }
    }

    /// The commands that have no output.
    fn change(&self, command: Command, parameters: Parameters) -> Result<()> {
        match command {
            Command::CreateView { name, scope, mode, columns, query, details } => {
                self.create_view(&name, scope, mode, ViewQuery { columns, query, details, parameters })
            }
            Command::Alter { name, view, change } => self.alter(&name, view, change, parameters),
            Command::AlterDatabase { name, properties } => self.alter_database(&name, properties),
            Command::CreateFunction { routine, temporary, mode } => {
                self.create_function(routine, temporary, mode)
            }
            Command::DropFunction { name, temporary, if_exists } => {
                self.drop_function(&name, temporary, if_exists)
            }
            Command::DeclareVariables { names, data_type, default, replace } => {
                self.declare_variables(&names, data_type, default, replace, parameters)
            }
            Command::SetVariables { names, query } => self.set_variables(&names, query, parameters),
            Command::DropVariable { name, if_exists } => self.drop_variable(&name, if_exists),
            Command::CreateTable(table) => self.create_table(table, parameters),
            Command::CreateDatabase { name, if_not_exists, comment, properties } => {
                if self.create_database(&name, if_not_exists, comment)? {
                    self.declared.borrow_mut().database_properties.insert(name.to_lowercase(), properties);
                }
                Ok(())
            }
            Command::DropTable { name, view, if_exists } => self.drop_table(&name, view, if_exists),
            Command::DropDatabase { name, if_exists, cascade } => {
                self.drop_database(&name, if_exists, cascade)
            }
            Command::RenameTable { name, to } => self.rename_table(&name, &to),
            Command::AddColumns { name, fields } => self.add_columns(&name, fields),
            Command::Truncate { name } => self.truncate(&name),
            Command::Insert { name, columns, partition, by_name, overwrite, query } => self.insert(
                &name,
                tables::Insert { columns, partition, by_name, overwrite, query },
                parameters,
            ),
            Command::Use { database } => {
                let catalog = &mut *self.catalog.borrow_mut();
                catalog.current = catalog.database(Some(&database))?;
                Ok(())
            }
            Command::Cache { name, lazy, query } => {
                if let Some(query) = query {
                    let query =
                        ViewQuery { columns: Vec::new(), query, details: ViewDetails::default(), parameters };
                    self.create_view(&name, ViewScope::Temporary, SaveMode::Error, query)?;
                }
                let relation = self.named_relation(&name)?;
                self.persist(&relation, DEFAULT_LEVEL)?;
                if lazy { Ok(()) } else { self.count(&relation).map(drop) }
            }
            Command::Uncache { name, if_exists } => match self.named_relation(&name) {
                Ok(relation) => {
                    self.caches.borrow_mut().remove(&relation);
                    Ok(())
                }
                Err(error) => {
                    if if_exists {
                        Ok(())
                    } else {
                        Err(error)
                    }
                }
            },
            Command::ClearCache => {
                self.caches.borrow_mut().clear();
                Ok(())
            }
            Command::Refresh { name } => self.refresh(&name),
            Command::Reset { key: Some(key) } => self.set_conf(&key, None),
            Command::Reset { key: None } => {
                self.conf
                    .borrow_mut()
                    .values
                    .retain(|key, _| key == "spark.master" || key.starts_with("spark.app."));
                Ok(())
            }
            other => Err(Error::internal(format!("{other:?} has output"))),
        }
    }

    fn set(&self, key: Option<String>, value: Option<String>) -> Result<Relation> {
        let Some(key) = key else {
            let all = self.conf.borrow().values.clone();
            return texts(["key", "value"], all.into_iter().map(<[String; 2]>::from));
        };
        if value.is_some() && self.declared.borrow().variables.contains_key(&key.to_lowercase()) {
            let message = format!("{key} is a variable. Write SET VARIABLE {key} = ….");
            return Err(Error::analysis("UNSUPPORTED_FEATURE.SET_VARIABLE_USING_SET", message));
        }
        if value.is_some() {
            self.set_conf(&key, value)?;
        }
        let value = self.conf.borrow().get(&key).unwrap_or("<undefined>").to_owned();
        texts(["key", "value"], [[key, value]])
    }

    /// Gives whether it is new.
    fn create_database(&self, name: &str, if_not_exists: bool, comment: Option<String>) -> Result<bool> {
        let catalog = &mut *self.catalog.borrow_mut();
        let is_new = catalog.database(Some(name)).is_err();
        if is_new {
            catalog.databases.insert(name.to_lowercase(), comment);
        } else if !if_not_exists {
            return Err(Error::analysis(
                "SCHEMA_ALREADY_EXISTS",
                format!("The database {} exists already.", quote(name)),
            ));
        }
        Ok(is_new)
    }

    fn drop_database(&self, name: &str, if_exists: bool, cascade: bool) -> Result<()> {
        let mut catalog = self.catalog.borrow_mut();
        let name = match catalog.database(Some(name)) {
            Err(_) if if_exists => return Ok(()),
            found => found?,
        };
        if name == crate::catalog::DEFAULT_DATABASE {
            return Err(Error::analysis(
                "UNSUPPORTED_FEATURE.DROP_DATABASE",
                "The default database cannot be dropped.",
            ));
        }
        let mut tables = catalog.snapshot();
        tables.retain(|(key, _)| key.database.as_ref() == Some(&name));
        if !cascade && !tables.is_empty() {
            let message =
                format!("The database {} has tables. Add CASCADE to drop them with it.", quote(&name));
            return Err(Error::analysis("SCHEMA_NOT_EMPTY", message));
        }
        catalog.databases.remove(&name);
        self.declared.borrow_mut().routines.retain(|_, routine| routine.name.get(1) != Some(&name));
        drop(catalog);
        tables.iter().try_for_each(|(_, entry)| {
            self.withdraw(entry);
            self.remove_table_files(entry.stored())
        })
    }
}

/// Output whose columns are all text, and never null.
fn texts<const N: usize>(names: [&str; N], rows: impl IntoIterator<Item = [String; N]>) -> Result<Relation> {
    let rows: Vec<Vec<Value>> = rows.into_iter().map(|row| row.map(Value::String).into()).collect();
    Relation::of_rows(names.map(|name| Field::new(name, DataType::String, false)).into(), &rows)
}
