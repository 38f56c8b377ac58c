//! What differs between the languages that share the core.
//!
//! An object system gets its rules when it is created. Shapes and chains note them as they are
//! built, so a call never asks which language it serves.

use super::{Chain, Copying, Method, Object, Role, Side, Slot, World};
use crate::params::{Opt, Param, Pending};
use crate::tcl::{Code, Interp, Lexicon, Namespace, Nr, Obj, Res, Var};
use std::rc::Rc;

pub struct Rules {
    /// A class and its ancestors, in order of precedence.
    pub linearize: fn(&Rc<Object>) -> Vec<Rc<Object>>,
    /// Whether new superclasses end the filters whose methods came from the old ones.
    pub superclass_drops_filters: bool,
    /// Whether a mixin stays where it is when a class brings it again, if it is the object's own,
    /// has mixins itself or leads that class's list. Otherwise it moves to the later place.
    pub mixins_keep_places: bool,
    /// Whether a message that has come past filters reaches protected methods, whoever has sent it.
    pub filters_are_trusted: bool,
    /// Whether a meta-class stays one when it loses its superclass.
    pub metaclasses_stay: bool,
    /// Whether an object's class and mixins may belong to another system.
    pub crosses_systems: bool,
    /// Whether [`Message::Alloc`] has the arguments of `create` after the name.
    pub alloc_gets_arguments: bool,
    /// Whether an assertion that a built-in breaks is blamed on the method that called it.
    pub assertions_blame_sender: bool,
    /// Whether a new object replaces a command that is none.
    pub replaces_commands: bool,
    /// Whether `rename` to the empty name is a [`Message::Move`] too, which a root class refuses.
    pub renames_by_message: bool,
    /// Whether a destroyed class lasts until its running methods end, and an active child until
    /// its own do.
    pub calls_keep_classes: bool,
    /// Whether an object has lost its methods by the time that unset traces run at exit.
    pub mute_at_exit: bool,
    /// Whether destructors run class by class at exit, subclasses first, and not in order of creation.
    pub exits_by_class: bool,
    /// Whether the children that are classes are destroyed after the others.
    pub child_classes_last: bool,
    /// Whether a volatile object goes even if its `destroy` does not pass the message on.
    pub volatile_is_final: bool,
    /// Whether `errorInfo` gets the line `::object ::Class->method` for this method.
    pub logs_call: fn(&Method) -> bool,
    /// Whether a guard sees the instance variables, and fails the call if it fails itself.
    pub strict_guards: bool,
    /// Loads a missing class or parent in place of [`Message::UnknownClass`]. A parent that is
    /// still missing then becomes a namespace.
    pub loader: Option<Loader>,
    /// Takes a message that no method answers, in place of [`Message::Unknown`]. That includes
    /// every message whose name is qualified.
    pub unanswered: Option<Unanswered>,
    /// The name of each of the system's messages; the empty string if it has no such message.
    pub message_name: fn(Message) -> &'static str,
    /// Sets a new or re-created object up from the arguments of `create`. The result is the name.
    pub initialize: for<'c> fn(Nr<'c>, Rc<Object>, Obj, &'c [Obj]) -> Res,
    pub copying: &'static Copying,
    pub frames: FrameRule,
    pub word: fn(Fault) -> Obj,
    /// The namespace below which classes keep the methods of their instances.
    pub instance_methods: &'static str,
    /// Where commands resolve in the scope of an object without a namespace; if empty, where they
    /// do for the caller.
    pub scope_namespace: &'static str,
    /// The child of the root meta-class that applies defaults, if it exists.
    pub parameter_class: &'static str,
    /// What is added to line numbers in `errorInfo`, if Tcl binds the arguments and if we do.
    pub hidden_lines: [u8; 2],
    /// Methods that assertions leave alone, so that a program can mend a broken object.
    pub unasserted: &'static [&'static str],
    pub checkers: Checkers,
    /// Stores a value in a traced variable if no script needs to know, and tells whether it did.
    pub store_traced: fn(&Object, &Var, &Obj) -> bool,
}

