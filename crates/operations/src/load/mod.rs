//! Table files that take too much code to read for the C library: web pages, legacy encodings, gzip.

mod charset;
mod error;
mod page;

use std::borrow::Cow;
use std::io::Read;

use idnaprops_input::gzip::Unpacked;
use idnaprops_registry::Table;
use idnaprops_registry::limits::FILE_SIZE;
use idnaprops_text::NotText;

pub use error::LoadError;

/// [`Table::load`], and also for a web page, a declared legacy encoding and gzip.
///
/// ```
/// let table = idnaprops_operations::load(b"<html><p>Letters<pre>U+00E4 # &auml;</pre></html>")?;
/// assert!(table.entry(&[0xE4]).is_some());
/// # Ok::<(), idnaprops_operations::LoadError>(())
/// ```
///
/// # Errors
/// The file breaks its format or passes a limit. [`FILE_SIZE`] also bounds it once it is unpacked.
pub fn load(file: &[u8]) -> Result<Table, LoadError> {
    let file = unpacked(file)?;
    if file.len() > FILE_SIZE {
        let message = format!("the file has too many bytes: the limit is {FILE_SIZE}");
        return Err(LoadError::new(0, message));
    }
    let recoded = charset::decode_declared(&file);
    let file = if let Ok(Some(text)) = &recoded { text.as_bytes() } else { &file };
    if let Ok(decoded) = idnaprops_text::decode(file)
        && page::recognises(&decoded.text)
    {
        // Entries are ASCII, so a page that cannot be decoded is still read. In ISO 2022, though,
        // the bytes of ASCII may stand for other characters.
        if let Err(error) = &recoded
            && file.contains(&charset::ESCAPE)
        {
            return Err(error.clone());
        }
        return Ok(Table::load_page(&page::shown(&decoded.text)?)?);
    }
    recoded.as_ref().map_err(LoadError::clone)?;
    Ok(Table::load(file)?)
}

/// The content of a gzip file, cut off just past the limit, or any other file as it is.
fn unpacked(file: &[u8]) -> Result<Cow<'_, [u8]>, LoadError> {
    if file.len() > FILE_SIZE || idnaprops_text::detect(file) != Err(NotText::Gzip) {
        return Ok(file.into());
    }
    let mut content = Vec::new();
    match Unpacked::new(file).take(FILE_SIZE as u64 + 1).read_to_end(&mut content) {
        Ok(_) => Ok(content.into()),
        Err(cause) => Err(LoadError::new(0, cause)),
    }
}
