//! Making the methods that need preparing: scripted ones and aliases.

use super::scripted::AUTOVARS;
use crate::model::{Alias, Body, Conditions, Native, Object, Rules, Scripted};
use crate::params::{LateSignature, Signature};
use crate::tcl::{Command, Inputs, Interp, Lexicon, Namespace, Obj, Proc, Res};
use rustc_hash::FxHashSet;
use std::rc::Rc;

pub struct Definition {
    pub name: Obj,
    pub parameters: Obj,
    pub body: Obj,
    pub conditions: Conditions,
}

/// A parameter that must not set its variable gets none.
fn variables_of(signature: &Signature) -> Vec<Obj> {
    let mut seen = FxHashSet::default();
    let mut is_hidden =
        |name: &Obj| signature.notation.first_of_name_wins && !seen.insert(name.clone());
    signature.names().map(|name| if is_hidden(&name) { Obj::new("") } else { name }).collect()
}

/// Makes a scripted method for `holder`. Without a signature, Tcl binds the arguments.
pub fn compile_with(
    holder: &Object,
    home: Namespace,
    definition: Definition,
    signature: Option<Rc<LateSignature>>,
) -> Res<Body> {
    let lexicon = holder.with_language(|language| language.lexicon.clone());
    compile_in(holder.world.interp, (holder.rules(), lexicon), home, definition, signature)
}

/// A method like `original`, in the language that this was written in.
pub fn compile_copy(
    interp: Interp,
    original: &Scripted,
    (home, name): (Namespace, &Obj),
    signature: Option<Rc<LateSignature>>,
) -> Res<Body> {
    let definition = Definition {
        name: name.clone(),
        parameters: original.parameters.clone(),
        body: original.procedure.body(),
        conditions: original.conditions.clone(),
    };
    let language = (original.rules, original.procedure.lexicon().cloned());
    compile_in(interp, language, home, definition, signature)
}

fn compile_in(
    interp: Interp,
    (rules, lexicon): (&'static Rules, Option<Rc<Lexicon>>),
    home: Namespace,
    definition: Definition,
    signature: Option<Rc<LateSignature>>,
) -> Res<Body> {
    let Definition { name, parameters, body, conditions } = definition;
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
        Proc::new(interp, home, (&name, &formals, &body), inputs, skipped_lines)?.speaking(lexicon);
    let unconditional = conditions.pre.is_none() && conditions.post.is_none();
    Ok(Body::Scripted(Scripted {
        does_nothing: parameters.with_text(|text| text == b"args")
            && body.with_text(|text| text.trim_ascii().is_empty())
            && unconditional,
        rules,
        procedure,
        signature,
        parameters,
        conditions,
    }))
}

/// The method that stands for `target`. A built-in is bound directly.
pub fn alias_body(target: Command, objscope: bool) -> Body {
    let target = target.origin();
    match target.handler::<Native>().filter(|native| !objscope || native.builtin.is_method()) {
        Some(native) => Body::Native(native),
        None => Body::Alias(Rc::new(Alias::of_command(target.full_name(), Some(target), objscope))),
    }
}
