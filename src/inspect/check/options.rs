//! Whether the options of `create`, `new`, `configure` and `cget` are those of the object.

use super::arguments::{Argument, settled};
use super::fault::{Fault, Kind, Verdict, no_option};
use super::messages::{Access, Message, only_passes_on};
use super::script::is_among;
use crate::inspect::members::{is_required, speaks_nx};
use crate::inspect::recipient::{OptionTaker, Recipient};
use crate::model::Side;
use crate::params::{Nearest, Signature, flags_of, is_flag};
use crate::tcl::{Obj, text};

/// A program that has one of these methods decides for itself what an object's options are.
const DECIDERS: &[&str] =
    &["__configure", "objectparameter", "__object_configureparameter", "residualargs"];

/// These give the object further methods, which later options may call.
const WIDENERS: &[&str] = &["-mixin", "-class", "-object-mixins", "-filter", "-contains", "-eval"];

fn is_option(word: &Argument) -> bool {
    word.literal().is_some() && is_flag(&word.value())
}

impl Message<'_> {
    fn is_left_to_library(&self, name: &[u8]) -> bool {
        self.recipient
            .links(name)
            .iter()
            .all(|link| link.method.is_stock() || only_passes_on(&link.method))
    }

    pub fn check_options(&self, taker: OptionTaker, arguments: &[Argument]) -> Verdict {
        let verdict = match (taker, arguments) {
            (OptionTaker::Create, [] | [Argument::Anything, ..]) => Ok(()),
            (OptionTaker::Create, [_, options @ ..]) => self.check_creation("create", options),
            (OptionTaker::New, [Argument::Literal(b"-childof"), _, options @ ..] | options) => {
                self.check_creation("new", options)
            }
            (OptionTaker::Configure, _) => {
                self.check_configuration(&Obj::new("configure"), arguments, false)
            }
            (OptionTaker::Cget, [flag @ Argument::Literal(name)])
                if !self.recipient.refines(DECIDERS) =>
            {
                let options = self.recipient.options();
                let meant = Nearest::among(name, flags_of(&options.params));
                match options.find_flag(&flag.value()) {
                    Ok(None) => Err(no_option(&Obj::new("cget"), &flag.value(), meant)),
                    _ => Ok(()),
                }
            }
            (OptionTaker::Cget, _) => Ok(()),
        };
        // Unlike a method's flag, an option can come with a property that a body declares.
        verdict.map_err(|mut fault| {
            fault.name = fault
                .name
                .map(|name| Obj::new(name.bytes().strip_prefix(b"-").unwrap_or(name.bytes())));
            fault
        })
    }

    fn check_creation(&self, message: &str, options: &[Argument]) -> Verdict {
        let class = self.recipient.object.as_ref().filter(|class| class.is_class());
        let Some(class) = class.filter(|_| self.is_left_to_library(b"create")) else {
            return Ok(());
        };
        let instance = Message { recipient: &Recipient::of((class, Side::Instances)), ..*self };
        instance.check_configuration(&text![class.name(), " ", message], options, true)
    }

    fn check_configuration(&self, callee: &Obj, options: &[Argument], creates: bool) -> Verdict {
        if self.recipient.refines(DECIDERS)
            || !self.is_left_to_library(b"configure") && !speaks_nx(self.recipient.class())
        {
            return Ok(());
        }
        let declared = self.recipient.options();
        match self.recipient.links(b"noinit").is_empty()
            && self.recipient.links(b"residualargs").is_empty()
        {
            true => self.site.check_call(callee, &declared, options, creates),
            false => self.check_dash_words(callee, &declared, options, creates),
        }
    }

    /// In XOTcl, `-name value ...` is a message, unless only a parameter has that name.
    fn check_dash_message(
        &self,
        callee: &Obj,
        declared: &Signature,
        flag: &Obj,
        values: &[Argument],
    ) -> Verdict {
        let name = &flag.bytes()[1..];
        let is_declared = declared.exact_flag(0..declared.params.len(), flag.bytes()).is_some();
        let has_method = !self.recipient.links(name).is_empty();
        if is_declared && (!has_method || values.is_empty())
            || !has_method && self.recipient.refines(&["unknown"])
        {
            return Ok(());
        }
        if !has_method {
            let methods =
                self.recipient.methods_below(&[]).into_iter().map(|(name, _)| text!["-", name]);
            let meant =
                Nearest::among(flag.bytes(), flags_of(&declared.params).into_iter().chain(methods));
            return Err(no_option(callee, flag, meant));
        }
        let mut words = [&[Argument::Literal(name)], values].concat();
        // A computed word may be `-name value` as one list.
        if values.iter().skip(1).any(|word| *word == Argument::Computed) {
            words.splice(2.., [Argument::Anything]);
        }
        Message { access: Access::Protected, ..*self }.check(&words)
    }

    /// XOTcl 2.4 takes its parameters first, as NX does. Returns the words behind those.
    fn check_leading<'a, 't>(
        &self,
        callee: &Obj,
        declared: &Signature,
        mut words: &'a [Argument<'t>],
        given: &mut Vec<usize>,
    ) -> Result<&'a [Argument<'t>], Fault> {
        while let [flag, rest @ ..] = words
            && let Some(index) =
                is_option(flag).then(|| declared.find_flag(&flag.value()).ok()?).flatten()
        {
            let param = &declared.params[index];
            let (value, rest) =
                rest.split_at(usize::from(!param.switch && !param.no_argument).min(rest.len()));
            value.iter().try_for_each(|value| self.site.check_value(callee, param, *value))?;
            given.push(index);
            words = rest;
        }
        Ok(words)
    }

    fn check_dash_words(
        &self,
        callee: &Obj,
        declared: &Signature,
        all: &[Argument],
        creates: bool,
    ) -> Verdict {
        let is_whole_message = |text: &[u8]| text.starts_with(b"-") && text.contains(&b' ');
        if all
            .iter()
            .filter_map(|word| word.literal())
            .any(|text| is_whole_message(text) || is_among(text, WIDENERS))
        {
            return Ok(());
        }
        let (mut given, mut rest) = (Vec::new(), all);
        if self.recipient.class().with_language(|language| language.lexicon.is_some()) {
            rest = self.check_leading(callee, declared, all, &mut given)?;
        }
        let end = settled(rest).0.len();
        let starts: Vec<_> = (0..end).filter(|&place| is_option(&rest[place])).collect();
        for (place, &start) in starts.iter().enumerate() {
            let (flag, next) = (rest[start].value(), starts.get(place + 1).copied());
            given.extend(declared.exact_flag(0..declared.params.len(), flag.bytes()));
            self.check_dash_message(
                callee,
                declared,
                &flag,
                &rest[start + 1..next.unwrap_or(rest.len())],
            )?;
        }
        let insists = creates && settled(all).1 && !all.contains(&Argument::Literal(b"-noinit"));
        // The words before the first option go to `init`.
        if insists
            && !all.contains(&Argument::Literal(b"-init"))
            && self.recipient.refines(&["init"])
        {
            let leading = &rest[..starts.first().copied().unwrap_or(end)];
            Message { access: Access::Protected, ..*self }
                .check(&[&[Argument::Literal(b"init")], leading].concat())?;
        }
        let mut omitted = declared
            .params
            .iter()
            .enumerate()
            .filter(|(index, _)| insists && !given.contains(index));
        match omitted.find_map(|(_, param)| param.flag.as_ref().filter(|_| is_required(param))) {
            Some(flag) => Err(Kind::Arguments.fault(text![
                "missing argument \"",
                flag,
                "\" for \"",
                callee,
                "\""
            ])),
            None => Ok(()),
        }
    }
}
