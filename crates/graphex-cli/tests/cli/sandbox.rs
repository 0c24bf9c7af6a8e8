//! A temporary working folder in which to run the binary.

use serde_json::Value;
use std::{
    collections::HashMap,
    fs,
    path::{Path, PathBuf},
    process::{Command, Output},
};

pub(crate) const BINARY: &str = env!("CARGO_BIN_EXE_graphex");
/// A fit of the sandbox's graph that takes a fraction of a second.
pub(crate) const FIT: &str = "fit g.txt --seed 5 --warmup 20 --draws 40 --thin 1";

pub(crate) type Row = HashMap<String, String>;

pub(crate) struct Sandbox(tempfile::TempDir);

pub(crate) fn text(bytes: &[u8]) -> String {
    String::from_utf8(bytes.into()).unwrap()
}

/// Asserts the exit status, and that standard error has the message.
#[track_caller]
pub(crate) fn assert_ends(output: &Output, status: i32, message: &str) {
    let stderr = text(&output.stderr);
    assert_eq!(output.status.code(), Some(status), "{stderr}");
    assert!(stderr.contains(message), "no {message:?} in {stderr}");
}

pub(crate) fn warns(summary: &Value, part: &str) -> bool {
    summary["warnings"].as_array().unwrap().iter().any(|text| text.as_str().unwrap().contains(part))
}

impl Sandbox {
    /// It starts with `g.txt`, a graph of about a thousand nodes.
    pub(crate) fn new() -> Self {
        let sandbox = Self(tempfile::tempdir().unwrap());
        sandbox.ok("simulate --beta 1 --c 1 --eta 40 --seed 1 -o g.txt");
        sandbox
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(BINARY);
        command.current_dir(self.0.path()).args(arguments.split_whitespace());
        command
    }

    pub(crate) fn run(&self, arguments: &str) -> Output {
        self.command(arguments).output().unwrap()
    }

    /// Standard output of a command that must succeed.
    #[track_caller]
    pub(crate) fn ok(&self, arguments: &str) -> String {
        let output = self.run(arguments);
        assert_ends(&output, 0, "");
        text(&output.stdout)
    }

    #[track_caller]
    pub(crate) fn json(&self, arguments: &str) -> Value {
        serde_json::from_str(&self.ok(&format!("{arguments} --json"))).unwrap()
    }

    #[track_caller]
    pub(crate) fn fails(&self, arguments: &str, status: i32, message: &str) {
        let output = self.run(arguments);
        assert_ends(&output, status, message);
        assert_eq!(text(&output.stdout), "");
    }

    #[track_caller]
    pub(crate) fn read(&self, name: &str) -> String {
        text(&fs::read(self.path(name)).unwrap())
    }

    pub(crate) fn read_json(&self, name: &str) -> Value {
        serde_json::from_str(&self.read(name)).unwrap()
    }

    pub(crate) fn rows(&self, name: &str) -> Vec<Row> {
        let mut reader =
            csv::ReaderBuilder::new().comment(Some(b'#')).from_path(self.path(name)).unwrap();
        reader.deserialize().map(Result::unwrap).collect()
    }

    pub(crate) fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.path(name), contents).unwrap();
    }

    pub(crate) fn copy(&self, from: impl AsRef<Path>, to: &str) {
        fs::copy(self.0.path().join(from), self.path(to)).unwrap();
    }

    pub(crate) fn remove(&self, name: &str) {
        fs::remove_file(self.path(name)).unwrap();
    }

    /// Every file of a folder, by name.
    pub(crate) fn snapshot(&self, folder: &str) -> HashMap<String, Vec<u8>> {
        let paths = fs::read_dir(self.path(folder)).unwrap().map(|entry| entry.unwrap().path());
        let entry = |path: PathBuf| {
            (path.file_name().unwrap().to_str().unwrap().into(), fs::read(path).unwrap())
        };
        paths.filter(|path| path.is_file()).map(entry).collect()
    }
}
