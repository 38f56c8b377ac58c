//! Writes objects in the Serializer's format. No message is sent and no trace runs.

use super::contents::{self, counters_of, exports_and_path, methods_of, variables_of};
use super::demands::Demands;
use super::format::{self, Keyword};
use super::languages::{self, is_of_library, is_typed_method};
use super::mapping::Mapping;
use super::quoting::quote;
use super::selection::{Selection, existing, in_dependency_order, is_typed};
use super::{generated, properties, typed, wording};
use crate::lang::nsf::definition::Site;
use crate::lang::nsf::info::Found;
use crate::lifecycle::find_object;
use crate::model::{
    Accessor, Body, Check, Definition, Method, Object, ObjectSet, OrderedSet, Script, Side, World,
};
use crate::params::{Param, Type};
use crate::query;
use crate::tcl::{Interp, Obj, Res, text};
use smallvec::SmallVec;
use std::rc::Rc;

/// Tcl 8 aborts on a longer string.
const LONGEST_SCRIPT: usize = i32::MAX as usize - 1;

#[crate::model::constructor(with(world, interp, selection, version, ignored_variables))]
pub struct Writer<'s> {
    pub world: &'s World,
    pub interp: Interp,
    pub selection: &'s Selection,
    out: Vec<u8>,
    /// The format that the statements so far need.
    pub version: u8,
    /// Where its digit stands, which is filled in last.
    version_place: usize,
    ignored_variables: Option<&'s Obj>,
    /// Whether an object or a class of nsf's languages has been named.
    pub needs_nx: bool,
    pub mapping: Mapping,
    /// The checkers of XOTcl 1.7 that parameters have named.
    checkers: OrderedSet<Obj>,
    is_whole_program: bool,
}

/// Whether the library itself gives a predefined object this method.
fn is_stock(holder: &Object, name: &Obj, method: &Method) -> bool {
    match &method.body {
        Body::Foreign(_) if method.object().is_some() => true,
        _ if is_typed(holder) => method.is_stock(),
        Body::Scripted(_) => method.is_predefined(),
        Body::Native(native) => name.is(native.builtin.name) || native.family == "::xotcl::core",
        _ => false,
    }
}

