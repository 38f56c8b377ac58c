//! Making methods from their definitions.

use super::command::Shareable;
use super::scripted::AUTOVARS;
use crate::model::{Alias, Body, Definition, Method, Native, Object, Script, Scripted, Side};
use crate::model::{Phase, Slot};
use crate::params::Signature;
use crate::tcl::{Command, Completion, Incomplete, Inputs, Interp, Location, Obj, Proc, Res};
use rustc_hash::FxHashSet;
use std::rc::Rc;

/// Gives `holder` a method of that definition, but no child. `install` gets it, unless it stands
/// for what plain Tcl has made.
pub fn replay(
    (holder, side, name): (&Rc<Object>, Side, &Obj),
    definition: Definition,
    install: impl FnOnce(Rc<Method>) -> Res,
) -> Res {
    let interp = holder.world.interp;
    let stand_for = |command| holder.define(side, name, Method::new(alias_body(command, false)));
    install(Method::new(match definition {
        Definition::Script(script) => compile(interp, name, script)?,
        Definition::Builtin(native) => Body::Native(native),
        Definition::Accessor(accessor) => Body::Accessor(accessor),
        Definition::Forward(forward) => Body::Forward(forward),
        Definition::Alias(alias) => Body::Alias(alias),
        Definition::Proc { formals, body } => {
            let name = holder.require_table(side)?.qualify(name.bytes());
            return interp.command(&["::proc"], [&name, &formals, &body]).map(drop);
        }
        Definition::Child(_) => return Ok(()),
        Definition::Command(command) if command.is_deleted() => return Ok(()),
        Definition::Import(origin) => return stand_for(origin),
        Definition::Command(command) => {
            let Some(shared) = command.handler::<Shareable>() else { return stand_for(command) };
            let table = holder.require_table(side)?;
            return table.create_command(interp, name.bytes(), shared).map(drop);
        }
    }))
}

/// [`replay`], where the language has nothing to add.
pub fn define(holder: &Rc<Object>, side: Side, name: &Obj, definition: Definition) -> Res {
    let (world, interp) = (&holder.world, holder.world.interp);
    match definition {
        Definition::Script(mut script)
            if world.phase.get() == Phase::Loading
                && holder.method(side, name.bytes()).is_none()
                && (script.signature.is_some() || Proc::accepts(interp, &script.parameters))
                && world.defers_commands() =>
        {
            script.location =
                script.location.or_else(|| Location::of_definition(interp, Some(&script.body)));
            let method =
                Rc::new(LibraryMethod { holder: holder.clone(), script: Slot::new(script) });
            holder.require_table(side)?.defer_command(interp, name.bytes(), (method, 0)).map(drop)
        }
        _ => replay((holder, side, name), definition, |method| holder.define(side, name, method)),
    }
}

/// A scripted method of the library before its first use. Most programs need few of them.
struct LibraryMethod {
    holder: Rc<Object>,
    script: Slot<Script>,
}

impl Completion for LibraryMethod {
    fn complete(&self, command: Incomplete, _: u32) {
        let (interp, name) = (self.holder.world.interp, command.command().tail());
        let body = interp.under_empty_command(|| compile(interp, &name, self.script.take()?).ok());
        let method = Method::new(body.expect("it has been accepted"));
        self.holder.complete_method(command, method, Phase::Loading);
    }
}

/// A parameter that must not set its variable gets none.
fn variables_of(signature: &Signature) -> Vec<Obj> {
    let mut seen = FxHashSet::default();
    let mut is_hidden =
        |name: &Obj| signature.notation.first_of_name_wins && !seen.insert(name.clone());
    signature.names().map(|name| if is_hidden(&name) { Obj::new("") } else { name }).collect()
}

pub fn compile(interp: Interp, name: &Obj, script: Script) -> Res<Body> {
    let Script { parameters, body, conditions, signature, home, rules, lexicon, location } = script;
    let inputs: Inputs = (!AUTOVARS.is_empty() || signature.is_some()).then(|| {
        let signature = signature.clone();
        let names = move || {
            AUTOVARS
                .iter()
                .map(Obj::new)
                .chain(signature.iter().flat_map(|one| variables_of(one)))
                .collect()
        };
        Rc::new(names) as _
    });
    let formals = if signature.is_some() { interp.empty() } else { parameters.disposable() };
    let skipped_lines = rules.wording.hidden_lines[usize::from(signature.is_some())];
    let procedure =
        Proc::new(interp, home, (name, &formals, &body), inputs, (location, skipped_lines))?
            .with_lexicon(lexicon);
    let unconditional = conditions.is_empty();
    Ok(Body::Scripted(Box::new(Scripted {
        does_nothing: parameters.with_text(|text| text == b"args")
            && body.with_text(|text| text.trim_ascii().is_empty())
            && unconditional,
        rules,
        procedure,
        signature,
        // Reading has made it a list of lists, which is several times the size.
        parameters: if parameters.is_list() { Obj::new(parameters.bytes()) } else { parameters },
        conditions,
    })))
}

/// The method that stands for `target`. A built-in is bound directly.
pub fn alias_body(target: Command, objscope: bool) -> Body {
    let target = target.origin();
    match target.handler::<Native>().filter(|native| !objscope || native.builtin.is_method()) {
        Some(native) => Body::Native(native),
        None => Body::Alias(Rc::new(Alias::of_command(target.full_name(), Some(target), objscope))),
    }
}
