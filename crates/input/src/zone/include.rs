//! Opens the files of `$INCLUDE`, within limits.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use encoding_rs::Encoding;

use crate::open::Opened;
use crate::warnings::Observer;

const MAX_DEPTH: usize = 10;

/// Files that each include the next several times would otherwise be read billions of times.
const MAX_COUNT: usize = 10_000;

/// The files of one zone.
#[derive(Default)]
pub(super) struct Includes {
    /// Those that are being read, as given and as they really are.
    open: Vec<(PathBuf, PathBuf)>,
    count: usize,
}

impl Includes {
    pub(super) fn enter(&mut self, path: &Path) {
        self.open.push((path.to_owned(), path.canonicalize().unwrap_or_default()));
    }

    pub(super) fn leave(&mut self) {
        self.open.pop();
    }

    /// Knot looks beside the including file and BIND in the working directory; this tries both.
    pub(super) fn open(
        &mut self,
        file: &[u8],
        encoding: Option<&'static Encoding>,
        observer: &Arc<dyn Observer>,
    ) -> Result<Opened, String> {
        let given = PathBuf::from(&*String::from_utf8_lossy(file));
        let beside = self.open.last().map(|(parent, _)| parent.with_file_name(&given));
        let path = beside.filter(|beside| beside.exists()).unwrap_or(given);
        let refuse = |cause: &str| format!("cannot include {}: {cause}", path.display());
        let real = path.canonicalize().map_err(|cause| refuse(&cause.to_string()))?;
        if !real.is_file() {
            return Err(refuse("it is not a plain file"));
        }
        if self.open.iter().any(|(_, open)| *open == real) {
            return Err(refuse("it includes itself"));
        }
        if self.open.len() > MAX_DEPTH {
            return Err(refuse(&format!("includes are nested over {MAX_DEPTH} deep")));
        }
        self.count += 1;
        if self.count > MAX_COUNT {
            return Err(refuse(&format!("a zone may have {MAX_COUNT} includes")));
        }
        observer.will_read(real.metadata().map_or(0, |data| data.len()));
        Opened::new(&path, encoding, observer).map_err(|error| format!("cannot include {error}"))
    }
}
