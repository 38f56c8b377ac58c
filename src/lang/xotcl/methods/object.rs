//! The methods of every object that concern its life, its type and its assertions.

use crate::dispatch::{self, stack};
use crate::lang::xotcl::{done, info, setup};
use crate::lifecycle::{self, find_class, find_object};
use crate::model::{Builtin, Check, Object, Progress, Role, Run, Shape, Side};
use crate::params::Args;
use crate::tcl::{Nr, Obj, Res, text};
use std::rc::Rc;

pub const INFO: Builtin = Builtin::new("info", "option args", Run::MethodNr(info::dispatch))
    .usage("info <opt> ?args?")
    .role(Role::Info);

pub const METHODS: &[Builtin] = &[
    INFO,
    Builtin::new("__next", "args", Run::MethodNr(next)),
    Builtin::new("check", "options", Run::Method(|object, args| set_checks(object, args.get(0))))
        .usage("check (?all? ?pre? ?post? ?invar? ?instinvar?)"),
    Builtin::new(
        "cleanup",
        "args",
        Run::Method(|object, _| lifecycle::cleanup(object).and_then(|()| done(&object.world))),
    )
    .role(Role::Cleanup),
    Builtin::new(
        "configure",
        "args",
        Run::MethodNr(|nr, object, args| setup::configure(nr, object, args.all())),
    )
    .role(Role::Configure),
    Builtin::new("destroy", "args", Run::MethodNr(|nr, object, _| lifecycle::destroy(nr, object)))
        .role(Role::Destroy),
    Builtin::new(
        "invar",
        "conditions",
        Run::Method(|object, args| set_invariants(object, Side::Own, args)),
    )
    .usage("invar <invariantList>"),
    Builtin::new(
        "isclass",
        "name:optional",
        Run::Method(|object, args| test(object, args, |found| found.is_class())),
    )
    .usage("isclass ?className?"),
    Builtin::new(
        "ismetaclass",
        "name:optional",
        Run::Method(|object, args| test(object, args, Object::is_metaclass)),
    )
    .usage("ismetaclass ?metaClassName?"),
    Builtin::new(
        "ismixin",
        "class",
        Run::Method(|object, args| has_class(object, args, Shape::mixins)),
    )
    .usage("ismixin <className>"),
    Builtin::new("isobject", "name", Run::Method(|object, args| test(object, args, |_| true)))
        .usage("isobject <objName>"),
    Builtin::new(
        "istype",
        "class",
        Run::Method(|object, args| has_class(object, args, Shape::intrinsic)),
    )
    .usage("istype <className>"),
    Builtin::new("noinit", "", Run::Method(noinit)).usage("noinit"),
    Builtin::new(
        "objectparameter",
        "",
        Run::Method(|object, _| Ok(setup::declared_parameters(object))),
    )
    .role(Role::ObjectParameter),
    Builtin::new("procsearch", "name args", Run::Method(procsearch)).usage("procsearch name"),
    Builtin::new("requireNamespace", "", Run::Method(require_namespace)).usage("requireNamespace"),
    Builtin::new("volatile", "", Run::Method(volatile)).usage("volatile"),
];

/// `next` of the nearest call on the object.
fn next<'c>(nr: Nr<'c>, object: Rc<Object>, args: &Args<'c>) -> Res {
    let found = stack::all(nr.stack())
        .find(|call| Rc::ptr_eq(&call.record.object, &object) && !call.frame.words().is_empty());
    let call = found.ok_or_else(|| {
        nr.interp.fail("CONTEXT", text!["__next: can't find object ", object.name()])
    })?;
    let words = if args.all().is_empty() {
        call.frame.words()
    } else {
        nr.hold(dispatch::words(&call.frame.words()[0], args.all()))
    };
    dispatch::next(nr, call, words)
}

pub fn set_checks(object: &Rc<Object>, words: &Obj) -> Res<Obj> {
    let (interp, mut checks) = (object.world.interp, Vec::new());
    for word in words.elements(interp)? {
        let before = checks.len();
        checks.extend(
            Check::ALL
                .iter()
                .filter(|(_, name)| word.is(name) || word.is("all"))
                .map(|(check, _)| *check),
        );
        if checks.len() == before {
            let command = text![object.name(), " check ", words];
            return Err(interp.fail(
                "CHECK",
                text![
                    "Unknown check option in command '",
                    command,
                    "', valid: all pre post invar instinvar"
                ],
            ));
        }
    }
    object.set_checks(checks);
    done(&object.world)
}

/// A list of conditions, or `None` for an empty one.
pub fn conditions(object: &Object, list: Option<&Obj>) -> Res<Option<Obj>> {
    let elements = list.map(|list| list.elements(object.world.interp)).transpose()?;
    Ok(elements.filter(|elements| !elements.is_empty()).map(|elements| Obj::list(&elements)))
}

pub fn set_invariants(object: &Rc<Object>, side: Side, args: &Args) -> Res<Obj> {
    object.facet(side).invariants.set(conditions(object, args.optional(0))?);
    done(&object.world)
}

/// Tests the named object, or the receiver.
fn test(object: &Rc<Object>, args: &Args, holds: fn(&Rc<Object>) -> bool) -> Res<Obj> {
    let subject = args
        .optional(0)
        .map_or_else(|| Some(object.clone()), |name| find_object(&object.world, name));
    Ok(object.world.interp.boolean(subject.as_ref().is_some_and(holds)))
}

fn has_class(object: &Rc<Object>, args: &Args, among: fn(&Shape) -> &[Rc<Object>]) -> Res<Obj> {
    let interp = object.world.interp;
    let class = find_class(object, args.get(0), &mut None).unwrap_or_else(|_| {
        interp.reset_result();
        None
    });
    Ok(interp.boolean(
        class.is_some_and(|class| {
            among(&object.shape()).iter().any(|other| Rc::ptr_eq(other, &class))
        }),
    ))
}

fn noinit(object: &Rc<Object>, _: &Args) -> Res<Obj> {
    object.note(Progress::Initialized);
    done(&object.world)
}

/// As in XOTcl 1.6, whose tests insist on it, an `eval` that asks for the namespace before the
/// object has any variable goes on with local ones.
fn require_namespace(object: &Rc<Object>, _: &Args) -> Res<Obj> {
    if object.table(Side::Own).is_none()
        && object.with_vars(|vars| Some(vars.all().is_empty())) == Some(true)
    {
        object.drop_vars();
    }
    object.require_table(Side::Own).and_then(|_| done(&object.world))
}

fn procsearch(object: &Rc<Object>, args: &Args) -> Res<Obj> {
    let chain = object.chain(args.get(0));
    chain
        .targets()
        .first()
        .map_or_else(|| done(&object.world), |link| Ok(link.describe(object, args.get(0))))
}

fn volatile(object: &Rc<Object>, _: &Args) -> Res<Obj> {
    stack::at_sender(object.world.interp, || lifecycle::make_volatile(object))?;
    done(&object.world)
}
