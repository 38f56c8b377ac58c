//! Linux, with glibc 2.17 or later, or with musl.

use std::ptr;

/// `here` is an address in the stack.
pub fn stack_bottom(here: usize) -> usize {
    // SAFETY: the attributes are destroyed only if they were filled in.
    unsafe {
        // glibc has `gettid` only since 2.30.
        if libc::syscall(libc::SYS_gettid) == libc::getpid().into() {
            // For the main thread, glibc would parse the process's map, and musl tell only what is
            // mapped so far.
            let mut limit = std::mem::zeroed::<libc::rlimit>();
            libc::getrlimit(libc::RLIMIT_STACK, &mut limit);
            let top = (libc::getauxval(libc::AT_EXECFN) as usize).max(here);
            return top.saturating_sub((limit.rlim_cur as usize).min(1 << 30));
        }
        let (mut attributes, mut bottom, mut size) = (std::mem::zeroed(), ptr::null_mut(), 0);
        if libc::pthread_getattr_np(libc::pthread_self(), &mut attributes) == 0 {
            libc::pthread_attr_getstack(&attributes, &mut bottom, &mut size);
            libc::pthread_attr_destroy(&mut attributes);
        }
        bottom as usize
    }
}

/// The linker has marked the library as `nodelete`: see `build.rs`.
pub fn stay_loaded() {
    unsafe extern "C" {
        fn xotcl_let_threads_exit();
    }
    // SAFETY: it is called once.
    unsafe { xotcl_let_threads_exit() }
}