pub type Loader = fn(&World, &Obj) -> Res;
pub type Unanswered = for<'c> fn(Nr<'c>, Rc<Object>, &'c [Obj]) -> Res;

/// The options of parameters that programs define.
#[derive(Clone, Copy)]
pub struct Checkers {
    pub exists: fn(&World, &[u8]) -> bool,
    /// Checks a value, and returns what `convert` would make of it.
    pub apply: fn(&World, &Param, &Opt, &Obj) -> Res<Obj>,
    /// Applies all options of the non-positional parameter at that place.
    pub check_flag: fn(&World, &'static Rules, Option<&Rc<Object>>, &mut Pending, usize) -> Res,
}

impl Checkers {
    /// For a language whose parameters are all in the typed notation.
    pub const NONE: Checkers = Checkers {
        exists: |_, _| false,
        apply: |_, _, _, value| Ok(value.clone()),
        check_flag: |_, _, _, _, _| Ok(()),
    };
}

/// Which call is meant by code that runs under `uplevel`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FrameRule {
    /// `next`, and what `self` tells of the message and its sender, belong to the innermost call.
    /// Only `my` and the receiver follow `uplevel`, and only up to the next plain proc.
    Innermost,
    /// Everything belongs to the nearest call whose frame is in view.
    InView,
}

/// The messages that the system sends.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Message {
    Alloc,
    Cleanup,
    Configure,
    Create,
    Dealloc,
    /// For a call without a method's name.
    Default,
    Destroy,
    /// To the root class, at the end of the system.
    Exit,
    Init,
    /// For Tcl's `rename`.
    Move,
    Recreate,
    /// From the built-in `destroy` to the class, which sends itself `dealloc`.
    Release,
    Unknown,
    /// To the root meta-class, so that it can load a class.
    UnknownClass,
}

impl Message {
    pub const ALL: [Message; 14] = {
        use Message::*;
        [
            Alloc,
            Cleanup,
            Configure,
            Create,
            Dealloc,
            Default,
            Destroy,
            Exit,
            Init,
            Move,
            Recreate,
            Release,
            Unknown,
            UnknownClass,
        ]
    };

    /// The built-in whose work the system can do itself.
    pub(super) const fn role(self) -> Role {
        match self {
            Message::Alloc => Role::Alloc,
            Message::Cleanup => Role::Cleanup,
            Message::Configure => Role::Configure,
            Message::Create => Role::Create,
            Message::Dealloc => Role::Dealloc,
            Message::Destroy => Role::Destroy,
            Message::Init => Role::Nothing,
            Message::Recreate => Role::Recreate,
            Message::Release => Role::InstDestroy,
            _ => panic!("the message has no built-in"),
        }
    }
}

