//! The npm and Python packages that the project pins.

use super::system::Package;
use crate::paths;
use crate::process::{Run, announce, command};
use anyhow::{Context, Result, ensure};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

/// Node, with the project's npm packages in place.
pub fn node() -> Result<Command> {
    let version = command("node").arg("--version").answer().unwrap_or_default();
    let major = version.trim_start_matches('v').split('.').next().and_then(|major| major.parse::<u32>().ok());
    ensure!(major >= Some(20), "Node 20 or later is missing. Install it from https://nodejs.org");
    npm_packages(".")?;
    Ok(command("node"))
}

/// Installs what the lock file in a folder of the project lists.
pub fn npm_packages(folder: &str) -> Result<()> {
    let (list, folder) = (format!("{folder}/package-lock.json"), paths::root().join(folder));
    once_for(&list, &folder.join("node_modules"), || {
        announce(&format!("Installing the npm packages of {list}"));
        let mut npm = command(if cfg!(windows) { "npm.cmd" } else { "npm" });
        npm.current_dir(&folder).args(["install", "--no-save", "--include=dev", "--ignore-scripts"]).run()
    })
}

/// A Python that has the test runner and the linters.
pub fn python_tools() -> Result<Command> {
    Ok(command(python_environment("tools", "tests/requirements.txt")?))
}

/// The folder of the Python packages that the site ships.
pub fn site_packages() -> Result<PathBuf> {
    python_folder("site", "www/requirements.txt")
}

/// A folder that holds `requirements`, for a search path.
pub fn python_folder(name: &str, requirements: &str) -> Result<PathBuf> {
    let folder = paths::cache().join("python").join(name);
    once_for(requirements, &folder, || {
        announce(&format!("Installing {requirements} in {}", folder.display()));
        install(&python_with_pip()?, requirements).args(["--upgrade", "--target"]).arg(&folder).run()
    })?;
    Ok(folder)
}

/// A file that lists the wheels that the site ships, which are fetched or compiled once.
pub fn wheels() -> Result<PathBuf> {
    let (folder, report) = (paths::cache().join("python/wheels"), paths::cache().join("wheels.json"));
    // It reads Pyodide's lock file.
    node()?;
    fs::create_dir_all(&folder)?;
    let turn = fs::File::create(folder.join("lock"))?;
    if turn.try_lock().is_err() {
        announce("Waiting for another build, which is gathering the Python wheels");
        turn.lock()?;
    }
    command(python_with_pip()?).args(["-B", "www/build/wheels/gather.py"]).arg(folder).arg(&report).run()?;
    Ok(report)
}

/// A bare environment is the one place where every Python has pip.
fn python_with_pip() -> Result<PathBuf> {
    let folder = paths::cache().join("python/pip");
    let has_pip = command(interpreter(&folder)).args(["-c", "import pip"]).answer().is_some();
    if has_pip { Ok(interpreter(&folder)) } else { create_environment(&folder) }
}

/// The interpreter of a virtual environment that holds `requirements`.
pub fn python_environment(name: &str, requirements: &str) -> Result<PathBuf> {
    let folder = paths::cache().join("python").join(name);
    once_for(requirements, &folder, || {
        announce(&format!("Installing {requirements} in {}", folder.display()));
        install(&create_environment(&folder)?, requirements).run()
    })?;
    Ok(interpreter(&folder))
}

fn interpreter(environment: &Path) -> PathBuf {
    environment.join(if cfg!(windows) { "Scripts/python.exe" } else { "bin/python" })
}

fn create_environment(folder: &Path) -> Result<PathBuf> {
    command(system_python()?).args(["-m", "venv"]).arg(folder).run()?;
    Ok(interpreter(folder))
}

fn install(python: &Path, requirements: &str) -> Command {
    let mut pip = command(python);
    pip.args(["-m", "pip", "install", "-q", "--disable-pip-version-check", "-r", requirements]);
    pip
}

fn system_python() -> Result<&'static str> {
    let package = Package {
        purpose: "Python 3.11 or later with venv",
        apt: &["python3", "python3-venv"],
        macos: "brew install python",
        windows: "winget install Python.Python.3.13",
        elsewhere: "sudo dnf install python3    # or: sudo pacman -S python",
    };
    let probe = "import ensurepip, sys; assert sys.version_info >= (3, 11)";
    let fits = |name: &&str| command(name).args(["-c", probe]).answer().is_some();
    package.provide(|| ["python3", "python", "py"].into_iter().find(fits))
}

/// Runs `install` unless `folder` was filled from the same list of pinned packages.
fn once_for(list: &str, folder: &Path, install: impl FnOnce() -> Result<()>) -> Result<()> {
    let wanted = fs::read(paths::root().join(list)).with_context(|| format!("cannot read {list}"))?;
    let record = folder.join(".installed");
    if fs::read(&record).ok().as_ref() != Some(&wanted) {
        install()?;
        fs::write(record, wanted)?;
    }
    Ok(())
}
