//! What follows from nsf's notation, and showing its parameters: as a synopsis, and in errors.

use super::hooks::warn;
use super::reader::{split_options, split_spec};
use crate::dispatch::plain_name;
use crate::model::World;
use crate::params::{FlagSyntax, Mismatch, Notation, Param, Type, join};
use crate::tcl::{Code, Interp, Obj, text};

pub static NOTATION: Notation = Notation {
    flags: FlagSyntax::Flexible,
    switches_toggle: false,
    first_of_name_wins: true,
    reject: |interp, call| {
        complain(interp, (call.receiver, call.path), call.params, call.words, call.why)
    },
    reject_access: |interp, object, variable| {
        interp.wrong_args(text!["wrong # args should be \"", object, " ", variable, " ?value?\""])
    },
};

/// The parameters as `?-flag /type/? /name/`.
pub fn synopsis<'p>(params: impl IntoIterator<Item = &'p Param>) -> Obj {
    let shown = params.into_iter().filter(|param| !param.detail().no_config);
    join(shown.map(synopsis_of), " ")
}

/// The type `any` checks nothing, so only the parameter's text has it.
pub(super) fn says_any(param: &Param) -> bool {
    let spec = param.detail().entry.as_ref().and_then(Obj::first_element);
    spec.is_some_and(|spec| {
        split_options(split_spec(spec.bytes()).1).iter().any(|word| **word == *b"any")
    })
}

pub fn synopsis_of(param: &Param) -> Obj {
    let detail = param.detail();
    let value = match (&detail.kind, &param.flag) {
        (Type::Choice(words), _) => Obj::new(words[1..].join("|")),
        (_, None) if param.rest => Obj::new("/arg .../"),
        (_, None) => text!["/", param.name, "/"],
        (kind, Some(_)) => {
            let noun = match kind.name() {
                b"" if says_any(param) => b"any",
                b"" => &b"value"[..],
                name => name,
            };
            text!["/", noun, if detail.many { " .../" } else { "/" }]
        }
    };
    let whole = match &param.flag {
        Some(flag) if param.switch || param.no_argument => flag.clone(),
        Some(flag) => text![flag, " ", value],
        None => value,
    };
    if param.required && !param.no_argument { whole } else { text!["?", whole, "?"] }
}

/// The formal arguments of a proc, with the spaces that nsf puts between them.
pub fn plain_synopsis<'p>(params: impl IntoIterator<Item = &'p Param>) -> Obj {
    let (mut shown, mut params) = (Vec::new(), params.into_iter().peekable());
    while let Some(param) = params.next() {
        let piece = match (param.name.is("args"), &param.default) {
            (true, _) => text![if shown.is_empty() { "" } else { " " }, "?/arg .../?"],
            (_, Some(_)) => {
                text!["?", param.name, if params.peek().is_some() { "? " } else { "?" }]
            }
            _ => text!["/", param.name, if params.peek().is_some() { "/ " } else { "/" }],
        };
        shown.extend_from_slice(piece.bytes());
    }
    Obj::new(shown)
}

/// The error for arguments that do not fit. The receiver and the path stand before them in a call.
#[cold]
pub fn complain(
    interp: Interp,
    (receiver, path): (Option<&Obj>, &[Obj]),
    params: &[Param],
    words: &[Obj],
    why: Mismatch,
) -> Code {
    let sent = &path[path.len().saturating_sub(1)..];
    let path: Vec<_> = path.iter().map(plain_name).collect();
    let callee = join(receiver.into_iter().chain(&path).map(Obj::bytes), " ");
    let shown = synopsis(params);
    let usage = text![callee, if callee.is_empty() || shown.is_empty() { "" } else { " " }, shown];
    let should_be = text![" should be \"", usage, "\""];
    interp.wrong_args(match why {
        Mismatch::Surplus { word } => {
            text!["invalid argument '", words[word], "', maybe too many arguments;", should_be]
        }
        Mismatch::Repeated(index) => {
            let holder = receiver.into_iter().flat_map(|name| [name.clone(), Obj::new("method")]);
            let call: Obj = holder.chain(sent.iter().chain(words).cloned()).collect();
            let what = text!["Non-positional parameter ", params[index].shown_name()];
            let message = text![what, " was passed more than once (", call, ")"];
            interp.state::<World>().inspect(|world| warn(world, message));
            return Code::ERROR;
        }
        Mismatch::NoValue(index) => {
            text!["value for parameter '", params[index].shown_name(), "' expected"]
        }
        Mismatch::Missing(index) => {
            let name = &params[index].name;
            text!["required argument '", name, "' is missing, should be:\n        ", usage]
        }
        Mismatch::UnknownFlag { word, first_flag } => {
            let flags = params[first_flag..].iter().filter(|param| !param.detail().no_config);
            let valid = join(flags.map_while(|param| Some(param.flag.as_ref()?.bytes())), ", ");
            let opening = "invalid non-positional argument '";
            text![opening, words[word], "', valid are: ", valid, ";\n", should_be]
        }
        Mismatch::Ambiguous { word, between } => {
            let [one, other] = between.map(|index| params[index].shown_name());
            let opening = "the provided argument ";
            text![opening, words[word], " is an abbreviation for ", one, " and ", other]
        }
    })
}
