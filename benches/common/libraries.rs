//! Loads each library as a shared object, and gives its calls one shape.

#![allow(unsafe_code, reason = "calls through the C ABI")]

use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::ffi::{CStr, c_char, c_void};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::ptr;

use libloading::Library;

/// The caller's buffer.
pub type Out = [u8; 1024];

/// Takes a name, which a NUL follows. Gives the length of the result in `Out`, 0 for a check, or
/// `None` for a refusal.
pub trait Call: Fn(&[u8], &mut Out) -> Option<usize> + Copy + Sync + 'static {}
impl<F: Fn(&[u8], &mut Out) -> Option<usize> + Copy + Sync + 'static> Call for F {}

/// A shared library that stays loaded.
#[derive(Clone, Copy)]
pub struct Loaded(&'static Library);

impl Loaded {
    pub fn open(path: &Path) -> Option<Self> {
        // SAFETY: these libraries' initializers have no preconditions.
        unsafe { Library::new(path) }.ok().map(|library| Self(Box::leak(Box::new(library))))
    }

    fn require(path: &Path) -> Self {
        Self::open(path).unwrap_or_else(|| panic!("cannot load {}", path.display()))
    }

    /// `T` must be the function's type.
    pub unsafe fn function<T: Copy>(self, name: &str) -> Option<T> {
        // SAFETY: our caller's contract.
        unsafe { self.0.get::<T>(name.as_bytes()) }.ok().map(|symbol| *symbol)
    }
}

pub struct Libraries {
    pub ours: Loaded,
    /// Another build of ours, to compare with.
    pub baseline: Option<Loaded>,
    /// `inline.c`.
    pub inline: Loaded,
    pub peer: Loaded,
    pub icu: Option<Icu>,
    pub libidn2: Option<Loaded>,
    pub stand_in: Option<Loaded>,
}

impl Libraries {
    pub fn load(avx2: bool, baseline: Option<&Path>) -> Self {
        let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
        let target = root.join(std::env::var_os("CARGO_TARGET_DIR").unwrap_or("target".into()));
        let run = |command: &mut Command| {
            let is_done = command.current_dir(&root).status().is_ok_and(|it| it.success());
            assert!(is_done, "{command:?} failed");
        };
        let file = |folder: &Path, name: &str| {
            folder.join(format!("release/{DLL_PREFIX}{name}{DLL_SUFFIX}"))
        };
        let build = ["build", "--quiet", "--release", "-p"];
        // The SSE2 build has a folder of its own, so that it never replaces the usual one.
        let folder = if avx2 { target.clone() } else { target.join("sse2") };
        match avx2 {
            true => run(Command::new("make").args(["-s", "library"])),
            false => run(Command::new(env!("CARGO"))
                .args(build)
                .args(["idnaprops-capi", "--features", "idnaprops/no-avx2", "--target-dir"])
                .arg(&folder)),
        }
        run(Command::new(env!("CARGO")).args(build).arg("idnaprops-peer"));
        let (ours, inline) = (file(&folder, "idnaprops"), file(&folder, "inline"));
        run(Command::new(std::env::var_os("CC").unwrap_or("cc".into()))
            .args("-O2 -Wall -Wextra -Werror -shared -fPIC -Iinclude benches/inline.c".split(' '))
            .args([&ours, Path::new("-o"), &inline]));
        let libraries = Self {
            ours: Loaded::require(&ours),
            baseline: baseline.map(Loaded::require),
            inline: Loaded::require(&inline),
            peer: Loaded::require(&file(&target, "idnaprops_peer")),
            icu: or_say(Icu::load(), "ICU is not installed"),
            // By its soname, and so before the stand-in, which has the same one.
            libidn2: or_say(Loaded::open("libidn2.so.0".as_ref()), "libidn2 is not installed"),
            stand_in: or_say(
                Loaded::open(&target.join("stand-in/libidn2.so.0")),
                "the stand-in is not built (make stand-in)",
            ),
        };
        // SAFETY: the type is the header's, and the name is a static C string.
        let kernel = unsafe {
            let name: extern "C" fn() -> *const c_char =
                libraries.ours.function("idna_kernel_name").expect("our own export");
            CStr::from_ptr(name())
        };
        eprintln!("kernel: {}", kernel.to_string_lossy());
        libraries
    }
}

impl Loaded {
    /// One of our functions that take an array of names.
    pub fn our_batch(
        self,
        function: &str,
        options: Settings,
    ) -> impl Fn(&[Span], &mut [i32]) + Sync + use<> {
        type Batch = unsafe extern "C" fn(*const Span, usize, *const Settings, *mut i32) -> i32;
        // SAFETY: the type is the header's.
        let batch: Batch = unsafe { self.function(function) }.expect("our own export");
        move |names, statuses| {
            let count = names.len().min(statuses.len());
            // SAFETY: each pointer is valid for its length.
            assert_eq!(unsafe { batch(names.as_ptr(), count, &options, statuses.as_mut_ptr()) }, 0);
        }
    }

    pub fn our_conversion(self, function: &str, options: Settings) -> impl Call {
        type Convert = unsafe extern "C" fn(
            *const u8,
            usize,
            *mut u8,
            usize,
            *mut usize,
            *const Settings,
            *mut Report,
        ) -> i32;
        // SAFETY: the type is the header's.
        let convert: Convert = unsafe { self.function(function) }.expect("our own export");
        let options: &'static Settings = Box::leak(Box::new(options));
        move |name: &[u8], out: &mut Out| {
            let (mut len, mut report) = (0, Report::uninit());
            // SAFETY: each pointer is valid for its length.
            let status = unsafe {
                convert(
                    name.as_ptr(),
                    name.len(),
                    out.as_mut_ptr(),
                    out.len(),
                    &mut len,
                    options,
                    &mut report,
                )
            };
            (status == 0).then_some(len)
        }
    }

    pub fn our_check(self, function: &str, options: Settings) -> impl Call {
        type Check = unsafe extern "C" fn(*const u8, usize, *const Settings, *mut Report) -> i32;
        // SAFETY: the type is the header's.
        let check: Check = unsafe { self.function(function) }.expect("our own export");
        let options: &'static Settings = Box::leak(Box::new(options));
        move |name: &[u8], _: &mut Out| {
            // SAFETY: each pointer is valid for its length.
            let status =
                unsafe { check(name.as_ptr(), name.len(), options, &mut Report::uninit()) };
            (status == 0).then_some(0)
        }
    }

    pub fn peer_call(self, function: &str) -> impl Call {
        type Peer = unsafe extern "C" fn(*const u8, usize, *mut u8, usize) -> isize;
        // SAFETY: the type is that of `peer/src/lib.rs`.
        let call: Peer = unsafe { self.function(function) }.expect("the peer's export");
        move |name: &[u8], out: &mut Out| {
            // SAFETY: each pointer is valid for its length.
            unsafe { call(name.as_ptr(), name.len(), out.as_mut_ptr(), out.len()) }.try_into().ok()
        }
    }
}

fn or_say<T>(found: Option<T>, absence: &str) -> Option<T> {
    if found.is_none() {
        eprintln!("{absence}: going on without it");
    }
    found
}

/// `idna_options`: size, profile, flags, Unicode version, rules and level.
pub type Settings = [u32; 6];
/// `idna_span`: the address and length of a name.
pub type Span = [usize; 2];
/// Room for an `idna_error`.
type Report = std::mem::MaybeUninit<[u64; 4]>;

/// `idn2_to_ascii_8z` or `idn2_to_unicode_8z8z`, and the `free` that it needs.
pub fn libidn2_call(library: Loaded, function: &str, wants_text: bool) -> impl Call {
    const NONTRANSITIONAL: i32 = 8;
    type Convert = unsafe extern "C" fn(*const u8, *mut *mut c_char, i32) -> i32;
    // SAFETY: both functions have this type.
    let convert: Convert = unsafe { library.function(function) }.expect("libidn2's export");
    move |name: &[u8], out: &mut Out| {
        let mut result = ptr::null_mut();
        // SAFETY: a NUL follows the name, and success leaves a C string from malloc.
        unsafe {
            (convert(name.as_ptr(), &mut result, NONTRANSITIONAL) == 0).then(|| {
                let text = if wants_text { CStr::from_ptr(result).to_bytes() } else { &[] };
                out[..text.len()].copy_from_slice(text);
                let len = text.len();
                libc::free(result.cast());
                len
            })
        }
    }
}

#[derive(Clone, Copy)]
pub struct Icu {
    library: Loaded,
    /// ICU's symbols end in its major version.
    pub version: u32,
    /// The address of a `UIDNA`, which threads may share.
    instance: usize,
}

impl Icu {
    fn load() -> Option<Self> {
        /// STD3, Bidi, CONTEXTJ, and nontransitional in both directions.
        const OPTIONS: u32 = 2 | 4 | 8 | 0x10 | 0x20;
        let open = |version| Loaded::open(&PathBuf::from(format!("libicuuc.so.{version}")));
        let (library, version) = (60..100).rev().find_map(|each| Some((open(each)?, each)))?;
        // SAFETY: the type is that of `uidna.h`.
        let instance = unsafe {
            let open: unsafe extern "C" fn(u32, *mut i32) -> *mut c_void =
                library.function(&format!("uidna_openUTS46_{version}"))?;
            open(OPTIONS, &mut 0)
        };
        (!instance.is_null()).then_some(Self { library, version, instance: instance as usize })
    }

    pub fn call(self, function: &str, wants_text: bool) -> impl Call {
        type Convert = unsafe extern "C" fn(
            usize,
            *const u8,
            i32,
            *mut u8,
            i32,
            *mut [u32; 4],
            *mut i32,
        ) -> i32;
        let name = format!("{function}_{}", self.version);
        // SAFETY: the type is that of `uidna.h`.
        let convert: Convert = unsafe { self.library.function(&name) }.expect("ICU's export");
        move |name: &[u8], out: &mut Out| {
            // A `UIDNAInfo`: its size, then its errors.
            let (mut info, mut status) = ([16u16.to_le().into(), 0, 0, 0], 0);
            let (len, room) = (name.len() as i32, out.len() as i32);
            // SAFETY: each pointer is valid for its length.
            let len = unsafe {
                convert(
                    self.instance,
                    name.as_ptr(),
                    len,
                    out.as_mut_ptr(),
                    room,
                    &mut info,
                    &mut status,
                )
            };
            (status <= 0 && info[1] == 0).then_some(if wants_text { len as usize } else { 0 })
        }
    }
}
