//! The methods `uplevel` and `upvar`. Each language has its own `default` for the level.

use crate::dispatch::stack;
use crate::tcl::{Code, FrameRef, Interp, Nr, Obj, Res, Stack};

/// The frame that the first word denotes for the sender, and the words after it; or else the
/// default, and all words.
#[inline]
fn target<'f, 'w>(
    interp: Interp,
    stack: Stack<'f>,
    words: &'w [Obj],
    may_have_level: bool,
    default: impl Fn(Stack) -> Option<FrameRef>,
) -> Res<(FrameRef<'f>, &'w [Obj])> {
    if let [level, rest @ ..] = words
        && may_have_level
        && let Some(frame) = stack::sending_frame(stack).at_level_word(interp, level)?
    {
        return Ok((frame, rest));
    }
    let bad = || interp.fail_with(&Obj::new("TCL LOOKUP LEVEL 1"), &Obj::new("bad level \"1\""));
    Ok((default(stack).ok_or_else(bad)?, words))
}

pub fn uplevel(nr: Nr, words: &[Obj], default: impl Fn(Stack) -> Option<FrameRef>) -> Res {
    nr.interp.require_exposed(c"uplevel")?;
    let script = nr.with_stack(|nr, stack| {
        let (frame, script) = target(nr.interp, stack, words, words.len() > 1, default)?;
        nr.enter_level(frame);
        Ok(script)
    })?;
    nr.then(|nr, result| result.inspect_err(|&code| nr.interp.log_body(code, "\"uplevel\" body")));
    nr.eval(&Obj::concat(script))
}

pub fn upvar(
    interp: Interp,
    words: &[Obj],
    default: impl Fn(Stack) -> Option<FrameRef>,
    wrong_args: impl Fn() -> Code,
) -> Res {
    interp.require_exposed(c"upvar")?;
    if words.len() < 2 {
        return Err(wrong_args());
    }
    interp.with_stack(|stack| {
        let (frame, names) = target(interp, stack, words, words.len() % 2 == 1, default)?;
        let (pairs, []) = names.as_chunks() else { return Err(wrong_args()) };
        stack::at_sender(interp, || {
            pairs.iter().try_for_each(|[other, local]| interp.upvar(frame.level(), other, local))
        })
    })
}
