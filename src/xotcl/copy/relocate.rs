//! What makes a copy a move: the copies take the places of the originals.

use super::protocol::{ask, tell};
use crate::lifecycle::{Renaming, Twins};
use crate::model::Object;
use crate::tcl::{Obj, Res};
use std::rc::Rc;

/// Hands the subclasses of `source` and its parts over to the copies, which `copy` has made.
pub fn relocate(source: &Rc<Object>, renaming: &Renaming) -> Res {
    tell(source, "isclass", std::slice::from_ref(source.name()), || Ok(()))?;
    let twins = Twins::after_move(source, renaming);
    for original in twins.originals() {
        ask(original, &["subclass"])?;
        for subclass in &twins.outside_subclasses(original) {
            ask(subclass, &["superclass"])?;
            adopt(subclass, &twins)?;
        }
    }
    Ok(())
}

/// Setting `superclass` drops inherited filters, which a move must not.
fn adopt(subclass: &Rc<Object>, twins: &Twins) -> Res {
    subclass.require_alive()?;
    let superclasses = twins.superclasses(subclass);
    let names: Vec<Obj> = superclasses.iter().map(|class| class.name().clone()).collect();
    tell(subclass, "superclass", &[Obj::list(&names)], || {
        superclasses.iter().try_for_each(|class| class.require_alive())?;
        subclass.set_superclasses(superclasses.clone());
        Ok(())
    })
}
