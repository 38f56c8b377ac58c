//! Methods that stand for objects, and the submethods of those that are ensembles.

use super::{Body, Method, Object, Side};
use crate::params::join;
use crate::tcl::Obj;
use std::rc::Rc;

/// Ensembles can be made to contain themselves; listings end at this depth.
const DEEPEST_LISTING: usize = 16;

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

    /// The submethods that are no ensembles, each with `prefix` and its path. `members` chooses
    /// among the methods of the ensemble at a path.
    pub fn leaves_among(
        self: &Rc<Self>,
        prefix: Vec<Obj>,
        members: &impl Fn(&Object, &[Obj]) -> Vec<(Obj, Rc<Method>)>,
    ) -> Vec<(Vec<Obj>, Rc<Method>)> {
        let Some(ensemble) = self.ensemble() else { return vec![(prefix, self.clone())] };
        let is_part = |member: &Method| {
            member.ensemble().is_none() || matches!(member.body, Body::Foreign(_))
        };
        members(&ensemble, &prefix)
            .into_iter()
            .filter(|(_, member)| is_part(member) && prefix.len() < DEEPEST_LISTING)
            .flat_map(|(name, member)| {
                member.leaves_among([&prefix[..], &[name]].concat(), members)
            })
            .collect()
    }
}

impl Object {
    /// The methods of one side by their whole names, with submethods in the place of ensembles.
    pub fn leaves(&self, side: Side) -> Vec<(Obj, Rc<Method>)> {
        let members = |ensemble: &Object, _: &[Obj]| ensemble.methods(Side::Own);
        let all = self.methods(side).into_iter();
        let leaves = all.flat_map(|(name, method)| method.leaves_among(vec![name], &members));
        leaves.map(|(path, leaf)| (join(path, " "), leaf)).collect()
    }
}
