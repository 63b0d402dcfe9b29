//! Each operation of each kernel against the portable twin.

extern crate std;

use core::array::from_fn;
use std::vec::Vec;

use super::drafts::{DRAFT_LEN, Draft, Insertion};
use super::portable::Portable;
use super::words::{self, GROUP, Words};
use super::{Kernel, LANES};
use crate::buffer::Buffer;

/// Evaluates `$body` for each kernel that this machine has, the twin included.
macro_rules! on_every_kernel {
    (|$kernel:ident| $body:expr) => {
        let $kernel = $crate::fast::kernel::portable::Portable;
        $body;
        let $kernel = $crate::fast::kernel::best::Baseline;
        $body;
        $crate::kernel_name();
        $crate::fast::kernel::best::with_best!(|$kernel| $body);
    };
}
pub(crate) use on_every_kernel;

/// A page of memory between two that fault when touched.
pub(crate) struct PageEdge(&'static mut [u8]);

impl PageEdge {
    pub fn new() -> Self {
        // SAFETY: the mapping is new and is never unmapped, and its middle page is made writable.
        Self(unsafe {
            let size = libc::sysconf(libc::_SC_PAGESIZE) as usize;
            let kind = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS;
            let pages = libc::mmap(core::ptr::null_mut(), 3 * size, libc::PROT_NONE, kind, -1, 0);
            assert_ne!(pages, libc::MAP_FAILED);
            let middle = pages.byte_add(size);
            assert_eq!(libc::mprotect(middle, size, libc::PROT_READ | libc::PROT_WRITE), 0);
            core::slice::from_raw_parts_mut(middle.cast(), size)
        })
    }

    /// Calls `test` with a copy of `bytes` at the page's start, and with one at its end.
    pub fn at_both_edges(&mut self, bytes: &[u8], mut test: impl FnMut(&[u8])) {
        for start in [0, self.0.len() - bytes.len()] {
            let copy = &mut self.0[start..][..bytes.len()];
            copy.copy_from_slice(bytes);
            test(copy);
        }
    }
}

fn results<K: Kernel>(kernel: K, seed: u64) -> (Vec<[u8; LANES]>, [u32; 2]) {
    let mut random = fastrand::Rng::with_seed(seed);
    let left = kernel.block(from_fn(|_| random.u8(..)));
    let right = kernel.words(from_fn(|_| random.u64(..)));
    let first = random.u8(1..);
    let [sums, last_sum] =
        kernel.running_sums(kernel.and(left, kernel.splat(63)), kernel.splat(first));
    let blocks = [
        kernel.splat(first),
        kernel.and(left, right),
        kernel.or(left, right),
        kernel.add(left, right),
        kernel.within(left, first, random.u8(first..)),
        kernel.within(left, 0, first - 1),
        kernel.equal(kernel.and(left, right), kernel.and(left, kernel.splat(first))),
        kernel.less(left, right),
        kernel.previous(left),
        kernel.shuffle(left, right),
        kernel.max(left, right),
        sums,
        last_sum,
        kernel.high_halves(left),
        kernel.lookup(&from_fn(|_| random.u8(..)), left),
    ];
    let below = kernel.keys_below(&from_fn(|_| random.i32(0..40) << 16), random.i32(0..40) << 16);
    (blocks.map(|block| kernel.bytes(block)).to_vec(), [kernel.mask(left), below])
}

#[test]
fn operations_equal_the_twin_s() {
    for seed in 0..5000 {
        on_every_kernel!(|kernel| assert_eq!(results(kernel, seed), results(Portable, seed)));
    }
}

fn word_results(words: impl Words, seed: u64) -> (Vec<[u32; GROUP]>, u8) {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut below = |mask: u32| words.load(from_fn(|_| random.u32(..) & mask));
    let [left, right, third] = [u32::MAX; 3].map(&mut below);
    let (shifts, weights, few) = (below(63), below(0x3F3F_3F3F), below(1));
    let [low, high] = words.load_halves(from_fn(|_| random.u64(..)));
    let results = [
        low,
        high,
        left + right,
        left - right,
        left * right,
        left & right,
        left | right,
        left ^ right,
        left << shifts,
        left >> shifts,
        left.high_product(right),
        left.weigh_bytes(weights),
        left.weigh_halves(right),
        left.equal(left + few),
        left.greater(right),
        left.choose(right, third),
        left.pick(right),
    ];
    (results.map(Words::store).to_vec(), left.mask())
}

#[test]
fn operations_on_numbers_equal_the_twin_s() {
    let mut compared = 0;
    for seed in 0..5000 {
        on_every_kernel!(|kernel| if let Some(words) = kernel.numbers() {
            assert_eq!(word_results(words, seed), word_results(words::Array::default(), seed));
            compared += 1;
        });
    }
    assert_eq!(compared > 0, super::best::kernel_name() == c"avx2");
}

#[test]
fn a_draft_holds_what_was_inserted() {
    let mut random = fastrand::Rng::with_seed(16);
    for _ in 0..5000 {
        let ascii: [u8; DRAFT_LEN] = from_fn(|_| random.alphanumeric() as u8);
        let basic = random.usize(..DRAFT_LEN) >> random.usize(..5);
        let mut label: Vec<char> =
            ascii[..basic].iter().map(|it| it.to_ascii_lowercase().into()).collect();
        let mut insertions = Vec::new();
        for _ in 0..random.usize(1..=DRAFT_LEN + 2 - basic) {
            let last = *random.choice(&['\u{7FF}', '\u{801}', '\u{FFFF}']).unwrap();
            let (character, index) = (random.char('\u{80}'..=last), random.usize(..=label.len()));
            label.insert(index, character);
            insertions.push((u32::from(character), index));
        }
        let (text, room) = (label.iter().collect::<std::string::String>(), random.usize(..160));
        on_every_kernel!(|kernel| {
            let (mut bytes, mut code_points) = ([0; 160], [0; DRAFT_LEN]);
            let mut buffer = &mut bytes[..room];
            let out = &mut buffer.output();
            let (mut as_text, mut as_array) =
                (kernel.text_draft(&ascii), kernel.array_draft(&ascii));
            for &(code_point, index) in &insertions {
                as_text.insert(code_point, index);
                as_array.insert(code_point, index);
            }
            let (is_written, len) = (as_text.write(label.len(), out).is_some(), out.len);
            drop(as_text);
            assert!(is_written || label.len() > DRAFT_LEN || text.len() > 64);
            assert_eq!(len, if is_written { text.len() } else { 0 });
            assert_eq!(bytes[..len.min(room)], text.as_bytes()[..len.min(room)]);
            match as_array.write(label.len(), &mut code_points) {
                Some(()) => assert!(label.iter().zip(code_points).all(|(&a, b)| u32::from(a) == b)),
                None => assert!(label.len() > DRAFT_LEN),
            }
        });
    }
}

#[test]
fn a_replay_gives_the_label() {
    let mut random = fastrand::Rng::with_seed(17);
    for _ in 0..5000 {
        let len = random.usize(1..2 * LANES);
        let ascii: Vec<u8> = (0..random.usize(..len)).map(|_| random.u8(..0x80)).collect();
        let mut label: Vec<u32> = ascii.iter().map(|it| it.to_ascii_lowercase().into()).collect();
        let mut insertions = Vec::new();
        while label.len() < len {
            let (code_point, index) = (random.u32(0x80..0x11_0000), random.usize(..=label.len()));
            label.insert(index, code_point);
            insertions.push(Insertion::new(code_point, index));
        }
        on_every_kernel!(|kernel| {
            let mut replayed = [0; 2 * LANES];
            kernel.replay(&ascii, &insertions, &mut replayed);
            assert_eq!(replayed[..len], label);
        });
    }
}

#[test]
fn a_load_reads_only_its_bytes() {
    let mut page = PageEdge::new();
    for len in 0..=100 {
        let text: Vec<u8> = (1..=len).map(|at| 255 - at).collect();
        page.at_both_edges(&text, |text| {
            on_every_kernel!(|kernel| {
                assert_eq!(kernel.load(text).map(|block| kernel.bytes(block)), Portable.load(text));
                let block = kernel.load_block(text).map(|block| kernel.bytes(block));
                assert!(block.is_none() || block == Portable.load_block(text));
            });
        });
    }
}

#[test]
#[cfg(all(target_arch = "aarch64", target_endian = "little"))]
fn arm_gets_neon() {
    assert_eq!(super::best::kernel_name(), c"neon");
}

#[test]
#[cfg(target_arch = "x86_64")]
fn the_probe_agrees_with_the_standard_library() {
    let has = std::is_x86_feature_detected!("avx2") && std::is_x86_feature_detected!("bmi2");
    let expected = if has && !cfg!(feature = "no-avx2") { c"avx2" } else { c"sse2" };
    assert_eq!(super::best::kernel_name(), expected);
}
