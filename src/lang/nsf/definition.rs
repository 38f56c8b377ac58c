//! Defining and deleting methods: `::nsf::method::create` and its kin.

use super::info::{Found, handle, has_gap};
use super::notes::report_deprecated;
use super::{notation, state, systems};
use crate::dispatch::arguments::Argument;
use crate::dispatch::{self, compile, final_target};
use crate::lang::common::{no_such_command, side_of};
use crate::lifecycle;
use crate::model::{
    Accessor, Alias, AliasEntry, Body, Builtin, Conditions, Flag, Forward, Forwarding, Level,
    Method, Named, Native, Object, Phase, Script, Side, World, command,
};
use crate::params::LateSignature;
use crate::tcl::{Command, Namespace, Obj, Proc, Res, split_name, text};
use std::rc::Rc;

/// The array in which programs find the target of each alias.
const ALIASES: &str = "::nsf::alias";

pub const COMMANDS: &[Builtin] = &[
    command!(
        "alias",
        "object:object -per-object:switch methodName -frame:oneof=frame \
         -protection:oneof=protection|call-protected|redefine-protected|none cmdName",
        |_, object, per_object, name, frame, protection: Option<Argument>, cmd_name| {
            let site = site(&object, per_object, name);
            let method = site.alias(cmd_name, frame)?;
            let protection = protection.map_or(Ok(""), Argument::choice)?;
            method.protected.set(protection == "call-protected");
            method.fixed.set(protection == "redefine-protected");
            site.define(method)
        }
    ),
    command!(
        "create",
        "object:object -checkalways:switch -inner-namespace:switch -per-object:switch \
         -reg-object:object methodName arguments body -precondition -postcondition",
        |_, object, checkalways, inner, per_object, registrar, name, arguments, body, pre, post| {
            let site = site(&object, per_object, name);
            let home = match inner {
                true => object.require_table(Side::Own)?,
                false => registrar.as_ref().unwrap_or(&object).home(),
            };
            let conditions = site.conditions([pre, post])?;
            match arguments.is_empty() && body.is_empty() {
                true => site.remove().map(|()| object.world.interp.empty()),
                false => {
                    site.define(site.scripted(home, [arguments, body], conditions, checkalways)?)
                }
            }
        }
    ),
    command!("delete", "object:object -per-object:switch methodName", |_, object, own, name| {
        site(&object, own, name).delete()
    }),
    command!(
        "forward",
        "object:object -per-object:switch method -default -earlybinding:switch -onerror -prefix \
         -frame:oneof=frame -verbose:switch target:optional args",
        |_, object, own, method, default, early, on_error, prefix, frame, verbose, target, args| {
            let mut site = site(&object, own, method);
            let forward = Forward::new([default, prefix, on_error], frame == "object", verbose);
            let method = site.forwarder(target, args, forward, early)?;
            site.define(method)
        }
    ),
    command!(
        "setter",
        "object:object -per-object:switch parameter",
        |_, object, own, parameter| site(&object, own, parameter).define_setter()
    ),
];

fn site(object: &Rc<Object>, per_object: bool, name: &Obj) -> Site {
    Site::new(object, side_of(object, per_object), name)
}

/// Where a method is, or is to be.
pub struct Site {
    pub holder: Rc<Object>,
    pub side: Side,
    pub name: Obj,
}

impl Found {
    pub fn site(&self) -> Option<Site> {
        self.owner().map(|(holder, side)| Site { holder, side, name: self.command.tail() })
    }
}

impl Site {
    pub fn new(holder: &Rc<Object>, side: Side, name: &Obj) -> Site {
        Site { holder: holder.clone(), side, name: name.clone() }
    }

    fn refuse<T>(&self, kind: &str, message: Obj) -> Res<T> {
        Err(self.holder.world.interp.fail(kind, message))
    }

    pub fn check_name(&self) -> Res {
        let (name, bytes) = (&self.name, self.name.bytes());
        if bytes.is_empty() || has_gap(name) {
            return self.refuse("NAME", text!["invalid method name '", name, "'"]);
        }
        if bytes.starts_with(b":") {
            let why = "\" in non-global namespace with name starting with \":\"";
            return self.refuse("NAME", text!["can't create procedure \"", name, why]);
        }
        if split_name(bytes).is_some() {
            return self.refuse(
                "NAME",
                text!["can't create procedure \"", self.handle(), "\": unknown namespace"],
            );
        }
        if self.side == Side::Own && self.holder.child(bytes).is_some() {
            let why = "; delete/rename it before overwriting";
            return self
                .refuse("NAME", text!["refuse to overwrite child object with method ", name, why]);
        }
        Ok(())
    }

