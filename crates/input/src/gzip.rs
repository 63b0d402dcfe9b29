//! Unpacks gzip, for lists, logs, zones and tables alike.

use std::io::{self, Read};

use flate2::read::MultiGzDecoder;

/// A packed file may unpack to this size whatever its own.
const FREE_UNPACKED_BYTES: u64 = 256 << 20;
/// Past that, it may grow by this factor. Logs and zones grow 5 to 50 times; gzip can reach 1,000.
const MAX_GROWTH: u64 = 200;

/// Reads what a gzip file holds, or several that were joined. It fails if that grows without end.
pub struct Unpacked<R> {
    /// `Take` only counts the packed bytes here: its limit falls by one for each.
    decoder: MultiGzDecoder<io::Take<R>>,
    length: u64,
}

impl<R: Read> Unpacked<R> {
    /// `packed` is at the start of the file.
    pub fn new(packed: R) -> Self {
        Self { decoder: MultiGzDecoder::new(packed.take(u64::MAX)), length: 0 }
    }
}

impl<R: Read> Read for Unpacked<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let damaged = |cause| io::Error::other(format!("gzip is damaged or cut short: {cause}"));
        let length = self.decoder.read(buffer).map_err(damaged)?;
        self.length += length as u64;
        let packed = u64::MAX - self.decoder.get_ref().limit();
        if self.length > FREE_UNPACKED_BYTES && self.length / MAX_GROWTH > packed {
            return Err(io::Error::other(format!(
                "it unpacks to over {} MiB and over {MAX_GROWTH} times its size; \
                 if you trust it, pipe it through zcat",
                FREE_UNPACKED_BYTES >> 20
            )));
        }
        Ok(length)
    }
}
