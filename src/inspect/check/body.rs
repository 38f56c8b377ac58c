//! The faults in one method's body.

use super::arguments::{Argument, Site};
use super::effects::{links, variable_read};
use super::fault::{Doubt, Fault, Kind, Verdict};
use super::messages::{Access, Message};
use super::program::{Family, Member, Program};
use super::script::{Certainty, Known, array_of, is, is_self, question_to_self};
use crate::inspect::recipient::Recipient;
use crate::model::{Object, Side};
use crate::params::Nearest;
use crate::tcl::parse::Word;
use crate::tcl::{Obj, after_colon, tail_of, text};
use std::rc::Rc;

struct Body<'b> {
    program: &'b Program<'b>,
    member: &'b Member,
    site: &'b Site<'b>,
    /// Who may be `self`, unless that is the sender of the message or the body changes its class.
    family: Option<Rc<Family>>,
    has_colon: bool,
}

fn contains(text: &[u8], part: &[u8]) -> bool {
    text.windows(part.len()).any(|run| run == part)
}

/// The gravest fault, if every verdict is one.
fn gravest(verdicts: impl Iterator<Item = Verdict>) -> Verdict {
    let mut worst: Option<Fault> = None;
    for verdict in verdicts {
        let Err(fault) = verdict else { return Ok(()) };
        worst = Some(match worst {
            Some(mut known) if known.kind >= fault.kind => {
                known.meant = known.meant.or(fault.meant);
                known
            }
            _ => fault,
        });
    }
    worst.map_or(Ok(()), Err)
}

impl Body<'_> {
    /// A computed word is taken for a flag only if something in the body suggests one.
    fn argument<'t>(&self, word: &Word<'t>) -> Argument<'t> {
        let (body, text) = (self.member.body.bytes(), word.source);
        let may_be_flag = || match text {
            [b'-', ..] | [b'"', b'-', ..] => true,
            [b'[', ..] => {
                [&b"\"-"[..], b"{-", b"list -", b"? -"].iter().any(|dash| contains(text, dash))
            }
            [b'$', name @ ..] => {
                let is_given = |dash: &str| contains(body, text![" ", name, dash].bytes());
                ["flag", "opt", "switch"]
                    .iter()
                    .any(|part| contains(&name.to_ascii_lowercase(), part.as_bytes()))
                    || [" -", " \"-", " {-", " [list -"].into_iter().any(is_given)
            }
            _ => false,
        };
        match word.literal {
            Some(text) => Argument::Literal(text),
            None if word.is_expanded || may_be_flag() => Argument::Anything,
            None => Argument::Computed,
        }
    }

    fn verdict(
        &self,
        recipients: &[Recipient],
        family: &Family,
        words: &[Argument],
        access: Access,
    ) -> Verdict {
        let Some(name) =
            words.first().and_then(|word| word.literal()).filter(|name| tail_of(name) == *name)
        else {
            return Ok(());
        };
        let check =
            |recipient: &Recipient| Message { site: self.site, recipient, access }.check(words);
        let Err(mut fault) = gravest(recipients.iter().map(check)) else { return Ok(()) };
        let mixins =
            self.program.possible_mixins(family, &Obj::new(name), fault.kind > Kind::Protection);
        if mixins.iter().any(|class| check(class).is_ok()) {
            return Ok(());
        }
        let missing = fault.name.clone().unwrap_or_else(|| Obj::new(name));
        let own: Vec<_> =
            self.program.effects_of(&family.holders).map(|all| &all.methods).collect();
        let others = &self.program.others.methods;
        let is_own = |name: &[u8]| own.iter().any(|names| names.has(name));
        let is_unknown =
            fault.name.is_some() && (is_own(missing.bytes()) || others.has(missing.bytes()));
        let is_option = fault.kind == Kind::Option && !missing.bytes().starts_with(b"-");
        if is_unknown
            || is_own(name)
            || is_option && self.program.may_bring_option(family, &missing)
        {
            return Ok(());
        }
        if fault.kind == Kind::Method || is_option {
            if own.iter().any(|names| names.may_compute(missing.bytes())) {
                fault.doubt(Doubt::Unusual);
            } else if others.may_compute(missing.bytes()) {
                fault.doubt(Doubt::Unmentioned);
            }
        }
        Err(fault)
    }

    fn to_self(&self, mut words: &[Argument]) -> Verdict {
        let (Some(family), mut access) = (&self.family, Access::Protected) else { return Ok(()) };
        while let [Argument::Literal(flag @ [b'-', ..]), rest @ ..] = words {
            if *flag != b"-local" && *flag != b"--" {
                return Ok(());
            }
            (words, access) = (rest, if *flag == b"-local" { Access::Private } else { access });
        }
        // `-local` begins at the holder, whatever the mixins and subclasses have.
        let is_own = |name: &[u8]| {
            self.member
                .holder
                .method(self.member.side, name)
                .is_some_and(|it| it.ensemble().is_none())
        };
        let is_covered = |name: &[u8]| {
            access == Access::Private && is_own(name) && family.recipients[0].links(name).len() > 1
        };
        if words.first().and_then(|word| word.literal()).is_some_and(is_covered) {
            return Ok(());
        }
        self.verdict(&family.recipients, family, words, access)
    }

    fn to_object(&self, object: &Rc<Object>, words: &[Argument]) -> Verdict {
        let holder = &self.member.holder;
        let may_be_self = match self.member.side {
            Side::Own => holder == object || self.family.is_none(),
            Side::Instances => object.shape().place(holder).is_some(),
        };
        let family = self.program.family((object, Side::Own));
        if let [Argument::Literal(b"set"), Argument::Literal(name)] = words
            && family.recipients[0].links(b"set").first().is_some_and(|link| link.method.is_stock())
        {
            return self.check_variable(&family, array_of(name));
        }
        self.verdict(
            &family.recipients[..1],
            &family,
            words,
            if may_be_self { Access::Protected } else { Access::Public },
        )
    }

    /// `Name new` where no command has that name, but a class a similar one.
    fn to_nothing(&self, name: &[u8], words: &[Word]) -> Verdict {
        let creates = words.get(1).is_some_and(|word| is(word, "new") || is(word, "create"));
        if !creates
            || self.program.known(self.site.home, name) != Known::Nothing
            || (self.site.is_created)(tail_of(name))
        {
            return Ok(());
        }
        let meant = self.program.world.nearest_class(name);
        let mut fault =
            Kind::Class.unknown(text!["there is no class \"", name, "\""], tail_of(name), meant);
        fault.doubt(Doubt::Mistyped);
        Err(fault)
    }

    fn check_command(&self, words: &[Word]) -> Verdict {
        let arguments = || words[1..].iter().map(|word| self.argument(word)).collect::<Vec<_>>();
        let first = &words[0];
        if is_self(first) && (self.has_colon || !is(first, ":")) {
            return self.to_self(&arguments());
        }
        if question_to_self(first) == Some(b"class") && self.member.side == Side::Instances {
            return self.to_object(&self.member.holder, &arguments());
        }
        let Some(name) = first.literal else { return Ok(()) };
        if let Some(method) = after_colon(name).filter(|_| self.has_colon) {
            return self.to_self(&[vec![Argument::Literal(method)], arguments()].concat());
        }
        match self.site.object(name) {
            Some(object) => self.to_object(&object, &arguments()),
            None => self.to_nothing(name, words),
        }
    }

    fn check_read(&self, name: &[u8]) -> Verdict {
        self.family.as_ref().map_or(Ok(()), |family| self.check_variable(family, name))
    }

    fn check_variable(&self, family: &Family, name: &[u8]) -> Verdict {
        let (program, wanted) = (self.program, Obj::new(name));
        if tail_of(name) != name || name.starts_with(b"__") {
            return Ok(());
        }
        let known: Vec<_> = family
            .holders
            .iter()
            .map(|(holder, side)| program.variables_of((holder, *side)))
            .collect();
        if known.iter().any(|names| names.contains(&wanted))
            || program.others.variables.has(name)
            || program.may_come_with_mixin(family, &wanted)
        {
            return Ok(());
        }
        let meant = Nearest::among(name, known.iter().flat_map(|names| names.iter()));
        let message = text!["the variable \"", name, "\" is read, but nothing declares or sets it"];
        let mut fault = Kind::Variable.unknown(message, name, meant);
        if program.effects_of(&family.holders).any(|all| all.variables.may_compute(name)) {
            fault.doubt(Doubt::Unusual);
        } else if program.others.variables.may_compute(name) {
            fault.doubt(Doubt::Unmentioned);
        }
        Err(fault)
    }
}

