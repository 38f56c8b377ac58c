//! Giving the library's classes their methods, from tables.

use super::ensembles::site_of_path;
use super::library::new_object;
use crate::lang::nsf::convention::CONVENTION;
use crate::lang::nsf::{self, info::LIBRARY};
use crate::model::{Body, Builtin, Method, Native, Object, Side};
use crate::tcl::{Obj, Res, text};
use std::rc::Rc;

#[derive(Clone, Copy)]
enum Source {
    /// The namespace in which it counts as a built-in, and what it runs.
    Own(&'static str, Builtin),
    /// A built-in below `::nsf`.
    Shared(&'static str),
    /// A command of Tcl, and the frame that it gets.
    Command(&'static str, &'static str),
}

/// One method of a table.
#[derive(Clone, Copy)]
pub struct Member {
    path: &'static str,
    source: Source,
    protected: bool,
    fixed: bool,
}

impl Member {
    const fn of(path: &'static str, source: Source) -> Member {
        Member { path, source, protected: false, fixed: false }
    }

    pub const fn own(builtin: Builtin) -> Member {
        Member::variant(builtin.name, LIBRARY, builtin)
    }

    pub const fn shared(path: &'static str, builtin: &'static str) -> Member {
        Member::of(path, Source::Shared(builtin))
    }

    /// Runs `builtin` in place of the one of that name in the namespace `family`.
    pub const fn variant(path: &'static str, family: &'static str, builtin: Builtin) -> Member {
        Member::of(path, Source::Own(family, builtin))
    }

    pub const fn command(path: &'static str, command: &'static str, frame: &'static str) -> Member {
        Member::of(path, Source::Command(command, frame))
    }

    pub const fn protected(self) -> Member {
        Member { protected: true, ..self }
    }

    /// Makes it `redefine-protected`.
    pub const fn fixed(self) -> Member {
        Member { fixed: true, ..self }
    }
}

pub fn add_methods(holder: &Rc<Object>, side: Side, tables: &[&'static [Member]]) -> Res {
    let world = &holder.world;
    for member in tables.iter().copied().flatten() {
        let path: Vec<_> = member.path.split(' ').map(Obj::new).collect();
        let site = site_of_path(holder, side, &path)?;
        let built_in = |native| Method::new(Body::Native(native));
        let method = match &member.source {
            Source::Own(family, builtin) => {
                built_in(Rc::new(Native::new(world.clone(), family, builtin, &CONVENTION)))
            }
            Source::Shared(builtin) => built_in(nsf::native(world, "::nsf::", builtin)?),
            Source::Command(command, frame) => site.alias(&Obj::new(command), frame)?,
        };
        method.protected.set(member.protected);
        method.fixed.set(member.fixed);
        site.holder.define(site.side, &site.name, method)?;
    }
    Ok(())
}

/// A class whose instances have these methods.
pub fn new_class(
    meta: &Rc<Object>,
    name: &str,
    superclass: &Rc<Object>,
    tables: &[&'static [Member]],
) -> Res<Rc<Object>> {
    let class = new_object(meta, name)?;
    if !class.is_class() || !superclass.is_class() {
        return Err(meta.world.interp.fail("NAME", text!["can't create the class ", name]));
    }
    class.set_superclasses(vec![superclass.clone()]);
    add_methods(&class, Side::Instances, tables).map(|()| class)
}
