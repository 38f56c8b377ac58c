//! Writes objects as the commands of `::nsf`, so that nsf itself can load them too.

use super::contents::{Item, exports_and_path, filters_of, methods_of, variables_of};
use super::describe::as_script;
use super::format::quote;
use super::selection::{ObjectSet, in_dependency_order, lies_within, related_classes, sides};
use super::typed::{self, Kind};
use crate::lifecycle::{find_object, registration};
use crate::model::{Body, Check, Flag, Forward, Method, Object, Scripted, Side, World};
use crate::nsf::info::Found;
use crate::nsf::procedure::Procedure;
use crate::nsf::{slots, systems};
use crate::nx::slot::PARAMETER_SLOT;
use crate::tcl::{Interp, Namespace, Obj, Res, split_name, text};
use std::collections::BTreeMap;
use std::rc::Rc;

/// The options `-map` and `-objmap`. They change words before those are quoted.
pub struct Mapping {
    texts: Vec<Obj>,
    objects: Vec<Obj>,
}

impl Mapping {
    pub fn new(world: &World, texts: &Obj, objects: &Obj) -> Res<Mapping> {
        let pairs = |list: &Obj| {
            let odd = || text!["expected a list of pairs but got \"", list, "\""];
            let words = Some(list.elements(world.interp)?).filter(|words| words.len() % 2 == 0);
            words.ok_or_else(|| world.interp.fail("OPTION", odd()))
        };
        let mut objects = pairs(objects)?;
        for name in objects.iter_mut().step_by(2) {
            *name = find_object(world, name).map_or_else(|| name.clone(), |one| one.name().clone());
        }
        Ok(Mapping { texts: pairs(texts)?, objects })
    }

    /// As `string map` does.
    fn text(&self, text: &Obj) -> Obj {
        if self.texts.is_empty() {
            return text.clone();
        }
        let (mut rest, mut out) = (text.bytes(), Vec::new());
        while let [first, ..] = rest {
            let fits = |pair: &&[Obj]| !pair[0].is_empty() && rest.starts_with(pair[0].bytes());
            let (length, new) = (self.texts.chunks(2).find(fits))
                .map_or((1, std::slice::from_ref(first)), |pair| {
                    (pair[0].bytes().len(), pair[1].bytes())
                });
            out.extend_from_slice(new);
            rest = &rest[length..];
        }
        Obj::new(out)
    }

    /// The new name of an object, or of anything within one.
    fn moved(&self, name: &Obj) -> Option<Obj> {
        self.objects.chunks(2).find_map(|pair| {
            let rest = name.bytes().strip_prefix(pair[0].bytes())?;
            (rest.is_empty() || rest.starts_with(b"::")).then(|| text![pair[1], rest])
        })
    }

    fn name(&self, name: &Obj) -> Obj {
        self.text(self.moved(name).as_ref().unwrap_or(name))
    }
}

/// A command while it is being written.
struct Line<'l> {
    out: &'l mut Vec<u8>,
    mapping: &'l Mapping,
}

