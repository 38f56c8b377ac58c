//! The rules that XOTcl's object systems are created with.

use super::{checkers, copy, setup, types};
use crate::lang::common::message_names;
use crate::model::{
    ByCommand, Dependents, Faults, FrameRule, Guards, Interception, Language, Lifecycle,
    MessageNames, Missing, Naming, Order, Precedence, Protection, Role, Rules, StandIns, Teardown,
    Wording,
};
use std::rc::Rc;

/// For `::xotcl::Object`, whose programs were written for XOTcl 1.6.
pub static CLASSIC: Rules = Rules {
    order: Order { precedence: Precedence::DepthFirst, crosses_systems: false, needs_root: true },
    interception: Interception {
        protection: Protection::WhileSelf,
        guards: Guards::InSender,
        frames: FrameRule::Innermost,
        names: MessageNames::Literal,
        stand_ins: StandIns::PassOn,
        by_command: ByCommand::AsDefined,
        is_asserted: |_, _| true,
        store_traced: types::try_store,
    },
    naming: Naming {
        instance_methods: "::xotcl::classes",
        scope_namespace: "::xotcl::fakeNS",
        parameter_class: "Parameter",
        missing: Missing::AskMetaClass,
        replaces_commands: true,
        borrows_namespaces: false,
        scope_holds_names: true,
        autovars: true,
    },
    life: Lifecycle {
        initialize: setup::initialize,
        alloc_gets_arguments: true,
        copying: &copy::COPYING,
        renames_by_message: false,
        volatile_is_final: false,
        dealloc_warns: false,
        chosen_root: |_, _| None,
        dependents: Dependents::CutOff,
        teardown: Teardown::AsListed,
    },
    wording: Wording {
        faults: &FAULTS,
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
    Rc::new(Language::new(rules, message_names(&MESSAGES), None))
}

const MESSAGES: [(Role, &str); 14] = [
    (Role::Alloc, "alloc"),
    (Role::Cleanup, "cleanup"),
    (Role::Configure, "configure"),
    (Role::Create, "create"),
    (Role::Dealloc, "dealloc"),
    (Role::Default, "defaultmethod"),
    (Role::Destroy, "destroy"),
    (Role::Exit, "__exitHandler"),
    (Role::Init, "init"),
    (Role::Move, "move"),
    (Role::Recreate, "recreate"),
    (Role::Release, "instdestroy"),
    (Role::Unknown, "unknown"),
    (Role::UnknownClass, "__unknown"),
];

/// In the words of XOTcl 1.6, which programs match.
static FAULTS: Faults = Faults {
    illegal_name: "Cannot create object -- illegal name '%1'",
    no_parent: [
        "Object alloc failed for '%1' (possibly parent namespace does not exist)",
        "Class alloc failed for '%1' (possibly parent namespace does not exist)",
    ],
    nothing_to_recreate: "can't recreate not existing obj %1",
    nothing_to_destroy: "Can't destroy object %1 that does not exist.",
    name_taken: "can't create '%1': it would replace a static method",
    root: ["%1 is a root class: it cannot be destroyed, moved or re-created"; 2],
    not_a_class: "'%1' method should be called on 'Class'",
    other_system: "%1 and %2 belong to different object systems",
    bad_class: "class: expected a class but got '%1'",
    irreplaceable: "method '%2' of %1 is static: it cannot be replaced or deleted",
    bad_filter: [
        "filter: can't find filterproc on: %1 - proc: %2",
        "instfilter: can't find filterproc on: %1 - proc: %2",
    ],
    bad_relation: "%1: expected %2 but got '%3'",
    variable_exists: "variable '%1' exists already",
    bad_autoname: "Autoname failed. Probably format string (with %1) was not well-formed",
    guard_error: "Guard Error: '%1'\n\n%2",
    assertion_failed: "Assertion failed check: {%1} in proc '%2'",
    assertion_error: "Error in Assertion: {%1} in proc '%2'\n\n%3",
};
