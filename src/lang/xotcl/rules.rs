//! The rules that XOTcl's object systems are created with.

use super::{checkers, copy, setup, types, wording};
use crate::model::{
    Dependents, FrameRule, Guards, Interception, Language, Lifecycle, Message, MessageNames,
    Missing, Naming, Order, Precedence, Protection, Rules, Teardown, Wording,
};
use crate::tcl::Obj;
use std::rc::Rc;

/// For `::xotcl::Object`, whose programs were written for XOTcl 1.6.
pub static CLASSIC: Rules = Rules {
    order: Order { precedence: Precedence::DepthFirst, crosses_systems: false },
    interception: Interception {
        protection: Protection::WhileSelf,
        guards: Guards::InSender,
        frames: FrameRule::Innermost,
        names: MessageNames::Literal,
        store_traced: types::try_store,
    },
    naming: Naming {
        instance_methods: "::xotcl::classes",
        scope_namespace: "::xotcl::fakeNS",
        parameter_class: "Parameter",
        missing: Missing::AskMetaClass,
        replaces_commands: true,
        scope_holds_names: true,
        autovars: true,
    },
    life: Lifecycle {
        initialize: setup::initialize,
        alloc_gets_arguments: true,
        copying: &copy::COPYING,
        renames_by_message: false,
        volatile_is_final: false,
        dependents: Dependents::CutOff,
        teardown: Teardown::AsListed,
    },
    wording: Wording {
        word: wording::word,
        logs_call: |_| true,
        // XOTcl 1.6 puts these in front of a body.
        hidden_lines: [1, 2],
        assertions_blame_sender: true,
    },
    checkers: checkers::CHECKERS,
};

/// For the systems that `::xotcl::createobjectsystem` makes.
static DIALECT: Rules = Rules {
    interception: Interception { frames: FrameRule::InView, ..CLASSIC.interception },
    ..CLASSIC
};

pub fn classic() -> Rc<Language> {
    language(&CLASSIC)
}

pub fn dialect() -> Rc<Language> {
    language(&DIALECT)
}

fn language(rules: &'static Rules) -> Rc<Language> {
    let names = MESSAGES.map(|(message, name)| (message, Obj::new(name)));
    Rc::new(Language::new(rules, names, None))
}

const MESSAGES: [(Message, &str); 14] = [
    (Message::Alloc, "alloc"),
    (Message::Cleanup, "cleanup"),
    (Message::Configure, "configure"),
    (Message::Create, "create"),
    (Message::Dealloc, "dealloc"),
    (Message::Default, "defaultmethod"),
    (Message::Destroy, "destroy"),
    (Message::Exit, "__exitHandler"),
    (Message::Init, "init"),
    (Message::Move, "move"),
    (Message::Recreate, "recreate"),
    (Message::Release, "instdestroy"),
    (Message::Unknown, "unknown"),
    (Message::UnknownClass, "__unknown"),
];