impl<'s> Writer<'s> {
    /// `command` is the one that will read the statements.
    pub fn new(
        world: &'s World,
        command: &str,
        version: u8,
        selection: &'s Selection,
        ignored_variables: Option<&'s Obj>,
    ) -> Writer<'s> {
        let mut writer = Writer::with(world, world.interp, selection, version, ignored_variables);
        (writer.out, writer.version_place) =
            (format!("{command} ? {{\n").into(), command.len() + 1);
        writer
    }

    pub fn chosen_objects(&mut self) -> Res {
        for object in in_dependency_order(&self.selection.chosen) {
            let is_predefined = self.selection.predefined.contains(&object);
            self.needs_nx |= is_typed(&object);
            match is_predefined {
                true => self.own(Keyword::Extend, &[object.name()]),
                false => contents::heading(&object, |keyword, fields| self.own(keyword, fields)),
            }
            self.contents(&object, is_predefined)?;
        }
        Ok(())
    }

    /// The chosen objects, the exported methods, and the registrations on predefined objects with
    /// their methods.
    pub fn program(&mut self, mut exports: Vec<Site>) -> Res {
        self.is_whole_program = true;
        self.chosen_objects()?;
        let Selection { chosen, predefined, ignored } = self.selection;
        exports.extend(filter_methods(&[chosen, predefined], predefined));
        let holders = exports.iter().map(|export| &export.holder).chain(predefined);
        let holders = holders.filter(|one| !chosen.contains(*one) && !ignored.contains(*one));
        for object in in_dependency_order(&holders.cloned().collect()) {
            self.additions(&object, &exports);
        }
        Ok(())
    }

    fn demands(&mut self) -> Demands {
        let (chosen, generated) = (&self.selection.chosen, generated::count_in(&self.out));
        let mut demands = Demands::of(self.world, chosen, &self.mapping, generated);
        demands.may_rename = self.is_whole_program;
        let is_carried = |word: &Obj| {
            let name = text!["type=", word];
            let has_it =
                |one: &Rc<Object>| one.sides().any(|side| one.method(side, name.bytes()).is_some());
            chosen.iter().any(has_it)
        };
        demands.checkers = self.checkers.iter().filter(|word| !is_carried(word)).cloned().collect();
        demands
    }

    /// The script, between two others.
    pub fn finish(mut self, before: &[u8], after: &[u8]) -> Res<Obj> {
        let demands = self.demands().words();
        self.out.push(b'}');
        if !demands.is_empty() || self.version == format::DEMANDING {
            self.version = format::DEMANDING;
            self.out.push(b' ');
            quote(demands.bytes(), &mut self.out);
        }
        self.out.push(b'\n');
        self.out[self.version_place] = b'0' + self.version;
        self.out.splice(..0, before.iter().copied());
        self.out.extend_from_slice(after);
        as_script(self.interp, &self.out)
    }

    pub fn statement(&mut self, side: Side, keyword: Keyword, fields: &[&Obj]) {
        self.version = self.version.max(keyword.since());
        self.out.extend_from_slice(if keyword.is_heading() { b"" } else { b"  " });
        self.mapping.write(&mut self.out, b' ', (side, keyword), fields);
        self.out.push(b'\n');
    }

    pub fn own(&mut self, keyword: Keyword, fields: &[&Obj]) {
        self.statement(Side::Own, keyword, fields);
    }

    fn contents(&mut self, object: &Rc<Object>, predefined: bool) -> Res {
        if !predefined && !typed::is_initialized(object) && typed::comes_initialized(object) {
            self.own(Keyword::Uninitialized, &[]);
        }
        if object.has_checks() {
            self.own(Keyword::Check, &[&query::checks(object, &Check::ALL)]);
        }
        if object.existing_extra().is_some() {
            if let Some([exports, path]) = exports_and_path(object)? {
                self.own(Keyword::Namespace, &[&exports, &path]);
            }
            for (quality, value) in typed::qualities(object) {
                self.own(Keyword::Quality, &[&Obj::new(quality), &self.interp.boolean(value)]);
            }
            if let Some(class) = object.class_data().and_then(|data| data.parameter_class.get()) {
                self.own(Keyword::ParameterClass, &[&class]);
            }
            for side in object.sides() {
                self.methods(object, side, |name, method| {
                    !predefined || !is_stock(object, name, method)
                });
                self.registrations(object, side);
            }
        }
        for (keyword, fields) in variables_of(object, self.ignored_variables)? {
            self.own(keyword, &fields.iter().collect::<SmallVec<[_; 3]>>());
        }
        Ok(())
    }

    fn methods(&mut self, object: &Object, side: Side, wanted: impl Fn(&Obj, &Method) -> bool) {
        for (name, method) in
            methods_of(object, side).iter().filter(|(name, method)| wanted(name, method))
        {
            let is_typed = is_typed_method(object, method);
            let definition = method.definition();
            let statement = match is_typed {
                true => wording::typed(&definition, object),
                false => wording::classic(&definition, &self.interp.empty()),
            };
            if !is_typed && !self.is_whole_program {
                self.note_checkers(&definition);
            }
            match (statement, definition) {
                (Some((keyword, fields)), _) => {
                    let fields: Vec<_> = [name].into_iter().chain(&fields).collect();
                    self.statement(side, keyword, &fields)
                }
                (_, Definition::Child(child)) if self.selection.chosen.contains(&child) => {}
                _ => continue,
            }
            self.properties(side, name, method, is_typed);
        }
    }

    fn note_checkers(&mut self, definition: &Definition) {
        let params: &[Param] = match definition {
            Definition::Script(Script { signature: Some(signature), .. }) => &signature.params,
            Definition::Accessor(Accessor { parameter: Some(param), .. }) => {
                std::slice::from_ref(param)
            }
            _ => &[],
        };
        // The options of a flag are looked up when it is used.
        let options =
            params.iter().filter(|one| one.flag.is_none()).flat_map(|one| one.detail().options());
        let custom = options.filter(|option| matches!(option.kind, Type::Custom(_)));
        self.checkers.extend(custom.map(|option| option.word.clone()));
    }

    fn properties(&mut self, side: Side, name: &Obj, method: &Method, is_typed: bool) {
        if is_typed || method.private.get() || method.notes.is_set() {
            for (property, value) in properties::notes(method, self.interp) {
                self.statement(side, Keyword::Note, &[name, &Obj::new(property), &value]);
            }
            return;
        }
        for (property, flag) in [("protected", &method.protected), ("static", &method.fixed)] {
            if flag.get() {
                self.statement(side, Keyword::Property, &[name, &Obj::new(property)]);
            }
        }
    }

    fn registrations(&mut self, object: &Rc<Object>, side: Side) {
        let empty = self.interp.empty();
        self.needs_nx |= object.mixin_list(side).iter().any(|mixin| is_typed(&mixin.class));
        contents::interceptors(object, side, |keyword, name, guard| {
            self.statement(side, keyword, &[name, guard.unwrap_or(&empty)])
        });
        if let Some(invariants) = object.invariants(side) {
            self.statement(side, Keyword::Invar, &[&invariants]);
        }
    }

    /// What a program has added to an object that every interpreter has.
    fn additions(&mut self, object: &Rc<Object>, exports: &[Site]) {
        let start = self.out.len();
        self.own(Keyword::Extend, &[object.name()]);
        let bare = self.out.len();
        for side in object.sides() {
            self.methods(object, side, |name, method| {
                let exported = |export: &Site| {
                    export.holder == *object && export.side == side && export.name == *name
                };
                !is_stock(object, name, method) && exports.iter().any(exported)
            });
            self.registrations(object, side);
        }
        if let Some(counters) = counters_of(object) {
            self.own(Keyword::Array, &[&Obj::new(format::COUNTERS), &counters]);
        }
        if self.out.len() == bare {
            self.out.truncate(start);
        } else {
            self.needs_nx |= is_typed(object);
        }
    }
}

