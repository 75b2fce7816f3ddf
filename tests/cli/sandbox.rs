//! A temporary folder to run the binary in.

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Output, Stdio};

use serde_json::Value;

pub(crate) struct Sandbox(tempfile::TempDir);

#[derive(Debug, PartialEq)]
pub(crate) struct Run {
    pub(crate) status: i32,
    pub(crate) out: String,
    pub(crate) err: String,
}

impl Run {
    /// The value of `key` in each line of JSON.
    pub(crate) fn values(&self, key: &str) -> Value {
        self.json().iter().map(|object| object[key].clone()).collect()
    }

    pub(crate) fn json(&self) -> Vec<Value> {
        self.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        let [out, err] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Self { status: output.status.code().unwrap(), out, err }
    }
}

impl Sandbox {
    pub(crate) fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// With `bytes` as `book.pbk`.
    pub(crate) fn with_book(bytes: impl AsRef<[u8]>) -> Self {
        let sandbox = Self::new();
        sandbox.write("book.pbk", bytes);
        sandbox
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), bytes).unwrap();
    }

    pub(crate) fn read(&self, name: &str) -> Option<Vec<u8>> {
        std::fs::read(self.path(name)).ok()
    }

    /// `arguments` are split at spaces.
    pub(crate) fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_cpsp"));
        command
            .args(arguments.split_whitespace())
            .current_dir(self.0.path())
            .env_remove("CLICOLOR_FORCE");
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub(crate) fn run(&self, arguments: &str) -> Run {
        self.command(arguments).output().unwrap().into()
    }

    /// With `more` arguments, which are not split.
    pub(crate) fn run_with(&self, arguments: &str, more: &[impl AsRef<std::ffi::OsStr>]) -> Run {
        self.command(arguments).args(more).output().unwrap().into()
    }

    /// The names in the folder, in order.
    pub(crate) fn files(&self) -> Vec<String> {
        let entries = self.0.path().read_dir().unwrap();
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// Writes `chunks` to standard input until they end or the command stops reading.
    pub(crate) fn pipe<'a>(
        &self,
        arguments: &str,
        mut chunks: impl Iterator<Item = &'a [u8]> + Send,
    ) -> Run {
        let mut child = self.command(arguments).spawn().unwrap();
        let mut stdin = child.stdin.take().unwrap();
        std::thread::scope(|scope| {
            scope.spawn(move || chunks.try_for_each(|chunk| stdin.write_all(chunk)));
            child.wait_with_output().unwrap().into()
        })
    }

    /// Runs `script` with the binary on the path, and returns all that it printed.
    pub(crate) fn shell(&self, script: &str) -> String {
        let folder = std::path::Path::new(env!("CARGO_BIN_EXE_cpsp")).parent().unwrap();
        let script =
            format!("PATH='{}':$PATH; unset CLICOLOR_FORCE; exec 2>&1; {script}", folder.display());
        Run::from(
            Command::new("sh").args(["-c", &script]).current_dir(self.0.path()).output().unwrap(),
        )
        .out
    }
}
