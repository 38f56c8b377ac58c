//! The command that gives a script the result that nsf's has. Those describe one object after the
//! other, and so return what the last step for the last object does.

use super::{Part, Portable};
use crate::model::{Body, Flag, Method, Object, Side};
use crate::serializer::contents::{exports_and_path, methods_of};
use crate::serializer::typed::is_slot;
use crate::tcl::Obj;
use std::rc::Rc;

enum Step {
    Relation(&'static str),
    /// One without a result.
    Silent,
    Method(Side, Obj),
    Allocation,
}

/// From the last step of nsf's to the first.
fn last_step(object: &Object) -> Step {
    let has = |side| side == Side::Own || object.is_class();
    let filters = |side, name| (has(side) && object.has_filters(side)).then_some(name);
    let mixins = |side, name| (has(side) && !object.mixin_list(side).is_empty()).then_some(name);
    let method = |side| {
        let methods = if has(side) { methods_of(object, side) } else { Vec::new() };
        let is_written =
            |one: &Method| !matches!(&one.body, Body::Foreign(command) if !command.is_proc());
        let last = methods.into_iter().rfind(|(_, one)| is_written(one));
        last.map(|(name, _)| Step::Method(side, name))
    };
    let is_chosen = |class: &Rc<Object>| !class.is(Flag::Root) || class.is_metaclass();
    let has_superclasses = || object.is_class() && object.superclasses().iter().any(is_chosen);
    if matches!(exports_and_path(object), Ok(Some([exports, _])) if !exports.is_empty()) {
        return Step::Silent;
    }
    filters(Side::Instances, "class-filter")
        .or_else(|| filters(Side::Own, "object-filter"))
        .or_else(|| mixins(Side::Instances, "class-mixin"))
        .map(Step::Relation)
        .or_else(|| has_superclasses().then_some(Step::Silent))
        .or_else(|| method(Side::Instances))
        .or_else(|| mixins(Side::Own, "object-mixin").map(Step::Relation))
        .or_else(|| method(Side::Own))
        .unwrap_or(Step::Allocation)
}

impl Portable<'_> {
    /// Slots come after their domain's other children, and before its instances.
    fn last_object<'o>(&self, order: &'o [Rc<Object>]) -> Option<&'o Rc<Object>> {
        let last = order.iter().rfind(|one| !one.delegation().is_ensemble)?;
        let is_instance = last.class().is_some_and(|class| self.chosen.contains(&class));
        order.iter().rfind(|one| !is_instance && is_slot(one)).or(Some(last))
    }

    pub(super) fn result(&mut self, order: &[Rc<Object>]) {
        let ends_with_alloc = self.parts.last_key_value().is_some_and(|(part, commands)| {
            *part == Part::Objects && commands.len() == self.allocated
        });
        let part = Part::Result;
        let Some(object) = (!ends_with_alloc).then(|| self.last_object(order)).flatten() else {
            return;
        };
        match last_step(object) {
            Step::Relation(name) => {
                self.about(part, "::nsf::relation::get", object).code(" ").code(name).end()
            }
            Step::Silent => self.line(part, "::list").end(),
            Step::Method(side, name) => {
                let kind = if side == Side::Own { "object" } else { "class" };
                let mut line = self.about(part, "::nsf::directdispatch", object);
                line.code(" ::nsf::methods::").code(kind).code("::info::method definitionhandle");
                line.method(&name).end();
            }
            Step::Allocation => self.about(part, "::nsf::object::qualify", object).end(),
        }
    }
}
