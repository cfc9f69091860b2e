//! Where an output path leads, and how to write there so that nothing is lost.
//!
//! A regular file is replaced atomically. Anything that somebody else has opened for us, such as
//! `/dev/stdout` or `/dev/fd/3`, is written through, at the position that they left it in.

use std::fs::{self, File, Metadata};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use filedescriptor::FileDescriptor;
use tempfile::NamedTempFile;

/// A path that passes through more symbolic links than this is taken to go round in a circle.
const MAX_LINKS: usize = 40;

/// Held while a file is replaced. Ctrl-C waits for it.
static WRITING: Mutex<()> = Mutex::new(());

pub fn finish_writing_on_interrupt() {
    // Without the handler a temporary file could be left behind, but no output would be damaged.
    let _ = ctrlc::set_handler(|| {
        let _finished = WRITING.lock();
        std::process::exit(130);
    });
}

/// What makes two paths the same regular file, through links of either kind.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Identity {
    #[cfg(unix)]
    Inode {
        device: u64,
        number: u64,
    },
    Path(PathBuf),
}

impl Identity {
    /// The identity of a regular file that exists.
    pub fn of(path: &Path) -> Option<Self> {
        let metadata = fs::metadata(path).ok().filter(Metadata::is_file)?;
        Self::by_inode(&metadata).or_else(|| fs::canonicalize(path).ok().map(Self::Path))
    }

    /// The identity of the regular file that standard output goes to.
    pub fn of_standard_output() -> Option<Self> {
        Self::of_open(&FileDescriptor::dup(&io::stdout()).ok()?.as_file().ok()?)
    }

    fn of_standard_error() -> Option<Self> {
        Self::of_open(&FileDescriptor::dup(&io::stderr()).ok()?.as_file().ok()?)
    }

    fn of_open(file: &File) -> Option<Self> {
        Self::by_inode(&file.metadata().ok().filter(Metadata::is_file)?)
    }

    #[cfg(unix)]
    fn by_inode(metadata: &Metadata) -> Option<Self> {
        use std::os::unix::fs::MetadataExt;
        Some(Self::Inode {
            device: metadata.dev(),
            number: metadata.ino(),
        })
    }

    #[cfg(not(unix))]
    fn by_inode(_: &Metadata) -> Option<Self> {
        None
    }
}

pub enum Destination {
    StandardOutput,
    /// A copy of a descriptor that this process was started with.
    Descriptor(File),
    /// A device, a named pipe, or a descriptor of another process.
    Stream(PathBuf),
    /// A regular file, which need not exist yet. No link is left in its path.
    File(PathBuf),
}

impl Destination {
    /// Finds out where a path leads. Fails if it is clear that it cannot be written.
    pub fn of(path: &Path) -> io::Result<Self> {
        let destination = Self::follow_links(path)?;
        let Self::File(target) = &destination else {
            return Ok(destination);
        };

        // Replacing a file that a standard stream goes to would cut off what is written there.
        let identity = Identity::of(target);
        if identity.is_some() && identity == Identity::of_standard_output() {
            return Ok(Self::StandardOutput);
        }
        if identity.is_some() && identity == Identity::of_standard_error() {
            return Self::descriptor(2);
        }

        check_replaceable(target)?;
        Ok(destination)
    }

    /// Follows links one at a time, since a descriptor looks like a link to its file.
    fn follow_links(path: &Path) -> io::Result<Self> {
        let mut path = path.to_owned();
        for _ in 0..MAX_LINKS {
            let ends_in_separator = path.to_string_lossy().ends_with(std::path::is_separator);
            let is_folder = ends_in_separator || path.is_dir();
            let Some(name) = path.file_name().filter(|_| !is_folder) else {
                return Err(io::ErrorKind::IsADirectory.into());
            };
            let folder = fs::canonicalize(Path::new(".").join(path.parent().unwrap_or(&path)))?;
            let resolved = folder.join(name);

            if lists_descriptors(&folder) {
                return match name.to_string_lossy().parse() {
                    Ok(number) if is_of_this_process(&folder) => Self::descriptor(number),
                    _ => Ok(Self::Stream(resolved)),
                };
            }
            match fs::symlink_metadata(&resolved) {
                Ok(found) if found.is_symlink() => path = folder.join(fs::read_link(&resolved)?),
                Ok(found) if !found.is_file() => return Ok(Self::Stream(resolved)),
                _ => return Ok(Self::File(resolved)),
            }
        }
        Err(io::Error::other("too many levels of symbolic links"))
    }

    #[cfg(unix)]
    fn descriptor(number: i32) -> io::Result<Self> {
        if number == 1 {
            return Ok(Self::StandardOutput);
        }
        let copy = FileDescriptor::dup(&number).and_then(|copy| copy.as_file());
        let mut file = copy.map_err(|_| io::Error::other("the descriptor is not open"))?;

        // Writing no bytes fails if the descriptor is open for reading only.
        if let Err(error) = file.write(&[])
            && error.kind() != io::ErrorKind::BrokenPipe
        {
            return Err(error);
        }
        Ok(Self::Descriptor(file))
    }

    #[cfg(not(unix))]
    fn descriptor(_: i32) -> io::Result<Self> {
        Err(io::ErrorKind::Unsupported.into())
    }

    /// The regular file that writing here would change, other than through standard output.
    pub fn identity(&self) -> Option<Identity> {
        match self {
            Self::StandardOutput => None,
            Self::Descriptor(file) => Identity::of_open(file),
            Self::Stream(path) => Identity::of(path),
            Self::File(path) => Identity::of(path).or_else(|| Some(Identity::Path(path.clone()))),
        }
    }

    pub fn write(&self, bytes: &[u8]) -> io::Result<()> {
        match self {
            Self::StandardOutput => {
                io::stdout().write_all(bytes)?;
                io::stdout().flush()
            }
            Self::Descriptor(file) => (&*file).write_all(bytes),
            Self::Stream(path) => File::options().append(true).open(path)?.write_all(bytes),
            Self::File(path) => replace(path, bytes),
        }
    }
}

fn lists_descriptors(folder: &Path) -> bool {
    folder == Path::new("/dev/fd") || (folder.starts_with("/proc") && folder.ends_with("fd"))
}

fn is_of_this_process(folder: &Path) -> bool {
    let own = fs::canonicalize("/proc/self");
    folder.starts_with("/dev") || own.is_ok_and(|own| folder.starts_with(own))
}

fn check_replaceable(target: &Path) -> io::Result<()> {
    match fs::metadata(target) {
        // The permission bits speak for the superuser too, whom the system would let write.
        Ok(metadata) if metadata.permissions().readonly() => {
            return Err(io::Error::other("the file is read-only"));
        }
        Ok(_) => drop(File::options().append(true).open(target)?),
        Err(error) if error.kind() == io::ErrorKind::NotFound => {}
        Err(error) => return Err(error),
    }

    let _writing = WRITING.lock();
    temporary_beside(target).map(drop)
}

fn temporary_beside(target: &Path) -> io::Result<NamedTempFile> {
    let folder = target.parent().unwrap_or(Path::new("."));
    // Made so, the file gets the usual permissions, and not those of a secret.
    tempfile::Builder::new().make_in(folder, |path| File::create_new(path))
}

fn replace(target: &Path, bytes: &[u8]) -> io::Result<()> {
    let _writing = WRITING.lock();
    let mut file = temporary_beside(target)?;
    if let Ok(existing) = fs::metadata(target) {
        file.as_file().set_permissions(existing.permissions())?;
    }
    file.write_all(bytes)?;
    file.as_file().sync_all()?;
    file.persist(target)?;
    Ok(())
}
