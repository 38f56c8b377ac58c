//! Deep copies. Each object of a tree is copied by the rules of its own language, and a copy that
//! fails is taken away again.

use super::{Place, protect_root};
use crate::model::{Copying, Flag, Life, Object, Pair, Renaming, World, is_inside, preorder};
use crate::tcl::{Obj, Res, text};
use std::rc::Rc;

/// Refuses a name before anything is changed. `None` if it is the object's own. It is never
/// relative to the caller's namespace.
pub fn renaming(source: &Rc<Object>, name: &Obj, moving: bool) -> Res<Option<Renaming>> {
    source.require_alive()?;
    let Some(class) = source.class() else { return Ok(None) };
    let name = if name.bytes().starts_with(b"::") { name.clone() } else { text!["::", name] };
    let place = Place::of(&class, &name)?;
    let renaming = Renaming { from: source.name().clone(), to: place.name.clone() };
    let Renaming { from, to } = &renaming;
    if from == to {
        return Ok(None);
    }
    let refuse = |why: Obj| {
        Err(source.world.interp.fail("COPY", text!["can't put ", from, " at ", to, ": ", why]))
    };
    if is_inside(from, to) || moving && is_inside(to, from) {
        return refuse(Obj::new("one would be destroyed with the other"));
    }
    if moving {
        protect_root(source)?;
    }
    if let Some(occupant) = place.occupant() {
        protect_root(&occupant)?;
        let mut classes =
            preorder(source, Object::children).into_iter().filter_map(|part| part.class());
        if let Some(class) = classes.find(|class| class.name() == to || is_inside(class.name(), to))
        {
            return refuse(text!["that would destroy the class ", class.name()]);
        }
    }
    Ok(Some(renaming))
}

/// An instance of the original's class, made without a message.
pub fn bare_copy(original: &Rc<Object>, name: &Obj) -> Res<Rc<Object>> {
    original.require_alive()?;
    super::new_object(&original.class().expect("a living object has a class"), name)
}

/// Copies `source` and its children.
pub fn copy_tree(source: &Rc<Object>, renaming: &Renaming) -> Res {
    let (mut originals, mut pending) = (Vec::new(), vec![source.clone()]);
    while let Some(original) = pending.pop() {
        pending.extend((original.rules().life.copying.parts)(&original)?.into_iter().rev());
        originals.push((original.name().clone(), original));
    }
    Copies::attempt(source, |copies| {
        for (old_name, original) in originals {
            // A copy that is put over a child has replaced that part of the original.
            let is_replaced = old_name == renaming.to || is_inside(&old_name, &renaming.to);
            let original = if is_replaced { source.world.find(&old_name) } else { Some(original) };
            if let Some((original, name)) = original.zip(renaming.apply(&old_name)) {
                let copying = original.rules().life.copying;
                (copying.fill)(&copies.add(original, &name)?, renaming)?;
            }
        }
        copies.complete(renaming)
    })
}

/// A name under which a copy is being made.
struct Claim {
    name: Obj,
    /// The object that has the name, as long as nothing has been copied over it.
    former: Option<Rc<Object>>,
}

/// The copies that one operation has made so far.
#[derive(Default)]
pub struct Copies {
    pairs: Vec<Pair>,
    languages: Vec<&'static Copying>,
    claims: Vec<Claim>,
}

impl Copies {
    /// Removes the copies if `work` fails, unless they are all that is left of `source`.
    pub fn attempt(source: &Object, work: impl FnOnce(&mut Copies) -> Res) -> Res {
        let (mut copies, interp) = (Copies::default(), source.world.interp);
        let outcome = work(&mut copies);
        if outcome.is_err() && source.life() < Life::Doomed {
            let discard =
                || copies.claims.iter().rev().for_each(|claim| claim.discard(&source.world));
            interp.despite_unwinding(|| interp.preserving_result(discard));
        }
        outcome
    }

    /// Runs `make`, whose work is the object `name` with its children.
    pub fn making<T>(
        &mut self,
        world: &World,
        name: &Obj,
        make: impl FnOnce() -> Res<T>,
    ) -> Res<T> {
        if self.claims.last().is_some_and(|outer| is_inside(name, &outer.name)) {
            return make();
        }
        let former = world.find(name);
        // An object takes a namespace of its name over, and cannot go without what was in it.
        if former.is_none() && world.interp.find_namespace(name).is_some_and(|own| !own.is_vacant())
        {
            return make();
        }
        let made = make();
        self.claims.push(Claim { name: name.clone(), former: former.filter(|_| made.is_err()) });
        made
    }

    /// Makes the blank copy of one object.
    pub fn add(&mut self, original: Rc<Object>, name: &Obj) -> Res<Pair> {
        let copying = original.rules().life.copying;
        let copy = self.making(&original.world, name, || (copying.blank)(&original, name))?;
        original.require_alive().and(copy.require_alive())?;
        if original.delegation() != copy.delegation() {
            copy.extra().delegation.set(original.delegation());
        }
        if !self.languages.iter().any(|known| std::ptr::eq(*known, copying)) {
            self.languages.push(copying);
        }
        self.pairs.push((original.clone(), copy.clone()));
        Ok((original, copy))
    }

    pub fn complete(&self, renaming: &Renaming) -> Res {
        self.languages.iter().try_for_each(|copying| (copying.complete)(&self.pairs, renaming))
    }
}

impl Claim {
    /// No destructor runs: it would release what the copy shares with its original.
    fn discard(&self, world: &World) {
        let is_copy = |object: &Rc<Object>| {
            *object.name() == self.name && self.former.as_ref() != Some(object)
        };
        let Some(copy) = world.find(&self.name).filter(is_copy) else { return };
        let parts = preorder(&copy, Object::children);
        if !parts.iter().any(|part| part.is(Flag::Root)) {
            parts.iter().for_each(|part| part.advance(Life::Doomed));
            copy.delete_command();
        }
    }
}
