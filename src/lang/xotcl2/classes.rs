//! The methods of classes that make and unmake instances, and the superclass that a class begins with.

use super::objects::with_residual_arguments;
use super::{CLASS, OBJECT, scripted};
use crate::dispatch::{Mode, message, no_such_method, variables, words};
use crate::lang::nsf::definition::Site;
use crate::lang::nsf::{self, class_method, method_nr, slots};
use crate::lang::nx::slot::{VARIABLE_SLOT, library_slot};
use crate::lang::nx::{Member, library_class};
use crate::lifecycle;
use crate::model::{Given, Message, Object, Side};
use crate::tcl::{Nr, Obj, Res};
use std::rc::Rc;

pub const METHODS: &[Member] = &[
    scripted(
        class_method("allinstances", "", |given| {
            Ok(nsf::info::instances(given.this(), true, None))
        })
        .usage(""),
    ),
    Member::shared("alloc", "methods::class::alloc").fixed(),
    Member::shared("create", "methods::class::create").fixed(),
    Member::shared("dealloc", "methods::class::dealloc").fixed(),
    Member::shared("instfilterguard", "methods::class::filterguard"),
    Member::shared("instmixinguard", "methods::class::mixinguard"),
    Member::shared("new", "methods::class::new"),
    Member::shared("recreate", "methods::class::recreate"),
    scripted(method_nr("unknown", "args", unknown).for_classes()),
    scripted(class_method("__class_configureparameter", "", |given| {
        with_residual_arguments(given, slots::parameters_of_instances(given.this())?)
    })),
];

/// A word that is no method names an instance to create.
pub fn unknown<'c>(nr: Nr<'c>, given: &Given<'c, '_>) -> Res {
    let class = given.this();
    // Without `create`, the message would come back here for ever.
    let Some(create) = class.understands(Message::Create) else {
        return Err(no_such_method(class, &class.message_name(Message::Create)));
    };
    match given.words {
        [name, arguments @ ..] if class.skips(Message::Create) => {
            lifecycle::create(nr, class.clone(), name, arguments)
        }
        all => nr.holding(words(&create, all), |nr, words| message(nr, class, words, Mode::System)),
    }
}

const DEFAULT_SUPERCLASS: &str = "__default_superclass";

pub fn install_defaults(meta: &Rc<Object>) -> Res {
    let slot_class = library_class(meta, VARIABLE_SLOT)?;
    for (name, default) in [(DEFAULT_SUPERCLASS, OBJECT), ("__default_metaclass", CLASS)] {
        library_slot(&slot_class, meta, name, &[("default", default), ("accessor", "public")])?;
        let mut site = Site::new(meta, Side::Instances, &Obj::new(name));
        let setter = site.setter()?;
        site.define(setter)?;
    }
    Ok(())
}

pub fn initialize<'c>(nr: Nr<'c>, object: Rc<Object>, name: Obj, arguments: &'c [Obj]) -> Res {
    if object.is_class() {
        adopt_default_superclass(&object)?;
    }
    nsf::configure::initialize(nr, object, name, arguments)
}

/// A meta-class can name the superclass of its instances.
fn adopt_default_superclass(class: &Rc<Object>) -> Res {
    let named =
        class.class().and_then(|meta| variables::peek(&meta, DEFAULT_SUPERCLASS.as_bytes()));
    match named.filter(|name| !name.is(OBJECT) && !name.is_empty()) {
        Some(name) => lifecycle::Relation::Superclass.set(class, &name).map(drop),
        None => Ok(()),
    }
}
