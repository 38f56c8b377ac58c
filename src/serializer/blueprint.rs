//! Keeps long statements out of the text that a server's threads evaluate. Tcl takes longer to find
//! the end of that one word than we take to carry it out, and each thread would keep its memory.
//!
//! `ns_ictl save` gets a reference in the place of the call, and `ns_ictl get` has the call again.

use super::format::refusal;
use crate::model::World;
use crate::tcl::{Interp, Obj, Original, ProcessWide, Res, SharedList, parse, wrap};
use std::sync::Arc;

/// The commands that take statements, each with the one that refers to such a call.
const READERS: [(&str, &str); 2] = [
    ("::nsf::internal::restore", "::nsf::internal::held"),
    ("::xotcl::serializer::restore", "::xotcl::core::held"),
];

/// The place of the statements among a call's words.
const STATEMENTS: usize = 2;

/// A call that a blueprint refers to.
struct Held {
    key: String,
    /// What stands in its place, and where.
    reference: String,
    offset: usize,
    statements: Arc<SharedList>,
    /// Its other words, and its text before and after the statements.
    words: Vec<Vec<u8>>,
    around: [Vec<u8>; 2],
}

#[derive(Default)]
struct Calls {
    /// Those of all servers' blueprints.
    current: Vec<Arc<Held>>,
    /// Those that were last replaced. A thread may be in the middle of their blueprint.
    replaced: Vec<Arc<Held>>,
    changes: u64,
}

static CALLS: ProcessWide<Calls> = ProcessWide::unused();

fn change<T>(work: impl FnOnce(&mut Calls) -> T) -> T {
    CALLS.with(|calls| {
        calls.changes += 1;
        work(calls)
    })
}

/// The server's own text, and the calls that it refers to, in their order. The lock is not held while
/// the server is asked, as some evaluate the blueprint under their own.
fn saved(interp: Interp, ns_ictl: (&Obj, Original)) -> Res<(Obj, Vec<Arc<Held>>)> {
    loop {
        let (changes, mut held) = CALLS.with(|calls| (calls.changes, calls.current.clone()));
        ns_ictl.1(&[ns_ictl.0.clone(), Obj::new("get")])?;
        if CALLS.with(|calls| calls.changes) == changes {
            let text = interp.result();
            let from = |offset| text.bytes().get(offset..).unwrap_or_default();
            held.retain(|call| from(call.offset).starts_with(call.reference.as_bytes()));
            return Ok((text, held));
        }
    }
}

fn get(interp: Interp, ns_ictl: (&Obj, Original)) -> Res {
    let (text, held) = saved(interp, ns_ictl)?;
    let (mut pieces, mut done) = (Vec::new(), 0);
    for call in &held {
        let [before, after] = &call.around;
        pieces.extend([&text.bytes()[done..call.offset], before, call.statements.text(), after]);
        done = call.offset + call.reference.len();
    }
    pieces.push(&text.bytes()[done..]);
    interp.set_result(&Obj::from_pieces(&pieces));
    Ok(())
}

/// The script with references for its calls that have long statements and no substitution.
fn shorten(interp: Interp, script: &[u8]) -> (Obj, Vec<Arc<Held>>) {
    let (mut text, mut held, mut done) = (Vec::new(), Vec::new(), 0);
    let span = |part: &[u8]| {
        let start = part.as_ptr().addr() - script.as_ptr().addr();
        start..start + part.len()
    };
    for command in parse::commands(script) {
        let words: Option<Vec<_>> = command.iter().map(|word| word.literal).collect();
        let Some(mut words) = words.filter(|words| words.len() > STATEMENTS) else { continue };
        let reader = READERS.iter().find(|(name, _)| name.as_bytes() == words[0]);
        let Some((_, referrer)) = reader else { continue };
        let list = words.remove(STATEMENTS);
        // A damaged list is left for the threads to refuse.
        let shared = interp.preserving_result(|| SharedList::find(interp, &Obj::new(list)));
        let Ok(Some(statements)) = shared else { continue };
        let (start, end) =
            (span(command[0].source).start, span(command[command.len() - 1].source).end);
        text.extend_from_slice(&script[done..start]);
        let key = format!("#{}#", change(|calls| calls.changes));
        let (reference, offset) = (format!("{referrer} {key}"), text.len());
        text.extend_from_slice(reference.as_bytes());
        let around =
            [start..span(list).start, span(list).end..end].map(|part| script[part].to_vec());
        let words = words.into_iter().map(<[u8]>::to_vec).collect();
        held.push(Arc::new(Held { key, reference, offset, statements, words, around }));
        done = end;
    }
    (Obj::from_pieces(&[&text, &script[done..]]), held)
}

fn save(interp: Interp, [name, option, script]: &[Obj; 3], original: Original) -> Res {
    let (text, new) = shorten(interp, script.bytes());
    let (_, old) = saved(interp, (name, original))?;
    change(|calls| calls.current.extend(new.iter().cloned()));
    interp.reset_result();
    let outcome = original(&[name.clone(), option.clone(), text]);
    change(|calls| {
        let ended = if outcome.is_ok() { old } else { new };
        calls.current.retain(|call| ended.iter().all(|other| !Arc::ptr_eq(call, other)));
        calls.replaced = ended;
    });
    outcome
}

/// Does nothing outside NaviServer and AOLserver.
pub fn watch_blueprint(world: &World) {
    let Some(command) = world.interp.find_command(&Obj::new("::ns_ictl")) else { return };
    let takes_shortcuts = world.takes_shortcuts;
    wrap(&command, move |interp, words, original| match words {
        [name, option] if option.is("get") => Some(get(interp, (name, original))),
        [_, option, _] if option.is("save") && takes_shortcuts => {
            Some(save(interp, words.try_into().ok()?, original))
        }
        _ => None,
    });
}

/// Makes the call that has the key.
pub fn held(world: &World, key: &Obj) -> Res {
    let interp = world.interp;
    let call = CALLS.with(|calls| {
        calls.current.iter().chain(&calls.replaced).find(|call| key.is(&call.key)).cloned()
    });
    let calls = match call {
        Some(call) => vec![call],
        // The blueprint has been replaced twice since the thread took it, and is about to be read again.
        None => shorten(interp, interp.command(&["::ns_ictl", "get"], [])?.bytes()).1,
    };
    if calls.is_empty() {
        return Err(refusal(
            interp,
            "SERIALIZER BLUEPRINT",
            Obj::new("the blueprint has been replaced"),
        ));
    }
    calls.iter().try_for_each(|call| {
        let mut words: Vec<_> = call.words.iter().map(Obj::new).collect();
        words.insert(STATEMENTS, call.statements.as_value());
        interp.invoke(&words).map(drop)
    })
}
