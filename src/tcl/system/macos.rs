//! macOS. Its `pthread_exit` does not unwind the stack.

pub fn stack_bottom(_here: usize) -> usize {
    // SAFETY: both only read this thread's record. The address is the top of the stack.
    unsafe {
        let thread = libc::pthread_self();
        let top = libc::pthread_get_stackaddr_np(thread) as usize;
        top.saturating_sub(libc::pthread_get_stacksize_np(thread))
    }
}

pub fn stay_loaded() {
    // SAFETY: `dladdr` fills in the name of a file that is loaded, whose handle is never closed.
    unsafe {
        let mut library = std::mem::zeroed::<libc::Dl_info>();
        if libc::dladdr(stay_loaded as *const _, &mut library) != 0 {
            libc::dlopen(
                library.dli_fname,
                libc::RTLD_NOW | libc::RTLD_NOLOAD | libc::RTLD_NODELETE,
            );
        }
    }
}
