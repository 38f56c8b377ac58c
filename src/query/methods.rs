//! Listing methods by their names, and by the paths of submethods.

use super::selector::matches;
use crate::dispatch::arguments::FromInvocation;
use crate::model::{Invocation, Method, Object, Side, whole_names};
use crate::tcl::{Command, Obj};
use rustc_hash::{FxBuildHasher, FxHashSet};
use std::rc::Rc;

/// An object with what it holds for itself, or a class with what it holds for its instances.
pub type Holder<'o> = (&'o Rc<Object>, Side);

type Methods = Vec<(Obj, Rc<Method>)>;

/// A built-in for classes asks about the side of their instances, so one function serves both sides.
impl<'a, 'c> FromInvocation<'a, 'c, true> for Holder<'a> {
    #[inline]
    fn take(call: &'a Invocation<'c, 'a>) -> Self {
        (call.this(), if call.native.builtin.classes_only { Side::Instances } else { Side::Own })
    }
}

pub fn for_instances(classes: &[Rc<Object>]) -> impl Iterator<Item = Holder<'_>> {
    classes.iter().map(|class| (class, Side::Instances))
}

/// The object itself, then those classes.
pub fn holders_of<'o>(
    object: &'o Rc<Object>,
    classes: &'o [Rc<Object>],
) -> impl Iterator<Item = Holder<'o>> {
    [(object, Side::Own)].into_iter().chain(for_instances(classes))
}

/// The items without those whose key an earlier one has, as a method is hidden by its name.
pub fn unique_by<T, K: Eq + std::hash::Hash>(
    items: impl IntoIterator<Item = T>,
    key: impl Fn(&T) -> K,
) -> Vec<T> {
    let mut items: Vec<_> = items.into_iter().collect();
    if items.len() > 1 {
        let mut seen = FxHashSet::with_capacity_and_hasher(items.len(), FxBuildHasher);
        items.retain(|item| seen.insert(key(item)));
    }
    items
}

/// A pattern, and what it asks of a command.
type NameTest<'p> = (&'p Obj, fn(&Command, &Obj) -> bool);

/// Like [`Object::methods`], making no name for those that are left out.
fn listed(
    holder: &Object,
    side: Side,
    test: Option<NameTest>,
    wanted: &dyn Fn(&Method) -> bool,
) -> Methods {
    let commands = holder.commands(side);
    let mut all = Vec::with_capacity(if test.is_none() { commands.len() } else { 0 });
    for command in &commands {
        if test.is_none_or(|(pattern, passes)| passes(command, pattern)) {
            let method = Method::of(command.clone());
            if method.is_listed() && wanted(&method) {
                all.push((method.name_of(command), method));
            }
        }
    }
    all
}

/// The method called `text`, and those called like its first words.
fn leading(holder: &Object, side: Side, text: &[u8]) -> Methods {
    let ends = (0..text.len()).filter(|&end| text[end] == b' ').chain([text.len()]);
    let named = |name| holder.method(side, name).map(|method| (Obj::new(name), method));
    ends.filter_map(|end| named(&text[..end])).collect()
}

/// A pattern for methods. One without wildcards is looked up, and no table is gone through.
pub struct MethodPattern<'p> {
    pattern: Option<&'p Obj>,
    pub only: Option<Obj>,
}

impl<'p> MethodPattern<'p> {
    /// Backslashes are part of a name if such a name `exists`.
    pub fn new(pattern: Option<&'p Obj>, exists: impl FnOnce(&Obj) -> bool) -> MethodPattern<'p> {
        MethodPattern { pattern, only: pattern.and_then(|pattern| pattern.as_name(exists)) }
    }

    /// Those that match and are `wanted`.
    pub fn methods(&self, (holder, side): Holder, wanted: &dyn Fn(&Method) -> bool) -> Methods {
        match (&self.only, self.pattern) {
            (Some(name), _) => {
                let method = holder.method(side, name.bytes()).filter(|method| wanted(method));
                method.map(|method| (name.clone(), method)).into_iter().collect()
            }
            (None, pattern) => {
                listed(holder, side, pattern.map(|it| (it, Command::tail_matches as _)), wanted)
            }
        }
    }

    /// Like [`MethodPattern::methods`] for those that are `wanted`, with an ensemble's submethods
    /// in its place. The pattern is for their paths.
    pub fn paths(&self, (holder, side): Holder, wanted: impl Fn(&Method) -> bool) -> Methods {
        let members = |holder: &Object, side, path: &[Obj]| match &self.only {
            Some(name) => {
                let taken: usize = path.iter().map(|word| word.bytes().len() + 1).sum();
                leading(holder, side, name.bytes().get(taken..).unwrap_or_default())
            }
            None => {
                let pattern = self.pattern.filter(|_| path.is_empty());
                listed(holder, side, pattern.map(|it| (it, Command::tail_may_begin as _)), &|_| {
                    true
                })
            }
        };
        let is_meant = |path: &Obj| {
            self.only.as_ref().map_or_else(|| matches(self.pattern, path), |only| only == path)
        };
        let mut roots = members(holder, side, &[]);
        roots.retain(|(_, method)| wanted(method));
        let mut leaves = whole_names(roots, &|ensemble, path| members(ensemble, Side::Own, path));
        leaves.retain(|(path, _)| is_meant(path));
        leaves
    }
}
