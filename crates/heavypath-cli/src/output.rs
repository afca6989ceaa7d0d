//! Where results go: standard output, or a file that is replaced only once they are whole.

use crate::console::Console;
use crate::part_file::PartFile;
use heavypath_io::{Error, Result};
use std::fs::File;
use std::io::{self, IsTerminal, Write};
use std::path::Path;

enum Sink {
    Standard,
    /// A device or a named pipe, which cannot be replaced.
    Direct(File),
    Replacing(PartFile),
}

/// An unbuffered output. Dropping it unfinished leaves the file as it was.
pub struct Output<'a> {
    name: String,
    sink: Sink,
    console: &'a Console,
}

impl<'a> Output<'a> {
    /// Opens `path`; none, or `-`, is standard output.
    pub fn open(path: Option<&Path>, console: &'a Console) -> Result<Self> {
        let Some(path) = path.filter(|&path| path != Path::new("-")) else {
            return Ok(Self { name: "standard output".to_owned(), sink: Sink::Standard, console });
        };
        let name = path.display().to_string();
        let sink = Self::sink(path).map_err(|error| {
            // The error's own text would name the temporary file.
            let cause = match error.kind() {
                io::ErrorKind::NotFound => {
                    "cannot write here: its folder does not exist".to_owned()
                }
                kind => format!("cannot write here: {kind}"),
            };
            Error::from(io::Error::new(error.kind(), cause)).in_file(&name)
        })?;
        Ok(Self { name, sink, console })
    }

    fn sink(path: &Path) -> io::Result<Sink> {
        let existing = path.metadata().ok();
        if existing.as_ref().is_some_and(|metadata| !metadata.is_file())
            || path.starts_with("/dev/fd")
            || path == Path::new("/dev/stdout")
        {
            return File::options().append(true).open(path).map(Sink::Direct);
        } else if existing.as_ref().is_some_and(|metadata| metadata.permissions().readonly()) {
            return Err(io::ErrorKind::PermissionDenied.into());
        }
        // Through a symbolic link, it is the linked file that is replaced.
        let target = path.canonicalize().or_else(|_| std::path::absolute(path))?;
        let part = PartFile::beside(target)?;
        if let Some(metadata) = existing {
            part.file.set_permissions(metadata.permissions())?;
        }
        Ok(Sink::Replacing(part))
    }

    /// Writes `bytes` as the whole output.
    pub fn whole(path: Option<&Path>, bytes: &[u8], console: &'a Console) -> Result<()> {
        let mut output = Self::open(path, console)?;
        output.write(bytes)?;
        output.finish()
    }

    pub fn is_terminal(&self) -> bool {
        matches!(self.sink, Sink::Standard) && io::stdout().is_terminal()
    }

    pub fn write(&mut self, bytes: &[u8]) -> Result<()> {
        let standard = || io::stdout().write_all(bytes).and_then(|()| io::stdout().flush());
        let written = match &mut self.sink {
            _ if bytes.is_empty() => Ok(()),
            Sink::Standard if io::stdout().is_terminal() => self.console.aside(standard),
            Sink::Standard => standard(),
            Sink::Direct(file) => file.write_all(bytes),
            Sink::Replacing(part) => part.file.write_all(bytes),
        };
        written.map_err(|error| Error::from(error).in_file(&self.name))
    }

    pub fn finish(self) -> Result<()> {
        let Sink::Replacing(part) = self.sink else { return Ok(()) };
        part.finish().map_err(|error| Error::from(error).in_file(&self.name))
    }
}
