//! The library's conversions, into buffers that grow.

use idnaprops::limits::UNICODE_CAPACITY;
use idnaprops::{Error, Options};

/// The ASCII form of a valid name.
pub fn to_ascii(name: &[u8], options: &Options) -> Result<String, Error> {
    let (text, verdict) = written(|out| match idnaprops::to_ascii(name, out, options) {
        Ok(len) => (len, Ok(())),
        Err(error) => (0, Err(error)),
    });
    verdict.map(|()| text)
}

/// The form for display, which any name has, and whether the name is valid.
pub fn to_unicode(name: &[u8], options: &Options) -> (String, Result<(), Error>) {
    written(|out| {
        let converted = idnaprops::to_unicode(name, out, options);
        (converted.len, converted.verdict)
    })
}

/// Only a name that is far past the DNS limits needs the second call.
fn written<T>(write: impl Fn(&mut [u8]) -> (usize, T)) -> (String, T) {
    let mut short = [0; UNICODE_CAPACITY];
    let (len, result) = write(&mut short);
    if let Some(text) = short.get(..len) {
        return (String::from_utf8_lossy(text).into(), result);
    }
    let mut long = vec![0; len];
    write(&mut long);
    (String::from_utf8_lossy(&long).into(), result)
}
