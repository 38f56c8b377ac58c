//! Reading parameters in nsf's notation: `?-?name?:option,...?`, or that with a default.

use super::syntax::NOTATION;
use crate::params::{Detail, Disposition, Label, Param, Signature, Type};
use crate::tcl::{Code, Interp, Obj, Res, split_element, split_name, text};
use smallvec::SmallVec;
use std::borrow::Cow;

/// Holds the checkers of parameters that name no slot.
pub const CHECKERS: &str = "::nx::methodParameterSlot";

pub const CHARACTER_CLASSES: [&str; 16] = [
    "alnum",
    "alpha",
    "ascii",
    "control",
    "digit",
    "false",
    "graph",
    "lower",
    "print",
    "punct",
    "space",
    "true",
    "upper",
    "wideinteger",
    "wordchar",
    "xdigit",
];

/// Where a definition stands.
pub struct Reader<'n> {
    pub interp: Interp,
    /// Whether the options for objects' parameters are allowed.
    pub of_objects: bool,
    /// Makes the name after `type=` absolute.
    pub qualify: &'n dyn Fn(&[u8]) -> Obj,
    /// Whether a slot has a method. Its checkers take the place of built-in types.
    pub defines: &'n dyn Fn(&Obj, &Obj) -> bool,
}

/// Splits at commas; two stand for one.
pub fn split_options(options: &[u8]) -> SmallVec<[Cow<'_, [u8]>; 6]> {
    let (mut all, mut start, mut rest) = (SmallVec::new(), Vec::new(), options);
    while !rest.is_empty() {
        let end = rest.iter().position(|&byte| byte == b',').unwrap_or(rest.len());
        let doubled = usize::from(rest[end..].starts_with(b",,"));
        let piece = &rest[..end + doubled];
        rest = rest.get(end + 1 + doubled..).unwrap_or_default();
        if doubled == 1 && !rest.is_empty() {
            start.extend_from_slice(piece);
            continue;
        }
        let word: Cow<_> = match start.is_empty() {
            true => piece.trim_ascii().into(),
            false => [&std::mem::take(&mut start), piece].concat().trim_ascii().to_vec().into(),
        };
        if !word.is_empty() {
            all.push(word);
        }
    }
    all
}

/// The parts of `spec` or `{spec default}`.
pub fn spec_and_default(interp: Interp, entry: &Obj) -> Res<(Obj, Option<Obj>)> {
    let mut fields = entry.elements(interp)?.into_iter();
    let (Some(spec), default, None) = (fields.next(), fields.next(), fields.next()) else {
        let why = "wrong # of elements in parameter definition. \
                   Should be a list of 1 or 2 elements, but got: '";
        return Err(interp.fail("PARAMETER DEFINITION", text![why, entry, "'"]));
    };
    Ok((spec, default))
}

/// The name with its dash, and the text of the options.
pub fn split_spec(spec: &[u8]) -> (&[u8], &[u8]) {
    let find = |from: usize, [one, other]: [u8; 2]| {
        spec[from..].iter().position(|&byte| byte == one || byte == other).map(|place| from + place)
    };
    // The key of an array element may have colons.
    let key_end =
        find(0, *b":(").filter(|&place| spec[place] == b'(').and_then(|open| find(open, [b')'; 2]));
    let colon = find(key_end.unwrap_or(0), [b':'; 2]);
    colon.map_or((spec, b""), |colon| (&spec[..colon], &spec[colon + 1..]))
}

/// The lower bound is 0, and the upper one is `n`.
pub fn multiplicity(word: &[u8]) -> Option<(bool, bool)> {
    match word {
        [low @ (b'0' | b'1'), b'.', b'.', high @ (b'1' | b'n' | b'*')] => {
            Some((*low == b'0', *high != b'1'))
        }
        _ => None,
    }
}

/// A few options may be cut down to three letters.
fn abbreviates(word: &[u8], option: &[u8]) -> bool {
    word.len() >= 3 && option.starts_with(word)
}

fn built_in_type(word: &[u8]) -> Option<Type> {
    Some(match Type::NAMED.iter().find(|(name, _)| name.as_bytes() == word) {
        Some((_, kind)) => kind.clone(),
        _ if word == b"any" => Type::Any,
        _ if abbreviates(word, b"integer") => Type::Integer,
        _ => Type::Characters(CHARACTER_CLASSES.iter().find(|class| class.as_bytes() == word)?),
    })
}

/// The options that take a value. Any other word names a type.
const SETTINGS: [&str; 5] = ["type", "arg", "slot", "method", "substdefault"];

/// A parameter while its options are read.
struct Draft {
    param: Param,
    /// The word that gave the type.
    type_word: Option<Obj>,
}

