//! The commands that define an object's methods.

use super::line::Line;
use super::{Part, Script};
use crate::model::{Body, Forward, Method, Object, Scripted, Side};
use crate::nsf::info::Found;
use crate::nsf::procedure::Procedure;
use crate::nsf::slots;
use crate::serializer::typed::{self, Kind};
use crate::tcl::{Namespace, Obj, split_name, text};
use std::rc::Rc;

impl Script<'_> {
    pub(super) fn method(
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