    pub fn handle(&self) -> Obj {
        handle(&self.holder, self.side, std::slice::from_ref(&self.name))
    }

    /// Adds or replaces the method, and returns its handle.
    pub fn define(&self, method: Rc<Method>) -> Res<Obj> {
        self.check_name()?;
        self.install(method)
    }

    /// Like [`Site::define`], under any name.
    pub fn install(&self, method: Rc<Method>) -> Res<Obj> {
        let is_the_builtin = matches!(method.body, Body::Native(_)) && self.holder.is(Flag::Root);
        if !is_the_builtin {
            systems::prepare_refinement(&self.holder, self.side, self.name.bytes())?;
        }
        self.holder.define(self.side, &self.name, method.clone())?;
        if let Body::Alias(alias) = &method.body
            && let Some(Named { entry: Some(AliasEntry { key, .. }), written, .. }) = &alias.by_name
        {
            self.holder.world.interp.set_element(&Obj::new(ALIASES), Some(key), written)?;
        }
        Ok(self.handle())
    }

    fn undefine(&self, complaint: impl FnOnce() -> Obj) -> Res {
        match self.holder.undefine(self.side, &self.name)? {
            true => Ok(()),
            false => self.refuse("LOOKUP METHOD", text![self.holder.name(), ": ", complaint()]),
        }
    }

    /// `redefine-protected` does not stand in its way, unless that is the library's.
    pub fn delete(&self) -> Res {
        let method = self.holder.method(self.side, self.name.bytes());
        method
            .filter(|one| !one.is_stock() && one.object().is_none())
            .inspect(|one| one.fixed.set(false));
        let kind = if self.side == Side::Own { "object specific" } else { "instance" };
        self.undefine(|| text![kind, " method '", self.name, "' does not exist"])
    }

    /// What a definition with empty parameters and an empty body does.
    pub fn remove(&self) -> Res {
        let kind = if self.side == Side::Own { "object specific method" } else { "method" };
        self.undefine(|| text!["cannot delete ", kind, " '", self.name, "'"])
    }

    /// A method that was made for another site, as one for this.
    pub fn adopt(&self, method: Rc<Method>) -> Res<Rc<Method>> {
        match &method.body {
            Body::Alias(alias) => self.alias(&alias.name, alias.frame()),
            _ => Ok(method),
        }
    }

    /// The assertions of a method, from the lists for before and after it.
    pub fn conditions(&self, [pre, post]: [Option<&Obj>; 2]) -> Res<Conditions> {
        if let (Some(pre), None) = (pre, post) {
            let method = text![self.holder.name(), " method '", self.name, "'"];
            let why = ") a postcondition must be specified as well";
            let message = text![method, "; when specifying a precondition (", pre, why];
            return self.refuse("ASSERTION", message);
        }
        let interp = self.holder.world.interp;
        let checked = |list: Option<&Obj>| {
            list.map(|list| list.elements(interp).map(|_| list.clone())).transpose()
        };
        Ok(Conditions { pre: checked(pre)?, post: checked(post)? })
    }

    /// A scripted method that runs in `home`.
    pub fn scripted(
        &self,
        home: Namespace,
        [parameters, body]: [&Obj; 2],
        conditions: Conditions,
        checks_always: bool,
    ) -> Res<Rc<Method>> {
        let typed = || notation::signature(&self.holder.world, &home, false, parameters);
        let signature = (!notation::is_plain(parameters)).then(typed).transpose()?;
        let signature = signature.map(|signature| LateSignature::new(checks_always, || signature));
        let text = [parameters.clone(), body.clone()];
        let script = Script::new(&self.holder, home, text, conditions, signature);
        compile(self.holder.world.interp, &self.name, script).map(Method::new)
    }

