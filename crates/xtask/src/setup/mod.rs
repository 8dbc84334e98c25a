//! Finds each tool, and installs it or says how to. Nothing is installed before it is needed.

mod packages;
mod rust;
mod system;

pub use packages::{
    node, npm_packages, python_environment, python_folder, python_tools, site_packages, wheels,
};
pub use rust::{wasm_bindgen, wasm_cargo};
pub use system::{chromedriver, chromium, is_root};