impl Line<'_> {
    fn code(&mut self, code: &str) -> &mut Self {
        self.out.extend_from_slice(code.as_bytes());
        self
    }

    fn code_if(&mut self, is_due: bool, code: &str) -> &mut Self {
        self.code(if is_due { code } else { "" })
    }

    fn word(&mut self, word: &Obj) -> &mut Self {
        self.out.push(b' ');
        quote(word.bytes(), self.out);
        self
    }

    fn text(&mut self, text: &Obj) -> &mut Self {
        self.word(&self.mapping.text(text))
    }

    fn name(&mut self, name: &Obj) -> &mut Self {
        self.word(&self.mapping.name(name))
    }

    fn option(&mut self, flag: &str, value: Option<&Obj>) -> &mut Self {
        match value {
            Some(value) => self.code(flag).text(value),
            None => self,
        }
    }

    /// The name of a method, which must not be taken for an option.
    fn method(&mut self, name: &Obj) -> &mut Self {
        self.code_if(name.bytes().starts_with(b"-"), " --").text(name)
    }

    /// A command that is run later, from anywhere. The objects that it names move along.
    fn callback(&mut self, command: &Obj) -> &mut Self {
        let words = if self.mapping.objects.is_empty() { None } else { command.try_elements() };
        let moves = |words: &Vec<Obj>| {
            words.iter().any(|word| self.mapping.moved(word).is_some())
                && Obj::list(words) == *command
        };
        let Some(words) = words.filter(moves) else { return self.text(command) };
        self.code(" [::list");
        for word in &words {
            match self.mapping.moved(word) {
                Some(_) => self.code(" [::nsf::object::qualify").name(word).code("]"),
                None => self.text(word),
            };
        }
        self.code("]")
    }

    fn end(&mut self) {
        self.out.push(b'\n');
    }
}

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

    fn method(
        &mut self,
        holder: &Rc<Object>,
        side: Side,
        slots: &[Rc<Object>],
        (name, method): (&Obj, &Method),
    ) {
        let kind = Kind::of(holder, method);
        let accessor_name = |slot: &Object| {
            slots::setting(slot, "settername")
                .filter(|name| !name.is_empty())
                .or_else(|| slots::setting(slot, "name"))
        };
        let slot = slots
            .iter()
            .find(|slot| self.chosen.contains(slot) && accessor_name(slot).as_ref() == Some(name));
        let part = match &kind {
            Kind::Alias { target, .. } | Kind::Import(target) => {
                Part::Aliases(self.indirections(target))
            }
            _ if slot.is_some() => Part::Overrides,
            _ if name.bytes().starts_with(b"type=") => Part::Checkers,
            _ => Part::Methods,
        };
        let mut notes: Vec<_> = typed::notes(method, self.interp).collect();
        match kind {
            // The slot makes its accessor, each implementation in its own way.
            Kind::Forwarder(forward)
                if slot.is_some_and(|slot| {
                    slots::setting(slot, "manager").as_ref() == forward.template.first()
                }) =>
            {
                notes.retain(|(note, _)| !note.starts_with("call-"))
            }
            Kind::Scripted(scripted, home) => {
                self.scripted(part, (holder, side, name), scripted, home)
            }
            Kind::Forwarder(forward) => self.forwarder(part, (holder, side, name), forward),
            Kind::Setter(spec) => {
                self.for_side(part, "::nsf::method::setter", holder, side).text(&spec).end()
            }
            // An alias cannot be made without its target.
            Kind::Alias { target, .. } if self.interp.find_command(&target).is_none() => return,
            Kind::Alias { frame, target } => {
                self.require_command(holder, &target);
                let mut line = self.for_side(part, "::nsf::method::alias", holder, side);
                line.method(name)
                    .option(" -frame", (frame != "default").then(|| Obj::new(frame)).as_ref());
                line.name(&target).end();
            }
            Kind::TclProc(found) if side == Side::Own => {
                let mut line = self.line(part, "::proc");
                line.name(&text![holder.name(), "::", name])
                    .text(&found.formals_list())
                    .text(&found.body())
                    .end();
            }
            Kind::TclProc(found) => {
                let mut line = self.for_side(part, "::nsf::method::create", holder, side);
                line.method(name).text(&found.formals_list()).text(&found.body()).end();
            }
            Kind::Import(origin) if side == Side::Own => {
                let words = ["::namespace", "import", "-force"].map(Obj::new);
                let command = words.into_iter().chain([self.mapping.name(&origin)]).collect();
                self.about(part, "::namespace eval", holder).word(&command).end();
            }
            Kind::Import(origin) => self
                .for_side(part, "::nsf::method::alias", holder, side)
                .method(name)
                .name(&origin)
                .end(),
            Kind::Child(child) if self.chosen.contains(&child) && !slots::is_container(&child) => {}
            Kind::Child(_) => return,
            Kind::Opaque => return self.procedure(holder, side, name),
        }
        for (note, value) in notes {
            let mut line = self.for_side(part, "::nsf::method::property", holder, side);
            line.method(name).word(&Obj::new(note)).text(&value).end();
            if note == "returns" {
                self.handle(part, holder, side, name);
            }
        }
    }

    /// In nsf's scripts the constraint on a result is part of the definition, so one that ends with
    /// such a method returns its handle.
    fn handle(&mut self, part: Part, holder: &Object, side: Side, name: &Obj) {
        let kind = if side == Side::Own { "object" } else { "class" };
        let mut line = self.about(part, "::nsf::directdispatch", holder);
        line.code(" ::nsf::methods::")
            .code(kind)
            .code("::info::method definitionhandle")
            .method(name)
            .end();
    }

    fn indirections(&self, target: &Obj) -> usize {
        let next = |name: &Obj| {
            let method = Method::of(self.interp.find_command(name)?);
            match &method.body {
                Body::Alias(alias) => Some(alias.name.clone()),
                _ => method.target().filter(|_| method.is_import()).map(|one| one.full_name()),
            }
        };
        // Names can lead in a circle.
        std::iter::successors(next(target), next).take(100).count()
    }

    /// Like [`Script::require_classes`], for the target of an alias.
    fn require_command(&mut self, holder: &Object, target: &Obj) {
        let found = Found::by_handle(&holder.world, target);
        let owner =
            found.and_then(|found| found.holder.map(|(owner, _)| owner).or(found.method.object()));
        if owner.is_some_and(|owner| self.chosen.contains(&owner))
            || target.bytes().starts_with(b"::nsf::methods::")
        {
            return;
        }
        let [name, target] = [holder.name(), target].map(|name| self.mapping.name(name));
        let message = text!["can't restore ", name, ": there is no command ", target];
        let mut line = self.line(Part::Checks, "if {[::namespace which");
        line.word(&target)
            .code("] eq {}} {::error")
            .word(&message)
            .code(" {} {XOTCL LOOKUP COMMAND}}")
            .end();
    }

    fn scripted(
        &mut self,
        part: Part,
        (holder, side, name): (&Object, Side, &Obj),
        scripted: &Scripted,
        home: Option<&Namespace>,
    ) {
        let is_inner = home.is_some() && home == holder.table(Side::Own).as_ref();
        // A submethod runs where the methods of the ensemble's owner do.
        let parent =
            |object: &Object| holder.world.find(&Obj::new(split_name(object.name().bytes())?.0));
        let mut owners = std::iter::successors(parent(holder), |one| parent(one));
        let owner =
            home.filter(|_| !is_inner).and_then(|home| owners.find(|one| one.home() == *home));
        let (conditions, empty) = (&scripted.conditions, self.interp.empty());
        let mut line = self.for_side(part, "::nsf::method::create", holder, side);
        line.code_if(typed::checks_always(scripted), " -checkalways")
            .code_if(is_inner, " -inner-namespace");
        if let Some(owner) = owner {
            line.code(" -reg-object").name(owner.name());
        }
        line.method(name).text(&scripted.parameters).text(&scripted.procedure.body());
        let post = conditions.post.as_ref().or(conditions.pre.as_ref().and(Some(&empty)));
        line.option(" -precondition", conditions.pre.as_ref())
            .option(" -postcondition", post)
            .end();
    }

    fn forwarder(
        &mut self,
        part: Part,
        (holder, side, name): (&Object, Side, &Obj),
        forward: &Forward,
    ) {
        let mut line = self.for_side(part, "::nsf::method::forward", holder, side);
        line.method(name)
            .option(" -default", forward.default.as_ref())
            .option(" -prefix", forward.method_prefix.as_ref());
        if let Some(handler) = &forward.on_error {
            line.code(" -onerror").callback(handler);
        }
        line.code_if(forward.objscope, " -frame object").code_if(forward.verbose, " -verbose");
        line.code_if(forward.bound.is_some(), " -earlybinding").name(&forward.template[0]);
        forward.template[1..].iter().fold(&mut line, Line::text).end();
    }

    fn procedure(&mut self, holder: &Object, side: Side, name: &Obj) {
        let command = holder.table(side).and_then(|table| table.command(name.bytes()));
        let Some(command) = command else { return };
        let Some(procedure) = command.handler::<Procedure>() else { return };
        let mut line = self.line(Part::Methods, "::nsf::proc");
        procedure.flags().words().fold(&mut line, |line, flag| line.word(&flag));
        line.name(&command.full_name()).text(&procedure.parameters).text(&procedure.body()).end();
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
