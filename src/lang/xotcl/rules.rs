//! The rules that XOTcl's object systems are created with.

use super::{checkers, copy, setup, types, wording};
use crate::model::{Checkers, FrameRule, Language, Message, Object, Rules};
use std::rc::Rc;

/// For `::xotcl::Object`, whose programs were written for XOTcl 1.6.
pub static CLASSIC: Rules = Rules {
    linearize: Object::depth_first_ancestry,
    superclass_drops_filters: true,
    mixins_keep_places: false,
    filters_are_trusted: false,
    metaclasses_stay: false,
    crosses_systems: false,
    alloc_gets_arguments: true,
    assertions_blame_sender: true,
    replaces_commands: true,
    renames_by_message: false,
    calls_keep_classes: false,
    mute_at_exit: false,
    exits_by_class: false,
    child_classes_last: false,
    volatile_is_final: false,
    logs_call: |_| true,
    strict_guards: false,
    loader: None,
    unanswered: None,
    message_name,
    initialize: setup::initialize,
    copying: &copy::COPYING,
    frames: FrameRule::Innermost,
    word: wording::word,
    instance_methods: "::xotcl::classes",
    scope_namespace: "::xotcl::fakeNS",
    parameter_class: "Parameter",
    // XOTcl 1.6 puts these in front of a body.
    hidden_lines: [1, 2],
    unasserted: &["check", "info", "invar", "instinvar", "proc", "instproc"],
    checkers: Checkers {
        exists: checkers::is_checker,
        apply: checkers::apply,
        check_flag: checkers::check_flag,
    },
    store_traced: types::try_store,
};

/// For the systems that `::xotcl::createobjectsystem` makes.
static DIALECT: Rules = Rules { frames: FrameRule::InView, ..CLASSIC };

pub fn dialect() -> Rc<Language> {
    Rc::new(Language::new(&DIALECT))
}

fn message_name(message: Message) -> &'static str {
    match message {
        Message::Alloc => "alloc",
        Message::Cleanup => "cleanup",
        Message::Configure => "configure",
        Message::Create => "create",
        Message::Dealloc => "dealloc",
        Message::Default => "defaultmethod",
        Message::Destroy => "destroy",
        Message::Exit => "__exitHandler",
        Message::Init => "init",
        Message::Move => "move",
        Message::Recreate => "recreate",
        Message::Release => "instdestroy",
        Message::Unknown => "unknown",
        Message::UnknownClass => "__unknown",
    }
}
