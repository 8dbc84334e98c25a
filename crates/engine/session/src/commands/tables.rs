//! Creating tables, and changing their rows.

use super::Parameters;
use super::views::already_exists;
use crate::Session;
use crate::catalog::{Body, Entry, Key, Stored, TableFiles};
use arrow::array::RecordBatch;
use etincelle_analyzer::Relation;
use etincelle_plan::setting::PARTITION_OVERWRITE;
use etincelle_plan::{
    CreateTable, DataType, Error, Expr, Field, Join, JoinCondition, JoinKind, Plan, Result, SaveMode,
    SetOperator, quote,
};
use etincelle_protocol::catalog::LeftTable;
use std::rc::Rc;

const FORMATS: [&str; 6] = ["parquet", "csv", "json", "text", "orc", "hive"];

pub(super) struct Insert {
    pub columns: Vec<String>,
    pub partition: Vec<(String, Expr)>,
    pub by_name: bool,
    pub overwrite: bool,
    pub query: Plan,
}

impl Session {
    pub(super) fn create_table(&self, mut table: CreateTable, parameters: Parameters) -> Result<()> {
        let key = self.new_key(&table.name)?;
        self.take_likeness(&mut table)?;
        self.check_defaults(&table.fields)?;
        let folder = self.table_folder(&key);
        let is_new = self.catalog.borrow().get(&key).is_none() && !table.options.contains_key("path");
        if let (SaveMode::Append, Some(query)) = (table.mode, &table.query)
            && is_new
            && self.is_left(&folder)
        {
            table.fields = self.analyzer(parameters.clone()).resolve(query)?.fields();
            self.take_up(&LeftTable { key: key.clone(), location: folder.clone() }, Some(&table))?;
            self.note(format!("{folder} held the rows of an earlier {key}. The new rows are added to them."));
        }
        let existing = self.catalog.borrow().get(&key).cloned();
        match (&existing, table.mode, &table.query) {
            (Some(_), SaveMode::Ignore, _) => return Ok(()),
            (Some(_), SaveMode::Append, Some(query)) => {
                let insert = Insert {
                    columns: Vec::new(),
                    partition: Vec::new(),
                    by_name: true,
                    overwrite: false,
                    query: query.clone(),
                };
                return self.insert(&key.parts(), insert, parameters);
            }
            (Some(_), SaveMode::Error | SaveMode::Append, _) => return Err(already_exists(&key)),
            _ => {}
        }
        let format = table.format.unwrap_or_else(|| "parquet".into()).to_lowercase();
        if !FORMATS.contains(&format.as_str()) {
            return Err(Error::unsupported(format!("tables in the {format} format")));
        }
        let rows = table.query.map(|query| self.analyzer(parameters).resolve(&query)).transpose()?;
        let declared = rows.as_ref().map_or(table.fields, Relation::fields);
        let fields = self.table_fields(declared, &table.partition_by)?;
        let replaced = existing.as_ref().and_then(Entry::stored).filter(|table| !table.external);
        let given = table.options.get("path").map(|path| self.external_location(path, rows.is_some()));
        let (external, location) =
            (given.is_some(), given.or(replaced.map(|own| own.location.clone())).unwrap_or(folder));
        let (options, partition_by, comment) = (table.options, table.partition_by, table.comment);
        let (properties, created) = (table.properties, Some(chrono::Utc::now().timestamp()));
        let mut stored = Stored {
            fields,
            format,
            options,
            partition_by,
            comment,
            location,
            external,
            properties,
            created,
        };
        let names = stored.fields.iter().map(|field| Expr::column(&field.name)).collect();
        let rows = rows
            .map(|rows| self.derive([rows], |[input]| Plan::Project { input, items: names }))
            .transpose()?;
        let partitions = rows.map(|rows| self.run(&rows, "insert")).transpose()?;
        if partitions.is_none() && stored.fields.is_empty() && !external {
            let message = "A table needs columns, a query or a location.";
            return Err(Error::analysis("UNABLE_TO_INFER_SCHEMA", message));
        }
        if !external && replaced.is_none() {
            self.make_way(&stored.location)?;
        }
        match partitions {
            Some(rows) => {
                self.store(&stored, &rows, if external { table.mode } else { SaveMode::Overwrite })?
            }
            None if !external => self.empty(&stored)?,
            None if stored.fields.is_empty() => stored.fields = self.inferred_fields(&stored, [])?,
            None => {}
        }
        self.remove_table_files(replaced.filter(|replaced| replaced.location != stored.location))?;
        existing.iter().for_each(|entry| self.withdraw(entry));
        if self.catalog.borrow().get(&Key::temporary(&key.name)).is_some_and(|entry| !entry.is_view()) {
            let whole = key.parts().join(".");
            self.note(format!(
                "A file or steps already have the name {}. The new table is {whole}.",
                key.name
            ));
        }
        let entry = Entry::new(&key.name, Body::Table(Rc::new(TableFiles::new(stored))));
        self.define(key, entry)
    }

