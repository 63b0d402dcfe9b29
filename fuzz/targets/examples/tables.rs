//! Registry tables in every format: loads one, then evaluates labels made of its code points.

#![no_main]

use std::ffi::{CStr, CString};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::{mem, ptr};

use capi::registry::{admission::*, set::*, zone::*};
use capi::registry::{check::*, collisions::*, load::*, options::*, status::*, variants::*};
use capi::status::{IDNA_E_BUFFER, IDNA_OK, idna_status};
use fastrand::Rng;
use libc::c_char;

const LABELS: usize = 4;
const BATCH: usize = 6;
const BUDGET: u32 = 300;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(mut table) = Table::load(bytes) else { return };
    let mut hasher = DefaultHasher::new();
    bytes.hash(&mut hasher);
    let mut rng = Rng::with_seed(hasher.finish());
    if rng.u8(..8) == 0 {
        is_the_same_from_windows(&table, bytes);
    }
    let mut alphabet = code_points_in(bytes);
    let mut earlier = String::from("a");
    let mut labels = Vec::new();
    for _ in 0..LABELS {
        // Neighbours in a file are often a sequence, or variants of each other.
        let start = rng.usize(..alphabet.len());
        alphabet.rotate_left(start);
        let few = &alphabet[..alphabet.len().min(4)];
        let len = if rng.u8(..16) == 0 { rng.usize(..70) } else { rng.usize(1..5) };
        let label: String = (0..len).map(|_| few[rng.usize(..few.len())]).collect();
        table.options.flags = if rng.u8(..4) == 0 { 0 } else { IDNA_TABLE_FLAG_TABLE_ONLY };
        evaluate(&table, &label);
        collides_only_with_equal_keys(&table, &label, &earlier);
        labels.extend(table.variants(&label, BATCH).1.into_iter().map(|(variant, _)| variant));
        earlier = label;
    }
    admits_only_lawful_names(&table, &labels, &mut rng);
});

/// Whatever reads as four to six hexadecimal digits, after an `a`.
fn code_points_in(bytes: &[u8]) -> Vec<char> {
    let text = String::from_utf8_lossy(bytes).replace('\0', "");
    let numbers = text.split(|character: char| !character.is_ascii_hexdigit());
    let numbers = numbers.filter(|digits| (4..=6).contains(&digits.len()));
    let listed = numbers.filter_map(|digits| char::from_u32(u32::from_str_radix(digits, 16).ok()?));
    ['a'].into_iter().chain(listed).collect()
}

fn is_the_same_from_windows(table: &Table, bytes: &[u8]) {
    let Ok(text) = str::from_utf8(bytes) else { return };
    if !text.contains(['\r', '\0', '\u{FEFF}']) && !text.contains("encoding") {
        let saved = format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
        let saved: Vec<u8> = saved.encode_utf16().flat_map(u16::to_le_bytes).collect();
        assert_eq!(Table::load(&saved).map(|saved| saved.fingerprint()), Some(table.fingerprint()));
    }
}

fn evaluate(table: &Table, label: &str) {
    let (status, disposition) = table.check(label);
    let is_valid = disposition != "invalid";
    assert_eq!(status == IDNA_OK, is_valid && disposition != "blocked", "{label:?}");
    let (index_status, index) = table.index(label);
    assert!(index_status == status && (is_valid || index.is_empty()), "{label:?}");

    let (listing, variants) = table.variants(label, BATCH);
    if !is_valid {
        return assert_eq!((listing, variants.len()), (status, 0), "{label:?}");
    }
    if let Some(((first, _), others)) = variants.split_first() {
        assert!(first.eq_ignore_ascii_case(label) || label.starts_with("xn--"), "{label:?}");
        assert!(others.is_sorted_by(|(one, _), (next, _)| one < next), "{variants:?}");
        assert!(others.iter().all(|(other, _)| other != first), "{variants:?}");
    }
    let (counting, count, bound) = table.count(label);
    assert!(bound >= count.max(variants.len() as u64) as f64, "{label:?}");
    if is_complete(listing) && is_complete(counting) {
        assert_eq!((listing, variants.len() as u64), (counting, count), "{label:?}");
    }
    let (_, one_by_one) = table.variants(label, 1);
    assert!(variants.iter().zip(&one_by_one).all(|(one, other)| one == other), "{label:?}");

    // As input, a variant with this prefix would be decoded, and its ASCII capitals made small.
    let is_kept = |text: &str| !text.starts_with("xn--") && text == text.to_ascii_lowercase();
    for (variant, disposition) in variants.iter().filter(|(variant, _)| is_kept(variant)) {
        let (status, as_variant) = table.is_variant(label, variant);
        if status != IDNA_E_TABLE_TOO_COMPLEX {
            assert!(is_complete(status), "{label:?}, {variant:?}: {status}");
            assert_eq!(&as_variant, disposition, "{label:?}, {variant:?}");
            assert_ne!(collides_only_with_equal_keys(table, label, variant), IDNA_OK);
        }
    }
}

