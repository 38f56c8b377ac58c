//! Writes objects as the commands of `::nsf`, so that nsf itself can load them too.

mod line;
mod methods;

use super::contents::{Item, exports_and_path, filters_of, methods_of, variables_of};
use super::describe::as_script;
use super::selection::{ObjectSet, in_dependency_order, lies_within, related_classes, sides};
use super::typed;
use crate::lifecycle::registration;
use crate::model::{Body, Check, Flag, Method, Object, Side, World};
use crate::nsf::{slots, systems};
use crate::nx::slot::PARAMETER_SLOT;
use crate::tcl::{Interp, Obj, Res, text};
use line::Line;
pub use line::Mapping;
use std::collections::BTreeMap;
use std::rc::Rc;

/// The parts of a script, in the order in which they run.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Part {
    Checks,
    Objects,
    Mixins,
    /// The parameters of other methods are read in the light of these.
    Checkers,
    Methods,
    Slots,
    /// What a slot's `init` would replace.
    Overrides,
    /// With the number of aliases that lie between one and its last target.
    Aliases(usize),
    Interceptors,
}

struct Script<'s> {
    interp: Interp,
    chosen: &'s ObjectSet,
    mapping: Mapping,
    ignored_variables: &'s Obj,
    parts: BTreeMap<Part, Vec<u8>>,
    /// The classes that are there by the time of the next object.
    present: ObjectSet,
}

fn is_slot(object: &Rc<Object>) -> bool {
    slots::setting(object, "domain").is_some()
        && object.shape().intrinsic().iter().any(|class| class.name().is(PARAMETER_SLOT))
}

/// Whether the colon in front of the name makes it that of the instance variable.
fn takes_colon(name: &Obj) -> bool {
    name.bytes().first().is_some_and(|first| !b":(".contains(first))
}

