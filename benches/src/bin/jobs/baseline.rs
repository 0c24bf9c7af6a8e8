//! The last release, which jobs are timed against.

use crate::Outcome;
use std::{
    path::{Path, PathBuf},
    process::Command,
    sync::OnceLock,
};

const COMMIT: &str = "b3d644b";

static BINARY: OnceLock<PathBuf> = OnceLock::new();

/// Names a binary that was built from the released commit, so that none is built.
pub(crate) fn set(path: &str) -> Outcome {
    let path = Path::new(path).canonicalize().map_err(|error| format!("{path}: {error}"))?;
    BINARY.set(path).map_err(|_| "--baseline is given twice".into())
}

pub(crate) fn binary() -> Outcome<&'static Path> {
    match BINARY.get() {
        Some(path) => Ok(path),
        None => build("graphex-cli", "graphex").map(|path| BINARY.get_or_init(|| path).as_path()),
    }
}

/// Today's program `heaviest`, built on the released libraries.
pub(crate) fn heaviest() -> Outcome<PathBuf> {
    std::fs::write(
        checkout()?.join("benches/src/bin/heaviest.rs"),
        include_str!("../heaviest.rs"),
    )?;
    build("benches", "heaviest")
}

/// Clones this repository beside the benchmark's own binary, at the released commit.
fn checkout() -> Outcome<PathBuf> {
    let folder = std::env::current_exe()?.with_file_name("baseline");
    if !folder.exists() {
        let repository = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
        run(Command::new("git")
            .args(["clone", "-q", "--no-checkout"])
            .arg(repository)
            .arg(&folder))?;
    }
    run(Command::new("git").args(["checkout", "-q", "--detach", COMMIT]).current_dir(&folder))?;
    Ok(folder)
}

fn build(package: &str, binary: &str) -> Outcome<PathBuf> {
    let folder = checkout()?;
    run(Command::new(env!("CARGO"))
        .args(["build", "--release", "--locked", "--target-dir", "target"])
        .args(["-p", package, "--bin", binary])
        .current_dir(&folder))?;
    Ok(folder.join("target/release").join(binary))
}

fn run(command: &mut Command) -> Outcome {
    let status = command.status().map_err(|error| format!("{command:?}: {error}"))?;
    if status.success() { Ok(()) } else { Err(format!("{command:?}: {status}").into()) }
}
