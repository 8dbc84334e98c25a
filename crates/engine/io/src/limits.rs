//! How much input the lab takes. A browser gives it 4 GB in all.

use etincelle_plan::Error;

/// Of one file, and of all that an archive unpacks to.
pub const MAX_BYTES: usize = 1536 << 20;
pub const MAX_COLUMNS: usize = 20_480;
/// Of objects and arrays in JSON.
pub const MAX_NESTING: usize = 100;

pub fn too_large(name: &str) -> Error {
    let message = format!(
        "{name} holds more than {} MB of data, which is the most that the lab reads from one file. \
         Split it, or keep fewer rows or columns.",
        MAX_BYTES >> 20
    );
    Error::runtime("FILE_TOO_LARGE", message).with("path", name)
}

pub fn out_of_memory(name: &str) -> Error {
    let message =
        format!("There is not enough memory left to read {name}. Remove tables or files, then try again.");
    Error::runtime("UNABLE_TO_ACQUIRE_MEMORY", message).with("path", name)
}

pub fn too_many_columns(limit: usize) -> Error {
    let message = format!(
        "The data has more than {limit} columns. Check its separator and line ends, or keep fewer columns."
    );
    Error::runtime("TOO_MANY_COLUMNS", message)
}
