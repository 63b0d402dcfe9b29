//! The other libraries. An answer is the converted name, or `None` for any error.

use std::ffi::c_void;
use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

use idna::uts46::{AsciiDenyList, DnsLength, Hyphens, Uts46};
use libloading::Library;

use crate::Direction;

pub fn rust_idna(name: &str, direction: Direction) -> Option<String> {
    let (uts46, name) = (Uts46::new(), name.as_bytes());
    let (std3, hyphens) = (AsciiDenyList::STD3, Hyphens::Check);
    match direction {
        Direction::ToAscii => uts46.to_ascii(name, std3, hyphens, DnsLength::Verify).ok(),
        Direction::ToUnicode => {
            let (text, verdict) = uts46.to_unicode(name, std3, hyphens);
            verdict.ok().map(|()| text)
        }
    }
    .map(Into::into)
}

/// Asks `peer.py` about all the names at once.
pub fn python_idna(names: &[String]) -> Vec<Option<String>> {
    let mut python = Command::new("python3")
        .arg(concat!(env!("CARGO_MANIFEST_DIR"), "/peer.py"))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .expect("python3");
    let (input, output) = (python.stdin.take(), python.stdout.take());
    let answers: Vec<_> = std::thread::scope(|scope| {
        scope.spawn(|| {
            let mut input = std::io::BufWriter::new(input.expect("a pipe"));
            for name in names {
                let digits: String = name.bytes().map(|byte| format!("{byte:02x}")).collect();
                writeln!(input, "{digits}").expect("peer.py reads to the end");
            }
        });
        let lines = BufReader::new(output.expect("a pipe")).lines();
        lines.map(|line| Some(line.expect("ASCII")).filter(|line| line != "!")).collect()
    });
    assert!(python.wait().is_ok_and(|status| status.success()) && answers.len() == names.len());
    answers
}

/// `UIDNAInfo`.
#[repr(C)]
#[derive(Default)]
struct Info {
    size: i16,
    unused: [u8; 2],
    errors: u32,
    reserved: [i32; 2],
}

type Convert =
    unsafe extern "C" fn(*mut c_void, *const u8, i32, *mut u8, i32, *mut Info, *mut i32) -> i32;

/// ICU 72, whose differences `kinds` lists.
pub struct Icu {
    instance: *mut c_void,
    to_ascii: Convert,
    to_unicode: Convert,
}

impl Icu {
    pub fn load() -> Result<Self, libloading::Error> {
        /// STD3, Bidi, CONTEXTJ, and nontransitional in both directions.
        const OPTIONS: u32 = 2 | 4 | 8 | 0x10 | 0x20;
        type Open = unsafe extern "C" fn(u32, *mut i32) -> *mut c_void;
        // SAFETY: the types are those of `uidna.h`, and the library stays loaded.
        unsafe {
            let library = Box::leak(Box::new(Library::new("libicuuc.so.72")?));
            let instance = library.get::<Open>(b"uidna_openUTS46_72")?(OPTIONS, &mut 0);
            assert!(!instance.is_null());
            Ok(Self {
                instance,
                to_ascii: *library.get(b"uidna_nameToASCII_UTF8_72")?,
                to_unicode: *library.get(b"uidna_nameToUnicodeUTF8_72")?,
            })
        }
    }

    pub fn convert(&self, name: &str, direction: Direction) -> Option<String> {
        let call = if direction == Direction::ToAscii { self.to_ascii } else { self.to_unicode };
        let mut info = Info { size: size_of::<Info>() as i16, ..Info::default() };
        let (mut out, mut status) = ([0; crate::CAPACITY], 0);
        let (len, room) = (name.len() as i32, out.len() as i32);
        // SAFETY: each pointer is valid for its length.
        let len = unsafe {
            call(self.instance, name.as_ptr(), len, out.as_mut_ptr(), room, &mut info, &mut status)
        };
        assert!(status <= 0, "ICU fails with {status} on {name:?}");
        (info.errors == 0).then(|| String::from_utf8_lossy(&out[..len as usize]).into_owned())
    }
}
