//! What a method is, as data: all that it takes to show it, or to define it again on any holder.
//! `dispatch::replay` is the way back.

use super::{Accessor, Alias, Body, Conditions, Forward, Method, Native, Object, Rules, Side};
use crate::params::{LateSignature, Param};
use crate::tcl::{Command, Lexicon, Location, Namespace, Obj, Proc, text};
use std::rc::Rc;

/// A scripted method before it is compiled.
pub struct Script {
    /// As they were written.
    pub parameters: Obj,
    pub body: Obj,
    pub conditions: Conditions,
    /// `None` if Tcl binds the arguments itself.
    pub signature: Option<Rc<LateSignature>>,
    /// The namespace in which it runs.
    pub home: Namespace,
    /// Those of the language that it was written in, which it keeps on any holder.
    pub rules: &'static Rules,
    pub lexicon: Option<Rc<Lexicon>>,
    /// Where it was written, if not in the running command.
    pub location: Option<Rc<Location>>,
}

impl Script {
    /// One that is written in the language of `holder`.
    pub fn new(
        holder: &Object,
        home: Namespace,
        [parameters, body]: [Obj; 2],
        conditions: Conditions,
        signature: Option<Rc<LateSignature>>,
    ) -> Script {
        let lexicon = holder.with_language(|language| language.lexicon.clone());
        Script {
            parameters,
            body,
            conditions,
            signature,
            home,
            rules: holder.rules(),
            lexicon,
            location: None,
        }
    }

    pub fn checks_always(&self) -> bool {
        self.signature.as_ref().is_some_and(|signature| signature.checks_always)
    }
}

/// Protection and notes can change later, so they stay with the [`Method`].
pub enum Definition {
    Script(Script),
    Builtin(Rc<Native>),
    Accessor(Accessor),
    Forward(Rc<Forward>),
    Alias(Rc<Alias>),
    /// What Tcl's `proc` has put among the methods.
    Proc {
        formals: Obj,
        body: Obj,
    },
    /// With the command that it finally leads to.
    Import(Command),
    Child(Rc<Object>),
    /// Any other command, such as one written in C.
    Command(Command),
}

impl Definition {
    /// For a command that is none of our methods.
    pub fn of_command(command: &Command) -> Definition {
        let origin = command.clone().origin();
        if origin != *command && !command.is_deleted() {
            return Definition::Import(origin);
        }
        let plain =
            |found: Proc| Definition::Proc { formals: found.formals_list(), body: found.body() };
        (command.handler().map(Definition::Child))
            .or_else(|| Proc::of(command).filter(|_| !command.is_deleted()).map(plain))
            .unwrap_or_else(|| Definition::Command(command.clone()))
    }
}

impl Accessor {
    pub fn of(parameter: Param) -> Accessor {
        Accessor { variable: parameter.name.clone(), parameter: Some(Rc::new(parameter)) }
    }

    /// The variable's name with its constraints.
    pub fn spec(&self) -> Obj {
        let spec = self.parameter.as_ref().and_then(|parameter| parameter.entry().first_element());
        spec.unwrap_or_else(|| self.variable.clone())
    }
}

impl Native {
    pub fn command_name(&self) -> Obj {
        text![self.family, "::", self.builtin.name]
    }
}

impl Body {
    pub fn definition(&self) -> Definition {
        match self {
            Body::Scripted(scripted) => Definition::Script(Script {
                parameters: scripted.parameters.clone(),
                body: scripted.procedure.body(),
                conditions: scripted.conditions.clone(),
                signature: scripted.signature.clone(),
                home: scripted.procedure.home().clone(),
                rules: scripted.rules,
                lexicon: scripted.procedure.lexicon().cloned(),
                location: scripted.procedure.location.clone(),
            }),
            Body::Native(native) => Definition::Builtin(native.clone()),
            Body::Accessor(accessor) => Definition::Accessor(accessor.clone()),
            Body::Forward(forward) => Definition::Forward(forward.clone()),
            Body::Alias(alias) => Definition::Alias(alias.clone()),
            Body::Foreign(command) => Definition::of_command(command),
        }
    }
}

impl Method {
    /// It has a copy of the body's text, and leaves a signature unparsed.
    pub fn definition(&self) -> Definition {
        self.body.definition()
    }

    /// The name of the command that a forwarder or an alias calls.
    pub fn target_name(&self) -> Option<&Obj> {
        match &self.body {
            Body::Forward(forward) => forward.template.first(),
            Body::Alias(alias) => Some(&alias.name),
            _ => None,
        }
    }

    /// Gives its protection and notes to the method that has been made from its definition.
    pub fn pass_properties_to(&self, holder: &Object, side: Side, name: &Obj) {
        if (self.protected.get() || self.private.get() || self.fixed.get() || self.notes.is_set())
            && let Some(duplicate) = holder.method(side, name.bytes())
        {
            duplicate.take_properties_of(self);
            holder.keep_properties(side, &duplicate);
        }
    }
}
