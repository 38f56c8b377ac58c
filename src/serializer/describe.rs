//! Writes objects in the Serializer's format. No message is sent and no trace runs.

use super::format::{self, Keyword};
use super::selection::{
    ObjectSet, in_dependency_order, is_application_object, related_classes, sides,
};
use crate::lifecycle::find_object;
use crate::model::{Body, Check, Flag, Method, Object, Side, World};
use crate::params::Args;
use crate::tcl::{Interp, Obj, Res, Var, text};
use crate::xotcl::types;
use std::rc::Rc;

pub const SIGNATURE: &str =
    "-all:switch -deep:switch -predefined -methods -ignore -ignoreVarsRE objects";

/// The format's digit follows, and is filled in last.
const OPENING: &str = "::xotcl::serializer::restore ";

/// Tcl 8 aborts on a longer string.
const LONGEST_SCRIPT: usize = i32::MAX as usize - 1;

/// A method of a predefined object that is to be written.
struct Export {
    holder: Rc<Object>,
    side: Side,
    name: Obj,
}

struct Writer {
    interp: Interp,
    out: Vec<u8>,
    /// The format that the statements so far need.
    version: u8,
    ignored_variables: Option<Obj>,
}

fn by_name<T>(entries: &mut [(Obj, T)]) {
    entries.sort_unstable_by(|(one, _), (other, _)| one.bytes().cmp(other.bytes()));
}

/// Whether the library itself gives a predefined object this method.
fn is_stock(name: &Obj, method: &Method) -> bool {
    match &method.body {
        Body::Scripted(_) => method.is_predefined(),
        Body::Native(native) => name.is(native.builtin.name) || native.family == "::xotcl::core",
        _ => false,
    }
}

impl Writer {
    fn statement(&mut self, side: Side, keyword: Keyword, fields: &[&Obj]) {
        self.version = self.version.max(keyword.since());
        self.out.extend_from_slice(if keyword.is_heading() { b"" } else { b"  " });
        self.out.extend_from_slice(side.prefix().as_bytes());
        self.out.extend_from_slice(keyword.spelling().as_bytes());
        for field in fields {
            self.out.push(b' ');
            format::quote(field.bytes(), &mut self.out);
        }
        self.out.push(b'\n');
    }

    fn own(&mut self, keyword: Keyword, fields: &[&Obj]) {
        self.statement(Side::Own, keyword, fields);
    }

    fn heading(&mut self, object: &Object) {
        let Some(class) = object.class() else { return };
        if !object.is_class() {
            return self.own(Keyword::Object, &[&object.transient_name(), class.name()]);
        }
        let system = &object.as_class().system;
        if let (Some(root), Some(meta), true) =
            (system.root.get(), system.meta.get(), object.is(Flag::Root))
        {
            self.own(Keyword::System, &[root.name(), meta.name()]);
        }
        self.own(Keyword::Class, &[object.name(), class.name()]);
        let superclasses = object.superclasses().iter().map(|class| class.name().clone()).collect();
        self.own(Keyword::Superclass, &[&superclasses]);
    }

    fn contents(&mut self, object: &Rc<Object>, predefined: bool) -> Res {
        if object.has_checks() {
            let checks = Check::ALL.iter().filter(|(check, _)| object.checks(*check));
            self.own(Keyword::Check, &[&checks.map(|(_, name)| Obj::new(name)).collect()]);
        }
        if object.existing_extra().is_some() {
            self.namespace(object)?;
            if let Some(class) = object.class_data().and_then(|data| data.parameter_class.get()) {
                self.own(Keyword::ParameterClass, &[&class]);
            }
            for side in sides(object) {
                self.methods(object, side, |name, method| !predefined || !is_stock(name, method));
                self.registrations(object, side);
            }
        }
        self.variables(object)
    }

    fn namespace(&mut self, object: &Object) -> Res {
        let Some(table) = object.table(Side::Own) else { return Ok(()) };
        let ask = |question| self.interp.invoke_in(&table, &[Obj::new(question)]);
        let (exports, path) = (ask("::tcl::namespace::export")?, ask("::tcl::namespace::path")?);
        self.own(Keyword::Namespace, &[&exports, &path]);
        Ok(())
    }

