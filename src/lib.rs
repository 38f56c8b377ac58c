//! XOTcl, the Extended Object Tcl, as a loadable extension. See `docs/architecture.md`.

mod capi;
mod dispatch;
mod inspect;
mod install;
mod lang;
mod lifecycle;
mod model;
mod params;
mod query;
mod serializer;
mod sort;
mod tcl;

use lang::{nsf, xotcl, xotcl2};
use model::{Hooks, World};
use std::ffi::c_int;
use std::rc::Rc;
use tcl::sys::Tcl_Interp;
use tcl::{Code, Interp, Library, Obj, Res, text};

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

/// The state of an interpreter, which the first language to be loaded sets up.
fn world_of(interp: Interp) -> Rc<World> {
    interp.state::<World>().unwrap_or_else(|| {
        let hooks = Hooks {
            reclaim: lifecycle::reclaim,
            load: |interp, name| if name == nsf::NAME { load_nsf(interp) } else { load(interp) },
            load_class: nsf::load_class,
            no_current_object: nsf::outside_method,
            exit: nsf::run_exit_handler,
        };
        let world = Rc::new(World::new(interp, xotcl::classic(), hooks));
        world.state_or_init(xotcl::Vocabulary::new);
        interp.set_state(world.clone());
        tcl::intercept_rename(interp, |interp, command, new_name| {
            lifecycle::on_rename(interp, command, new_name)
                .or_else(|| nsf::on_rename(interp, command, new_name))
        });
        serializer::watch_blueprint(&world);
        world
    })
}

/// Loads the commands of `::nsf`, on which NX and XOTcl 2.4 build.
fn load_nsf(interp: Interp) -> Res {
    let world = world_of(interp);
    world.install_once(nsf::NAME, || install::install_nsf(&world))?;
    interp.provide(c"nsf", &Obj::new(nsf::VERSION), std::ptr::null())?;
    interp.succeed()
}

fn load(interp: Interp) -> Res {
    let world = world_of(interp);
    install::require_one_xotcl(&world, xotcl2::NAME)?;
    world.install_once(xotcl::NAME, || install::install(&world))?;
    interp.provide(c"XOTcl", &settle_version(interp)?, capi::stubs_table())?;
    interp.succeed()
}

/// What another copy must have in common with this one, for either to serve for both.
const BUILD: &str = if cfg!(feature = "autovars") {
    concat!("XOTcl ", env!("CARGO_PKG_VERSION"), " with autovars\0")
} else {
    concat!("XOTcl ", env!("CARGO_PKG_VERSION"), "\0")
};

static LIBRARY: Library = Library::new(BUILD, init_xotcl, init_nsf);

/// Defines the functions that Tcl's `load` calls. They lead to `$init` of the first copy.
macro_rules! entry_points {
    ($init:ident, $field:ident, $load:ident: $($name:ident),*) => {
        #[allow(unsafe_code)]
        unsafe extern "C" fn $init(raw: *mut Tcl_Interp) -> c_int {
            // SAFETY: `raw` is a live interpreter of this thread, as all these functions demand.
            let interp = match unsafe { tcl::attach(raw) } {
                Ok(interp) => interp,
                Err(code) => return Code::raw(Err(code)),
            };
            let first = LIBRARY.first_copy(interp);
            if !std::ptr::eq(first, &LIBRARY) {
                // SAFETY: as above.
                return unsafe { (first.$field)(raw) };
            }
            tcl::catch_panic(interp, || {
                interp.require_no_other_library::<World>()?;
                $load(interp)
            })
        }
        $(
            /// # Safety
            /// `interp` is a live interpreter of the calling thread.
            #[allow(unsafe_code)]
            #[unsafe(no_mangle)]
            pub unsafe extern "C" fn $name(interp: *mut Tcl_Interp) -> c_int {
                // SAFETY: the caller's promise.
                unsafe { $init(interp) }
            }
        )*
    };
}

// A safe interpreter gets the same: we reach only the commands that it has. Tcl 9 keeps the case of
// a prefix.
entry_points!(init_xotcl, load_xotcl, load: Xotcl_Init, Xotcl_SafeInit, XOTcl_Init, XOTcl_SafeInit);
entry_points!(init_nsf, load_nsf, load_nsf: Nsf_Init, Nsf_SafeInit);
