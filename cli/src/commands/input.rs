//! The text that `check` and `parse` read: a file, standard input, or an argument.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::path::{Path, PathBuf};
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use crate::outcome::Failure;

const CHUNK: usize = 64 << 10;

/// The most that is held in memory, as one line or as the input of `parse`.
const MAX_HELD_MIB: usize = 1024;

/// How long the end of an input is awaited, once its verdict is known.
const PATIENCE: Duration = Duration::from_secs(1);

pub enum Origin {
    /// `-` is standard input.
    Path(PathBuf),
    Word(String),
}

pub struct Input {
    pub name: String,
    /// Its size, if it is known to end.
    pub len: Option<u64>,
    pub reader: BufReader<Box<dyn Read + Send>>,
}

impl Origin {
    /// Standard input stands in for a list with nothing in it.
    pub fn all(paths: Vec<PathBuf>, words: impl IntoIterator<Item = String>) -> Vec<Origin> {
        let mut all = Vec::from_iter(
            paths.into_iter().map(Origin::Path).chain(words.into_iter().map(Origin::Word)),
        );
        all.extend(all.is_empty().then(|| Origin::Path("-".into())));
        all
    }

    pub fn open(&self) -> Result<Input, Failure> {
        let (name, len, reader): (_, _, Box<dyn Read + Send>) = match self {
            Origin::Word(word) => {
                (format!("{word:?}"), Some(word.len() as u64), Box::new(Cursor::new(word.clone())))
            }
            Origin::Path(path) if path == Path::new("-") => {
                ("<stdin>".to_owned(), None, Box::new(io::stdin()))
            }
            Origin::Path(path) => {
                let file = File::open(path).map_err(|cause| unopened(path, &cause))?;
                let len =
                    file.metadata().ok().filter(|about| about.is_file()).map(|about| about.len());
                (path.display().to_string(), len, Box::new(file))
            }
        };
        Ok(Input { name, len, reader: BufReader::with_capacity(CHUNK, reader) })
    }
}

fn unopened(path: &Path, cause: &io::Error) -> Failure {
    let may_be_word = cause.kind() == io::ErrorKind::NotFound && path.extension().is_none();
    let advice =
        if may_be_word { "; to give the input itself, put `--word` before it" } else { "" };
    Failure::file("read", path, format_args!("{cause}{advice}"))
}

impl Input {
    pub fn failure(&self, cause: impl std::fmt::Display) -> Failure {
        Failure::file("read", self.name.as_ref(), cause)
    }

    pub fn read_all(&mut self) -> Result<Vec<u8>, Failure> {
        let mut bytes = Vec::new();
        self.hold("it", |reader| reader.read_to_end(&mut bytes))?;
        Ok(bytes)
    }

    /// All that is left, if that is at most so many bytes and ends soon. Nothing can be read afterwards.
    pub fn short_rest(&mut self, most: usize) -> Option<Vec<u8>> {
        let reader = std::mem::replace(&mut self.reader, BufReader::new(Box::new(io::empty())));
        let (sender, receiver) = mpsc::channel();
        // A read cannot time out, so a thread is left behind in it.
        let read = move || {
            let mut rest = Vec::new();
            let read = reader.take(most as u64 + 1).read_to_end(&mut rest);
            sender.send(read.is_ok_and(|len| len <= most).then_some(rest))
        };
        thread::Builder::new().spawn(read).ok()?;
        receiver.recv_timeout(PATIENCE).ok()?
    }

    /// The next line without its break, if there is one.
    pub fn read_line<'b>(&mut self, buffer: &'b mut Vec<u8>) -> Result<Option<&'b [u8]>, Failure> {
        buffer.clear();
        self.hold("a line", |reader| reader.read_until(b'\n', buffer))?;
        let line = buffer.strip_suffix(b"\r\n").or(buffer.strip_suffix(b"\n")).unwrap_or(buffer);
        Ok((!buffer.is_empty()).then_some(line))
    }

    fn hold(
        &mut self,
        what: &str,
        read: impl FnOnce(&mut dyn BufRead) -> io::Result<usize>,
    ) -> Result<(), Failure> {
        let limit = MAX_HELD_MIB << 20;
        match read(&mut self.reader.by_ref().take(limit as u64 + 1)) {
            Ok(len) if len > limit => {
                Err(self
                    .failure(format_args!("{what} is larger than the limit of {MAX_HELD_MIB} MiB")))
            }
            Ok(_) => Ok(()),
            Err(cause) => Err(self.failure(cause)),
        }
    }
}