    /// CREATE TABLE … LIKE.
    fn take_likeness(&self, table: &mut CreateTable) -> Result<()> {
        let Some(name) = table.like.take() else { return Ok(()) };
        table.fields = self.named_relation(&name)?.fields();
        if let Some(model) = self.catalog.borrow().require(&name)?.1.stored() {
            table.format.get_or_insert_with(|| model.format.clone());
            table.partition_by.clone_from(&model.partition_by);
            for (key, value) in model.options.iter().filter(|(key, _)| *key != "path") {
                table.options.entry(key.clone()).or_insert_with(|| value.clone());
            }
        }
        Ok(())
    }

    /// A path that is read may have been written for another machine.
    pub(super) fn external_location(&self, given: &str, is_written: bool) -> String {
        match &etincelle_io::watched_paths(given, &self.io())[..] {
            [found, _] if !is_written => {
                self.note(format!("{given} is not in the lab, so {found} is read instead."));
                found.clone()
            }
            _ => etincelle_io::output_path(given, &self.io(), &mut Vec::new()),
        }
    }

    /// A table's columns can all be null, and its partition columns come last.
    pub(super) fn table_fields(&self, mut fields: Vec<Field>, partition_by: &[String]) -> Result<Vec<Field>> {
        let settings = self.settings();
        for (index, field) in fields.iter().enumerate() {
            if fields[..index].iter().any(|earlier| settings.same_name(&earlier.name, &field.name)) {
                return Err(Error::analysis(
                    "COLUMN_ALREADY_EXISTS",
                    format!("There are two columns named {}.", quote(&field.name)),
                ));
            }
        }
        for name in partition_by {
            let index = fields.iter().position(|field| settings.same_name(&field.name, name));
            let message = || format!("The partition column {} is not a column of the table.", quote(name));
            let field = fields
                .remove(index.ok_or_else(|| Error::analysis("COLUMN_NOT_DEFINED_IN_TABLE", message()))?);
            fields.push(field);
        }
        Ok(fields.into_iter().map(nullable).collect())
    }

    pub(super) fn insert(&self, name: &[String], insert: Insert, parameters: Parameters) -> Result<()> {
        let (key, entry, stored) = self.stored_table(name)?;
        let existing = self.live_relation(&key, &entry)?;
        let mut analyzer = self.analyzer(parameters);
        let given = analyzer.resolve(&insert.with_defaults(&stored.fields, &self.settings()))?;
        let items = self.insert_items(&insert, &given, &stored.fields)?;
        let positions: Vec<_> = (0..given.fields().len()).map(|index| index.to_string()).collect();
        let rows = self.derive([given.renamed(&positions)?], |[input]| Plan::Project { input, items })?;
        let rows = analyzer.stored_as(&rows, &stored.fields)?;
        if !insert.overwrite {
            self.note_append();
            return self.store(&stored, &self.run(&rows, "insert")?, SaveMode::Append);
        }
        let union = |[left, right]: [_; 2]| Plan::SetOperation {
            operator: SetOperator::Union,
            all: true,
            left,
            right,
        };
        let rows = match self.other_partitions(existing, &insert, &rows, &stored)? {
            Some(kept) => self.derive([kept, rows], union)?,
            None => rows,
        };
        self.store(&stored, &self.run(&rows, "insert")?, SaveMode::Overwrite)
    }

    /// For each column of the table, its value; the given columns are named by their positions.
    fn insert_items(&self, insert: &Insert, given: &Relation, fields: &[Field]) -> Result<Vec<Expr>> {
        let settings = self.settings();
        let fixed =
            |field: &Field| insert.partition.iter().find(|(name, _)| settings.same_name(name, &field.name));
        let given: Vec<_> = given.fields().into_iter().map(|field| field.name).collect();
        let names: Vec<_> = match (&insert.columns[..], insert.by_name) {
            ([], true) => given.clone(),
            ([], false) => {
                fields.iter().filter(|field| fixed(field).is_none()).map(|field| field.name.clone()).collect()
            }
            (listed, _) => listed.to_vec(),
        };
        if names.len() != given.len() {
            let subclass = if given.len() > names.len() { "TOO_MANY" } else { "NOT_ENOUGH" };
            let message =
                format!("The INSERT needs {} columns, and the rows have {}.", names.len(), given.len());
            return Err(Error::analysis(
                &format!("INSERT_COLUMN_ARITY_MISMATCH.{subclass}_DATA_COLUMNS"),
                message,
            ));
        }
        let mut named = names.iter().chain(insert.partition.iter().map(|(name, _)| name));
        if let Some(unknown) =
            named.find(|name| !fields.iter().any(|field| settings.same_name(&field.name, name)))
        {
            let near =
                etincelle_analyzer::did_you_mean(unknown, fields.iter().map(|field| field.name.as_str()));
            let message = format!("The table has no column named {}.{near}", quote(unknown));
            return Err(Error::analysis("UNRESOLVED_COLUMN.WITH_SUGGESTION", message));
        }
        let value = |field: &Field| match (
            fixed(field),
            names.iter().position(|name| settings.same_name(name, &field.name)),
        ) {
            (Some((_, value)), _) => value.clone().cast(field.data_type.clone()),
            (None, Some(position)) => Expr::column(position.to_string()),
            (None, None) => super::defaults::default_of(field),
        };
        Ok(fields.iter().map(value).collect())
    }

