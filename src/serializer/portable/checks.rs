//! The commands that stop a script before it has changed anything. Those for missing classes and
//! commands work in nsf too. All else is left to a command of ours, which gets an outline of the script.

use super::{IF_NOT_NSF, Part, Portable};
use crate::lang::nsf::info::Found;
use crate::model::{Method, Object, ObjectSet, Side, World};
use crate::serializer::demands::Demands;
use crate::serializer::format::Keyword;
use crate::serializer::selection::{lies_within, related_classes};
use crate::serializer::{contents, generated};
use crate::tcl::{Obj, text};
use std::rc::Rc;

impl Portable<'_> {
    /// Adds a statement to the outline of `object`.
    fn outline(&mut self, object: &Object, side: Side, keyword: Keyword, fields: &[&Obj]) {
        let out = self.outlines.entry(std::ptr::from_ref(object)).or_default();
        // Programs rename an object by replacing the first place that has its name between spaces.
        out.extend_from_slice(b"\n\t");
        self.mapping.write(out, b'\t', (side, keyword), fields);
        self.outline_length += 1;
    }

    /// Begins the outline of an object with its relations.
    pub(super) fn outline_relations(&mut self, object: &Rc<Object>) {
        let empty = self.interp.empty();
        contents::heading(object, |keyword, fields| {
            self.outline(object, Side::Own, keyword, fields)
        });
        for side in object.sides() {
            contents::interceptors(object, side, |keyword, name, _| {
                self.outline(object, side, keyword, &[name, &empty])
            });
        }
    }

    /// The first object's own class is left to `alloc`, so that most scripts are one command.
    fn require_classes(&mut self, order: &[Rc<Object>]) {
        let mut seen: ObjectSet =
            order.first().and_then(|first| first.class()).into_iter().collect();
        for (object, class) in
            order.iter().flat_map(|one| std::iter::repeat(one).zip(related_classes(one)))
        {
            let is_of_library = lies_within(&class.home(), &["nx", "xotcl"]);
            if self.chosen.contains(&class) || !seen.insert(class.clone()) || is_of_library {
                continue;
            }
            let class = self.mapping.name(class.name());
            let mut line = self.line(Part::Checks, "if {![::nsf::is class");
            line.word(&class).code("]} {::nsf::object::unknown").word(&class).code("}").end();
            self.refuse_without(object, "class", &class, ["if {![::nsf::is class", "]}"]);
        }
    }

    /// An error if `user` lacks a class or a command. `test` has the code around its name.
    fn refuse_without(&mut self, user: &Object, kind: &str, name: &Obj, test: [&str; 2]) {
        let user = self.mapping.name(user.name());
        let message = text!["can't restore ", user, ": there is no ", kind, " ", name];
        let mut line = self.line(Part::Checks, test[0]);
        line.word(name).code(test[1]).code(" {::error").word(&message);
        line.code(" {} {XOTCL LOOKUP ").code(&kind.to_uppercase()).code("}}").end();
    }

    /// For the target of an alias in that `frame`, or without one, for that of an import.
    pub(super) fn require_command(&mut self, holder: &Object, target: &Obj, frame: Option<&str>) {
        let command = self.interp.find_command(target);
        let owner = command.as_ref().and_then(|command| {
            let found = || Some(Found::by_handle(&holder.world, target)?.holder?.0);
            command.handler::<Object>().or_else(|| Method::behind(command)?.holder()).or_else(found)
        });
        if owner.is_some_and(|owner| self.chosen.contains(&owner))
            || target.bytes().starts_with(b"::nsf::methods::")
        {
            return;
        }
        let test = ["if {[::namespace which", "] eq {}}"];
        self.refuse_without(holder, "command", &self.mapping.name(target), test);
        let nameless = self.interp.empty();
        match frame.map(Obj::new) {
            Some(frame) => {
                self.outline(holder, Side::Own, Keyword::Synonym, &[&nameless, &frame, target])
            }
            None => self.outline(holder, Side::Own, Keyword::Import, &[&nameless, target]),
        }
    }

    /// The outline has only the methods that filters may need, and only their names.
    pub(super) fn offer_method(&mut self, holder: &Object, side: Side, name: &Obj) {
        if self.links.filters.contains(name) {
            self.outline(holder, side, Keyword::Setter, &[name, name]);
        }
    }

    /// To be called last.
    pub(super) fn checks(&mut self, world: &World, order: &[Rc<Object>]) {
        self.require_classes(order);
        let generated =
            self.parts.values().map(|part| generated::count_in(part)).max().unwrap_or(0);
        if self.outline_length <= 1 && generated == 0 {
            return;
        }
        let demands = Demands::of(world, self.chosen, self.mapping, generated);
        let outlines = std::mem::take(&mut self.outlines);
        let mut line = self.line(Part::Checks, IF_NOT_NSF);
        line.code(" {::nsf::internal::preflight {");
        line.out.extend(order.iter().filter_map(|one| outlines.get(&Rc::as_ptr(one))).flatten());
        line.code("\n}").word(&demands.words()).code("}").end();
    }
}
