//! What a view that outlasts the session records, and what it may not read.

use super::Parameters;
use crate::Session;
use crate::catalog::{Key, StoredView};
use etincelle_plan::setting::UNNAMED_VIEW_COLUMNS;
use etincelle_plan::{COMMENT, Error, Plan, Result, SchemaMode, ViewDetails, quote};
use etincelle_protocol::catalog::Subject;

pub(super) struct ViewQuery {
    pub columns: Vec<String>,
    pub query: Plan,
    pub details: ViewDetails,
    pub parameters: Parameters,
}

impl Session {
    pub(super) fn stored_view(&self, key: &Key, view: &ViewQuery) -> Result<StoredView> {
        let rows =
            self.lasting(&key.quoted(), || self.analyzer(view.parameters.clone()).resolve(&view.query))?;
        let (mut fields, mut details) = (rows.fields(), view.details.clone());
        let sources = fields.iter().map(|field| field.name.clone()).collect();
        if view.columns.is_empty() {
            if let Some(name) = rows.unnamed_column().filter(|_| !self.settings().of(UNNAMED_VIEW_COLUMNS)) {
                let message =
                    format!("Each column of a stored view needs a name. Give {} one with AS.", quote(name));
                return Err(Error::analysis("CREATE_PERMANENT_VIEW_WITHOUT_ALIAS", message));
            }
        } else if view.columns.len() != fields.len() {
            let subclass = if fields.len() > view.columns.len() { "TOO_MANY" } else { "NOT_ENOUGH" };
            let message =
                format!("The view names {} columns, and its query has {}.", view.columns.len(), fields.len());
            return Err(Error::analysis(
                &format!("CREATE_VIEW_COLUMN_ARITY_MISMATCH.{subclass}_DATA_COLUMNS"),
                message,
            ));
        } else if details.schema == SchemaMode::Evolution {
            details.schema = SchemaMode::TypeEvolution;
        }
        for (field, name) in fields.iter_mut().zip(&view.columns) {
            field.name.clone_from(name);
        }
        for (field, comment) in fields.iter_mut().zip(std::mem::take(&mut details.column_comments)) {
            field.metadata.extend(comment.map(|comment| (COMMENT.to_owned(), comment.into())));
        }
        self.table_fields(fields.clone(), &[])?;
        Ok(StoredView { fields, sources, details, created: chrono::Utc::now().timestamp() })
    }

    /// Fails if `resolve` reads anything that ends with the session. Dropped files and steps do not.
    pub(super) fn lasting<T>(&self, name: &str, resolve: impl FnOnce() -> Result<T>) -> Result<T> {
        let (resolved, reads) = self.apart(resolve);
        for subject in reads {
            let passing = match &subject {
                _ if resolved.is_err() => {
                    self.note_read(subject);
                    continue;
                }
                Subject::Table(key)
                    if key.is_temporary()
                        && self.catalog.borrow().get(key).is_some_and(|entry| entry.is_view()) =>
                {
                    format!("view {}", key.quoted())
                }
                Subject::Function(name) if !name.contains('.') => format!("function {}", quote(name)),
                Subject::Variable(name) => format!("variable {}", quote(name)),
                _ => continue,
            };
            let message = format!(
                "{name} would be stored, and it reads the temporary {passing}. Make it TEMPORARY too."
            );
            return Err(Error::analysis("INVALID_TEMP_OBJ_REFERENCE", message));
        }
        resolved
    }
}
