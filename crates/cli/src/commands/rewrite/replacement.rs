//! The new file of `--in-place`, which takes the place of the old one once it is whole.

use std::fs::{File, Metadata};
use std::io::{self, BufWriter, Write};
use std::os::unix::fs::{MetadataExt, OpenOptionsExt as _, fchown};
use std::path::{Path, PathBuf};

use atomic_write_file::AtomicWriteFile;
use atomic_write_file::unix::OpenOptionsExt as _;
use xattr::FileExt;

/// The kernel derives these from a file's content, so the old values would be wrong.
const DERIVED_ATTRIBUTES: [&str; 2] = ["security.ima", "security.evm"];

/// Dropping it leaves the old file as it was. On Linux it has no name until it is committed, so
/// that no signal can leave it behind.
pub struct Replacement {
    new: BufWriter<AtomicWriteFile>,
    /// The old file, with any symbolic links resolved.
    path: PathBuf,
    old: Metadata,
}

impl Replacement {
    pub fn new(path: &Path) -> io::Result<Self> {
        let path = path.canonicalize()?;
        // Nobody else may read it until it has the old file's access rights.
        let mut options = AtomicWriteFile::options();
        let new = options.mode(0o600).preserve_mode(false).preserve_owner(false).open(&path);
        let new = new.map_err(|cause| {
            io::Error::other(format!("no new file can be made in its folder: {cause}"))
        })?;
        Ok(Self { new: BufWriter::new(new), old: path.metadata()?, path })
    }

    pub fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.new.write_all(bytes)
    }

    /// Replaces the old file, or fails if the new one cannot have all that the old one had.
    pub fn commit(self) -> io::Result<()> {
        let Self { new, path, old } = self;
        let lost = |what: &'static str| {
            move |cause| io::Error::other(format!("its {what} cannot be kept: {cause}"))
        };
        if old.nlink() > 1 {
            return Err(io::Error::other("it has other hard links, which would keep the old text"));
        }
        let new = new.into_inner().map_err(io::IntoInnerError::into_error)?;
        // A change of owner clears some bits of the mode, and an ACL sets others.
        fchown(new.as_file(), Some(old.uid()), Some(old.gid())).map_err(lost("owner and group"))?;
        copy_attributes(&path, new.as_file()).map_err(lost("ACL and extended attributes"))?;
        new.set_permissions(old.permissions()).map_err(lost("mode"))?;
        new.sync_all()?;
        let now = path.metadata()?;
        if (now.ino(), now.len(), now.modified()?) != (old.ino(), old.len(), old.modified()?) {
            return Err(io::Error::other("another program wrote to it meanwhile"));
        }
        new.commit()
    }
}

/// Gives `new` the extended attributes of the file at `old`, and no others. An ACL is one of them.
fn copy_attributes(old: &Path, new: &File) -> io::Result<()> {
    let names = match xattr::list(old) {
        Err(cause) if cause.kind() == io::ErrorKind::Unsupported => return Ok(()),
        names => names?,
    };
    // A new file inherits the default ACL of its folder.
    let all = names.chain(new.list_xattr()?);
    for name in all.filter(|name| !DERIVED_ATTRIBUTES.iter().any(|it| name == it)) {
        match xattr::get(old, &name)? {
            value if value == new.get_xattr(&name)? => {}
            Some(value) => new.set_xattr(&name, &value)?,
            None => new.remove_xattr(&name)?,
        }
    }
    Ok(())
}