/// `list` has three words for each method: its holder, `inst` or nothing, and its name or path.
/// An ensemble joins `wanted`.
fn exported_methods(world: &World, list: &[Obj], wanted: &mut ObjectSet) -> Vec<Site> {
    let (mut exports, library) = (Vec::new(), languages::typed_library(world));
    for entry in list.chunks_exact(3) {
        let Some(holder) = find_object(world, &entry[0]) else { continue };
        let side =
            if entry[1].is_empty() || !holder.is_class() { Side::Own } else { Side::Instances };
        let found = is_typed(&holder).then(|| Found::of(&holder, side, &entry[2])).flatten();
        let mut place = Some((holder, side));
        for name in found.map_or_else(|| vec![entry[2].clone()], |found| found.path) {
            let Some((holder, side)) = place else { break };
            let ensemble = holder.method(side, name.bytes()).and_then(|method| method.ensemble());
            let ensemble = ensemble.filter(|one| is_typed(one));
            wanted.extend(ensemble.clone().filter(|one| !library.contains(one)));
            place = ensemble.map(|ensemble| (ensemble, Side::Own));
            exports.push(Site { holder, side, name });
        }
    }
    exports
}

/// The objects of the program in every language, the exported ones, and what all those need.
pub fn whole_program(
    world: &World,
    exported: ObjectSet,
    methods: Option<&Obj>,
    ignored: Option<&Obj>,
) -> Res<(Selection, Vec<Site>)> {
    world.share_sources();
    let own = world.all_objects().into_iter().filter(|one| !is_of_library(world, &one.home()));
    let mut wanted: ObjectSet = own.chain(exported).collect();
    let methods = methods.map(|list| list.elements(world.interp)).transpose()?;
    let exports = exported_methods(world, &methods.unwrap_or_default(), &mut wanted);
    let mut selection =
        Selection::new(wanted, languages::predefined(world)?, existing(world, ignored)?);
    selection.complete();
    Ok((selection, exports))
}

/// The methods of `holders` that the filters of `users` may need.
fn filter_methods(users: &[&ObjectSet], holders: &ObjectSet) -> Vec<Site> {
    let filters = users.iter().copied().flatten().flat_map(|object| {
        object.sides().flat_map(|side| object.filters(side)).map(|filter| filter.name)
    });
    let mut exports = Vec::new();
    for name in filters.collect::<rustc_hash::FxHashSet<_>>() {
        for holder in holders {
            let having = holder.sides().filter(|&side| holder.method(side, name.bytes()).is_some());
            exports.extend(having.map(|side| Site::new(holder, side, &name)));
        }
    }
    exports
}

pub fn as_script(interp: Interp, text: &[u8]) -> Res<Obj> {
    if text.len() > LONGEST_SCRIPT {
        return Err(interp.fail("SERIALIZER SIZE", "the script is too long for Tcl"));
    }
    Ok(Obj::new(text))
}