/// Each fault with its offset in the body.
pub fn faults(program: &Program, member: &Member) -> Vec<(usize, Fault)> {
    let (holder, script) = (&member.holder, program.script_of(member));
    let is_created = |name: &[u8]| program.others.methods.has(name);
    let site = Site { world: program.world, home: &member.home(), is_created: &is_created };
    let has_colon = match member.method.scripted() {
        Some(scripted) => scripted.procedure.lexicon().is_some(),
        None => holder.with_language(|language| language.lexicon.is_some()),
    };
    let keeps_self = member.side == Side::Own && holder.delegation().keeps_self;
    let changes_class = script.commands.iter().any(|command| match &command.words[..] {
        [message, _] => is(message, ":class"),
        [receiver, message, _] => {
            is_self(receiver) && is(message, "class")
                || is(receiver, ":configure") && is(message, "-class")
        }
        _ => false,
    });
    let family = (!keeps_self && !changes_class).then(|| program.family((holder, member.side)));
    let body = Body { program, member, site: &site, family, has_colon };

    let mut faults = Vec::new();
    let mut note = |text: &[u8], certainty, verdict: Verdict| {
        let Err(mut fault) = verdict else { return };
        fault.doubt(if certainty == Certainty::Sure { Doubt::None } else { Doubt::Unusual });
        if fault.doubt == Doubt::Unusual {
            fault.doubt = if program.has_many_names((holder, member.side)) {
                Doubt::Unmentioned
            } else {
                Doubt::Mistyped
            };
        }
        faults.push((text.as_ptr().addr() - member.body.bytes().as_ptr().addr(), fault));
    };
    for command in script.commands.iter().filter(|one| one.certainty > Certainty::Unknown) {
        let words = &command.words;
        note(words[0].source, command.certainty, body.check_command(words));
        let read = variable_read(words, has_colon).map(|(word, name)| (word, array_of(name)));
        if let Some((word, name)) =
            read.filter(|(_, name)| !name.iter().any(|byte| b"$[\\\"".contains(byte)))
        {
            note(word.source, command.certainty, body.check_read(name));
        }
    }
    let links = links(&script);
    for &(text, certainty) in script.reads.iter().filter(|read| read.1 > Certainty::Unknown) {
        let linked = || links.iter().find(|[_, local]| *local == text).map(|[name, _]| *name);
        if let Some(name) = after_colon(text).filter(|_| has_colon).or_else(linked) {
            note(text, certainty, body.check_read(name));
        }
    }
    faults
}