    /// `frame` is `object`, `method` or anything else.
    pub fn alias(&self, name: &Obj, frame: &str) -> Res<Rc<Method>> {
        let (world, (objscope, framed)) =
            (&self.holder.world, (frame == "object", frame == "method"));
        let command =
            world.interp.find_command_from(name, &dispatch::stack::sending_namespace(world.interp));
        let (Some(command), Some(target)) = (command.clone(), command.and_then(final_target))
        else {
            return Err(no_such_command(world.interp, name));
        };
        // The languages' own methods also take a command that a program has wrapped before.
        let is_loading = world.phase.get() == Phase::Loading;
        if (objscope || framed) && !is_loading && Proc::of(&target).is_some() {
            return self.refuse(
                "ALIAS",
                text!["cannot use -frame object|method in alias for scripted command '", name, "'"],
            );
        }
        if let Some(native) =
            target.handler::<Native>().filter(|_| !objscope && !framed && command == target)
        {
            return Ok(Method::new(Body::Native(native)));
        }
        if Method::behind(&target).is_none() {
            Proc::of(&target).inspect(Proc::recompile_if_colons);
        }
        let (holder, is_own) = (self.holder.name(), if self.side == Side::Own { "1" } else { "0" });
        let entry = || AliasEntry {
            array: ALIASES,
            key: text![holder, ",", self.name, ",", is_own],
            shown: text![holder, " ", self.name],
        };
        let named = Named {
            epoch: target.epoch().into(),
            written: name.clone(),
            entry: (!is_loading).then(entry),
        };
        let name = if name.is_absolute() { name.clone() } else { command.full_name() };
        Ok(Method::new(Body::Alias(Rc::new(Alias::of_name(name, Some(target), frame, named)))))
    }

    /// For a name that is a parameter's definition, which then becomes the parameter's name.
    pub fn setter(&mut self) -> Res<Rc<Method>> {
        let spec = &self.name;
        if matches!(spec.bytes().first(), Some(b'-' | b':')) {
            return self.refuse(
                "NAME",
                text!["invalid setter name \"", spec, "\" (must not start with a dash or colon)"],
            );
        }
        let param = notation::param(&self.holder, spec)?;
        if let Some(default) = &param.default {
            let why = "\" is not allowed to have default \"";
            return self.refuse(
                "PARAMETER DEFINITION",
                text!["parameter specification for \"", param.name, why, default, "\""],
            );
        }
        self.name = param.name.clone();
        Ok(Method::new(Body::Accessor(Accessor::of(param))))
    }

    pub fn define_setter(mut self) -> Res<Obj> {
        self.setter().and_then(|method| self.define(method))
    }

    /// Without a target, the name is that. A qualified name defines its last part.
    pub fn forwarder(
        &mut self,
        target: Option<&Obj>,
        arguments: &[Obj],
        mut forward: Forward,
        binds_early: bool,
    ) -> Res<Rc<Method>> {
        let (world, mut target) = (self.holder.world.clone(), target.unwrap_or(&self.name).clone());
        if target.bytes().starts_with(b"-") {
            return self
                .refuse("FORWARD", text!["target '", target, "' must not start with a dash"]);
        }
        if let Some(default) = &forward.default {
            let advice = text!["%1 {", default, "}"];
            report_deprecated(&world, "forward option", [Obj::new("-default ..."), advice]);
        }
        if let Some((_, tail)) = split_name(self.name.bytes()) {
            self.name = Obj::new(tail);
        }
        // In the object's scope, the name could lead to the forwarder itself.
        if forward.objscope && !matches!(target.bytes().first(), Some(b'%' | b':')) {
            let found = world.interp.find_command(&target).map(|command| command.full_name());
            target = found.unwrap_or_else(|| lifecycle::qualify(&world, &target));
        }
        if binds_early && !target.bytes().starts_with(b"%") {
            let command = world.interp.find_command(&target).map(Command::origin);
            forward
                .bind_early(Some(command.ok_or_else(|| no_such_command(world.interp, &target))?));
        }
        forward.template = [target].into_iter().chain(arguments.iter().cloned()).collect();
        Ok(forwarding(&world, forward))
    }
}

pub static FORWARDING: Forwarding =
    Forwarding { is_extended: true, level: Level::Counted, log: super::hooks::log_forwarding };

/// The method for a forwarder that is complete but for its notation.
pub fn forwarding(world: &World, forward: Forward) -> Rc<Method> {
    Method::new(Body::Forward(with_style(world, forward)))
}

/// Gives a forwarder the style of nsf, and the shortcut if it leads to a slot.
pub fn with_style(world: &World, forward: Forward) -> Rc<Forward> {
    let is_plain = forward.default.is_none() && !forward.objscope && !forward.verbose;
    let leads_to_slot = forward.method_prefix.as_ref().is_some_and(|prefix| prefix.is("value="))
        && matches!(&forward.template[..], [slot, first, object, variable]
            if slot.is_absolute() && first.is("%1") && object.is("%self") && !variable.bytes().starts_with(b"%"));
    let shortcut = state(world).accessor.get().filter(|_| is_plain && leads_to_slot);
    Rc::new(Forward { style: &FORWARDING, shortcut, ..forward })
}
