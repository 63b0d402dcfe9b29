//! Calls through the C interface. Each runs with and without the fast path, in fenced memory, and
//! is held to the conventions at the top of the header.

use std::cell::RefCell;
use std::ffi::CStr;
use std::mem::MaybeUninit;

use capi::convert::IDNA_UNICODE_CAPACITY;
use capi::many::idna_span;
use capi::options::{IDNA_FLAG_NO_FAST_PATH, idna_options};
use capi::status::{IDNA_E_BUFFER, IDNA_OK, idna_error, idna_status};

use crate::fence::Fence;

pub type Check<T> =
    unsafe extern "C" fn(*const T, usize, *const idna_options, *mut idna_error) -> idna_status;

pub type Convert<T> = unsafe extern "C" fn(
    *const T,
    usize,
    *mut libc::c_char,
    usize,
    *mut usize,
    *const idna_options,
    *mut idna_error,
) -> idna_status;

thread_local!(static FENCES: RefCell<[Fence; 2]> = RefCell::default());

/// An `idna_error` that can be compared.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Verdict {
    pub status: idna_status,
    pub code_point: u32,
    pub label_index: usize,
    pub offset: usize,
    pub detail: u32,
}

impl Verdict {
    pub fn is_ok(&self) -> bool {
        self.status == IDNA_OK
    }

    /// Runs a call on `len` bytes of input, with options that are valid.
    pub fn of(len: usize, call: impl FnOnce(*mut idna_error) -> idna_status) -> Self {
        let mut error = MaybeUninit::<idna_error>::uninit();
        // SAFETY: the structure holds only integers.
        let mut error = unsafe {
            error.as_mut_ptr().write_bytes(0x55, 1);
            error.assume_init()
        };
        let status = call(&mut error);
        assert_eq!((error.status, error.reserved), (status, 0));
        let idna_error { code_point, label_index, offset, detail, .. } = error;
        let verdict = Self { status, code_point, label_index, offset, detail };
        assert!(status >= IDNA_E_BUFFER && offset <= len, "{verdict:?}");
        if status <= IDNA_OK {
            assert_eq!(verdict, Self { status, ..Self::default() });
        }
        verdict
    }
}

#[derive(Debug, PartialEq, Eq)]
pub struct Conversion {
    pub verdict: Verdict,
    pub len: usize,
    pub text: String,
}

fn on_both_paths<T: PartialEq + std::fmt::Debug>(
    input: &[u8],
    options: &idna_options,
    call: impl Fn(&[u8], &mut Fence, &idna_options) -> T,
) -> T {
    FENCES.with_borrow_mut(|[for_input, for_output]| {
        let input = for_input.input(input);
        let plain = idna_options { flags: options.flags | IDNA_FLAG_NO_FAST_PATH, ..*options };
        let answer = call(input, for_output, options);
        assert_eq!(
            answer,
            call(input, for_output, &plain),
            "fast, plain: {}",
            input.escape_ascii()
        );
        answer
    })
}

pub fn check<T>(function: Check<T>, input: &[u8], options: &idna_options) -> Verdict {
    on_both_paths(input, options, |input, _, options| {
        // SAFETY: each pointer is valid for its length.
        Verdict::of(input.len(), |error| unsafe {
            function(input.as_ptr().cast(), input.len(), options, error)
        })
    })
}

pub type CheckArray = unsafe extern "C" fn(
    *const idna_span,
    usize,
    *const idna_options,
    *mut idna_status,
) -> idna_status;

/// Shows that a batch gives `status` for each copy of `input`, with other names between them.
pub fn check_in_a_batch(
    function: CheckArray,
    input: &[u8],
    status: idna_status,
    options: &idna_options,
) {
    // Some batches are long enough to fill the lanes, and to be taken in two parts.
    let count = if input.len() % 16 == 15 { 300 } else { 21 };
    let statuses = on_both_paths(input, options, |input, _, options| {
        // A batch uses its lanes only if one of its first two IDNs is valid.
        let names = [&b"xn--80abcmb1bk9a"[..], b"\x0Bxn--r8jz45g\0", input, input];
        let span =
            |at: usize| idna_span { data: names[at % 4].as_ptr().cast(), len: names[at % 4].len() };
        let (spans, mut statuses) = ((0..count).map(span).collect::<Vec<_>>(), vec![-99; count]);
        // SAFETY: each pointer is valid for its length.
        let status = unsafe { function(spans.as_ptr(), count, options, statuses.as_mut_ptr()) };
        assert_eq!(status, IDNA_OK);
        statuses
    });
    assert!(statuses.chunks_exact(4).all(|four| four[2..] == [status; 2]), "{statuses:?}");
}

fn convert_into<T>(
    function: Convert<T>,
    input: &[u8],
    capacity: usize,
    options: &idna_options,
) -> Conversion {
    on_both_paths(input, options, |input, fence, options| {
        let (out, mut len) = (fence.output(capacity), usize::MAX);
        // SAFETY: each pointer is valid for its length.
        let verdict = Verdict::of(input.len(), |error| unsafe {
            let out = out.as_mut_ptr().cast();
            function(input.as_ptr().cast(), input.len(), out, capacity, &mut len, options, error)
        });
        let text = if capacity == 0 { c"" } else { CStr::from_bytes_until_nul(out).expect("NUL") };
        let text = text.to_str().expect("UTF-8").to_owned();
        if verdict.status == IDNA_E_BUFFER {
            assert!(len >= capacity && text.is_empty());
        } else {
            assert_eq!(text.len(), len);
        }
        Conversion { verdict, len, text }
    })
}

/// Converts with room enough.
pub fn convert<T>(function: Convert<T>, input: &[u8], options: &idna_options) -> Conversion {
    let first = convert_into(function, input, IDNA_UNICODE_CAPACITY, options);
    match first.verdict.status {
        IDNA_E_BUFFER => convert_into(function, input, first.len + 1, options),
        _ => first,
    }
}

/// As [`convert`], and shows that `capacity`, or the tightest ones, change nothing but the fit.
pub fn convert_tightly<T>(
    function: Convert<T>,
    input: &[u8],
    capacity: usize,
    options: &idna_options,
) -> Conversion {
    let whole = convert(function, input, options);
    for capacity in [capacity, whole.len + capacity % 2] {
        let tight = convert_into(function, input, capacity, options);
        if tight.verdict.status == IDNA_E_BUFFER {
            assert_eq!(tight.len, whole.len);
        } else {
            assert_eq!(tight, whole);
            assert!(capacity > whole.len || !whole.verdict.is_ok());
        }
    }
    whole
}