fn is_complete(status: idna_status) -> bool {
    status == IDNA_OK || status == IDNA_E_TABLE_VARIANT_CONFLICT
}

fn collides_only_with_equal_keys(table: &Table, first: &str, second: &str) -> idna_status {
    let status = table.collide(first, second);
    if status == IDNA_E_TABLE_COLLISION {
        assert_ne!(table.collide(second, first), IDNA_OK, "{first:?}, {second:?}");
        if let [(IDNA_OK, one), (IDNA_OK, other)] = [first, second].map(|label| table.key(label)) {
            assert_eq!(one, other, "{first:?}, {second:?}");
        }
    }
    status
}

/// Applies for labels under random policies. The rows that get in must then be judged lawful.
fn admits_only_lawful_names(table: &Table, labels: &[String], rng: &mut Rng) {
    let roles = [0, IDNA_TABLE_MEMBER_BLOCKING, IDNA_TABLE_MEMBER_BLOCK_ALL_VARIANTS];
    let members = [(0, 0), (roles[2 * rng.usize(..2)], 1), (roles[rng.usize(..3)], 1)].map(
        |(flags, domain)| idna_table_member {
            table: table.handle,
            flags,
            domain,
            reserved: [0; 2],
        },
    );
    let (flags, mut set) = ([0, rng.u32(..=IDNA_TABLE_DOMAIN_IDN_ONLY)], ptr::null_mut());
    let labels: Vec<_> = labels.iter().flat_map(|label| CString::new(&**label)).collect();
    let (mut rows, mut domains) = (Vec::<idna_table_registration>::new(), Vec::new());
    // SAFETY: the table outlives the set, and the labels outlive the rows that point to them.
    unsafe {
        assert_eq!(idna_table_set_build(members.as_ptr(), 3, flags.as_ptr(), 2, &mut set), IDNA_OK);
        for label in labels.iter().chain(&labels) {
            let (domain, holder) =
                (rng.u32(..2), if rng.u8(..4) == 0 { c"bruno" } else { c"anna" });
            let mut row = idna_table_registration {
                label: label.as_ptr(),
                holder: holder.as_ptr(),
                ..zeroed()
            };
            let (view, mut standing) = (idna_table_set_domain(set, domain), zeroed());
            let status = idna_table_set_decide(
                view,
                &row,
                rows.as_ptr(),
                domains.as_ptr(),
                rows.len(),
                &mut standing,
                &table.options,
                &mut zeroed(),
            );
            assert_eq!(status, standing.status);
            assert!(standing.obstacle == IDNA_TABLE_NONE || standing.obstacle < rows.len());
            if status == IDNA_OK {
                row.source = rows.get(standing.source).map_or(ptr::null(), |source| source.label);
                rows.push(row);
                domains.push(domain);
            }
        }
        let mut out: Vec<idna_table_standing> = rows.iter().map(|_| zeroed()).collect();
        let status = idna_table_set_bundle(
            set,
            rows.as_ptr(),
            domains.as_ptr(),
            rows.len(),
            out.as_mut_ptr(),
            &table.options,
        );
        assert!(
            status == IDNA_E_TABLE_TOO_COMPLEX
                || status == IDNA_OK && out.iter().all(|it| it.status == IDNA_OK),
            "{labels:?}"
        );
        idna_table_set_free(set);
    }
}

/// The C calls. In each, the handle is live and every other pointer is valid for its length.
struct Table {
    handle: *mut idna_table,
    options: idna_table_options,
}

fn zeroed<T>() -> T {
    // SAFETY: it is used for the header's structures, which hold only numbers and raw pointers.
    unsafe { mem::zeroed() }
}

fn string(text: *const c_char) -> String {
    assert!(!text.is_null());
    // SAFETY: the library returns terminated strings, and the table is live.
    unsafe { CStr::from_ptr(text) }.to_str().expect("UTF-8").to_owned()
}

/// Calls `write` with the capacity that the header promises is enough.
fn written<const CAPACITY: usize>(
    write: impl FnOnce(*mut c_char, usize, *mut usize) -> idna_status,
) -> (idna_status, String) {
    let (mut out, mut len) = ([1; CAPACITY], usize::MAX);
    let status = write(out.as_mut_ptr(), CAPACITY, &mut len);
    assert_eq!(out.iter().position(|&byte| byte == 0), Some(len));
    (status, string(out.as_ptr()))
}

fn check_diagnostic(diagnostic: &idna_table_diagnostic, file: &[u8]) {
    let message = string(diagnostic.message.as_ptr());
    assert!(!message.is_empty() && message.bytes().all(|byte| matches!(byte, b' '..=b'~')));
    let line_ends = file.iter().filter(|byte| b"\r\n".contains(byte)).count();
    assert!(diagnostic.line as usize <= line_ends + 1, "{message}");
}

