//! How introspection and copying spell what the model holds.

use crate::dispatch::{plain_name, stack::Call, successor};
use crate::model::{Check, Forward, Link, Method, MethodKind, Object, Side};
use crate::tcl::{Obj, Res, text};

impl Side {
    /// What XOTcl puts before `proc`, `mixin` and the like.
    pub fn prefix(self) -> &'static str {
        match self {
            Side::Own => "",
            Side::Instances => "inst",
        }
    }
}

/// The method of XOTcl that defines such a method, without `inst`.
pub fn kind_word(method: &Method) -> &'static str {
    match method.kind() {
        MethodKind::Procedure => "proc",
        MethodKind::Accessor => "parametercmd",
        MethodKind::Forwarder => "forward",
        MethodKind::Command => "cmd",
    }
}

/// A method as `procsearch` names it: `::Class instproc name` or `::object proc name`.
pub fn describe(link: &Link, receiver: &Object, message: &Obj) -> Obj {
    let ((holder, side), name) = (link.holder(receiver), link.filter_name().unwrap_or(message));
    Obj::list(&[holder.name().clone(), text![side.prefix(), kind_word(&link.method)], name.clone()])
}

/// The answer of `self next`.
pub fn describe_next(call: Call) -> Res<Option<Obj>> {
    // The frame of a default has no words.
    let (object, Some(word)) = (&call.record.object, call.frame.words().first()) else {
        return Ok(None);
    };
    let is_literal = object.rules().interception.names.are_literal();
    let name = if is_literal { word.clone() } else { plain_name(word) };
    Ok(successor(call)?.map(|link| describe(&link, object, &name)))
}

/// A list of conditions with each in braces, as XOTcl 1.6 shows them, unless that would change one.
pub fn braced(conditions: Option<Obj>) -> Obj {
    let Some(elements) = conditions.as_ref().and_then(Obj::try_elements) else {
        return Obj::new("");
    };
    let pieces: Vec<_> =
        elements.iter().map(|condition| [b"{", condition.bytes(), b"}"].concat()).collect();
    let shown = Obj::new(pieces.join(&b' '));
    if shown.try_elements().is_some_and(|again| again == elements) {
        shown
    } else {
        Obj::list(&elements)
    }
}

/// Sets the checks that `words` name among the `known` ones. The error is `complaint`, the command,
/// and the `valid` words.
pub fn set_checks(
    object: &Object,
    words: &Obj,
    known: &[(Check, &str)],
    [complaint, valid]: [&str; 2],
) -> Res {
    let (interp, mut checks) = (object.world.interp, Vec::new());
    for word in words.elements(interp)? {
        let before = checks.len();
        let meant = known.iter().filter(|(_, name)| word.is(name) || word.is("all"));
        checks.extend(meant.map(|(check, _)| *check));
        if checks.len() == before {
            let command = text![" in command '", object.name(), " check ", words, "'"];
            return Err(interp.fail("CHECK", text![complaint, command, ", valid: ", valid]));
        }
    }
    object.set_checks(|check, _| checks.contains(&check));
    Ok(())
}

/// All the flags of XOTcl's `forward`.
pub const FORWARD_FLAGS: &[&str] =
    &["-methodprefix", "-default", "-objscope", "-earlybinding", "-verbose"];

/// Those of the `flags` that the forwarder was defined with, in that order and with their values.
pub fn forward_options(forward: &Forward, flags: &[&str]) -> Vec<Obj> {
    let mut words = Vec::new();
    for &flag in flags {
        let (is_given, value) = match flag {
            "-methodprefix" | "-prefix" => {
                (forward.method_prefix.is_some(), forward.method_prefix.clone())
            }
            "-default" => (forward.default.is_some(), forward.default.clone()),
            "-objscope" => (forward.objscope, None),
            "-frame" => (forward.objscope, Some(Obj::new("object"))),
            "-earlybinding" => (forward.bound.is_some(), None),
            _ => (forward.verbose, None),
        };
        if is_given {
            words.extend([Obj::new(flag)].into_iter().chain(value));
        }
    }
    words
}

/// What follows the name in a forwarder's definition, as far as it has these `flags`.
pub fn forward_words(forward: &Forward, flags: &[&str]) -> Vec<Obj> {
    forward_options(forward, flags).into_iter().chain(forward.template.iter().cloned()).collect()
}
