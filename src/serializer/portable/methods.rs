//! The commands that define an object's methods.

use super::line::Line;
use super::{Part, Portable};
use crate::dispatch::final_target;
use crate::lang::nsf::definition::Site;
use crate::lang::nsf::procedure::Procedure;
use crate::lang::nsf::reader::split_spec;
use crate::lang::nsf::slots;
use crate::lang::nx::slot::accessor_name;
use crate::model::{Definition, Flag, Forward, Method, Object, Script, Side};
use crate::serializer::aliases::{fits_frame, import_pattern, is_exported};
use crate::serializer::{properties, wording};
use crate::tcl::{Command, Obj, split_name, text};
use std::rc::Rc;

impl Portable<'_> {
    pub(super) fn method(
        &mut self,
        holder: &Rc<Object>,
        side: Side,
        slots: &[Rc<Object>],
        (name, method): (&Obj, &Method),
    ) {
        let definition = method.definition();
        let link = wording::link(self.interp, &definition);
        let slot =
            slots.iter().find(|&slot| self.chosen.contains(slot) && accessor_name(slot) == *name);
        let leads_to_slot = |forward: &Forward| {
            slot.is_some_and(|slot| {
                slots::setting(slot, "manager").as_ref() == forward.template.first()
            })
        };
        let part = match &definition {
            _ if link.is_some() => match self.links.depth(holder, side, name) {
                Some(depth) => Part::Aliases(depth),
                // An alias cannot be made without its target.
                None => return self.is_possible &= !self.links.filters.contains(name),
            },
            Definition::Forward(forward) if leads_to_slot(forward) && !holder.is(Flag::Root) => {
                Part::Accessors
            }
            Definition::Forward(forward) if forward.bound.is_some() => Part::Aliases(usize::MAX),
            _ if slot.is_some() => Part::Overrides,
            _ if name.bytes().starts_with(b"type=") => Part::Checkers,
            _ => Part::Methods,
        };
        let site = &Site::new(holder, side, name);
        self.is_possible &= self.can_define(site, &definition, &link);
        self.offer_method(holder, side, name);
        match (&definition, link) {
            (Definition::Import(_), Some((_, origin))) if side == Side::Own => {
                self.require_command(holder, &origin, None);
                let pattern = import_pattern(&self.mapping.name(&origin));
                self.in_namespace(part, holder, &["import", "-force"], vec![pattern]);
            }
            (_, Some((frame, target))) => {
                self.require_command(holder, &target, Some(frame));
                let frame = (frame != "default").then(|| Obj::new(frame));
                let mut line = self.for_side(part, "::nsf::method::alias", holder, side);
                line.method(name).option(" -frame", frame.as_ref()).name(&target).end();
            }
            (Definition::Script(script), _) => self.scripted(part, site, script),
            (Definition::Forward(forward), _) => self.forwarder(part, site, forward),
            (Definition::Accessor(accessor), _) => self
                .for_side(part, "::nsf::method::setter", holder, side)
                .text(&accessor.spec())
                .end(),
            (Definition::Proc { formals, body }, _) if side == Side::Own => {
                let name = text![holder.name(), "::", name];
                self.line(part, "::proc").name(&name).text(formals).text(body).end();
            }
            (Definition::Proc { formals, body }, _) => {
                let mut line = self.for_side(part, "::nsf::method::create", holder, side);
                line.method(name).text(formals).text(body).end();
            }
            (Definition::Child(child), _)
                if self.chosen.contains(child) && !slots::is_container(child) => {}
            (Definition::Command(command), _) => return self.procedure(command),
            _ => return,
        }
        for (note, value) in properties::notes(method, self.interp) {
            let mut line = self.for_side(part, "::nsf::method::property", holder, side);
            line.method(name).word(&Obj::new(note)).text(&value).end();
        }
    }

    /// `rename`, and changes to other commands, can bring about what no definition would.
    fn can_define(&self, site: &Site, definition: &Definition, link: &Option<(&str, Obj)>) -> bool {
        let (interp, is_own) = (self.interp, site.side == Side::Own);
        match definition {
            Definition::Child(_) | Definition::Command(_) => true,
            Definition::Proc { .. } if is_own => true,
            Definition::Import(origin) if is_own => interp
                .find_command(&origin.full_name())
                .is_some_and(|one| one.tail() == site.name && is_exported(interp, &one)),
            _ if !interp.preserving_result(|| site.check_name().is_ok()) => false,
            Definition::Proc { formals, body } => !formals.is_empty() || !body.is_empty(),
            Definition::Accessor(accessor) => {
                let spec = accessor.spec();
                split_spec(spec.bytes()).0 == site.name.bytes() && !spec.bytes().starts_with(b"-")
            }
            Definition::Forward(forward) => {
                let target = &forward.template[0];
                !target.bytes().starts_with(b"-")
                    && (forward.bound.is_none() || interp.find_command(target).is_some())
            }
            _ => link.as_ref().is_none_or(|(frame, target)| {
                interp
                    .find_command(target)
                    .and_then(final_target)
                    .is_none_or(|one| fits_frame(&one, frame.as_bytes()))
            }),
        }
    }

    fn scripted(&mut self, part: Part, Site { holder, side, name }: &Site, script: &Script) {
        let home = wording::other_home(script, holder);
        let is_inner = home.is_some() && home == holder.table(Side::Own).as_ref();
        // A submethod runs where the methods of the ensemble's owner do.
        let parent =
            |object: &Object| holder.world.find(&Obj::new(split_name(object.name().bytes())?.0));
        let mut owners = std::iter::successors(parent(holder), |one| parent(one));
        let owner =
            home.filter(|_| !is_inner).and_then(|home| owners.find(|one| one.home() == *home));
        let (conditions, empty) = (&script.conditions, self.interp.empty());
        let mut line = self.for_side(part, "::nsf::method::create", holder, *side);
        line.code_if(script.checks_always(), " -checkalways")
            .code_if(is_inner, " -inner-namespace");
        if let Some(owner) = owner {
            line.code(" -reg-object").name(owner.name());
        }
        line.method(name).text(&script.parameters).text(&script.body);
        let post = conditions.post.as_ref().or(conditions.pre.as_ref().and(Some(&empty)));
        line.option(" -precondition", conditions.pre.as_ref())
            .option(" -postcondition", post)
            .end();
    }

    fn forwarder(&mut self, part: Part, Site { holder, side, name }: &Site, forward: &Forward) {
        if forward.bound.is_some() {
            self.require_command(holder, &forward.template[0], Some("default"));
        }
        let mut line = self.for_side(part, "::nsf::method::forward", holder, *side);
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

    fn procedure(&mut self, command: &Command) {
        let Some(procedure) = command.handler::<Procedure>() else { return };
        let mut line = self.line(Part::Methods, "::nsf::proc");
        procedure.flags.get().words().fold(&mut line, |line, flag| line.word(&flag));
        line.name(&command.full_name()).text(&procedure.parameters_for(None));
        line.option(" -returns", procedure.returns().as_ref()).text(&procedure.body()).end();
    }
}
