//! The rules of the object systems that `::nsf::objectsystem::create` makes.

use super::{configure, copy, hooks, unanswered, wording};
use crate::model::{Checkers, FrameRule, Object, Rules};

pub static RULES: Rules = Rules {
    linearize: Object::monotonic_ancestry,
    superclass_drops_filters: true,
    mixins_keep_places: true,
    filters_are_trusted: true,
    metaclasses_stay: true,
    crosses_systems: true,
    alloc_gets_arguments: false,
    assertions_blame_sender: false,
    replaces_commands: false,
    renames_by_message: true,
    calls_keep_classes: true,
    mute_at_exit: true,
    exits_by_class: true,
    child_classes_last: true,
    volatile_is_final: true,
    logs_call: |method| super::info::type_of(method, true) != "scripted",
    strict_guards: true,
    loader: Some(hooks::load_class),
    unanswered: Some(unanswered::answer),
    // Each system names its own.
    message_name: |_| "",
    initialize: configure::initialize,
    copying: &copy::COPYING,
    frames: FrameRule::InView,
    word: wording::word,
    instance_methods: "::nsf::classes",
    scope_namespace: "",
    parameter_class: "",
    hidden_lines: [0, 0],
    unasserted: &["check", "info", "invar", "instinvar", "proc", "instproc"],
    checkers: Checkers::NONE,
    store_traced: |_, _, _| false,
};