    /// The rows that INSERT OVERWRITE keeps, if it only replaces some partitions.
    fn other_partitions(
        &self,
        existing: Relation,
        insert: &Insert,
        rows: &Relation,
        stored: &Stored,
    ) -> Result<Option<Relation>> {
        let dynamic = self.settings().of(PARTITION_OVERWRITE) == "DYNAMIC" && !stored.partition_by.is_empty();
        let names: Vec<_> = if dynamic {
            stored.partition_by.iter().collect()
        } else {
            insert.partition.iter().map(|(name, _)| name).collect()
        };
        let side =
            |side: &str, name: &str| Expr::Column { name: vec![side.into(), name.into()], position: None };
        let same = |name: &String| {
            let fixed = insert.partition.iter().find(|(own, _)| own == name && !dynamic);
            Expr::call(
                "<=>",
                vec![side("old", name), fixed.map_or_else(|| side("new", name), |(_, value)| value.clone())],
            )
        };
        let Some(condition) = names.into_iter().map(same).reduce(|a, b| Expr::call("and", vec![a, b])) else {
            return Ok(None);
        };
        let join = |[old, new]: [Box<Plan>; 2]| {
            let (right, condition) =
                (if dynamic { *new } else { Plan::OneRow }, JoinCondition::On(condition));
            Plan::Join(Box::new(Join { left: *old, right, kind: JoinKind::Anti, condition, lateral: false }))
        };
        self.derive([existing.aliased(&["old".into()]), rows.clone().aliased(&["new".into()])], join)
            .map(Some)
    }

    fn store(&self, table: &Stored, rows: &[Vec<RecordBatch>], mode: SaveMode) -> Result<()> {
        let mut options = table.options.clone();
        options.remove("path");
        // To overwrite, it is given the partitions that stay too.
        options.insert("partitionOverwriteMode".into(), "static".into());
        let (format, path) = (TableFiles::file_format(table).to_owned(), table.location.clone());
        let write =
            etincelle_io::Write { format, path, options, mode, partition_by: table.partition_by.clone() };
        etincelle_io::write(&write, &table.fields, rows, &self.io())
    }

    /// A managed table lasts as long as its folder.
    fn empty(&self, table: &Stored) -> Result<()> {
        self.remove_table_files(Some(table))?;
        self.files
            .make_dir(&table.location)
            .map_err(|cause| etincelle_io::file_error(&table.location, &cause))
    }

    pub(super) fn truncate(&self, name: &[String]) -> Result<()> {
        let (key, _, stored) = self.stored_table(name)?;
        if stored.external {
            return Err(Error::analysis(
                "",
                format!("{} is an external table, so it cannot be truncated.", key.quoted()),
            ));
        }
        self.empty(&stored)
    }

    pub(super) fn add_columns(&self, name: &[String], added: Vec<Field>) -> Result<()> {
        let (key, entry, mut stored) = self.stored_table(name)?;
        stored.fields = self.table_fields([stored.fields, added].concat(), &stored.partition_by)?;
        let body = Body::Table(Rc::new(TableFiles::new(stored)));
        self.catalog.borrow_mut().put(key, Entry { body, ..entry });
        Ok(())
    }

    pub(super) fn stored_table(&self, name: &[String]) -> Result<(Key, Entry, Stored)> {
        let found = self.catalog.borrow().require(name);
        let (key, entry) = found.or_else(|error| self.named_relation(name).and(Err(error)))?;
        let stored = entry.stored().cloned().ok_or_else(|| {
            let message = format!(
                "{} is a view, and this needs a table. CREATE TABLE … AS SELECT makes one.",
                key.quoted()
            );
            Error::analysis("EXPECT_TABLE_NOT_VIEW.NO_ALTERNATIVE", message)
        })?;
        Ok((key, entry, stored))
    }
}

fn nullable(field: Field) -> Field {
    fn inside(data_type: DataType) -> DataType {
        match data_type {
            DataType::Array(element, _) => DataType::array(inside(*element), true),
            DataType::Map(key, value, _) => DataType::map(inside(*key), inside(*value), true),
            DataType::Struct(fields) => DataType::Struct(fields.into_iter().map(nullable).collect()),
            other => other,
        }
    }
    Field { data_type: inside(field.data_type), nullable: true, ..field }
}
