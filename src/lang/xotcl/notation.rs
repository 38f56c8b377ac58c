//! Reading parameters in XOTcl 1.7's notation, and wording the errors of their calls.

use crate::model::{Object, Phase};
use crate::params::{
    Disposition, FlagSyntax, LateSignature, Mismatch, Notation, Opt, Param, Signature, Type,
    WrongCall,
};
use crate::tcl::{Code, Interp, Obj, Res, split_element, split_name, text};
use std::rc::Rc;

/// Holds the checkers that programs define.
const PARAMETER_TYPE: &str = "::xotcl::parameterType";

pub static NOTATION: Notation = Notation {
    flags: FlagSyntax::Exact,
    switches_toggle: false,
    first_of_name_wins: false,
    reject: |interp, call| wrong_arguments(interp, call.method, call.params),
    reject_access: |interp, object, _| interp.usage(object, "parameter ?value?"),
};

/// For a list that XOTcl 1.6 understands, which then keeps its ways and its messages.
static OF_1_6: Notation = Notation { switches_toggle: true, reject: reject_as_1_6, ..NOTATION };

pub fn is_own(signature: &Signature) -> bool {
    *signature.notation == NOTATION || is_of_1_6(signature)
}

pub fn is_of_1_6(signature: &Signature) -> bool {
    *signature.notation == OF_1_6
}

fn valid_arguments(method: &Obj, params: &[Param]) -> Obj {
    let entries: Obj = params.iter().map(Param::entry).collect();
    text!["for method '", method, "': valid arguments ", entries]
}

#[cold]
pub fn wrong_arguments(interp: Interp, method: &Obj, params: &[Param]) -> Code {
    interp.wrong_args(text!["wrong # args ", valid_arguments(method, params)])
}

fn reject_as_1_6(interp: Interp, call: &WrongCall) -> Code {
    let WrongCall { method, params, words, why, .. } = *call;
    interp.wrong_args(match why {
        Mismatch::Surplus { word } => {
            text!["unknown argument '", words[word], "' ", valid_arguments(method, params)]
        }
        Mismatch::NoValue(index) => {
            text!["Non positional arg '", params[index].shown_name(), "': value missing"]
        }
        _ => return wrong_arguments(interp, method, params),
    })
}

/// Whose parameters a definition describes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Context {
    Method,
    Object,
}

/// Tells whether the program has defined a checker of that name.
type IsChecker<'c> = &'c dyn Fn(&[u8]) -> bool;

/// The type that a built-in option asks for.
fn built_in(word: &[u8]) -> Option<Type> {
    Some(match word {
        b"integer" | b"int" => Type::Integer,
        b"boolean" => Type::Boolean,
        b"object" => Type::Object,
        b"class" => Type::Class,
        b"required" | b"optional" | b"switch" => Type::Any,
        b"convert" | b"substdefault" | b"relation" | b"initcmd" => Type::Any,
        _ => return None,
    })
}

/// Splits `name:option,option`. Unless `always`, the colon counts only if every option is known,
/// since XOTcl 1.6 allows names like `xml:lang`.
fn split_options<'s>(
    spec: &'s [u8],
    always: bool,
    is_checker: IsChecker,
) -> (&'s [u8], Vec<&'s [u8]>) {
    let Some(colon) = spec.iter().position(|&byte| byte == b':') else { return (spec, Vec::new()) };
    let mut words: Vec<_> =
        spec[colon + 1..].split(|&byte| byte == b',').map(<[u8]>::trim_ascii).collect();
    if always {
        words.retain(|word| !word.is_empty());
    } else if colon == 0 || !words.iter().all(|word| built_in(word).is_some() || is_checker(word)) {
        return (spec, Vec::new());
    }
    (&spec[..colon], words)
}

fn refuse(interp: Interp, message: Obj) -> Code {
    interp.fail("PARAMETER DEFINITION", message)
}

pub fn has_option(param: &Param, word: &str) -> bool {
    param.detail().options().iter().any(|option| option.word.is(word))
}

/// Gives a parameter the options that these words name.
pub fn with_options(mut param: Param, words: &[&[u8]]) -> Param {
    if words.is_empty() {
        return param;
    }
    let has = |wanted: &str| words.contains(&wanted.as_bytes());
    let option = |word: &&[u8]| Opt {
        word: Obj::new(word),
        kind: built_in(word).unwrap_or_else(|| Type::custom(Obj::new(PARAMETER_TYPE), word)),
    };
    param.required = has("required") || param.required && !has("optional");
    param.switch = has("switch");
    let detail = param.detail_mut();
    detail.kind = Type::Options(words.iter().map(option).collect());
    detail.convert = has("convert");
    detail.substitutions = if has("substdefault") { 0b111 } else { 0 };
    detail.disposition = if has("initcmd") { Disposition::Script } else { Disposition::Store };
    param
}

/// Reads `?-?name?:options?`.
pub fn param(spec: &Obj, default: Option<Obj>, context: Context, is_checker: IsChecker) -> Param {
    let undashed = spec.bytes().strip_prefix(b"-");
    let is_method_flag = undashed.is_some() && context == Context::Method;
    let (name, words) = split_options(undashed.unwrap_or(spec.bytes()), is_method_flag, is_checker);
    let bare = if name.len() == spec.bytes().len() { spec.clone() } else { Obj::new(name) };
    let flag = undashed.map(|_| text!["-", name]);
    let mut param = with_options(Param::new(&NOTATION, bare, flag, default), &words);
    // It is for the option to insist, since a program can refine that.
    param.required &= !is_method_flag;
    param
}