    fn methods(&mut self, object: &Object, side: Side, wanted: impl Fn(&Obj, &Method) -> bool) {
        let mut methods = object.methods(side);
        methods.retain(|(name, method)| wanted(name, method));
        by_name(&mut methods);
        for (name, method) in &methods {
            self.method(side, name, method);
        }
    }

    fn method(&mut self, side: Side, name: &Obj, method: &Method) {
        let (kind, mut fields) = super::definition(method, &self.interp.empty());
        let keyword = match (kind, &method.body) {
            ("proc", _) => Keyword::Proc,
            ("tclproc", _) => Keyword::TclProc,
            ("parametercmd", _) => Keyword::ParameterCmd,
            ("import", _) => Keyword::Import,
            ("alias", _) => {
                let target = fields.split_off(fields.len() - 1);
                fields = [vec![Obj::list(&fields)], target].concat();
                Keyword::Alias
            }
            (_, Body::Forward(forward)) => {
                let words = forward.definition(true);
                let (options, template) = words.split_at(words.len() - forward.template.len());
                fields = vec![Obj::list(options), Obj::list(template)];
                Keyword::Forward
            }
            _ => return,
        };
        self.statement(side, keyword, &[name].into_iter().chain(&fields).collect::<Vec<_>>());
        for (property, flag) in [("protected", &method.protected), ("static", &method.fixed)] {
            if flag.get() {
                self.statement(side, Keyword::Property, &[name, &Obj::new(property)]);
            }
        }
    }

    fn registrations(&mut self, object: &Rc<Object>, side: Side) {
        let empty = self.interp.empty();
        for mixin in object.mixin_list(side) {
            let guard = mixin.guard.as_ref().unwrap_or(&empty);
            self.statement(side, Keyword::Mixin, &[mixin.class.name(), guard]);
        }
        // A registration outlives the mixin that supplied its method, but cannot be made again.
        for filter in object.filters(side) {
            if object.resolve_filter(side, &filter.name, None).is_some() {
                let guard = filter.guard.as_ref().unwrap_or(&empty);
                self.statement(side, Keyword::Filter, &[&filter.name, guard]);
            }
        }
        if let Some(invariants) = object.invariants(side) {
            self.statement(side, Keyword::Invar, &[&invariants]);
        }
    }

    fn ignores(&self, object: &Object, variable: &Obj) -> Res<bool> {
        let Some(pattern) = self.ignored_variables.clone() else { return Ok(false) };
        let name = text![object.transient_name(), "::", variable];
        let words = [Obj::new("::regexp"), Obj::new("--"), pattern, name];
        self.interp.invoke(&words)?.to_bool(self.interp)
    }

    fn variables(&mut self, object: &Rc<Object>) -> Res {
        let mut all = object.with_vars(|vars| Some(vars.all())).unwrap_or_default();
        by_name(&mut all);
        for (name, var) in &all {
            let Some(var) = var.target() else { continue };
            if self.ignores(object, name)? {
                continue;
            }
            if let Some(value) = var.value() {
                let keyword = if var.is_constant() { Keyword::Const } else { Keyword::Set };
                self.own(keyword, &[name, &value]);
            } else if let Some(mut elements) = var.elements().map(|elements| elements.all()) {
                by_name(&mut elements);
                let pairs =
                    elements.iter().filter_map(|(key, cell)| Some([key.clone(), cell.value()?]));
                self.own(Keyword::Array, &[name, &pairs.flatten().collect()]);
                if let Some(default) = var.array_default() {
                    self.own(Keyword::ArrayDefault, &[name, &default]);
                }
                for (key, element) in &elements {
                    self.traces(object, element, || text![name, "(", key, ")"])?;
                }
            }
            self.traces(object, &var, || name.clone())?;
        }
        Ok(())
    }

    fn traces(&mut self, object: &Rc<Object>, var: &Var, name: impl FnOnce() -> Obj) -> Res {
        if !var.is_traced() {
            return Ok(());
        }
        let name = name();
        for [operations, command] in types::traces(object, &name, var)? {
            self.own(Keyword::Trace, &[&name, &operations, &command]);
        }
        Ok(())
    }

