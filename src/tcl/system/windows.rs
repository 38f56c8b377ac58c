//! Windows 10 and later. Its `ExitThread` does not unwind the stack.

use std::ffi::c_void;

#[link(name = "kernel32")]
unsafe extern "system" {
    fn GetCurrentThreadStackLimits(bottom: *mut usize, top: *mut usize);
    fn GetModuleHandleExW(flags: u32, address: *const c_void, module: *mut *mut c_void) -> i32;
}

pub fn stack_bottom(_here: usize) -> usize {
    let (mut bottom, mut top) = (0, 0);
    // SAFETY: it fills in both places, with the bounds of what is reserved.
    unsafe { GetCurrentThreadStackLimits(&mut bottom, &mut top) };
    bottom
}

pub fn stay_loaded() {
    const PIN: u32 = 1;
    const FROM_ADDRESS: u32 = 4;
    // SAFETY: with these flags it takes an address in the library, and fills in the place.
    unsafe {
        GetModuleHandleExW(PIN | FROM_ADDRESS, stay_loaded as *const _, &mut std::ptr::null_mut());
    }
}
