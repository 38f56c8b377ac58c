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
use crate::lang::nx::add_methods;
use crate::model::{Lifecycle, Rules, Side, World};
use crate::tcl::Res;
use std::rc::Rc;

pub use classes::{CLASS, OBJECT};
use definitions::scripted;

/// As errors call it.
pub const NAME: &str = "XOTcl 2.4";

static RULES: Rules = Rules {
    life: Lifecycle { chosen_root: classes::chosen_root, ..nsf::RULES.life },
    ..nsf::RULES
};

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
    let interp = world.interp;
    let [object, class] = systems::create_roots(world, &RULES, [OBJECT, CLASS], SYSTEM)?;
    primitives::install(world, &object.home())?;
    commands::install(world, &object.home())?;
    let tables = [objects::METHODS, variables::METHODS, definitions::OF_OBJECTS];
    add_methods(&object, Side::Instances, &tables)?;
    let tables = [classes::METHODS, definitions::OF_CLASSES, attributes::OF_CLASSES];
    add_methods(&class, Side::Instances, &tables)?;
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
