//! A panic aborts, so nothing ever unwinds.

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    crate::c::abort()
}

/// Keeps the first item where the condition holds, and the second elsewhere.
macro_rules! either {
    (if $condition:meta { $first:item } else { $second:item }) => {
        #[cfg($condition)]
        $first
        #[cfg(not($condition))]
        $second
    };
}

// The precompiled `core` and `alloc` still name the routine that would guide an unwinding. Ours is
// best weak and hidden, so that it yields to that of other Rust code in the program. Only assembly
// can say so, which takes ELF and a CPU for which it is stable.
either! {
    if all(
        unix,
        not(any(target_vendor = "apple", target_os = "cygwin")),
        any(
            target_arch = "aarch64",
            target_arch = "arm",
            target_arch = "loongarch64",
            target_arch = "riscv32",
            target_arch = "riscv64",
            target_arch = "s390x",
            target_arch = "x86",
            target_arch = "x86_64"
        )
    ) {
        mod weak {
            extern "C" fn never_called() {}

            core::arch::global_asm!(
                ".weak rust_eh_personality",
                ".hidden rust_eh_personality",
                ".set rust_eh_personality, {}",
                sym never_called,
            );
        }
    } else {
        #[unsafe(no_mangle)]
        extern "C" fn rust_eh_personality() {}
    }
}
