//! Whether one recipient would answer a message.

use super::arguments::{Argument, Site};
use super::fault::{Doubt, Kind, Verdict};
use crate::inspect::members::with_signature;
use crate::inspect::recipient::{OptionTaker, Recipient, slot_behind};
use crate::lang::xotcl::notation::NOTATION;
use crate::model::{Body, Link, Method, Object, Role, Side, holder_words, protection_of};
use crate::params::{Nearest, Param, Signature, join};
use crate::tcl::{Obj, parse, tail_of, text};
use std::rc::Rc;

/// Which methods the sender may reach.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Access {
    Public,
    Protected,
    Private,
}

pub struct Message<'m> {
    pub site: &'m Site<'m>,
    pub recipient: &'m Recipient,
    pub access: Access,
}

fn is_next(words: &[parse::Word]) -> bool {
    matches!(words, [only] if only.literal.is_some_and(|name| tail_of(name) == b"next"))
}

/// Whether the body calls `next` with its own arguments, before anything can `return`.
fn always_goes_on(method: &Method) -> bool {
    let look = |body: &[u8]| {
        let calls_next = |word: &parse::Word| {
            word.substitutions.iter().any(|part| {
                matches!(part, parse::Substitution::Script(text) if parse::commands(text).iter().any(|words| is_next(words)))
            })
        };
        let may_return = |word: &parse::Word| word.source.windows(6).any(|run| run == b"return");
        let commands =
            if parse::is_safe_to_parse(body) { parse::commands(body) } else { Vec::new() };
        let goes_on = |words: &Vec<parse::Word>| is_next(words) || words.iter().any(calls_next);
        let first = commands.iter().find(|words| goes_on(words) || words.iter().any(may_return));
        first.is_some_and(goes_on)
    };
    method.with_body(look) == Some(true)
}

/// Whether it takes any arguments, and leaves them to the next method.
pub fn only_passes_on(method: &Method) -> bool {
    let takes_any = |signature: &Signature| signature.takes_rest() && signature.params.len() == 1;
    with_signature(method, takes_any) == Some(true) && always_goes_on(method)
}

