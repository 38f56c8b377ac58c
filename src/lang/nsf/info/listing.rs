//! Listing methods and slots.

use super::found::is_class_only;
use super::method::type_of;
use crate::dispatch::variables;
use crate::lang::nsf::slots::{self, is_container};
use crate::model::{Body, Flag, Method, MethodKind, Object, Side};
use crate::query::{Holder, MethodPattern, for_instances, holders_of, names, unique_by};
use crate::tcl::{Command, Namespace, Obj, Res, glob_match, split_name, text};
use std::rc::Rc;

/// The holders that belong to `source`: the application, the system, or either.
fn from_source<'h>(source: &str, holders: impl IntoIterator<Item = Holder<'h>>) -> Vec<Holder<'h>> {
    let belongs = |(holder, side): &Holder| {
        let is_system = holder.is(Flag::Root) && *side == Side::Instances;
        source != if is_system { "application" } else { "system" }
    };
    holders.into_iter().filter(belongs).collect()
}

/// The child that is among the methods only because it is in their namespace.
fn child(method: &Method) -> Option<Rc<Object>> {
    matches!(method.body, Body::Foreign(_)).then(|| method.object()).flatten()
}

/// Which methods are wanted, in the words of the flags. An empty word is the flag's default.
pub struct Listing<'l> {
    pub protection: &'l str,
    pub kind: &'l str,
    pub source: &'l str,
    pub with_paths: bool,
    pub pattern: Option<&'l Obj>,
}

impl<'l> Listing<'l> {
    pub fn of_kind(kind: &'l str, pattern: Option<&'l Obj>) -> Listing<'l> {
        Listing { protection: "", kind, source: "", with_paths: false, pattern }
    }

    fn admits(&self, method: &Method) -> bool {
        let (protected, private) = (method.protected.get(), method.private.get());
        let has_protection = match self.protection {
            "all" => true,
            "protected" => protected && !private,
            "private" => private,
            _ => !protected,
        };
        has_protection && self.has_kind(method)
    }

    fn has_kind(&self, method: &Method) -> bool {
        let is_alias = matches!(method.body, Body::Alias(_));
        match (self.kind, type_of(method, true)) {
            ("alias", _) if is_alias => true,
            (wanted, "nsfproc") => wanted == "nsfproc",
            ("" | "all", _) | ("forwarder", "forward") => true,
            ("proc", _) => method.kind() == MethodKind::Procedure,
            ("builtin", kind) => {
                kind != "scripted"
                    && !(is_alias && method.target().is_some_and(|one| one.is_proc()))
            }
            (wanted, kind) => wanted == kind,
        }
    }

    /// A container of slots is listed only if it is asked for by its name.
    fn candidates(
        &self,
        holder: Holder,
        pattern: &MethodPattern,
        wanted: &dyn Fn(&Method) -> bool,
    ) -> Vec<(Obj, Rc<Method>)> {
        let is_wanted = |method: &Method| self.admits(method) && wanted(method);
        if self.with_paths {
            let mut leaves = pattern.paths(holder, |method| {
                child(method).is_none_or(|one| !is_container(&one) && method.ensemble().is_some())
            });
            leaves.retain(|(_, leaf)| is_wanted(leaf));
            return leaves;
        }
        let is_hidden = |method: &Method| child(method).is_some_and(|one| is_container(&one));
        pattern.methods(holder, &|method| {
            is_wanted(method) && (pattern.only.is_some() || !is_hidden(method))
        })
    }

    fn list_where(&self, holders: &[Holder], wanted: impl Fn(&Method) -> bool) -> Obj {
        let pattern = MethodPattern::new(self.pattern, |name| {
            holders.iter().any(|(holder, side)| holder.method(*side, name.bytes()).is_some())
        });
        let mut names = Vec::new();
        for &holder in holders {
            names.extend(
                self.candidates(holder, &pattern, &wanted).into_iter().map(|(name, _)| name),
            );
        }
        Obj::list(&if holders.len() > 1 { unique_by(names, Obj::clone) } else { names })
    }

    pub fn list<'h>(&self, holders: impl IntoIterator<Item = Holder<'h>>) -> Obj {
        self.list_where(&from_source(self.source, holders), |_| true)
    }

    /// The methods of one holder. A qualified pattern is for the commands of its namespace instead.
    pub fn list_one(&self, holder: Holder) -> Obj {
        let qualified = self.pattern.filter(|pattern| pattern.is_absolute());
        let Some((outer, tail)) = qualified.and_then(|pattern| split_name(pattern.bytes())) else {
            let is_hidden = |one: &Method| one.notes.get().is_some_and(|notes| notes.class_only);
            let is_listed = |one: &Method| holder.0.is_class() || !is_hidden(one);
            return self.list_where(&from_source(self.source, [holder]), is_listed);
        };
        let namespace = holder.0.world.interp.find_namespace(&text![outer, "::"]);
        let (commands, tail) = (namespace.iter().flat_map(Namespace::commands), Obj::new(tail));
        let is_wanted = |command: &Command| {
            // As in nsf, the rest of the pattern must match the whole name.
            (command.tail() == tail || glob_match(&tail, &command.full_name()))
                && self.admits(&Method::of(command.clone()))
        };
        commands.filter(is_wanted).map(|command| command.full_name()).collect()
    }

    /// The methods that an object understands.
    pub fn look_up(&self, object: &Rc<Object>, with_mixins: bool, heeds_guards: bool) -> Res<Obj> {
        let is_class = object.is_class();
        let (shape, interp, mut mixins) = (object.shape(), object.world.interp, Vec::new());
        for (class, guard) in shape.mixins().iter().zip(&shape.guards).filter(|_| with_mixins) {
            let applies =
                |guard: &Obj| variables::on_behalf(object, &[], || interp.condition(guard));
            if guard.as_ref().filter(|_| heeds_guards).map_or(Ok(true), applies)? {
                mixins.push(class.clone());
            }
        }
        let holders = holders_of(object, &mixins).chain(for_instances(shape.intrinsic()));
        let understands = |method: &Method| is_class || !is_class_only(method);
        Ok(self.list_where(&from_source(self.source, holders), understands))
    }
}

pub fn is_instance(object: &Rc<Object>, class: Option<&Rc<Object>>) -> bool {
    class.is_none_or(|class| object.shape().intrinsic().contains(class))
}

pub fn select_slots<'h>(
    holders: impl IntoIterator<Item = Holder<'h>>,
    source: &str,
    kind: Option<Rc<Object>>,
    pattern: Option<&Obj>,
) -> Obj {
    let matching = slots::matching(from_source(source, holders), pattern);
    names(matching.into_iter().filter(|slot| is_instance(slot, kind.as_ref())))
}

/// The slots of an object and of its precedence.
pub fn applicable_slots(
    object: &Rc<Object>,
    source: &str,
    kind: Option<Rc<Object>>,
    pattern: Option<&Obj>,
) -> Obj {
    select_slots(holders_of(object, &object.shape().order), source, kind, pattern)
}

pub fn class_slots(
    class: &Rc<Object>,
    closure: bool,
    source: &str,
    kind: Option<Rc<Object>>,
    pattern: Option<&Obj>,
) -> Obj {
    let classes = if closure { class.instance_shape().order.clone() } else { vec![class.clone()] };
    select_slots(for_instances(&classes), source, kind, pattern)
}
