//! What several languages do alike.

pub mod levels;
pub mod methods;
pub mod terms;

use crate::dispatch::words;
use crate::model::{Builtin, Convention, Native, Object, Role, Side, World};
use crate::tcl::{Code, Interp, Obj, Res, text};
use std::rc::Rc;

/// Declares a struct of words that are used again and again, which caches recognise by address.
/// Other fields may follow a semicolon, with their initial values.
macro_rules! known_words {
    ($name:ident($($argument:ident: $given:ty),*) {
        $($word:ident: $text:literal),*;
        $($(#[$doc:meta])* $visibility:vis $field:ident: $type:ty = $value:expr,)*
    }) => {
        pub struct $name {
            $(pub $word: Obj,)*
            $($(#[$doc])* $visibility $field: $type,)*
        }

        impl $name {
            pub fn new($($argument: $given),*) -> $name {
                $name { $($word: Obj::new($text),)* $($field: $value,)* }
            }
        }
    };
}
pub(crate) use known_words;

/// The messages that have the same names in every language, followed by a language's `own`.
pub fn message_names(own: &[(Role, &str)]) -> impl Iterator<Item = (Role, Obj)> {
    const COMMON: [(Role, &str); 11] = [
        (Role::Exists, "exists"),
        (Role::Info, "info"),
        (Role::InstProc, "instproc"),
        (Role::Instvar, "instvar"),
        (Role::ObjectParameter, "objectparameter"),
        (Role::Proc, "proc"),
        (Role::SearchDefaults, "searchDefaults"),
        (Role::Set, "set"),
        (Role::Trace, "trace"),
        (Role::ValueGet, "value=get"),
        (Role::ValueSet, "value=set"),
    ];
    COMMON.iter().chain(own).map(|&(role, name)| (role, Obj::new(name)))
}

pub fn side_of(object: &Object, per_object: bool) -> Side {
    if object.is_class() && !per_object { Side::Instances } else { Side::Own }
}

/// Gives each built-in a command in each of the namespaces. It is known by the first.
pub fn create_commands(
    world: &Rc<World>,
    convention: &'static Convention,
    names: &[&'static str],
    tables: &[&'static [Builtin]],
) -> Res {
    let namespaces = names.iter().map(|name| world.interp.require_namespace(&Obj::new(name)));
    let namespaces = namespaces.collect::<Res<Vec<_>>>()?;
    for builtin in tables.iter().copied().flatten() {
        let native = Rc::new(Native::new(world.clone(), names[0], builtin, convention));
        for namespace in &namespaces {
            namespace.create_command(world.interp, builtin.name.as_bytes(), native.clone())?;
        }
    }
    Ok(())
}

#[cold]
pub fn no_such_command(interp: Interp, name: &Obj) -> Code {
    interp.fail("LOOKUP COMMAND", text!["cannot lookup command '", name, "'"])
}

/// Tcl's `interp`, which also loads `language` into each interpreter that it creates.
pub fn interp_command(world: &World, language: &'static str, arguments: &[Obj]) -> Res<Obj> {
    let result = world.interp.invoke(&words(&Obj::new("::interp"), arguments))?;
    if matches!(arguments, [subcommand, ..] if subcommand.bytes().starts_with(b"cr")) {
        world.interp.in_child(&result, |child| (world.hooks.load)(child, language))?;
    }
    Ok(result)
}