impl Message<'_> {
    fn owner(&self) -> Obj {
        let recipient = self.recipient;
        let (holder, side) = recipient
            .object
            .as_ref()
            .map_or((recipient.class(), Side::Instances), |object| (object, Side::Own));
        holder_words((holder, side))
    }

    fn may_reach(&self, method: &Method) -> bool {
        let needed = match (method.private.get(), method.protected.get()) {
            (true, _) => Access::Private,
            (_, true) => Access::Protected,
            _ => Access::Public,
        };
        self.access >= needed
    }

    /// The first word is literal.
    pub fn check(&self, words: &[Argument]) -> Verdict {
        // A filter sees messages that have no method, and may answer them.
        if !self.recipient.shape.filters().iter().all(|link| always_goes_on(&link.method)) {
            return Ok(());
        }
        let name = words[0].value();
        let (mut hidden, mut known, mut verdict) = (None, 0, None);
        for link in self.recipient.links(name.bytes()) {
            let (mut method, mut length) = (Some(link.method.clone()), 1);
            while let Some(ensemble) = method.as_ref().and_then(|method| method.ensemble()) {
                known = known.max(length);
                let has_own_ways =
                    || Recipient::of((&ensemble, Side::Own)).refines(&["unknown", "defaultmethod"]);
                method = match words.get(length) {
                    Some(Argument::Literal(word)) => ensemble.method(Side::Own, word),
                    Some(_) => return Ok(()),
                    None => None,
                };
                if method.is_none() && has_own_ways() {
                    return Ok(());
                }
                length += 1;
            }
            let Some(method) = method else { continue };
            let callee = join(words[..length].iter().map(|word| word.value()), " ");
            if !self.may_reach(&method) {
                let (is_private, reached) = (method.private.get(), Link { method, ..link.clone() });
                hidden =
                    hidden.or(protection_of(&reached, self.recipient.holder_of(&link).0, &callee));
                if is_private || length > 1 { continue } else { break }
            }
            let own = self.check_method(&link, &method, &callee, &words[length..]);
            let is_final = link.guard.is_none() && !only_passes_on(&method);
            if is_final || own.is_ok() && link.guard.is_some() {
                return own;
            }
            verdict = Some(own);
        }
        verdict.unwrap_or_else(|| self.unanswered(words, known, hidden))
    }

    /// Ensembles lead as far as the first `known` words.
    fn unanswered(&self, words: &[Argument], known: usize, hidden: Option<Obj>) -> Verdict {
        let path: Vec<_> = words.iter().take(known + 1).filter_map(|word| word.literal()).collect();
        let handlers = if known == 0 { self.recipient.links(b"unknown") } else { Vec::new() };
        let handler = handlers.iter().find(|link| !only_passes_on(&link.method));
        let creates = match handler.map(|link| &link.method.body) {
            Some(Body::Native(native)) => native.builtin.classes_only,
            Some(_) => return Ok(()),
            None => false,
        };
        if let Some(line) = hidden {
            return Err(Kind::Protection.fault(line));
        }
        let whole = join(&path, " ");
        let Some(word) = path.get(known) else {
            return Err(Kind::Arguments.fault(text!["\"", whole, "\" needs a submethod"]));
        };
        let mut names = self.recipient.methods_below(&path[..known]);
        // In XOTcl, a class takes any other word for the name of a new instance.
        names.retain(|(_, method)| !creates || self.access > Access::Public || !method.is_stock());
        let meant = Nearest::among(word, names.iter().map(|(name, _)| name));
        if creates && meant.is_none() {
            return self.check_options(OptionTaker::Create, words);
        }
        let mut fault = Kind::Method.unknown(
            text![self.owner(), " has no method \"", whole, "\""],
            word,
            meant,
        );
        fault.doubt(if creates { Doubt::Mistyped } else { Doubt::None });
        Err(fault)
    }

    fn check_method(
        &self,
        link: &Link,
        method: &Rc<Method>,
        callee: &Obj,
        arguments: &[Argument],
    ) -> Verdict {
        let holder = self.recipient.holder_of(link).0;
        if let Body::Accessor(accessor) = &method.body {
            let value = Param::new(&NOTATION, Obj::new("value"), None, Some(Obj::new("")));
            self.site.check_call(
                callee,
                &Signature::new(value.notation, vec![value]),
                arguments,
                true,
            )?;
            return self.check_assignment(
                callee,
                &accessor.variable,
                accessor.parameter.as_deref(),
                arguments,
            );
        }
        if let Some(slot) = slot_behind(method, holder) {
            let has_operations = method
                .forward()
                .is_some_and(|forward| forward.template.get(1).is_some_and(|word| word.is("%1")));
            return if has_operations {
                self.check_operation(&slot, callee, arguments)
            } else {
                Ok(())
            };
        }
        let taker = OptionTaker::of(method);
        if taker != Some(OptionTaker::New) {
            with_signature(method, |signature| {
                self.site.check_call(callee, signature, arguments, true)
            })
            .unwrap_or(Ok(()))?;
        }
        match (taker, arguments) {
            (Some(taker), _) => self.check_options(taker, arguments),
            (None, [Argument::Literal(option), rest @ ..]) if method.role() == Role::Info => {
                self.check_info(option, rest)
            }
            _ => Ok(()),
        }
    }

    fn check_assignment(
        &self,
        callee: &Obj,
        name: &Obj,
        own: Option<&Param>,
        arguments: &[Argument],
    ) -> Verdict {
        let [value @ Argument::Literal(_)] = arguments else { return Ok(()) };
        let declared =
            self.recipient.properties().into_iter().find(|property| property.name == *name);
        let declared = declared.filter(|property| {
            !Recipient::of((&property.slot, Side::Own)).refines(&["value=set", "assign"])
        });
        let mut params = own.into_iter().chain(declared.as_ref().map(|property| &property.option));
        params.try_for_each(|param| self.site.check_value(callee, &param.positional(), *value))
    }

    /// The arguments of an accessor in NX.
    fn check_operation(&self, slot: &Rc<Object>, callee: &Obj, arguments: &[Argument]) -> Verdict {
        let Some((operation, rest)) = arguments.split_first() else {
            return Err(Kind::Arguments.fault(text![
                "\"",
                callee,
                "\" needs an operation, such as \"get\" or \"set\""
            ]));
        };
        let (Some(operation), slot) = (operation.literal(), Recipient::of((slot, Side::Own)))
        else {
            return Ok(());
        };
        let whole = text![callee, " ", operation];
        let Some(link) = slot.links(text!["value=", operation].bytes()).into_iter().next() else {
            let names = slot.methods_below(&[]);
            let meant = Nearest::among(
                operation,
                names.iter().filter_map(|(name, _)| name.bytes().strip_prefix(b"value=")),
            );
            let fault = Kind::Method.unknown(
                text![self.owner(), " has no method \"", whole, "\""],
                operation,
                meant,
            );
            return if slot.refines(&["unknown"]) { Ok(()) } else { Err(fault) };
        };
        // The forwarder supplies the object and the property.
        let check = |signature: &Signature| {
            let own = signature.params.iter().skip_while(|param| param.flag.is_some());
            let supplied = own.clone().take(2).all(|param| !param.rest && param.flag.is_none());
            let signature = Signature::new(signature.notation, own.skip(2).cloned().collect());
            if supplied { self.site.check_call(&whole, &signature, rest, true) } else { Ok(()) }
        };
        with_signature(&link.method, check).unwrap_or(Ok(()))?;
        if operation == b"set" { self.check_assignment(&whole, callee, None, rest) } else { Ok(()) }
    }

    /// The arguments of `info` in XOTcl 1.7.
    fn check_info(&self, option: &[u8], arguments: &[Argument]) -> Verdict {
        let Some(provider) = self.recipient.info_provider() else { return Ok(()) };
        let callee = text!["info ", option];
        match provider.method(Side::Own, option).as_ref().map(|method| &method.body) {
            Some(Body::Native(native)) => {
                self.site.check_call(&callee, native.signature(), arguments, true)
            }
            Some(_) => Ok(()),
            None if provider.mixins(Side::Own).is_some() => Ok(()),
            None => {
                let meant = Nearest::among(
                    option,
                    provider.methods(Side::Own).iter().map(|(name, _)| name),
                );
                Err(Kind::Method.unknown(
                    text![self.owner(), " has no method \"", callee, "\""],
                    option,
                    meant,
                ))
            }
        }
    }
}
