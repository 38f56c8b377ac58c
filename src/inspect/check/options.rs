//! Whether the options of `create`, `new`, `configure` and `cget` are those of the object.

use super::arguments::{Argument, settled};
use super::fault::{Kind, Verdict};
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

impl Message<'_> {
    fn is_left_to_library(&self, name: &[u8]) -> bool {
        self.recipient
            .links(name)
            .iter()
            .all(|link| link.method.is_stock() || only_passes_on(&link.method))
    }

    pub fn check_options(&self, taker: OptionTaker, arguments: &[Argument]) -> Verdict {
        match (taker, arguments) {
            (OptionTaker::Create, [] | [Argument::Anything, ..]) => Ok(()),
            (OptionTaker::Create, [_, options @ ..])
            | (OptionTaker::New, [Argument::Literal(b"-childof"), _, options @ ..] | options) => {
                self.check_creation(options)
            }
            (OptionTaker::Configure, _) => {
                self.check_configuration(&Obj::new("configure"), arguments, false)
            }
            (OptionTaker::Cget, [flag @ Argument::Literal(name)])
                if !self.recipient.refines(DECIDERS) =>
            {
                let options = self.recipient.options();
                if !matches!(options.find_flag(&flag.value()), Ok(None)) {
                    return Ok(());
                }
                let meant = Nearest::among(name, flags_of(&options.params));
                Err(Kind::Option.unknown(
                    text!["\"cget\" has no option \"", name, "\""],
                    name,
                    meant,
                ))
            }
            (OptionTaker::Cget, _) => Ok(()),
        }
    }

    pub fn check_creation(&self, options: &[Argument]) -> Verdict {
        let class = self.recipient.object.as_ref().filter(|class| class.is_class());
        let Some(class) = class.filter(|_| self.is_left_to_library(b"create")) else {
            return Ok(());
        };
        let instance = Message { recipient: &Recipient::of((class, Side::Instances)), ..*self };
        instance.check_configuration(&text![class.name(), " create"], options, true)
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

    /// In XOTcl, an option that is no parameter is a message.
    fn check_dash_words(
        &self,
        callee: &Obj,
        declared: &Signature,
        all: &[Argument],
        creates: bool,
    ) -> Verdict {
        let (has_colon, (mut rest, is_whole)) =
            (self.recipient.class().with_language(|it| it.lexicon.is_some()), settled(all));
        let is_option = |word: &Argument| {
            word.literal().is_some_and(|text| text.starts_with(b"-")) && is_flag(&word.value())
        };
        let is_group = |word: &Argument| {
            word.literal().is_some_and(|text| text.starts_with(b"-") && text.contains(&b' '))
        };
        let is_widener =
            |word: &Argument| word.literal().is_some_and(|text| is_among(text, WIDENERS));
        if rest.iter().any(|word| is_group(word) || is_widener(word)) {
            return Ok(());
        }
        let (mut given, mut are_leading) = (Vec::new(), has_colon);
        while let Some(start) = rest.iter().position(is_option) {
            let flag = rest[start].value();
            are_leading &= start == 0;
            let found = match are_leading {
                true => declared.find_flag(&flag).unwrap_or(None),
                false => declared.exact_flag(0..declared.params.len(), flag.bytes()),
            };
            are_leading &= found.is_some();
            given.extend(found);
            rest = &rest[start + 1..];
            if let Some(param) = found.map(|index| &declared.params[index]).filter(|_| are_leading)
            {
                let takes = usize::from(!param.switch && !param.no_argument).min(rest.len());
                rest[..takes]
                    .iter()
                    .try_for_each(|value| self.site.check_value(callee, param, *value))?;
                rest = &rest[takes..];
                continue;
            }
            let (values, later) =
                rest.split_at(rest.iter().position(is_option).unwrap_or(rest.len()));
            let mut words = [&[Argument::Literal(&flag.bytes()[1..])], values].concat();
            // A computed word may be `-name value` as one list.
            if later.is_empty() && !is_whole
                || values.iter().skip(1).any(|word| *word == Argument::Computed)
            {
                words.truncate(2);
                words.push(Argument::Anything);
            }
            let sender = Message { access: Access::Protected, ..*self };
            if found.is_none() && sender.recipient.links(&flag.bytes()[1..]).is_empty() {
                if self.recipient.refines(&["unknown"]) {
                    return Ok(());
                }
                let methods =
                    self.recipient.methods_below(&[]).into_iter().map(|(name, _)| text!["-", name]);
                let meant = Nearest::among(
                    flag.bytes(),
                    flags_of(&declared.params).into_iter().chain(methods),
                );
                return Err(Kind::Option.unknown(
                    text!["\"", callee, "\" has no option \"", flag, "\""],
                    &flag.bytes()[1..],
                    meant,
                ));
            } else if !sender.recipient.links(&flag.bytes()[1..]).is_empty()
                && !(found.is_some() && values.is_empty())
            {
                sender.check(&words)?;
            }
            rest = later;
        }
        let insists = creates && is_whole && !all.contains(&Argument::Literal(b"-noinit"));
        let is_missing = |(index, param): &(usize, &crate::params::Param)| {
            is_required(param) && param.flag.is_some() && !given.contains(index)
        };
        match declared.params.iter().enumerate().find(is_missing).filter(|_| insists) {
            Some((_, param)) => Err(Kind::Arguments.fault(text![
                "missing argument \"",
                param.shown_name(),
                "\" for \"",
                callee,
                "\""
            ])),
            None => Ok(()),
        }
    }
}
