//! The `::xotcl::*` commands and the native methods. Each is declared once, by a [`Builtin`].

mod class;
mod commands;
mod copying;
mod define;
mod info;
mod interceptors;
mod library;
mod object;
mod reflect;
mod slots;
mod support;
mod variables;

use crate::dispatch::{PRIMITIVES, Primitive};
use crate::model::{Builtin, Native, World};
use crate::tcl::{Obj, Res};
use std::rc::Rc;

/// The built-ins of one namespace.
struct Family {
    namespace: &'static str,
    /// Where XOTcl 1.6 has the same commands.
    classic_namespace: Option<&'static str>,
    tables: &'static [&'static [Builtin]],
}

const fn family(namespace: &'static str, tables: &'static [&'static [Builtin]]) -> Family {
    Family { namespace, classic_namespace: None, tables }
}

static FAMILIES: [Family; 6] = [
    family("::xotcl", &[commands::COMMANDS, copying::COMMANDS]),
    Family {
        classic_namespace: Some("::xotcl::Object::instcmd"),
        ..family(
            "::xotcl::cmd::Object",
            &[
                object::METHODS,
                variables::METHODS,
                define::OBJECT_METHODS,
                interceptors::OBJECT_METHODS,
            ],
        )
    },
    Family {
        classic_namespace: Some("::xotcl::Class::instcmd"),
        ..family(
            "::xotcl::cmd::Class",
            &[class::METHODS, define::CLASS_METHODS, interceptors::CLASS_METHODS],
        )
    },
    family("::xotcl::cmd::ObjectInfo", &[info::OBJECT_METHOD_OPTIONS, info::OBJECT_OPTIONS]),
    family("::xotcl::cmd::ClassInfo", &[info::CLASS_METHOD_OPTIONS, info::CLASS_OPTIONS]),
    family(
        "::xotcl::core",
        &[
            support::BUILTINS,
            copying::BUILTINS,
            slots::BUILTINS,
            library::BUILTINS,
            reflect::BUILTINS,
        ],
    ),
];

impl Family {
    fn members(&self) -> impl Iterator<Item = &'static Builtin> {
        self.tables.iter().flat_map(|table| table.iter())
    }
}

/// Creates the commands of all built-ins, and the language on top of them.
pub fn install(world: &Rc<World>) -> Res {
    let interp = world.interp;
    for family in &FAMILIES {
        let names = [Some(family.namespace), family.classic_namespace].into_iter().flatten();
        let namespaces =
            names.map(|name| interp.require_namespace(&Obj::new(name))).collect::<Res<Vec<_>>>()?;
        for builtin in family.members() {
            let native = Rc::new(Native::new(world, family.namespace, builtin));
            for namespace in &namespaces {
                namespace.create_command(interp, builtin.name.as_bytes(), native.clone())?;
            }
        }
    }
    let namespace = world.package_namespace()?;
    for (primitive, name, _) in PRIMITIVES {
        namespace
            .create_command(interp, name.as_bytes(), Rc::new(primitive))?
            .compile_with::<Primitive>();
    }
    library::evaluate(interp)
}

/// The empty result of a built-in that is run for its effect.
fn done(world: &World) -> Res<Obj> {
    Ok(world.interp.empty())
}
