//! Keeps long statements out of the text that a server's threads evaluate. Tcl takes longer to find
//! the end of that one word than we take to carry it out, and each thread would keep its memory.
//!
//! `ns_ictl save` gets a reference in the place of the call, and `ns_ictl get` has the call again.

use super::format::refusal;
use crate::model::World;
use crate::tcl::parse::{self, Word};
use crate::tcl::{Interp, Obj, Original, ProcessWide, Res, SharedList, wrap};
use std::ops::Range;
use std::sync::Arc;

/// The commands that take statements, each with the one that refers to such a call.
const READERS: [(&str, &str); 2] = [
    ("::nsf::internal::restore", "::nsf::internal::held"),
    ("::xotcl::serializer::restore", "::xotcl::core::held"),
];

/// The place of the statements among a call's words.
const STATEMENTS: usize = 2;

struct Call {
    /// The command that refers to it.
    referrer: &'static str,
    statements: Arc<SharedList>,
    /// Its other words, and its text before and after the statements.
    words: Vec<Vec<u8>>,
    around: [Vec<u8>; 2],
}

/// A call in one blueprint.
#[derive(Clone)]
struct Held {
    call: Arc<Call>,
    key: String,
    /// Where the reference stands.
    offset: usize,
    /// The name of the virtual server, once that has answered `save`.
    server: Option<Vec<u8>>,
}

impl Held {
    fn reference(&self) -> String {
        format!("{} {}", self.call.referrer, self.key)
    }

    fn is_among(&self, others: &[Held]) -> bool {
        others.iter().any(|other| other.key == self.key)
    }
}

#[derive(Default)]
struct Calls {
    /// Those of all servers' blueprints.
    current: Vec<Held>,
    /// Those that were last replaced. A thread may be in the middle of their blueprint.
    replaced: Vec<Held>,
    changes: u64,
}

static CALLS: ProcessWide<Calls> = ProcessWide::unused();

fn change<T>(work: impl FnOnce(&mut Calls) -> T) -> T {
    CALLS.with(|calls| {
        calls.changes += 1;
        work(calls)
    })
}

fn find(key: &[u8]) -> Option<Arc<Call>> {
    CALLS.with(|calls| {
        let mut all = calls.current.iter().chain(&calls.replaced);
        all.find(|held| held.key.as_bytes() == key).map(|held| held.call.clone())
    })
}

/// The server's own text, the calls that it refers to, in their order, and the other current ones. The
/// lock is not held while the server is asked, as some evaluate the blueprint under their own.
fn saved(interp: Interp, name: &Obj, original: Original) -> Res<(Obj, Vec<Held>, Vec<Held>)> {
    loop {
        let (changes, all) = CALLS.with(|calls| (calls.changes, calls.current.clone()));
        original(&[name.clone(), Obj::new("get")])?;
        if CALLS.with(|calls| calls.changes) == changes {
            let text = interp.result();
            let from = |offset| text.bytes().get(offset..).unwrap_or_default();
            let is_there = |held: &Held| from(held.offset).starts_with(held.reference().as_bytes());
            let (there, others) = all.into_iter().partition(is_there);
            return Ok((text, there, others));
        }
    }
}

fn get(interp: Interp, name: &Obj, original: Original) -> Res {
    let (text, all, _) = saved(interp, name, original)?;
    let (mut pieces, mut done) = (Vec::new(), 0);
    for held in &all {
        let ([before, after], statements) = (&held.call.around, held.call.statements.text());
        pieces.extend([&text.bytes()[done..held.offset], before, statements, after]);
        done = held.offset + held.reference().len();
    }
    pieces.push(&text.bytes()[done..]);
    interp.set_result(&Obj::from_pieces(&pieces));
    Ok(())
}

/// The place of `part` in `whole`.
fn span(whole: &[u8], part: &[u8]) -> Range<usize> {
    let start = part.as_ptr().addr() - whole.as_ptr().addr();
    start..start + part.len()
}

