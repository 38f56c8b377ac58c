//! XOTcl 2.4: an object system of `::nsf`, whose slots are those of NX.

mod attributes;
mod classes;
mod commands;
mod definitions;
mod info;
mod objects;
mod primitives;
mod relations;
mod variables;

use crate::lang::nsf::{self, systems};
use crate::lang::nx::furnish;
use crate::model::{Lifecycle, Rules, Side, World};
use crate::tcl::{Obj, Res};
use std::rc::Rc;

pub use classes::{CLASS, OBJECT};
use definitions::scripted;

/// As errors call it.
pub const NAME: &str = "XOTcl 2.4";

static RULES: Rules =
    Rules { life: Lifecycle { initialize: classes::initialize, ..nsf::RULES.life }, ..nsf::RULES };

const SYSTEM: &str = "
    -class.alloc alloc
    -class.create create
    -class.dealloc dealloc
    -class.configureparameter __class_configureparameter
    -class.recreate recreate
    -object.cleanup cleanup
    -object.configure configure
    -object.configureparameter __object_configureparameter
    -object.defaultmethod defaultmethod
    -object.destroy destroy
    -object.init init
    -object.move move
    -object.unknown unknown
    -slot.get value=get
    -slot.set value=set";

/// NX must have been installed.
pub fn install(world: &Rc<World>) -> Res {
    let (interp, names) = (world.interp, [OBJECT, CLASS].map(Obj::new));
    systems::create(world, &RULES, [&names[0], &names[1]], &Obj::new(SYSTEM).elements(interp)?)?;
    let [object, class] = [world.require(&names[0])?, world.require(&names[1])?];
    primitives::install(world, &object.home())?;
    commands::install(world, &object.home())?;
    for members in [objects::METHODS, variables::METHODS, definitions::OF_OBJECTS] {
        furnish(&object, Side::Instances, members)?;
    }
    for members in [classes::METHODS, definitions::OF_CLASSES, attributes::OF_CLASSES] {
        furnish(&class, Side::Instances, members)?;
    }
    definitions::install_forwarders(&object, &class)?;
    info::install(&object, &class)?;
    classes::install_defaults(&class)?;
    relations::install(&object, &class)?;
    attributes::install(&object)?;
    interp.name_user_folders("::xotcl", ".xotcl")?;
    [include_str!("library.tcl"), crate::lang::xotcl::UTILITIES]
        .into_iter()
        .try_for_each(|script| interp.eval_once(script))
}
