//! Binding the arguments of a forwarder: building its command from the template.

use super::path::plain_name;
use super::stack;
use crate::model::{Forward, Object};
use crate::tcl::{Code, Interp, Obj, Res, text};

type Words = smallvec::SmallVec<[Obj; 8]>;

/// Where `%@` puts a word: counted from the command, or back from the end.
#[derive(Clone, Copy, PartialEq, Debug)]
enum Position {
    FromStart(usize),
    FromEnd(usize),
}

impl Position {
    fn parse(text: &[u8]) -> Option<Position> {
        match std::str::from_utf8(text).ok()? {
            "end" => Some(Position::FromEnd(0)),
            number => number.parse::<isize>().ok().map(|at| match at < 0 {
                true => Position::FromEnd(at.unsigned_abs()),
                false => Position::FromStart(at.unsigned_abs()),
            }),
        }
    }

    fn resolve(self, length: usize) -> Option<usize> {
        match self {
            Position::FromStart(place) => (place < length).then_some(place),
            Position::FromEnd(back) => length.checked_sub(back.checked_add(1)?),
        }
    }
}

struct Expansion<'e> {
    interp: Interp,
    object: &'e Object,
    forward: &'e Forward,
    /// The message.
    words: &'e [Obj],
    /// How many arguments at the front are flags, if the template places flags.
    flags: usize,
    /// Whether `%1` has taken the first argument after those.
    took_first: bool,
    /// Words to move: where each is, where it goes, and its template.
    moves: Vec<(usize, Position, &'e Obj)>,
}

fn refuse(interp: Interp, message: Obj) -> Code {
    interp.fail("FORWARD", text!["forward: ", message])
}

fn bad_index(interp: Interp, template: &Obj) -> Code {
    refuse(interp, text!["invalid index specified in argument ", template])
}

impl<'e> Expansion<'e> {
    #[inline]
    fn word(&mut self, place: usize, template: &'e Obj) -> Res<Option<Obj>> {
        match template.bytes() {
            b"%self" => Ok(Some(self.object.name().clone())),
            b"%1" if self.flags > 0 && self.flags + 1 == self.words.len() => Ok(None),
            [b'%', b'@', placed @ ..] => self.moved_word(place, template, placed),
            _ if is_flag(self.forward, template) => self.flag(template),
            _ => self.substitute(template).map(Some),
        }
    }

    #[inline(never)]
    fn moved_word(&mut self, place: usize, template: &'e Obj, placed: &[u8]) -> Res<Option<Obj>> {
        let (position, value) =
            placed.split_at(placed.iter().position(|&byte| byte == b' ').unwrap_or(placed.len()));
        let position = Position::parse(position).ok_or_else(|| bad_index(self.interp, template))?;
        if value.is_empty() {
            return Err(refuse(
                self.interp,
                text!["invalid syntax in '", template, "' use: %@<pos> <cmd>"],
            ));
        }
        self.moves.push((place, position, template));
        self.substitute(&self.forward.word(&value[1..])).map(Some)
    }

    /// `%-name` stands for that flag if the call has it, and `{%-name true}` in any case.
    #[inline(never)]
    fn flag(&self, template: &Obj) -> Res<Option<Obj>> {
        let request = self.forward.word(&template.bytes()[1..]);
        let (flag, always) = match &request.elements(self.interp)?[..] {
            [flag] => (flag.clone(), false),
            [flag, always] => (flag.clone(), always.try_int().is_some_and(|always| always != 0)),
            _ => {
                let message = text!["'", request, "': must contain 1 or 2 arguments"];
                return Err(refuse(self.interp, message));
            }
        };
        Ok((always || self.words[1..=self.flags].contains(&flag)).then_some(flag))
    }

    fn substitute(&mut self, template: &Obj) -> Res<Obj> {
        let (interp, arguments) = (self.interp, &self.words[1..]);
        let Some(request) = template.bytes().strip_prefix(b"%") else {
            return Ok(template.clone());
        };
        match request {
            b"self" => Ok(self.object.name().clone()),
            b"proc" | b"method" if self.forward.is_extended() => Ok(plain_name(&self.words[0])),
            b"proc" => Ok(self.words[0].clone()),
            b"1" => self.first_argument(self.forward.default.clone()),
            [b'1', gap, ..] if self.forward.is_extended() && gap.is_ascii_whitespace() => {
                self.first_argument(template.element(interp, 1)?)
            }
            [b'%', ..] => Ok(Obj::new(request)),
            _ if request.starts_with(b"argclindex") => {
                let choices = template.element(interp, 1)?;
                let choice =
                    choices.map_or(Ok(None), |list| list.element(interp, arguments.len()))?;
                let shown = if self.forward.is_extended() { request } else { template.bytes() };
                choice.ok_or_else(|| {
                    refuse(
                        interp,
                        text!["not enough elements in specified list of ARGC argument ", shown],
                    )
                })
            }
            _ => interp.eval(&self.forward.word(request)),
        }
    }

