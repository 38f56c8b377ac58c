//! The commands that stop a script before it has changed anything. Those for missing classes and
//! commands work in nsf too. All else is left to a command of ours, which gets an outline of the script.

use super::{IF_NOT_NSF, Part, Script};
use crate::lang::nsf::info::Found;
use crate::lang::nsf::systems;
use crate::model::{Flag, Method, Object, Side, World};
use crate::serializer::contents::filters_of;
use crate::serializer::demands::Demands;
use crate::serializer::format::{Keyword, quote};
use crate::serializer::generated;
use crate::serializer::selection::{ObjectSet, lies_within, related_classes, sides};
use crate::tcl::{Obj, text};
use rustc_hash::FxHashMap;
use std::rc::Rc;

fn statement(side: Side, keyword: Keyword, fields: &[&Obj]) -> Vec<Obj> {
    let keyword = text![side.prefix(), keyword.spelling()];
    [keyword].into_iter().chain(fields.iter().copied().cloned()).collect()
}

impl Script<'_> {
    /// The first object's own class is left to `alloc`, so that most scripts are one command.
    fn require_classes(&mut self, order: &[Rc<Object>]) {
        let mut seen: ObjectSet =
            order.first().and_then(|first| first.class()).into_iter().collect();
        for (object, class) in
            order.iter().flat_map(|one| std::iter::repeat(one).zip(related_classes(one)))
        {
            let is_of_library = lies_within(&class.home(), &["nx", "xotcl"]);
            if self.chosen.contains(&class) || !seen.insert(&class) || is_of_library {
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
        let [name, target] = [holder.name(), target].map(|name| self.mapping.name(name));
        let message = text!["can't restore ", name, ": there is no command ", target];
        let mut line = self.line(Part::Checks, "if {[::namespace which");
        line.word(&target)
            .code("] eq {}} {::error")
            .word(&message)
            .code(" {} {XOTCL LOOKUP COMMAND}}")
            .end();
        let nameless = self.interp.empty();
        self.needs.push(match frame {
            Some(frame) => {
                statement(Side::Own, Keyword::Synonym, &[&nameless, &Obj::new(frame), &target])
            }
            None => statement(Side::Own, Keyword::Import, &[&nameless, &target]),
        });
    }

    /// The outline has only the methods that filters may need, and only their names.
    pub(super) fn offer_method(&mut self, side: Side, name: &Obj) {
        if self.links.filters.contains(name) {
            let name = self.mapping.text(name);
            self.needs.push(statement(side, Keyword::Setter, &[&name, &name]));
        }
    }

    fn outline(&self, object: &Rc<Object>) -> Vec<Vec<Obj>> {
        let (name, empty) = (|one: &Object| self.mapping.name(one.name()), self.interp.empty());
        let (mut outline, Some(class)) = (Vec::new(), object.class()) else { return Vec::new() };
        let mut own =
            |keyword, fields: &[&Obj]| outline.push(statement(Side::Own, keyword, fields));
        if let Some(system) = object.class_data().map(|data| &data.system) {
            if let (true, Some(root), Some(meta)) =
                (object.is(Flag::Root), system.root.get(), system.meta.get())
            {
                let map = systems::map_of(system, &object.world).unwrap_or(empty.clone());
                own(Keyword::NsfSystem, &[&name(&root), &name(&meta), &map]);
            }
            own(Keyword::Class, &[&name(object), &name(&class)]);
            own(
                Keyword::Superclass,
                &[&object.superclasses().iter().map(|one| name(one)).collect()],
            );
        } else {
            own(Keyword::Object, &[&name(object), &name(&class)]);
        }
        for side in sides(object) {
            for mixin in object.mixin_list(side) {
                outline.push(statement(side, Keyword::Mixin, &[&name(&mixin.class), &empty]));
            }
            for filter in filters_of(object, side) {
                let filter = self.mapping.text(&filter.name);
                outline.push(statement(side, Keyword::Filter, &[&filter, &empty]));
            }
        }
        outline
    }

    /// To be called last. `needs` has what each object's methods have added to the outline.
    pub(super) fn checks(
        &mut self,
        world: &World,
        order: &[Rc<Object>],
        mut needs: FxHashMap<*const Object, Vec<Vec<Obj>>>,
    ) {
        self.require_classes(order);
        let generated =
            self.parts.values().map(|part| generated::count_in(part)).max().unwrap_or(0);
        let mut demands = if generated > 0 {
            Demands::of(world, self.chosen, self.mapping)
        } else {
            Demands::default()
        };
        demands.generated = generated;
        let outline = order.iter().flat_map(|object| {
            [self.outline(object), needs.remove(&Rc::as_ptr(object)).unwrap_or_default()].concat()
        });
        let outline: Vec<_> = outline.collect();
        if outline.len() <= 1 && generated == 0 {
            return;
        }
        let mut line = self.line(Part::Checks, IF_NOT_NSF);
        line.code(" {::nsf::internal::preflight {");
        for statement in outline {
            line.code("\n");
            // Programs rename an object by replacing the first place that has its name between spaces.
            for word in statement {
                line.code("\t");
                quote(word.bytes(), line.out);
            }
        }
        line.code("\n}").word(&Obj::list(&demands.words())).code("}").end();
    }
}
