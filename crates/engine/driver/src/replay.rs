//! Which requests the page must send again to a restarted engine.

use etincelle_plan::{Command, SaveMode, Statement};
use etincelle_protocol::Request;
use etincelle_protocol::catalog::CatalogRequest;
use etincelle_protocol::files::FileRequest;
use etincelle_protocol::frames::FrameRequest;
use serde::Serialize;
use serde_json::Value as Json;

/// What a request that has succeeded did to a view or a setting.
#[derive(Serialize)]
pub struct Effect {
    subject: Subject,
    /// None stands for all.
    name: Option<String>,
    change: Change,
}

#[derive(Serialize)]
#[serde(rename_all = "snake_case")]
enum Subject {
    View,
    Setting,
}

#[derive(Serialize)]
#[serde(rename_all = "snake_case")]
enum Change {
    Define,
    DefineIfAbsent,
    /// The request cannot be replayed: a new engine would not understand it, or would do its work twice.
    DefineOnce,
    Remove,
}

pub fn effect(request: &str) -> Option<Effect> {
    match serde_json::from_str(request).ok()? {
        Request::Files(request) => match *request {
            FileRequest::Import { table, .. } => Some(view(&[table], Change::Define)),
            _ => None,
        },
        Request::Catalog(CatalogRequest::SetConf { key, value }) => Some(setting(Some(key), value.is_some())),
        Request::Frame(request) => match *request {
            FrameRequest::Command { command } => of_command(command),
            FrameRequest::Sql { text, .. } => match etincelle_sql::parse_statement(&text).ok()? {
                Statement::Command(command) => of_command(*command),
                Statement::Query(_) => None,
            },
            _ => None,
        },
        _ => None,
    }
}

fn of_command(command: Command) -> Option<Effect> {
    Some(match command {
        Command::CreateView { name, query, .. } if names_a_frame(&serde_json::to_value(&query).ok()?) => {
            view(&name, Change::DefineOnce)
        }
        Command::CreateView { name, mode: SaveMode::Ignore, .. } => view(&name, Change::DefineIfAbsent),
        Command::CreateView { name, .. } | Command::Cache { name, query: Some(_), .. } => {
            view(&name, Change::Define)
        }
        Command::CreateTable(table) => view(&table.name, Change::DefineOnce),
        Command::DropTable { name, .. } => view(&name, Change::Remove),
        Command::Set { key: key @ Some(_), value: Some(_) } => setting(key, true),
        Command::Reset { key } => setting(key, false),
        _ => return None,
    })
}

fn view(name: &[String], change: Change) -> Effect {
    Effect { subject: Subject::View, name: Some(name.join(".").to_lowercase()), change }
}

fn setting(name: Option<String>, is_set: bool) -> Effect {
    Effect { subject: Subject::Setting, name, change: if is_set { Change::Define } else { Change::Remove } }
}

fn names_a_frame(plan: &Json) -> bool {
    match plan {
        Json::Object(parts) => {
            parts.get("frame").is_some_and(Json::is_number) || parts.values().any(names_a_frame)
        }
        Json::Array(parts) => parts.iter().any(names_a_frame),
        _ => false,
    }
}
