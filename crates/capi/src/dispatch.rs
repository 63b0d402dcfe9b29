//! Enters the copy of an export that is compiled for the CPU's kernel.

/// Returns `$body(kernel, arguments...)`. Each step is a jump with the arguments left where the
/// caller put them, which a closure could not give: a short name takes only a few nanoseconds.
macro_rules! by_kernel {
    ($body:ident $(::<$choice:literal>)?($($argument:ident: $type:ty),*)) => {{
        #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
        {
            use idnaprops::stages::Avx2;
            idnaprops::for_avx2! {
                #[allow(improper_ctypes_definitions, reason = "the kernel takes no room")]
                unsafe extern "C" fn avx2($($argument: $type,)* kernel: Avx2) -> idna_status {
                    // SAFETY: the header's contract.
                    unsafe { $body$(::<$choice>)?(kernel, $($argument),*) }
                }
            }
            if let Some(kernel) = Avx2::detected() {
                return avx2($($argument,)* kernel);
            }
        }
        #[inline(never)]
        unsafe extern "C" fn baseline($($argument: $type),*) -> idna_status {
            // This probes the CPU if nothing has, for the calls to come.
            idnaprops::kernel_name();
            // SAFETY: the header's contract.
            unsafe { $body$(::<$choice>)?(idnaprops::stages::Baseline, $($argument),*) }
        }
        baseline($($argument),*)
    }};
}
pub(crate) use by_kernel;
