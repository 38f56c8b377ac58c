//! Showing parameters in nsf's notation: as a synopsis, and in errors.

use super::{Misfit, Param, Signature, Type};
use crate::tcl::{Code, Interp, Obj, text};

pub fn join<'p>(pieces: impl IntoIterator<Item = &'p [u8]>, separator: &str) -> Obj {
    Obj::new(pieces.into_iter().collect::<Vec<_>>().join(separator.as_bytes()))
}

/// The parameters as `?-flag /type/? /name/`.
pub fn synopsis<'p>(params: impl IntoIterator<Item = &'p Param>) -> Obj {
    let shown = params.into_iter().filter(|param| !param.detail().no_config);
    let pieces: Vec<_> = shown.map(Param::synopsis).collect();
    join(pieces.iter().map(Obj::bytes), " ")
}

impl Param {
    pub fn synopsis(&self) -> Obj {
        let detail = self.detail();
        let value = match (&detail.kind, &self.flag) {
            (Type::Choice(words), _) => Obj::new(words[1..].join("|")),
            (_, None) if detail.takes_rest => Obj::new("/arg .../"),
            (_, None) => text!["/", self.name, "/"],
            (kind, Some(_)) => {
                let noun = if kind.name().is_empty() { b"value" } else { kind.name() };
                text!["/", noun, if detail.many { " .../" } else { "/" }]
            }
        };
        let whole = match &self.flag {
            Some(flag) if self.switch || detail.no_argument => flag.clone(),
            Some(flag) => text![flag, " ", value],
            None => value,
        };
        if self.required && !detail.no_argument { whole } else { text!["?", whole, "?"] }
    }
}

impl Signature {
    /// The error for arguments that do not fit. `callee` is what stands before them in a call.
    #[cold]
    pub fn complain(&self, interp: Interp, callee: &Obj, words: &[Obj], why: Misfit) -> Code {
        let (params, shown) = (&self.params, synopsis(&self.params));
        let usage =
            text![callee, if callee.is_empty() || shown.is_empty() { "" } else { " " }, shown];
        interp.wrong_args(match why {
            Misfit::Surplus { word } => text![
                "invalid argument '",
                words[word],
                "', maybe too many arguments; should be \"",
                usage,
                "\""
            ],
            Misfit::NoValue(index) => {
                text!["value for parameter '", params[index].shown_name(), "' expected"]
            }
            Misfit::Missing(index) => {
                text![
                    "required argument '",
                    params[index].name,
                    "' is missing, should be:\n        ",
                    usage
                ]
            }
            Misfit::UnknownFlag { word, first_flag } => {
                let flags = params[first_flag..].iter().filter(|param| !param.detail().no_config);
                let valid = join(flags.map_while(|param| Some(param.flag.as_ref()?.bytes())), ", ");
                let opening = "invalid non-positional argument '";
                text![
                    opening,
                    words[word],
                    "', valid are: ",
                    valid,
                    ";\n should be \"",
                    usage,
                    "\""
                ]
            }
            Misfit::Ambiguous { word, between: [one, other] } => text![
                "the provided argument ",
                words[word],
                " is an abbreviation for ",
                params[one].shown_name(),
                " and ",
                params[other].shown_name()
            ],
        })
    }
}

impl Interp {
    /// The one of `choices` that `word` is or abbreviates, with the error of `Tcl_GetIndexFromObj`.
    pub fn choose(
        self,
        noun: &str,
        word: &Obj,
        choices: &[&'static str],
    ) -> Result<&'static str, Code> {
        if let Some(exact) = choices.iter().find(|choice| word.is(choice)) {
            return Ok(exact);
        }
        let mut longer =
            choices.iter().filter(|choice| choice.as_bytes().starts_with(word.bytes()));
        let flaw = match (longer.next(), longer.next()) {
            (Some(only), None) if !word.is_empty() => return Ok(only),
            (Some(_), Some(_)) => "ambiguous ",
            _ => "bad ",
        };
        let (last, others) = choices.split_last().expect("there is a choice");
        let before_last = if others.len() > 1 { ", or " } else { " or " };
        let message =
            text![flaw, noun, " \"", word, "\": must be ", others.join(", "), before_last, last];
        let code = ["TCL", "LOOKUP", "INDEX", noun].map(Obj::new).into_iter().chain([word.clone()]);
        Err(self.fail_with(&code.collect(), &message))
    }
}
