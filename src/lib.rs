//! XOTcl, the Extended Object Tcl, as a loadable extension. See `docs/architecture.md`.

mod capi;
mod dispatch;
mod inspect;
mod install;
mod lifecycle;
mod model;
mod params;
mod serializer;
mod tcl;
mod xotcl;

use model::{Hooks, Phase, World};
use std::ffi::c_int;
use std::rc::Rc;
use tcl::sys::Tcl_Interp;
use tcl::{Code, Interp, Obj, Res, text};

/// The versions on offer, as `$::xotcl::version` and `$::xotcl::patchlevel`. The first is the default.
const VERSIONS: [(&str, &str); 2] = [("1.7", ".0"), ("2.0", "b1")];

/// Sets the version variables. The package index presets one of them to choose.
fn settle_version(interp: Interp) -> Res<Obj> {
    let variable = Obj::new("::xotcl::version");
    let wanted = interp.var_exists(&variable).then(|| interp.get_var(&variable)).transpose()?;
    let (version, patch) = VERSIONS
        .into_iter()
        .find(|(version, _)| wanted.as_ref().is_some_and(|wanted| wanted.is(version)))
        .unwrap_or(VERSIONS[0]);
    interp.set_var(&variable, &Obj::new(version))?;
    interp.set_var(&Obj::new("::xotcl::patchlevel"), &Obj::new(patch))?;
    Ok(text![version, patch])
}

fn load(interp: Interp) -> Res {
    if interp.state::<World>().is_none() {
        let hooks = Hooks { reclaim: lifecycle::reclaim, load };
        let world =
            Rc::new(World::new(interp, &xotcl::CLASSIC, Box::new(xotcl::Vocabulary::new()), hooks));
        interp.settle(world.clone());
        let built = install::install(&world);
        world.phase.set(Phase::Running);
        built?;
        tcl::intercept_rename(interp, lifecycle::on_rename);
    }
    interp.provide(c"XOTcl", &settle_version(interp)?, capi::stubs_table())?;
    interp.reset_result();
    Ok(())
}

/// Loads XOTcl into an interpreter.
///
/// # Safety
/// `interp` is a live interpreter of the calling thread.
#[allow(unsafe_code)]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Xotcl_Init(interp: *mut Tcl_Interp) -> c_int {
    // SAFETY: the caller's promise.
    match unsafe { tcl::attach(interp) } {
        Ok(interp) => tcl::catch_panic(interp, || load(interp)),
        Err(code) => Code::raw(Err(code)),
    }
}

/// Loads XOTcl into a safe interpreter. It reaches only the commands that the interpreter has.
///
/// # Safety
/// As for [`Xotcl_Init`].
#[allow(unsafe_code)]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn Xotcl_SafeInit(interp: *mut Tcl_Interp) -> c_int {
    // SAFETY: the caller's promise.
    unsafe { Xotcl_Init(interp) }
}

/// [`Xotcl_Init`] under the name that Tcl 9, which keeps the case of a prefix, derives from `XOTcl`.
///
/// # Safety
/// As for [`Xotcl_Init`].
#[allow(unsafe_code)]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn XOTcl_Init(interp: *mut Tcl_Interp) -> c_int {
    // SAFETY: the caller's promise.
    unsafe { Xotcl_Init(interp) }
}

/// [`Xotcl_SafeInit`], likewise.
///
/// # Safety
/// As for [`Xotcl_Init`].
#[allow(unsafe_code)]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn XOTcl_SafeInit(interp: *mut Tcl_Interp) -> c_int {
    // SAFETY: the caller's promise.
    unsafe { Xotcl_Init(interp) }
}