/// The errors of the core that a language words in its own way.
pub enum Fault<'f> {
    UnknownMethod {
        object: &'f Obj,
        method: &'f Obj,
    },
    IllegalName(&'f Obj),
    NoParent {
        name: &'f Obj,
        is_class: bool,
    },
    /// What `alloc` returned is no object.
    NotAllocated(&'f Obj),
    NothingToRecreate(&'f Obj),
    NothingToDestroy(&'f Obj),
    /// The name is that of a command which must not be replaced.
    NameTaken(&'f Obj),
    /// The root class cannot go.
    Root(&'f Obj),
    RootRecreated(&'f Obj),
    OtherSystem {
        object: &'f Obj,
        class: &'f Obj,
    },
    /// The method is static.
    Irreplaceable {
        object: &'f Obj,
        method: &'f Obj,
    },
    ObjectToClass,
    ClassToObject,
    /// The object cannot have a relation of classes.
    NotAClass(&'f Obj),
    /// The object's new class is none.
    BadClass {
        object: &'f Obj,
        given: &'f Obj,
    },
    BadSuperclasses(&'f Obj),
    MisorderedSuperclasses(&'f Obj),
    CyclicSuperclasses(&'f Obj),
    BadMixin(&'f Obj),
    BadFilter {
        object: &'f Obj,
        side: Side,
        name: &'f Obj,
    },
    GuardError {
        guard: &'f Obj,
        reason: &'f Obj,
    },
    AssertionFailed {
        condition: &'f Obj,
        method: &'f Obj,
    },
    AssertionError {
        condition: &'f Obj,
        method: &'f Obj,
        reason: &'f Obj,
    },
}

/// The rules of one object system, with the values that they need in its interpreter.
pub struct Language {
    pub rules: &'static Rules,
    /// Caches recognise these by address.
    message_names: [Obj; Message::ALL.len()],
    /// The chain of scripts that no message led to.
    pub no_chain: Rc<Chain>,
    scope_namespace: Slot<Namespace>,
    /// Present if the colon counts in its bodies.
    pub lexicon: Option<Rc<Lexicon>>,
}

impl Language {
    pub fn new(rules: &'static Rules) -> Language {
        Language::with_names(rules, |message| Obj::new((rules.message_name)(message)), None)
    }

    pub fn with_names(
        rules: &'static Rules,
        name: impl Fn(Message) -> Obj,
        lexicon: Option<Rc<Lexicon>>,
    ) -> Language {
        Language {
            rules,
            lexicon,
            message_names: Message::ALL.map(name),
            no_chain: Rc::new(Chain::of_script(rules)),
            scope_namespace: Slot::default(),
        }
    }

    pub(super) fn scope_namespace(&self, interp: Interp) -> Namespace {
        if self.rules.scope_namespace.is_empty() {
            return interp.with_stack(|stack| stack.in_view.namespace());
        }
        if let Some(namespace) = self.scope_namespace.get().filter(Namespace::is_alive) {
            return namespace;
        }
        let name = Obj::new(self.rules.scope_namespace);
        let created = interp.preserving_result(|| interp.require_namespace(&name));
        let namespace = created.unwrap_or_else(|_| interp.global_namespace());
        self.scope_namespace.set(Some(namespace.clone()));
        namespace
    }

    /// The class of that simple name in the namespace that the language's bodies see first.
    pub fn own_class(&self, name: &Obj) -> Option<Rc<Object>> {
        let namespace = self.lexicon.as_ref()?.namespace.as_ref().filter(|home| home.is_alive())?;
        Object::behind(namespace.command(name.bytes())?).filter(|object| object.is_class())
    }

    pub(super) fn forget_namespace(&self) {
        self.scope_namespace.set(None);
    }
}

impl Object {
    /// Looks at the language of the object's system. A dead object has that of the first system.
    #[inline(always)]
    pub fn with_language<T>(&self, look: impl FnOnce(&Rc<Language>) -> T) -> T {
        let class = self.class();
        look(
            class
                .as_ref()
                .map_or(&self.world.first_language, |class| &class.as_class().system.language),
        )
    }

    #[inline(always)]
    pub fn rules(&self) -> &'static Rules {
        let own = self.class.peek(|class| class.as_class().system.language.rules);
        own.unwrap_or_else(|| self.world.first_language.rules)
    }

    #[inline(always)]
    pub fn message_name(&self, message: Message) -> Obj {
        self.with_language(|language| language.message_names[message as usize].clone())
    }

    /// Raises an error whose `errorCode` is `XOTCL` followed by the words of `kind`.
    #[cold]
    pub fn fail(&self, kind: &str, fault: Fault) -> Code {
        self.world.interp.fail(kind, (self.rules().word)(fault))
    }
}

#[cfg(test)]
mod tests {
    use super::Message;

    #[test]
    fn each_message_is_at_its_own_place() {
        assert!(Message::ALL.iter().enumerate().all(|(place, &message)| message as usize == place));
        assert_eq!(Message::UnknownClass as usize + 1, Message::ALL.len());
    }
}
