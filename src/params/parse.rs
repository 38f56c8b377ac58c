//! Reading a parameter definition.

use super::{Kind, Opt, Param, Signature};
use crate::tcl::{Code, Interp, Obj, Res, split_element, split_name, text};

/// Whose parameters a definition describes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Context {
    Method,
    Object,
}

impl Kind {
    pub fn of(word: &[u8]) -> Kind {
        match word {
            b"required" => Kind::Required,
            b"optional" => Kind::Optional,
            b"switch" => Kind::Switch,
            b"convert" => Kind::Convert,
            b"substdefault" => Kind::SubstDefault,
            b"relation" => Kind::Relation,
            b"initcmd" => Kind::InitCmd,
            b"integer" | b"int" => Kind::Integer,
            b"boolean" => Kind::Boolean,
            b"object" => Kind::Object,
            b"class" => Kind::Class,
            _ => Kind::Custom,
        }
    }
}

/// Splits `name:option,option`. Unless `always`, the colon counts only if every option is known,
/// since XOTcl 1.6 allows names like `xml:lang`.
fn split_options<'s>(
    spec: &'s [u8],
    always: bool,
    is_checker: &dyn Fn(&[u8]) -> bool,
) -> (&'s [u8], Vec<&'s [u8]>) {
    let Some(colon) = spec.iter().position(|&byte| byte == b':') else { return (spec, Vec::new()) };
    let mut words: Vec<_> =
        spec[colon + 1..].split(|&byte| byte == b',').map(<[u8]>::trim_ascii).collect();
    if always {
        words.retain(|word| !word.is_empty());
    } else if colon == 0
        || !words.iter().all(|word| Kind::of(word) != Kind::Custom || is_checker(word))
    {
        return (spec, Vec::new());
    }
    (&spec[..colon], words)
}

fn refuse(interp: Interp, message: Obj) -> Code {
    interp.fail("PARAMETER DEFINITION", message)
}

impl Param {
    /// Reads `?-?name?:options?`.
    pub fn from_spec(
        spec: &Obj,
        default: Option<Obj>,
        context: Context,
        is_checker: &dyn Fn(&[u8]) -> bool,
    ) -> Param {
        let undashed = spec.bytes().strip_prefix(b"-");
        let always = undashed.is_some() && context == Context::Method;
        let (name, words) = split_options(undashed.unwrap_or(spec.bytes()), always, is_checker);
        let options = words
            .into_iter()
            .map(|word| Opt { kind: Kind::of(word), word: Obj::new(word) })
            .collect();
        let bare = if name.len() == spec.bytes().len() { spec.clone() } else { Obj::new(name) };
        Param::new(bare, undashed.map(|_| text!["-", name]), default, options)
    }

    pub fn new(name: Obj, flag: Option<Obj>, default: Option<Obj>, options: Box<[Opt]>) -> Param {
        let has = |kind| options.iter().any(|option| option.kind == kind);
        let implied = flag.is_none() && default.is_none() && !has(Kind::Optional);
        Param {
            required: has(Kind::Required) || implied,
            switch: has(Kind::Switch),
            name,
            flag,
            default,
            options,
            detail: None,
        }
    }

    fn parse(
        interp: Interp,
        entry: &Obj,
        context: Context,
        is_checker: &dyn Fn(&[u8]) -> bool,
    ) -> Res<Param> {
        let fields = entry.elements(interp)?;
        let Some(spec) = fields.first().filter(|spec| !spec.is_empty()) else {
            return Err(refuse(interp, Obj::new("argument with no name")));
        };
        if fields.len() > 2 {
            return Err(refuse(
                interp,
                match spec.bytes()[0] {
                    b'-' => text![
                        "wrong # of elements in non-positional args (should be 1 or 2 list elements): {",
                        entry,
                        "}"
                    ],
                    _ => text!["too many fields in argument specifier \"", entry, "\""],
                },
            ));
        }
        let param = Param::from_spec(spec, fields.get(1).cloned(), context, is_checker);
        match param.flaw(context) {
            Some(flaw) => Err(refuse(interp, text!["formal parameter \"", spec, "\" ", flaw])),
            None => Ok(param),
        }
    }

    fn flaw(&self, context: Context) -> Option<&'static str> {
        let in_method = context == Context::Method;
        if self.switch && self.flag.is_none() {
            Some("is a switch, so its name must start with '-'")
        } else if in_method && (self.has(Kind::Relation) || self.has(Kind::InitCmd)) {
            Some("has an option that only object parameters take")
        } else if in_method && split_name(self.name.bytes()).is_some() {
            Some("is not a simple name")
        } else if in_method && split_element(self.name.bytes()).is_some() {
            Some("is an array element")
        } else {
            None
        }
    }
}

impl Signature {
    /// `is_checker` tells whether the program has defined a checker of that name.
    pub fn parse(
        interp: Interp,
        entries: &[Obj],
        context: Context,
        is_checker: &dyn Fn(&[u8]) -> bool,
    ) -> Res<Signature> {
        let parse = |entry| Param::parse(interp, entry, context, is_checker);
        let mut params = entries.iter().map(parse).collect::<Res<Vec<Param>>>()?;
        let rest = params
            .pop_if(|last| last.flag.is_none() && last.options.is_empty() && last.name.is("args"))
            .is_some();
        Ok(Signature::new(params, rest))
    }

    pub fn new(params: Vec<Param>, rest: bool) -> Signature {
        let mut positional = params.iter().skip_while(|param| param.flag.is_some());
        let classic = positional.all(|param| param.flag.is_none() && param.options.is_empty());
        let least = params.iter().rposition(|param| param.required).map_or(0, |last| last + 1);
        let most = if rest { usize::MAX } else { params.len() };
        let arity =
            params.iter().all(|param| param.flag.is_none()).then_some((least as u32, most as u32));
        let has_options = params.iter().any(|param| !param.options.is_empty());
        Signature {
            params: params.into(),
            rest,
            classic,
            has_options,
            typed: false,
            checks_always: false,
            arity,
            regular: None,
            sorted_flags: Default::default(),
        }
    }

    /// Whether a list can go to Tcl's `proc` unparsed: it has neither dashes nor colons.
    pub fn is_surely_plain(list: &Obj) -> bool {
        list.with_text(|text| !text.iter().any(|byte| matches!(byte, b'-' | b':' | b'\\')))
    }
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