    /// What a program has added to an object that every interpreter has.
    fn additions(&mut self, object: &Rc<Object>, exports: &[Export]) {
        let start = self.out.len();
        self.own(Keyword::Extend, &[object.name()]);
        let bare = self.out.len();
        for side in sides(object) {
            self.methods(object, side, |name, method| {
                let exported = |export: &Export| {
                    Rc::ptr_eq(&export.holder, object)
                        && export.side == side
                        && export.name == *name
                };
                !is_stock(name, method) && exports.iter().any(exported)
            });
            self.registrations(object, side);
        }
        if self.out.len() == bare {
            self.out.truncate(start);
        }
    }
}

/// `list` has three words for each method: its holder, `inst` or nothing, and its name.
fn listed_methods(world: &World, list: Option<&Obj>) -> Res<Vec<Export>> {
    let words = list.map(|list| list.elements(world.interp)).transpose()?.unwrap_or_default();
    let export = |entry: &[Obj]| {
        let side = if entry[1].is_empty() { Side::Own } else { Side::Instances };
        Some(Export { holder: find_object(world, &entry[0])?, side, name: entry[2].clone() })
    };
    Ok(words.chunks_exact(3).filter_map(export).collect())
}

/// The methods of `holders` that the filters of `users` may need.
fn filter_methods(users: &[&ObjectSet], holders: &ObjectSet) -> Vec<Export> {
    let filters = users.iter().flat_map(|set| set.members()).flat_map(|object| {
        sides(object).flat_map(|side| object.filters(side)).map(|filter| filter.name)
    });
    let mut exports = Vec::new();
    for name in filters.collect::<rustc_hash::FxHashSet<_>>() {
        for holder in holders.members() {
            let having = sides(holder).filter(|&side| holder.method(side, name.bytes()).is_some());
            exports.extend(having.map(|side| Export {
                holder: holder.clone(),
                side,
                name: name.clone(),
            }));
        }
    }
    exports
}

/// The script that rebuilds the objects. `-deep` adds their children. `-all` also adds every
/// object outside `::xotcl`, the classes that those need, and the additions to predefined objects.
pub fn describe(world: &Rc<World>, args: &Args) -> Res<Obj> {
    let (interp, all, deep) = (world.interp, args.switch(0), args.switch(1));
    let predefined = ObjectSet::existing(world, args.optional(2))?;
    let mut ignored = ObjectSet::existing(world, args.optional(4))?;
    ignored.close(|object| object.children());

    let mut candidates = ObjectSet::required(world, args.get(6))?.members().to_vec();
    if all {
        candidates.extend(world.all_objects().into_iter().filter(|one| is_application_object(one)));
    }
    let mut chosen: ObjectSet =
        candidates.into_iter().filter(|object| !ignored.contains(object)).collect();
    let needed = |object: &Rc<Object>| {
        let mut classes = related_classes(object);
        classes.retain(|class| !predefined.contains(class) && !ignored.contains(class));
        classes
    };
    for class in predefined.members().iter().filter(|_| all).flat_map(needed) {
        chosen.insert(&class);
    }
    chosen.close(|object| {
        let mut more = if deep || all { object.children() } else { Vec::new() };
        more.retain(|child| !ignored.contains(child));
        more.extend(if all { needed(object) } else { Vec::new() });
        more
    });

    let ignored_variables = args.optional(5).filter(|pattern| !pattern.is_empty()).cloned();
    let out = format!(
        "{OPENING}? {{
"
    )
    .into_bytes();
    let mut writer = Writer { interp, out, version: format::OLDEST, ignored_variables };
    for object in in_dependency_order(&chosen) {
        match predefined.contains(&object) {
            true => writer.own(Keyword::Extend, &[object.name()]),
            false => writer.heading(&object),
        }
        writer.contents(&object, predefined.contains(&object))?;
    }
    if all {
        let mut exports = listed_methods(world, args.optional(3))?;
        exports.extend(filter_methods(&[&chosen, &predefined], &predefined));
        let holders = exports.iter().map(|export| &export.holder).chain(predefined.members());
        let holders = holders.filter(|one| !chosen.contains(one) && !ignored.contains(one));
        for object in in_dependency_order(&holders.cloned().collect()) {
            writer.additions(&object, &exports);
        }
    }
    writer.out.extend_from_slice(b"}\n");
    writer.out[OPENING.len()] = b'0' + writer.version;
    if writer.out.len() > LONGEST_SCRIPT {
        return Err(interp.fail("SERIALIZER SIZE", Obj::new("the script is too long for Tcl")));
    }
    Ok(Obj::new(&writer.out))
}
