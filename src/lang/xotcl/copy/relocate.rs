//! What makes a copy a move: the copies take the places of the originals.

use super::protocol::{ask, tell};
use crate::lifecycle::MovedClasses;
use crate::model::{Object, Renaming};
use crate::tcl::{Obj, Res};
use std::rc::Rc;

/// Hands the subclasses of `source` and its parts over to the copies, which `copy` has made.
pub fn relocate(source: &Rc<Object>, renaming: &Renaming) -> Res {
    tell(source, "isclass", std::slice::from_ref(source.name()), || Ok(()))?;
    let moved = MovedClasses::after_move(source, renaming);
    let mut earlier = Vec::new();
    let outcome = moved.originals().try_for_each(|original| {
        ask(original, &["subclass"])?;
        moved.outside_subclasses(original).into_iter().try_for_each(|subclass| {
            ask(&subclass, &["superclass"])?;
            earlier.push((subclass.clone(), subclass.superclasses()));
            adopt(&subclass, &moved)
        })
    });
    if outcome.is_err() {
        earlier
            .into_iter()
            .rev()
            .for_each(|(subclass, superclasses)| give_back(&subclass, superclasses));
    }
    outcome
}

fn give_back(subclass: &Rc<Object>, superclasses: Vec<Rc<Object>>) {
    let fits = |class: &Rc<Object>| !class.is_dead() && !class.descends_from(subclass);
    if !subclass.is_dead() && superclasses.iter().all(fits) {
        subclass.set_superclasses(superclasses);
    }
}

/// Setting `superclass` drops inherited filters, which a move must not.
fn adopt(subclass: &Rc<Object>, moved: &MovedClasses) -> Res {
    subclass.require_alive()?;
    let superclasses = moved.superclasses(subclass);
    let names: Vec<Obj> = superclasses.iter().map(|class| class.name().clone()).collect();
    tell(subclass, "superclass", &[Obj::list(&names)], || {
        superclasses.iter().try_for_each(|class| class.require_alive())?;
        subclass.set_superclasses(superclasses.clone());
        Ok(())
    })
}
