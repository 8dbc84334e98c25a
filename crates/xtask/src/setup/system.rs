//! Programs that come from the system's package manager.

use crate::paths::{executable, which};
use crate::process::{Run, announce, command};
use anyhow::{Context, Result, bail};
use std::env;
use std::path::{Path, PathBuf};

/// Something to install, and how on each system.
pub struct Package {
    pub purpose: &'static str,
    pub apt: &'static [&'static str],
    pub macos: &'static str,
    pub windows: &'static str,
    pub elsewhere: &'static str,
}

impl Package {
    /// What `find` gives, after an installation if need be.
    pub fn provide<T>(&self, find: impl Fn() -> Option<T>) -> Result<T> {
        if let Some(found) = find() {
            return Ok(found);
        }
        self.install()?;
        find().with_context(|| format!("{} is still missing after its installation", self.purpose))
    }

    /// Only root installs: nobody is asked for a password.
    fn install(&self) -> Result<()> {
        let (has_apt, packages) = (which("apt-get").is_some(), self.apt.join(" "));
        if has_apt && is_root() {
            announce(&format!("Installing {}: {packages}", self.purpose));
            command("apt-get").args(["update", "-qq"]).run()?;
            let mut apt = command("apt-get");
            apt.env("DEBIAN_FRONTEND", "noninteractive").args(["install", "-qqy", "--no-install-recommends"]);
            return apt.args(self.apt).run();
        }
        let remedy = match env::consts::OS {
            "macos" => self.macos,
            "windows" => self.windows,
            _ if has_apt => &format!("sudo apt-get install --no-install-recommends {packages}"),
            _ => self.elsewhere,
        };
        bail!("{} is missing. Install it, then run this command again:\n\n    {remedy}\n", self.purpose)
    }
}

pub fn is_root() -> bool {
    cfg!(unix) && command("id").arg("-u").answer().as_deref() == Some("0")
}

/// A C compiler and an archiver that know WebAssembly, for the Zstandard library.
pub fn clang() -> Result<(String, String)> {
    let package = Package {
        purpose: "Clang with llvm-ar",
        apt: &["clang", "llvm"],
        macos: "brew install llvm",
        windows: "winget install LLVM.LLVM",
        elsewhere: "sudo dnf install clang llvm    # or: sudo pacman -S clang llvm",
    };
    package.provide(|| {
        // Apple's own Clang has no WebAssembly, and these installers leave theirs off the path.
        let folders = ["/opt/homebrew/opt/llvm/bin", "/usr/local/opt/llvm/bin", r"C:\Program Files\LLVM\bin"];
        let inside = |folder: &str, name| Path::new(folder).join(executable(name)).display().to_string();
        let installed = folders.map(|folder| (inside(folder, "clang"), inside(folder, "llvm-ar")));
        let on_path = ["-19", ""].map(|version| (format!("clang{version}"), format!("llvm-ar{version}")));
        let exists = |program: &str| {
            Path::new(program).is_absolute() && Path::new(program).is_file() || which(program).is_some()
        };
        installed.into_iter().chain(on_path).find(|(compiler, archiver)| exists(compiler) && exists(archiver))
    })
}

pub fn chromium() -> Result<PathBuf> {
    let package = Package {
        purpose: "Chromium or Chrome (or set CHROME to its path)",
        apt: &["chromium"],
        macos: "brew install --cask google-chrome",
        windows: "winget install Google.Chrome",
        elsewhere: "sudo dnf install chromium    # or: sudo pacman -S chromium",
    };
    let installed = [
        "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
        r"C:\Program Files\Google\Chrome\Application\chrome.exe",
    ];
    package.provide(|| {
        (env::var_os("CHROME").map(PathBuf::from))
            .or_else(|| ["chromium", "chromium-browser", "google-chrome"].into_iter().find_map(which))
            .or_else(|| installed.map(PathBuf::from).into_iter().find(|file| file.is_file()))
    })
}

pub fn chromedriver() -> Result<PathBuf> {
    let package = Package {
        purpose: "ChromeDriver (or set CHROMEDRIVER to its path)",
        apt: &["chromium-driver"],
        macos: "npx @puppeteer/browsers install chromedriver@stable",
        windows: "winget install Chromium.ChromeDriver",
        elsewhere: "sudo dnf install chromedriver    # or: sudo pacman -S chromium",
    };
    package.provide(|| env::var_os("CHROMEDRIVER").map(PathBuf::from).or_else(|| which("chromedriver")))
}
