//! The methods of classes that make and unmake instances.

use super::object::{INFO, set_invariants};
use super::variables::AUTONAME;
use crate::dispatch::{Mode, Words, message, no_such_method};
use crate::lang::xotcl::done;
use crate::lang::xotcl::vocabulary::{package_namespace, vocabulary};
use crate::lifecycle::{self, Place, find_object};
use crate::model::{Builtin, Message, Object, Role, Run, Side, method};
use crate::params::Args;
use crate::tcl::{FrameRef, Namespace, Nr, Obj, Res};
use std::rc::Rc;

const fn method(name: &'static str, signature: &'static str, run: Run) -> Builtin {
    Builtin::new(name, signature, run).for_classes()
}

pub const METHODS: &[Builtin] = &[
    AUTONAME.for_classes(),
    INFO.for_classes(),
    method("alloc", "name args", Run::Method(alloc))
        .usage("alloc <obj/cl> ?args?")
        .role(Role::Alloc),
    method(
        "create",
        "name args",
        Run::MethodNr(|nr, class, args| lifecycle::create(nr, class, args.get(0), args.rest())),
    )
    .usage("create <obj> ?args?")
    .role(Role::Create),
    method(
        "dealloc",
        "obj",
        Run::MethodNr(|nr, class, args| lifecycle::dealloc(nr, &class, args.get(0))),
    )
    .role(Role::Dealloc),
    method(
        "instdestroy",
        "obj args",
        Run::MethodNr(|nr, class, args| lifecycle::instdestroy(nr, &class, args.get(0))),
    )
    .usage("instdestroy <obj/cl>")
    .role(Role::InstDestroy),
    method!("instinvar", "conditions", |class, list| set_invariants(class, Side::Instances, list))
        .for_classes()
        .usage("instinvar <invariantList>"),
    method("invalidateobjectparameter", "", Run::Method(invalidate_parameters)),
    method("new", "args", Run::MethodNr(new)),
    method("parameterclass", "class", Run::Method(set_parameter_class)).usage("parameterclass cl"),
    method(
        "recreate",
        "name args",
        Run::MethodNr(|nr, class, args| lifecycle::recreate(nr, class, args.get(0), args.rest())),
    )
    .usage("recreate <obj> ?args?")
    .role(Role::Recreate),
    method("unknown", "name args", Run::MethodNr(unknown)).usage("unknown message ?args .. args?"),
];

fn alloc(class: &Rc<Object>, args: &Args) -> Res<Obj> {
    let place = Place::of(class, args.get(0))?;
    lifecycle::allocate(class, &place)?;
    Ok(place.name)
}

fn send_create<'c>(nr: Nr<'c>, class: &Rc<Object>, name: &Obj, arguments: &[Obj]) -> Res {
    let words: Words = [&class.message_name(Message::Create), name]
        .into_iter()
        .chain(arguments)
        .cloned()
        .collect();
    nr.holding(words, |nr, words| message(nr, class, words, Mode::System))
}

fn unknown<'c>(nr: Nr<'c>, class: Rc<Object>, args: &Args<'c>) -> Res {
    // Without `create`, the message would come back here for ever.
    if class.understands(Message::Create).is_none() {
        return Err(no_such_method(&class, &class.message_name(Message::Create)));
    }
    send_create(nr, &class, args.get(0), args.rest())
}

/// Where `new` puts an object, and the arguments that are left.
fn namespace_for_new<'c>(class: &Object, arguments: &'c [Obj]) -> Res<(Namespace, &'c [Obj])> {
    let (world, interp) = (&class.world, class.world.interp);
    if let [flag, parent, rest @ ..] = arguments
        && flag.may_start_with_dash()
        && flag.is("-childof")
    {
        let invalid =
            || interp.fail("LOOKUP OBJECT", Obj::new("not a valid object specified as child"));
        return Ok((
            find_object(world, parent).ok_or_else(invalid)?.require_table(Side::Own)?,
            rest,
        ));
    }
    let names = vocabulary(world);
    let opens_container =
        |frame: &FrameRef| matches!(frame.words(), [word] if word.same(&names.contains));
    let container = || {
        interp.with_stack(|stack| {
            stack.top.downwards().find(opens_container).map(FrameRef::namespace)
        })
    };
    let container = (names.containers.get() > 0).then(container).flatten();
    Ok((container.map_or_else(|| package_namespace(world), Ok)?, arguments))
}

fn new<'c>(nr: Nr<'c>, class: Rc<Object>, args: &Args<'c>) -> Res {
    let (namespace, arguments) = namespace_for_new(&class, args.all())?;
    let place = lifecycle::generate_name(&class.world, namespace);
    match class.skips(Message::Create) {
        true => lifecycle::create_at(nr, class, place, arguments, true),
        false => send_create(nr, &class, &place.name, arguments),
    }
}

fn invalidate_parameters(class: &Rc<Object>, _: &Args) -> Res<Obj> {
    class.invalidate_parameters();
    done(&class.world)
}

fn set_parameter_class(class: &Rc<Object>, args: &Args) -> Res<Obj> {
    class.as_class().parameter_class.set(Some(args.get(0).clone()).filter(|name| !name.is_empty()));
    done(&class.world)
}