impl Script<'_> {
    fn line(&mut self, part: Part, command: &str) -> Line<'_> {
        let out = self.parts.entry(part).or_default();
        out.extend_from_slice(command.as_bytes());
        Line { out, mapping: &self.mapping }
    }

    fn about(&mut self, part: Part, command: &str, object: &Object) -> Line<'_> {
        let mut line = self.line(part, command);
        line.name(object.name());
        line
    }

    fn for_side(&mut self, part: Part, command: &str, object: &Object, side: Side) -> Line<'_> {
        let mut line = self.about(part, command, object);
        line.code_if(side == Side::Own && object.is_class(), " -per-object");
        line
    }

    fn in_view(&mut self, part: Part, object: &Object, command: &str) -> Line<'_> {
        let mut line = self.about(part, "::nsf::directdispatch", object);
        line.code(" -frame object ").code(command);
        line
    }

    /// Stops the script before it has changed anything if a class from outside it is missing.
    /// The first object's own class is left to `alloc`, so that most scripts are one command.
    fn require_classes(&mut self, object: &Rc<Object>, is_first: bool) {
        if let Some(class) = object.class().filter(|one| is_first && !self.chosen.contains(one)) {
            self.present.insert(&class);
        }
        for class in related_classes(object) {
            let is_of_library = lies_within(&class.home(), &["nx", "xotcl"]);
            if self.chosen.contains(&class) || !self.present.insert(&class) || is_of_library {
                continue;
            }
            let [name, class] = [object, &class].map(|one| self.mapping.name(one.name()));
            let message = text!["can't restore ", name, ": there is no class ", class];
            let mut line = self.line(Part::Checks, "if {![::nsf::is class");
            line.word(&class).code("]} {::nsf::object::unknown").word(&class).code("}").end();
            let mut line = self.line(Part::Checks, "if {![::nsf::is class");
            line.word(&class)
                .code("]} {::error")
                .word(&message)
                .code(" {} {XOTCL LOOKUP CLASS}}")
                .end();
        }
    }

    /// `last` ends the script that sets the variables.
    fn allocation(&mut self, part: Part, object: &Rc<Object>, class: &Object, last: &str) -> Res {
        // A slot is nothing without its settings.
        let is_slot = is_slot(object);
        let items = variables_of(object, Some(self.ignored_variables).filter(|_| !is_slot))?;
        let mut script = Vec::new();
        let mut line = Line { out: &mut script, mapping: &self.mapping };
        let mut others = Vec::new();
        for item in &items {
            match item {
                Item::Scalar { name, value, is_constant: false } if takes_colon(name) => {
                    line.code("\n  set").word(&text![":", self.mapping.text(name)]);
                    match is_slot && (name.is("domain") || name.is("manager")) {
                        true => line.name(value),
                        false => line.text(value),
                    };
                }
                Item::Array { name, pairs, default: None } if takes_colon(name) => {
                    let pairs = pairs.iter().map(|word| self.mapping.text(word)).collect();
                    line.code("\n  array set")
                        .word(&text![":", self.mapping.text(name)])
                        .word(&pairs);
                }
                _ => others.push(item),
            }
        }
        line.code(last);
        let mut line = self.about(part, "::nsf::object::alloc", class);
        line.name(object.name());
        if !script.is_empty() {
            line.code(" {").out.extend_from_slice(&script);
            line.code("\n}");
        }
        line.end();
        others.into_iter().for_each(|item| self.other_variable(part, object, item));
        Ok(())
    }

    fn other_variable(&mut self, part: Part, object: &Object, item: &Item) {
        const ON_TCL_9: &str = "if {[::package vsatisfies [::package provide Tcl] 9]} {";
        match item {
            Item::Scalar { name, value, is_constant: true } => {
                let command =
                    "[::lindex {::set ::const} [::package vsatisfies [::package provide Tcl] 9]]";
                self.in_view(part, object, command).text(name).text(value).end()
            }
            Item::Scalar { name, value, .. } => {
                self.in_view(part, object, "::set").text(name).text(value).end()
            }
            Item::Array { name, pairs, default } => {
                let pairs = pairs.iter().map(|word| self.mapping.text(word)).collect();
                self.in_view(part, object, "::array set").text(name).word(&pairs).end();
                if let Some(default) = default {
                    self.line(part, ON_TCL_9);
                    self.in_view(part, object, "::array default set")
                        .text(name)
                        .text(default)
                        .code("}")
                        .end();
                }
            }
            Item::Trace { name, operations, command } => {
                // The `init` of an object's own slot may have added the same trace.
                for action in ["::trace remove variable", "::trace add variable"] {
                    if action.contains("add") || object.child(b"per-object-slot").is_some() {
                        let mut line = self.in_view(Part::Interceptors, object, action);
                        line.text(name).word(operations).callback(command).end();
                    }
                }
            }
        }
    }

    fn object(&mut self, object: &Rc<Object>) -> Res {
        let (Some(class), Some(system)) = (object.class(), object.system()) else { return Ok(()) };
        let is_bare = object.commands(Side::Own).is_empty() && object.mixins(Side::Own).is_none();
        if is_slot(object) && is_bare && !object.is_class() {
            self.allocation(Part::Slots, object, &class, "\n  : init")?;
            return self.contents(Part::Slots, object);
        }
        // A meta-class may be among the descendants of its instance, and so come later.
        let stand_in =
            system.meta.get().filter(|_| object.is_class() && !self.present.contains(&class));
        if object.is(Flag::Root) {
            self.root(object)?;
        } else {
            self.allocation(Part::Objects, object, stand_in.as_ref().unwrap_or(&class), "")?;
            self.superclasses(object);
        }
        if stand_in.is_some() {
            self.about(Part::Mixins, "::nsf::relation::set", object)
                .code(" class")
                .name(class.name())
                .end();
        }
        self.present.insert(object);
        if is_slot(object) {
            self.about(Part::Slots, "::nsf::dispatch", object).code(" init").end();
        }
        self.contents(Part::Objects, object)
    }

    /// A root class cannot be allocated: it comes with its system, or is there already.
    fn root(&mut self, class: &Rc<Object>) -> Res {
        let system = &class.as_class().system;
        let map = systems::map_of(system, &class.world).unwrap_or_else(|| self.interp.empty());
        if let (Some(root), Some(meta)) = (system.root.get(), system.meta.get()) {
            let mut line = self.about(Part::Objects, "if {![::nsf::is class", &root);
            line.code("]} {::nsf::objectsystem::create").name(root.name()).name(meta.name());
            line.word(&map).code("}").end();
        }
        let items = variables_of(class, Some(self.ignored_variables))?;
        items.iter().for_each(|item| self.other_variable(Part::Objects, class, item));
        Ok(())
    }

    fn superclasses(&mut self, object: &Object) {
        let superclasses = if object.is_class() { object.superclasses() } else { Vec::new() };
        if superclasses.iter().any(|class| !class.is(Flag::Root) || class.is_metaclass()) {
            let names = superclasses.iter().map(|class| self.mapping.name(class.name())).collect();
            self.about(Part::Objects, "::nsf::relation::set", object)
                .code(" superclass")
                .word(&names)
                .end();
        }
    }

    fn contents(&mut self, part: Part, object: &Rc<Object>) -> Res {
        if object.has_checks() {
            let names = ["object-invar", "class-invar", "pre", "post"];
            let checks =
                Check::ALL.iter().zip(names).filter(|((check, _), _)| object.checks(*check));
            let checks = checks.map(|(_, name)| Obj::new(name)).collect();
            self.about(Part::Interceptors, "::nsf::method::assertion", object)
                .code(" check")
                .word(&checks)
                .end();
        }
        if object.existing_extra().is_none() {
            return Ok(());
        }
        self.namespace(part, object)?;
        for (quality, is_on) in typed::qualities(object) {
            let (holder, tail) =
                (object.world.find(&Obj::new(object.home().name())), slots::tail(object));
            match (quality, holder) {
                ("ensemble", _) => {}
                ("slotcontainer", Some(holder))
                    if self.chosen.contains(&holder) && holder.serial < object.serial =>
                {
                    self.about(part, "::nx::internal::setSlotContainerProperties", &holder)
                        .text(&tail)
                        .end()
                }
                _ => {
                    let mut line = self.about(part, "::nsf::object::property", object);
                    line.word(&Obj::new(quality)).code(if is_on { " 1" } else { " 0" }).end()
                }
            }
        }
        for side in sides(object) {
            let is_own =
                |(_, method): &(Obj, Rc<Method>)| !object.is(Flag::Root) || !method.is_stock();
            let slots = slots::of(object, side);
            for (name, method) in methods_of(object, side).into_iter().filter(is_own) {
                self.method(object, side, &slots, (&name, &method));
            }
            self.registrations(object, side);
        }
        Ok(())
    }

    fn namespace(&mut self, part: Part, object: &Object) -> Res {
        let Some([exports, path]) = exports_and_path(object)? else { return Ok(()) };
        let makes_namespace =
            |(_, method): &(Obj, Rc<Method>)| !matches!(method.body, Body::Foreign(_));
        if !object.methods(Side::Own).iter().any(makes_namespace) && object.children().is_empty() {
            let mut line = self.about(part, "::nsf::directdispatch", object);
            line.code(" ::nsf::methods::object::requirenamespace").end();
        }
        let path: Obj =
            path.elements(self.interp)?.iter().map(|name| self.mapping.name(name)).collect();
        let export = ["::namespace", "export"]
            .map(Obj::new)
            .into_iter()
            .chain(exports.elements(self.interp)?);
        if !exports.is_empty() {
            self.about(Part::Methods, "::namespace eval", object).word(&export.collect()).end();
        }
        if !path.is_empty() {
            let command = Obj::list(&[Obj::new("::namespace"), Obj::new("path"), path]);
            self.about(Part::Methods, "::namespace eval", object).word(&command).end();
        }
        Ok(())
    }

    fn registrations(&mut self, object: &Rc<Object>, side: Side) {
        let (mapping, whose) =
            (&self.mapping, if side == Side::Own { " object-" } else { " class-" });
        let entry = |name: Obj, guard: &Option<Obj>| {
            let guard = guard.as_ref().map(|guard| mapping.text(guard));
            registration(&name, guard.as_ref())
        };
        let mixins = object.mixin_list(side);
        let mixins: Obj =
            mixins.iter().map(|one| entry(mapping.name(one.class.name()), &one.guard)).collect();
        let filters = filters_of(object, side);
        let filters: Obj =
            filters.iter().map(|one| entry(mapping.text(&one.name), &one.guard)).collect();
        for (part, kind, list) in
            [(Part::Mixins, "mixin", mixins), (Part::Interceptors, "filter", filters)]
        {
            if !list.is_empty() {
                self.about(part, "::nsf::relation::set", object)
                    .code(whose)
                    .code(kind)
                    .word(&list)
                    .end();
            }
        }
        if let Some(invariants) = object.invariants(side) {
            let mut line = self.about(Part::Interceptors, "::nsf::method::assertion", object);
            line.code(whose).code("invar").text(&invariants).end();
        }
    }
}

pub fn script(
    world: &World,
    chosen: &ObjectSet,
    mapping: Mapping,
    ignored_variables: &Obj,
) -> Res<Obj> {
    let (interp, order) = (world.interp, in_dependency_order(chosen));
    let (parts, present) = Default::default();
    let mut script = Script { interp, chosen, mapping, ignored_variables, parts, present };
    for (place, object) in order.iter().enumerate() {
        script.require_classes(object, place == 0);
        script.object(object)?;
    }
    as_script(interp, &script.parts.into_values().collect::<Vec<_>>().concat())
}
