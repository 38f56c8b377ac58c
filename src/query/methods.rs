//! Listing methods by their names, and by the paths of submethods.

use super::selector::matches;
use crate::dispatch::arguments::FromInvocation;
use crate::model::{Invocation, Method, Object, Side};
use crate::params::join;
use crate::tcl::{Obj, glob_match};
use rustc_hash::FxHashSet;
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
    let mut seen = FxHashSet::default();
    items.into_iter().filter(|item| seen.insert(key(item))).collect()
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

    pub fn methods(&self, (holder, side): Holder) -> Methods {
        let Some(name) = &self.only else {
            let mut all = holder.methods(side);
            if let Some(pattern) = self.pattern {
                all.retain(|(name, _)| glob_match(pattern, name));
            }
            return all;
        };
        holder.method(side, name.bytes()).map(|method| (name.clone(), method)).into_iter().collect()
    }

    /// Like [`MethodPattern::methods`] for those that are `wanted`, with an ensemble's submethods
    /// in its place. The pattern is for their paths.
    pub fn paths(&self, (holder, side): Holder, wanted: impl Fn(&Method) -> bool) -> Methods {
        let members = |holder: &Object, side, path: &[Obj]| match &self.only {
            Some(name) => {
                let taken: usize = path.iter().map(|word| word.bytes().len() + 1).sum();
                leading(holder, side, name.bytes().get(taken..).unwrap_or_default())
            }
            None => holder.methods(side),
        };
        let leaves = |(name, method): (Obj, Rc<Method>)| {
            method.leaves_among(vec![name], &|ensemble, path| members(ensemble, Side::Own, path))
        };
        let is_meant = |path: &Obj| {
            self.only.as_ref().map_or_else(|| matches(self.pattern, path), |only| only == path)
        };
        let roots = members(holder, side, &[]).into_iter().filter(|(_, method)| wanted(method));
        roots
            .flat_map(leaves)
            .map(|(path, method)| (join(&path, " "), method))
            .filter(|(path, _)| is_meant(path))
            .collect()
    }
}
