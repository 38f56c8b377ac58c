//! The order in which the predefined methods are listed.
//!
//! Of two names in one bucket of a hash table, Tcl lists the newer first. The libraries of XOTcl 1.6.8
//! and nsf define their methods in another sequence than ours, so these names are moved forward.

use crate::model::World;
use crate::tcl::Obj;

/// Each namespace, with the names that come first in their buckets.
type Leaders = [(&'static str, &'static str)];

pub const OF_XOTCL: &Leaders = &[
    ("::xotcl::classes::xotcl::Object", "requireNamespace instvar exists ismixin"),
    (
        "::xotcl::classes::xotcl::Class",
        "method allinstances instmixin alloc create instinvar instdestroy instproc",
    ),
];

pub const OF_NX: &Leaders = &[
    ("::nsf::classes::nx::Object", "copy cget __object_configureparameter object destroy move"),
    ("::nsf::classes::nx::Class", "method property"),
    ("::nx::Object::slot", "__initblock object-filters __delete"),
    ("::nx::Object::slot::__object", "property filters forward"),
    ("::nx::Object::slot::__info::object", "method"),
    ("::nx::Object::slot::__info::object::method", "callprotection debug body"),
    ("::nx::Object::slot::__require", "private"),
    ("::nx::Class::slot::__info", "filters heritage variables slots"),
    ("::nx::Class::slot::__info::method", "callprotection debug body"),
    ("::nx::Class::slot::__require", "private"),
];

pub const OF_XOTCL_2: &Leaders = &[
    ("::nsf::classes::xotcl::Object", "residualargs eval exists array parametercmd procsearch"),
    (
        "::nsf::classes::xotcl::Class",
        "allinstances instmixin alloc slots instinvar __class_configureparameter",
    ),
];

pub fn arrange(world: &World, leaders: &Leaders) {
    for (namespace, names) in leaders {
        if let Some(namespace) = world.interp.find_namespace(&Obj::new(namespace)) {
            names.rsplit(' ').for_each(|name| namespace.list_earlier(name.as_bytes()));
        }
    }
}