impl Reader<'_> {
    /// Takes names as they are written, and asks no slot.
    pub fn literal(interp: Interp, of_objects: bool) -> Reader<'static> {
        Reader { interp, of_objects, qualify: &|name| Obj::new(name), defines: &|_, _| false }
    }

    fn refuse(&self, message: Obj) -> Code {
        self.interp.fail("PARAMETER DEFINITION", message)
    }

    pub fn signature(&self, list: &Obj) -> Res<Signature> {
        self.signature_by(list, &|entry| self.param(entry))
    }

    /// Like [`Reader::signature`], with another way from an entry to its parameter.
    pub fn signature_by(&self, list: &Obj, read: &dyn Fn(&Obj) -> Res<Param>) -> Res<Signature> {
        let entries = list.elements(self.interp)?;
        let mut params = Vec::with_capacity(entries.len());
        entries.iter().try_for_each(|entry| read(entry).map(|param| params.push(param)))?;
        let last = params.len().saturating_sub(1);
        if let Some(early) = params[..last].iter().find(|param| param.rest) {
            return Err(self.refuse(text![
                "parameter option \"args\" invalid for parameter \"",
                early.shown_name(),
                "\"; only allowed for last parameter"
            ]));
        }
        if let Some(last) = params.last_mut().filter(|last| last.flag.is_none()) {
            last.rest |= last.name.is("args");
            if last.rest && last.detail().many && self.of_objects {
                return Err(self.refuse(text![
                    "multiplicity settings for variable argument parameter \"",
                    last.name,
                    "\" not allowed"
                ]));
            }
            last.required &= !last.rest;
        }
        Ok(Signature::new(&NOTATION, params))
    }

    /// A constraint on one value, such as a result.
    pub fn constraint(&self, name: &Obj, options: &Obj, label: Label) -> Res<Param> {
        let mut param = self.build(name.bytes(), options.bytes(), None, options)?;
        param.detail_mut().label = label;
        Ok(param)
    }

    pub fn param(&self, entry: &Obj) -> Res<Param> {
        let (spec, default) = spec_and_default(self.interp, entry)?;
        let (name, options) = split_spec(spec.bytes());
        let flaw = match name {
            b"" if options.is_empty() => Some(Obj::new("argument with no name")),
            b"" => {
                Some(text!["leading colon in '", spec, "' not allowed in parameter specification"])
            }
            _ if split_name(split_element(name).map_or(name, |(array, _)| array)).is_some() => {
                Some(text!["formal parameter \"", spec, "\" is not a simple name"])
            }
            _ if !self.of_objects && split_element(name).is_some() => {
                Some(text!["formal parameter \"", name, "\" is an array element"])
            }
            _ => None,
        };
        match flaw {
            Some(flaw) => Err(self.refuse(flaw)),
            None => self.build(name, options, default, entry),
        }
    }

    fn build(&self, name: &[u8], options: &[u8], default: Option<Obj>, entry: &Obj) -> Res<Param> {
        let bare = name.strip_prefix(b"-");
        let flag = bare.map(|_| Obj::new(name));
        let mut param = Param::new(&NOTATION, Obj::new(bare.unwrap_or(name)), flag, default);
        param.detail_mut().entry = Some(entry.clone());
        let mut draft = Draft { param, type_word: None };
        let words = split_options(options);
        (0..words.len()).try_for_each(|place| self.apply(&mut draft, &words[place..]))?;
        self.complete(draft)
    }

    /// Applies the first of the options.
    fn apply(&self, draft: &mut Draft, options: &[Cow<[u8]>]) -> Res {
        let word = &options[0][..];
        let Draft { param, type_word } = draft;
        let is_setting =
            |&equals: &usize| SETTINGS.iter().any(|key| key.as_bytes() == &word[..equals]);
        if let Some(equals) = word.iter().position(|&byte| byte == b'=').filter(is_setting) {
            return self.apply_setting(param.detail_mut(), &word[..equals], &word[equals + 1..]);
        }
        let detail = param.detail_mut();
        if let Some((may_be_empty, many)) = multiplicity(word) {
            (detail.may_be_empty, detail.many) = (may_be_empty, many);
            return Ok(());
        }
        let for_objects = || match self.of_objects {
            true => Ok(true),
            false => {
                let rest = options.join(&b',');
                let shown = rest.split(u8::is_ascii_whitespace).next().unwrap_or_default();
                Err(self.refuse(text!["parameter option '", shown, "' not allowed"]))
            }
        };
        match word {
            _ if abbreviates(word, b"required") => param.required = true,
            _ if abbreviates(word, b"optional") => param.required = false,
            b"switch" => param.switch = true,
            b"convert" => detail.convert = true,
            b"substdefault" => detail.substitutions = 0b111,
            b"nodashalnum" => detail.no_dash = true,
            b"noconfig" => detail.no_config = for_objects()?,
            b"slotset" => detail.slot_sets = for_objects()?,
            b"slotinitialize" => detail.slot_initializes = for_objects()?,
            b"slottraces" => detail.slot_traces = for_objects()?,
            b"noarg" if for_objects()? && detail.disposition != Disposition::Alias => {
                let message =
                    "parameter option \"noarg\" only allowed for parameter type \"alias\"";
                return Err(self.refuse(Obj::new(message)));
            }
            b"noarg" => param.no_argument = true,
            b"args" if for_objects()? && type_word.is_some() => {
                return Err(self.refuse_retyping(param, word));
            }
            b"args" => param.rest = true,
            b"alias" | b"forward" | b"cmd" | b"initcmd" => {
                if for_objects()? && detail.disposition != Disposition::Store {
                    let why = "' not valid in this option combination";
                    return Err(self.refuse(text!["parameter option '", word, why]));
                }
                detail.runs_once = word == b"initcmd";
                detail.disposition = match word {
                    b"alias" => Disposition::Alias,
                    b"forward" => Disposition::Forward,
                    _ => Disposition::Script,
                };
            }
            _ if type_word.as_ref().is_some_and(|earlier| earlier.bytes() == word) => {}
            _ if type_word.is_some() && built_in_type(word).is_some() => {
                return Err(self.refuse_retyping(param, word));
            }
            _ if type_word.is_some() => {
                let earlier = detail.kind.name();
                let message = text![
                    "parameter option '",
                    word,
                    "' unknown for parameter type '",
                    earlier,
                    "'"
                ];
                return Err(self.refuse(message));
            }
            _ => {
                detail.kind =
                    built_in_type(word).unwrap_or_else(|| Type::custom(Obj::new(CHECKERS), word));
                *type_word = Some(Obj::new(word));
            }
        }
        Ok(())
    }

    fn refuse_retyping(&self, param: &Param, word: &[u8]) -> Code {
        self.refuse(text![
            "refuse to redefine parameter type of '",
            param.shown_name(),
            "' from type '",
            param.detail().kind.name(),
            "' to type '",
            word,
            "'"
        ])
    }

    fn apply_setting(&self, detail: &mut Detail, key: &[u8], value: &[u8]) -> Res {
        let misplaced = |place: &str| {
            Err(self.refuse(text!["parameter option '", key, "=' only allowed for ", place]))
        };
        match key {
            b"type" if !detail.kind.is_object() => {
                return misplaced("parameter types 'object' and 'class'");
            }
            b"type" => detail.class = (!value.is_empty()).then(|| (self.qualify)(value)),
            b"arg" if !matches!(detail.kind, Type::Custom(_)) => {
                return misplaced("user-defined converter");
            }
            b"arg" => detail.argument = Some(Obj::new(value)),
            b"slot" => detail.slot = Some(Obj::new(value)),
            b"method" => {
                let calls = matches!(detail.disposition, Disposition::Alias | Disposition::Forward);
                if !calls && !detail.slot_sets {
                    return misplaced("parameter types 'alias', 'forward' and 'slotset'");
                }
                detail.method = Some(Obj::new(value));
            }
            _ => match Obj::new(value).try_int() {
                Some(kinds @ 0..=7) => detail.substitutions = kinds as u8,
                _ => {
                    let message = "parameter option 'substdefault=' must be a value between 0b000 and 0b111: substdefault=";
                    return Err(self.refuse(text![message, value]));
                }
            },
        }
        Ok(())
    }

    fn complete(&self, Draft { mut param, type_word }: Draft) -> Res<Param> {
        let detail = param.detail();
        if param.switch && param.flag.is_none() {
            return Err(self.refuse(text![
                "invalid parameter type \"switch\" for argument \"",
                param.name,
                "\"; type \"switch\" only allowed for non-positional arguments"
            ]));
        }
        if detail.no_dash && param.flag.is_some() {
            let message = "parameter option 'nodashalnum' only allowed for positional parameters";
            return Err(self.refuse(Obj::new(message)));
        }
        if param.switch && detail.disposition != Disposition::Store {
            let message = "parameter invocation types cannot be used with option 'switch'";
            return Err(self.refuse(Obj::new(message)));
        }
        if detail.substitutions != 0 && param.default.is_none() {
            return Err(self.refuse(text![
                "parameter option substdefault specified for parameter \"",
                param.shown_name(),
                "\" without default value"
            ]));
        }
        if let (Some(slot), Some(word)) = (&detail.slot, type_word)
            && ((self.defines)(slot, &text!["type=", word])
                || matches!(detail.kind, Type::Custom(_)))
        {
            param.detail_mut().kind = Type::custom(slot.clone(), word.bytes());
        }
        param.required &= param.default.is_none();
        Ok(param)
    }
}

#[cfg(test)]
mod tests {
    use super::{multiplicity, split_options};

    #[test]
    fn a_doubled_comma_stays_in_its_option() {
        assert_eq!(split_options(b"range, arg=1,,3,")[..], [&b"range"[..], b"arg=1,3"]);
        assert_eq!(split_options(b"a,,,b,,")[..], [&b"a,"[..], b"b,"]);
        assert!(split_options(b"").is_empty());
    }

    #[test]
    fn multiplicities_have_two_bounds() {
        assert_eq!(multiplicity(b"0..*"), Some((true, true)));
        assert_eq!(multiplicity(b"1..1"), Some((false, false)));
        assert_eq!(multiplicity(b"2..n"), None);
    }
}