fn entry(interp: Interp, entry: &Obj, context: Context, is_checker: IsChecker) -> Res<Param> {
    let fields = entry.elements(interp)?;
    let Some(spec) = fields.first().filter(|spec| !spec.is_empty()) else {
        return Err(refuse(interp, Obj::new("argument with no name")));
    };
    if fields.len() > 2 {
        let message = match spec.bytes()[0] {
            b'-' => text![
                "wrong # of elements in non-positional args (should be 1 or 2 list elements): {",
                entry,
                "}"
            ],
            _ => text!["too many fields in argument specifier \"", entry, "\""],
        };
        return Err(refuse(interp, message));
    }
    let param = param(spec, fields.get(1).cloned(), context, is_checker);
    match flaw(&param, context) {
        Some(flaw) => Err(refuse(interp, text!["formal parameter \"", spec, "\" ", flaw])),
        None => Ok(param),
    }
}

fn flaw(param: &Param, context: Context) -> Option<&'static str> {
    let in_method = context == Context::Method;
    if param.switch && param.flag.is_none() {
        Some("is a switch, so its name must start with '-'")
    } else if in_method && (has_option(param, "relation") || has_option(param, "initcmd")) {
        Some("has an option that only object parameters take")
    } else if in_method && split_name(param.name.bytes()).is_some() {
        Some("is not a simple name")
    } else if in_method && split_element(param.name.bytes()).is_some() {
        Some("is an array element")
    } else {
        None
    }
}

pub fn signature(
    interp: Interp,
    list: &Obj,
    context: Context,
    is_checker: IsChecker,
) -> Res<Signature> {
    let read = |one| entry(interp, one, context, is_checker);
    let mut params = list.elements(interp)?.iter().map(read).collect::<Res<Vec<Param>>>()?;
    let is_bare = |param: &Param| param.flag.is_none() && param.detail().options().is_empty();
    if let Some(last) = params.last_mut().filter(|last| is_bare(last) && last.name.is("args")) {
        (last.rest, last.required, last.default) = (true, false, None);
    }
    let is_of_1_6 = params.iter().skip_while(|param| param.flag.is_some()).all(is_bare);
    Ok(Signature::new(if is_of_1_6 { &OF_1_6 } else { &NOTATION }, params))
}

/// Reads a method's parameters as if no program had defined a checker.
pub fn signature_alone(interp: Interp, list: &Obj) -> Res<Signature> {
    signature(interp, list, Context::Method, &|_| false)
}

/// The signature for a method of `holder`, unless Tcl is to bind the arguments.
pub fn method_signature(holder: &Object, list: &Obj) -> Res<Option<Rc<LateSignature>>> {
    let world = &holder.world;
    // Most methods of the library are never called. Reading a copy leaves the list a mere string.
    if world.phase.get() == Phase::Loading {
        let copy = Obj::new(list.bytes());
        if has_settled_flags(&copy) == Some(true) {
            signature_alone(world.interp, &copy)?;
            return Ok(Some(read_late(world.interp, list)));
        }
    }
    let is_checker = |word: &[u8]| (holder.rules().checkers.exists)(world, word);
    let read = || signature(world.interp, list, Context::Method, &is_checker);
    let signature = (!Signature::is_surely_plain(list)).then(read).transpose()?;
    // Tcl's `proc` takes any other list just as we do.
    let signature = signature.filter(|signature| signature.has_options || signature.has_flags());
    Ok(signature.map(|signature| LateSignature::new(false, || signature)))
}

/// Whether a list has flags, if no checker that is defined later could change its meaning: only flags
/// have a colon.
pub fn has_settled_flags(list: &Obj) -> Option<bool> {
    if Signature::is_surely_plain(list) {
        return Some(false);
    }
    let entries = list.disposable().try_elements()?;
    let specs = entries.iter().map(Obj::first_element).collect::<Option<Vec<_>>>()?;
    let is_flag = |spec: &Obj| spec.bytes().starts_with(b"-");
    let is_settled = |spec: &Obj| is_flag(spec) || !spec.bytes().contains(&b':');
    specs.iter().all(is_settled).then(|| specs.iter().any(is_flag))
}

/// Puts off reading a list with such flags, which is known to be sound.
pub fn read_late(interp: Interp, list: &Obj) -> Rc<LateSignature> {
    let list = list.clone();
    LateSignature::new(false, move || {
        signature_alone(interp, &list.disposable()).expect("it has been accepted")
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn split(spec: &str, always: bool) -> (&str, Vec<&str>) {
        let text = |bytes| std::str::from_utf8(bytes).unwrap();
        let (name, words) = split_options(spec.as_bytes(), always, &|word| word == b"small");
        (text(name), words.into_iter().map(text).collect())
    }

    #[test]
    fn a_colon_starts_options_only_if_all_are_known() {
        assert_eq!(split("n:integer,small", false), ("n", vec!["integer", "small"]));
        assert_eq!(split("xml:lang", false), ("xml:lang", vec![]));
        assert_eq!(split("n:integer,lang", false), ("n:integer,lang", vec![]));
        assert_eq!(split("n:", false), ("n:", vec![]));
        assert_eq!(split(":integer", false), (":integer", vec![]));
    }

    #[test]
    fn flags_of_methods_take_any_options() {
        assert_eq!(split("b: required, checkobj c", true), ("b", vec!["required", "checkobj c"]));
        assert_eq!(split("b:", true), ("b", vec![]));
    }
}
