//! The released command, which fits are timed against.

use crate::Outcome;
use std::{
    path::{Path, PathBuf},
    process::Command,
    sync::OnceLock,
};

const COMMIT: &str = "7059679";

static BINARY: OnceLock<PathBuf> = OnceLock::new();

/// Names a binary that was built from the released commit, so that none is built.
pub(crate) fn set(path: &str) -> Outcome {
    let path = Path::new(path).canonicalize().map_err(|error| format!("{path}: {error}"))?;
    BINARY.set(path).map_err(|_| "--baseline is given twice".into())
}

pub(crate) fn binary() -> Outcome<&'static Path> {
    match BINARY.get() {
        Some(path) => Ok(path),
        None => build().map(|path| BINARY.get_or_init(|| path).as_path()),
    }
}

/// Clones this repository beside the benchmark's own binary, and builds the commit there.
fn build() -> Outcome<PathBuf> {
    let folder = std::env::current_exe()?.with_file_name("baseline");
    if !folder.exists() {
        let repository = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
        run(Command::new("git")
            .args(["clone", "-q", "--no-checkout"])
            .arg(repository)
            .arg(&folder))?;
    }
    run(Command::new("git").args(["checkout", "-q", "--detach", COMMIT]).current_dir(&folder))?;
    run(Command::new(env!("CARGO"))
        .args(["build", "--release", "--locked", "-p", "graphex-cli", "--target-dir", "target"])
        .current_dir(&folder))?;
    Ok(folder.join("target/release/graphex"))
}

fn run(command: &mut Command) -> Outcome {
    let status = command.status().map_err(|error| format!("{command:?}: {error}"))?;
    if status.success() { Ok(()) } else { Err(format!("{command:?}: {status}").into()) }
}