    /// `%1`, unless `defaults` has an element for this number of arguments.
    fn first_argument(&mut self, defaults: Option<Obj>) -> Res<Obj> {
        let (interp, arguments) = (self.interp, &self.words[1 + self.flags..]);
        if let Some(defaults) = defaults
            && let Some(default) = defaults.element(interp, arguments.len())?
        {
            return Ok(default);
        }
        self.took_first = true;
        arguments.first().cloned().ok_or_else(|| match self.forward.is_extended() {
            true => interp.wrong_args(text![
                "%1 requires argument; should be \"",
                plain_name(&self.words[0]),
                " arg ...\""
            ]),
            false => interp.usage(&self.words[0], "no argument given"),
        })
    }

    /// Moves the words from left to right, each in the command as the ones before have left it.
    #[inline(never)]
    fn rearrange(mut self, command: &mut Words) -> Res {
        for done in 0..self.moves.len() {
            let (from, position, template) = self.moves[done];
            let to =
                position.resolve(command.len()).ok_or_else(|| bad_index(self.interp, template))?;
            let word = command.remove(from);
            command.insert(to, word);
            for (place, ..) in &mut self.moves[done + 1..] {
                *place -= usize::from(*place <= to);
            }
        }
        Ok(())
    }
}

fn is_flag(forward: &Forward, template: &Obj) -> bool {
    template.bytes().starts_with(b"%-") && forward.is_extended()
}

pub(super) fn expand(object: &Object, forward: &Forward, words: &[Obj]) -> Res<Words> {
    let interp = object.world.interp;
    let mut command = Words::new();
    let given = words[1..].iter().take_while(|word| word.bytes().starts_with(b"-"));
    let places_flags = words.get(1).is_some_and(Obj::may_start_with_dash)
        && forward.template.iter().any(|template| is_flag(forward, template));
    let flags = if places_flags { given.count() } else { 0 };
    let mut expansion =
        Expansion { interp, object, forward, words, flags, took_first: false, moves: Vec::new() };
    let mut substitutes = forward.template.len() > 1;
    for template in &forward.template {
        if template.bytes().starts_with(b"%") {
            substitutes |= forward.is_extended();
            let word = expansion.word(command.len(), template)?;
            word.into_iter().for_each(|word| command.push(word));
        } else {
            command.push(template.clone());
        }
    }
    for argument in &words[1 + flags + usize::from(expansion.took_first)..] {
        command.push(argument.clone());
    }
    if command.is_empty() {
        return Err(refuse(interp, Obj::new("there is no command to call")));
    }
    if !expansion.moves.is_empty() {
        expansion.rearrange(&mut command)?;
    }
    // A forwarder that only names a command passes its arguments on as they are.
    if let (Some(prefix), Some(method)) = (&forward.method_prefix, command.get_mut(1))
        && substitutes
    {
        *method = forward.prefixed(prefix, method);
    }
    Ok(command)
}

/// Whether the command is just the template and the arguments, so that there is nothing to [`expand`].
#[inline]
pub(super) fn is_literal(forward: &Forward) -> bool {
    let is_plain = |word: &Obj| word.bytes().first() != Some(&b'%');
    forward.method_prefix.is_none() && forward.template.iter().all(is_plain)
}

/// Hands the error of a template to the forwarder's handler, with the call that has failed.
#[cold]
pub(super) fn report(object: &Object, forward: &Forward, words: &[Obj], code: Code) -> Res {
    let interp = object.world.interp;
    let Some(handler) = forward.on_error.as_ref().filter(|_| code == Code::ERROR) else {
        return Err(code);
    };
    let path = interp.with_stack(|stack| {
        stack::visible(stack)
            .filter(|call| std::ptr::eq(call.frame.words(), words))
            .map(stack::Call::path)
    });
    let path = path.unwrap_or_else(|| words[..1].to_vec());
    let call = [object.name().clone()].into_iter().chain(path).chain(words[1..].iter().cloned());
    let details = [call.collect(), interp.result()];
    interp.invoke(&[&handler.elements(interp)?[..], &details].concat()).map(drop)
}

#[cfg(test)]
mod tests {
    use super::Position;

    #[test]
    fn positions_count_from_either_end() {
        let place =
            |text: &str| Position::parse(text.as_bytes()).and_then(|position| position.resolve(4));
        assert_eq!(
            [place("0"), place("3"), place("end"), place("-1"), place("-3")],
            [0, 3, 3, 2, 0].map(Some)
        );
        assert_eq!(
            [place("4"), place("-4"), place("x"), place(""), place("-9223372036854775808")],
            [None; 5]
        );
    }
}
