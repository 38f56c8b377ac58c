//! What an object, or any instance of a class, would do with a message. No script runs.

use super::members::{Property, properties};
use crate::dispatch::variables::peek;
use crate::lang::nsf::syntax::NOTATION;
use crate::model::{Body, Flag, Link, Method, Object, Origin, Role, Shape, Side, World};
use crate::params::Signature;
use crate::query::{Holder, for_instances, unique_by};
use crate::sort;
use crate::tcl::Obj;
use std::rc::Rc;

#[derive(Clone)]
pub struct Recipient {
    pub shape: Rc<Shape>,
    /// `None` for any instance of that shape.
    pub object: Option<Rc<Object>>,
}

/// A built-in whose arguments are an object's options.
#[derive(PartialEq)]
pub enum OptionTaker {
    Create,
    New,
    Configure,
    Cget,
}

impl OptionTaker {
    pub fn of(method: &Method) -> Option<OptionTaker> {
        let Body::Native(native) = &method.body else { return None };
        match (native.builtin.role, native.builtin.name) {
            (Role::Create, _) => Some(OptionTaker::Create),
            (Role::Configure, _) => Some(OptionTaker::Configure),
            (_, "new") => Some(OptionTaker::New),
            (_, "cget") => Some(OptionTaker::Cget),
            _ => None,
        }
    }
}

/// The slot whose methods `value=...` are the operations of this accessor.
pub fn slot_behind(method: &Method, holder: &Object) -> Option<Rc<Object>> {
    let forward = method.forward()?;
    forward.method_prefix.as_ref().filter(|prefix| prefix.is("value="))?;
    holder.world.find(forward.template.first()?)
}

/// The object whose methods are the options of XOTcl 1.7's `info`.
pub fn info_provider(world: &World, for_classes: bool) -> Option<Rc<Object>> {
    world.find(&Obj::new(if for_classes { "::xotcl::classInfo" } else { "::xotcl::objectInfo" }))
}

impl Recipient {
    /// The object itself, or any instance of the class.
    pub fn of((holder, side): Holder) -> Recipient {
        let object = (side == Side::Own).then(|| holder.clone());
        Recipient { shape: holder.shape_for(side), object }
    }

    /// Its class, which tells its language and its world.
    pub fn class(&self) -> &Rc<Object> {
        &self.shape.intrinsic()[0]
    }

    /// In order of precedence.
    pub fn holders(&self) -> impl Iterator<Item = Holder<'_>> {
        let own = self.object.iter().map(|object| (object, Side::Own));
        for_instances(self.shape.mixins()).chain(own).chain(for_instances(self.shape.intrinsic()))
    }

    /// Its methods of that name, private ones too.
    pub fn links(&self, name: &[u8]) -> Vec<Link> {
        match &self.object {
            Some(object) => object.candidates(name),
            None => self.shape.links(name).collect(),
        }
    }

    pub fn holder_of<'r>(&'r self, link: &'r Link) -> Holder<'r> {
        match (&link.origin, &self.object) {
            (Origin::Own, Some(object)) => (object, Side::Own),
            _ => (link.class.as_ref().unwrap_or(self.class()), Side::Instances),
        }
    }

    /// The methods and submethods that can follow these words, where ensembles lead that far.
    pub fn methods_below(&self, path: &[&[u8]]) -> Vec<(Obj, Rc<Method>)> {
        let Some((name, path)) = path.split_first() else {
            return self.holders().flat_map(|(holder, side)| holder.methods(side)).collect();
        };
        let path: Vec<_> = path.iter().map(Obj::new).collect();
        let ensemble = |link: Link| link.method.at_path(&path)?.ensemble();
        let ensembles = self.links(name).into_iter().filter_map(ensemble);
        ensembles.flat_map(|ensemble| ensemble.methods(Side::Own)).collect()
    }

    pub fn info_provider(&self) -> Option<Rc<Object>> {
        info_provider(&self.class().world, self.shape.makes_classes)
    }

    /// Without those that an earlier one hides.
    pub fn properties(&self) -> Vec<Property> {
        unique_by(self.holders().flat_map(properties), |property| property.option.name.clone())
    }

    /// What its properties let it be configured with.
    pub fn options(&self) -> Signature {
        let mut all = self.properties();
        let position = |slot: &Object| peek(slot, "position").and_then(|place| place.try_int());
        sort::by_number(&mut all, |property| position(&property.slot).unwrap_or(0));
        Signature::new(&NOTATION, all.into_iter().map(|property| property.option).collect())
    }

    /// Whether a program has a method for one of these messages, other than on a root class.
    pub fn refines(&self, names: &[&str]) -> bool {
        let is_programs = |link: Link| {
            !link.method.is_stock()
                && !matches!(link.method.body, Body::Native(_))
                && !link.class.is_some_and(|class| class.is(Flag::Root))
        };
        names.iter().flat_map(|name| self.links(name.as_bytes())).any(is_programs)
    }
}