/// The call that a command is or refers to, if it has long statements and no substitution.
fn call_in(interp: Interp, text: &[u8], words: &[Word]) -> Option<Arc<Call>> {
    let mut words = words.iter().map(|word| word.literal).collect::<Option<Vec<_>>>()?;
    let is_first = |name: &&str| name.as_bytes() == words[0];
    let (reader, referrer) =
        READERS.iter().find(|(one, other)| [one, other].into_iter().any(is_first))?;
    if !is_first(reader) {
        return find(words.get(1).filter(|_| words.len() == 2)?);
    }
    let list = (words.len() > STATEMENTS).then(|| words.remove(STATEMENTS))?;
    // A damaged list is left for the threads to refuse.
    let statements =
        interp.preserving_result(|| SharedList::find(interp, &Obj::new(list))).ok()??;
    let Range { start, end } = span(text, list);
    let around = [&text[..start], &text[end..]].map(<[u8]>::to_vec);
    let words = words.into_iter().map(<[u8]>::to_vec).collect();
    Some(Arc::new(Call { referrer, statements, words, around }))
}

/// The script with references for its calls.
fn shorten(interp: Interp, script: &[u8]) -> (Obj, Vec<Held>) {
    let (mut text, mut all, mut done) = (Vec::new(), Vec::new(), 0);
    let parsed = if parse::is_safe_to_parse(script) { script } else { &[] };
    for (whole, words) in parse::commands_with_text(parsed) {
        let Range { start, end } = span(script, whole);
        let own =
            span(script, words[0].source).start..span(script, words[words.len() - 1].source).end;
        // The words of a literal after `{*}` leave its braces out.
        let has_all =
            !script[start..own.start].contains(&b'{') && !script[own.end..end].contains(&b'}');
        if let Some(call) = has_all.then(|| call_in(interp, &script[own.clone()], &words)).flatten()
        {
            text.extend_from_slice(&script[done..own.start]);
            let key = format!("#{}#", change(|calls| calls.changes));
            let held = Held { call, key, offset: text.len(), server: None };
            text.extend_from_slice(held.reference().as_bytes());
            all.push(held);
            done = own.end;
        }
    }
    (Obj::from_pieces(&[&text, &script[done..]]), all)
}

/// Other threads may be saving too, so what has been replaced is told by the text afterwards.
fn save(interp: Interp, [name, option, script]: &[Obj; 3], original: Original) -> Res {
    let server = interp.preserving_result(|| interp.command(&["::ns_info", "server"], []));
    let server = Some(server.map(|name| name.bytes().to_vec()).unwrap_or_default());
    let (text, new) = shorten(interp, script.bytes());
    change(|calls| calls.current.extend(new.iter().cloned()));
    let outcome = original(&[name.clone(), option.clone(), text]);
    change(|calls| {
        let own = calls.current.iter_mut().filter(|held| held.is_among(&new));
        own.for_each(|held| held.server.clone_from(&server));
    });
    if let Ok((_, _, mut ended)) = interp.preserving_result(|| saved(interp, name, original)) {
        ended.retain(|held| held.server == server);
        change(|calls| {
            calls.current.retain(|held| !held.is_among(&ended));
            calls.replaced = ended;
        });
    }
    outcome
}

/// Does nothing outside NaviServer and AOLserver.
pub fn watch_blueprint(world: &World) {
    let Some(command) = world.interp.find_command(&Obj::new("::ns_ictl")) else { return };
    let takes_shortcuts = world.takes_shortcuts;
    wrap(&command, move |interp, words, original| match words {
        [name, option] if option.is("get") => Some(get(interp, name, original)),
        [_, option, _] if option.is("save") && takes_shortcuts => {
            Some(save(interp, words.try_into().ok()?, original))
        }
        _ => None,
    });
}

/// Makes the call that has the key.
pub fn held(world: &World, key: &Obj) -> Res {
    let interp = world.interp;
    let calls = match find(key.bytes()) {
        Some(call) => vec![call],
        // The blueprint has been replaced twice since the thread took it, and is about to be read again.
        None => {
            let (_, newest) = shorten(interp, interp.command(&["::ns_ictl", "get"], [])?.bytes());
            newest.into_iter().map(|held| held.call).collect()
        }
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
