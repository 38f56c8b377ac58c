//! The rules of the object systems that `::nsf::objectsystem::create` makes.

use super::{configure, copy, hooks, unanswered, wording};
use crate::model::{
    ByCommand, Checkers, Dependents, FrameRule, Guards, Interception, Lifecycle, MessageNames,
    Missing, Naming, Object, Order, Precedence, Protection, Rules, Side, StandIns, Teardown,
    Wording,
};

pub static RULES: Rules = Rules {
    order: Order { precedence: Precedence::Monotonic, crosses_systems: true, needs_root: false },
    interception: Interception {
        protection: Protection::WithinMethods,
        guards: Guards::InObject,
        frames: FrameRule::InView,
        names: MessageNames::WithHandles(unanswered::answer),
        stand_ins: StandIns::CallDirectly,
        by_command: ByCommand::AsPlainProc,
        is_asserted: has_assertions,
        store_traced: |_, _, _| false,
    },
    naming: Naming {
        instance_methods: "::nsf::classes",
        scope_namespace: "",
        parameter_class: "",
        missing: Missing::Supply(hooks::load_class),
        replaces_commands: false,
        borrows_namespaces: true,
        scope_holds_names: false,
        autovars: false,
    },
    life: Lifecycle {
        initialize: configure::initialize,
        alloc_gets_arguments: false,
        copying: &copy::COPYING,
        renames_by_message: true,
        volatile_is_final: true,
        dealloc_warns: true,
        chosen_root: |_, _| None,
        dependents: Dependents::Spared,
        teardown: Teardown::UsersFirst,
    },
    wording: Wording {
        faults: &wording::FAULTS,
        logs_call: |method| super::info::type_of(method, true) != "scripted",
        hidden_lines: [0, 0],
        assertions_blame_sender: false,
    },
    checkers: Checkers {
        exists: |_, _| false,
        check_flag: |_, _, _| Ok(()),
        flag_fits: |_, _, _| false,
    },
};

/// nsf checks no invariant around a method whose own holder asserts nothing.
fn has_assertions(holder: &Object, side: Side) -> bool {
    holder.invariants(side).is_some()
        || holder
            .methods(side)
            .iter()
            .filter_map(|(_, method)| method.scripted())
            .any(|scripted| !scripted.conditions.is_empty())
}