impl Table {
    fn load(file: &[u8]) -> Option<Self> {
        let (mut handle, mut diagnostic) = (ptr::dangling_mut(), zeroed());
        let (data, len) = (file.as_ptr().cast(), file.len());
        // SAFETY: see the type.
        let status = unsafe { idna_table_load(data, len, &mut handle, &mut diagnostic) };
        assert_eq!((diagnostic.status, handle.is_null()), (status, status != IDNA_OK));
        if status != IDNA_OK {
            assert!([IDNA_E_TABLE_MALFORMED, IDNA_E_TABLE_LIMIT].contains(&status));
            check_diagnostic(&diagnostic, file);
            return None;
        }
        for number in 0.. {
            // SAFETY: see the type.
            match unsafe { idna_table_warning(handle, number, &mut diagnostic) } {
                IDNA_E_TABLE_NOT_FOUND => break,
                _ => check_diagnostic(&diagnostic, file),
            }
        }
        let size = size_of::<idna_table_options>() as u32;
        Some(Self { handle, options: idna_table_options { size, budget: BUDGET, ..zeroed() } })
    }

    fn fingerprint(&self) -> (idna_status, String) {
        // SAFETY: see the type.
        written::<IDNA_TABLE_FINGERPRINT_CAPACITY>(|out, capacity, len| unsafe {
            idna_table_fingerprint(self.handle, out, capacity, len)
        })
    }

    fn check(&self, label: &str) -> (idna_status, String) {
        let (text, len, mut verdict) = (label.as_ptr().cast(), label.len(), zeroed());
        // SAFETY: see the type.
        let status =
            unsafe { idna_table_check(self.handle, text, len, &self.options, &mut verdict) };
        assert!(verdict.status == status && label.is_char_boundary(verdict.offset));
        assert!(verdict.position <= label.chars().count());
        drop([verdict.rule, verdict.comment].map(string));
        (status, string(verdict.disposition))
    }

    fn index(&self, label: &str) -> (idna_status, String) {
        let (text, len, options) = (label.as_ptr().cast(), label.len(), &self.options);
        // SAFETY: see the type.
        written::<IDNA_TABLE_INDEX_CAPACITY>(|out, room, out_len| unsafe {
            idna_table_index(self.handle, text, len, out, room, out_len, options, ptr::null_mut())
        })
    }

    fn key(&self, label: &str) -> (idna_status, String) {
        let (text, len) = (label.as_ptr().cast(), label.len());
        // SAFETY: see the type.
        written::<IDNA_TABLE_LABEL_CAPACITY>(|out, capacity, out_len| unsafe {
            idna_table_key(self.handle, text, len, out, capacity, out_len, &self.options)
        })
    }

    /// Up to [`BATCH`] variants with their dispositions, `step` to a call.
    fn variants(&self, label: &str, step: usize) -> (idna_status, Vec<(String, String)>) {
        let (text, len, options) = (label.as_ptr().cast(), label.len(), &self.options);
        let (mut cursor, mut batch) = (zeroed(), zeroed::<[idna_table_variant; BATCH]>());
        let (mut status, mut variants) = (IDNA_E_BUFFER, Vec::new());
        while status == IDNA_E_BUFFER && variants.len() < BATCH {
            let (out, mut count) = (batch.as_mut_ptr(), usize::MAX);
            // SAFETY: see the type.
            status = unsafe {
                let cursor = &mut cursor;
                idna_table_variants(self.handle, text, len, cursor, out, step, &mut count, options)
            };
            assert!(count == step || count < step && status != IDNA_E_BUFFER);
            for variant in &batch[..count] {
                let (label, disposition) = (variant.label.as_ptr(), variant.disposition);
                assert!(string(label).len() == variant.len && string(disposition) != "invalid");
                variants.push((string(label), string(disposition)));
            }
        }
        (status, variants)
    }

    fn count(&self, label: &str) -> (idna_status, u64, f64) {
        let (text, len, mut count, mut bound) = (label.as_ptr().cast(), label.len(), 0, 0.0);
        // SAFETY: see the type.
        let status = unsafe {
            idna_table_count_variants(self.handle, text, len, &mut count, &mut bound, &self.options)
        };
        (status, count, bound)
    }

    fn is_variant(&self, label: &str, other: &str) -> (idna_status, String) {
        let [(a, a_len), (b, b_len)] =
            [label, other].map(|text| (text.as_ptr().cast(), text.len()));
        let mut disposition = ptr::null();
        // SAFETY: see the type.
        let status = unsafe {
            idna_table_is_variant(self.handle, a, a_len, b, b_len, &mut disposition, &self.options)
        };
        (status, string(disposition))
    }

    fn collide(&self, label: &str, other: &str) -> idna_status {
        let [(a, a_len), (b, b_len)] =
            [label, other].map(|text| (text.as_ptr().cast(), text.len()));
        // SAFETY: see the type.
        unsafe { idna_table_collide(self.handle, a, a_len, b, b_len, &mut 0, &self.options) }
    }
}

impl Drop for Table {
    fn drop(&mut self) {
        // SAFETY: nothing uses the handle afterwards.
        unsafe { idna_table_free(self.handle) }
    }
}
