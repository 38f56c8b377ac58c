//! Methods that stand for objects, and the submethods of those that are ensembles.

use super::{Body, Method, Object, Side};
use crate::params::join;
use crate::tcl::Obj;
use std::rc::Rc;

/// Ensembles can be made to contain themselves; listings end at this depth.
const DEEPEST_LISTING: usize = 16;

type Members<'m> = dyn Fn(&Object, &[Obj]) -> Vec<(Obj, Rc<Method>)> + 'm;

impl Method {
    /// The object that the method stands for.
    #[inline]
    pub fn object(&self) -> Option<Rc<Object>> {
        self.target()?.handler::<Object>()
    }

    #[inline]
    pub fn ensemble(&self) -> Option<Rc<Object>> {
        self.object().filter(|object| object.delegation().is_ensemble)
    }

    /// The submethod at `path`, or the method itself for an empty one.
    pub fn at_path(self: &Rc<Self>, path: &[Obj]) -> Option<Rc<Method>> {
        path.iter()
            .try_fold(self.clone(), |method, word| method.object()?.method(Side::Own, word.bytes()))
    }

    /// Shows `visit` the submethods that are no ensembles, each with `path` extended by its own.
    /// `members` chooses among the methods of the ensemble at a path.
    pub fn visit_leaves(
        self: &Rc<Self>,
        path: &mut Vec<Obj>,
        members: &Members,
        visit: &mut dyn FnMut(&[Obj], &Rc<Method>),
    ) {
        let Some(ensemble) = self.ensemble() else { return visit(path, self) };
        for (name, member) in members(&ensemble, path) {
            let is_part = matches!(member.body, Body::Foreign(_)) || member.ensemble().is_none();
            if is_part && path.len() < DEEPEST_LISTING {
                path.push(name);
                member.visit_leaves(path, members, visit);
                path.pop();
            }
        }
    }
}

impl Object {
    /// The methods of one side by their whole names, with submethods in the place of ensembles.
    pub fn leaves(&self, side: Side) -> Vec<(Obj, Rc<Method>)> {
        whole_names(self.methods(side), &|ensemble, _| ensemble.methods(Side::Own))
    }
}

/// The methods, with the submethods that `members` chooses in the place of ensembles.
pub fn whole_names(methods: Vec<(Obj, Rc<Method>)>, members: &Members) -> Vec<(Obj, Rc<Method>)> {
    let (mut leaves, mut path) = (Vec::with_capacity(methods.len()), Vec::new());
    for (name, method) in methods {
        path.push(name);
        method.visit_leaves(&mut path, members, &mut |path, leaf| {
            let name = if let [only] = path { only.clone() } else { join(path, " ") };
            leaves.push((name, leaf.clone()));
        });
        path.clear();
    }
    leaves
}
