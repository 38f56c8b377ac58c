//! As much of a signature as decides the types of a built-in's arguments.

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Presence {
    Required,
    Optional,
    Switch,
    Rest,
}

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Value {
    Word,
    Object,
    Choice,
}

pub struct Parameter {
    pub name: String,
    pub presence: Presence,
    pub value: Value,
}

/// A name as both Tcl and Rust spell it: `-per-object` is `per_object`, and `varName` `var_name`.
pub fn spelling(name: &str) -> String {
    name.chars().filter(char::is_ascii_alphanumeric).map(|one| one.to_ascii_lowercase()).collect()
}

/// The elements of a Tcl list that is quoted by braces only.
fn elements(list: &str) -> Vec<&str> {
    let mut depth = 0;
    let separates = |character| {
        depth += i32::from(character == '{') - i32::from(character == '}');
        character == ' ' && depth == 0
    };
    let pieces = list.split(separates).filter(|piece| !piece.is_empty());
    pieces
        .map(|piece| piece.strip_prefix('{').map_or(piece, |rest| &rest[..rest.len() - 1]))
        .collect()
}

pub fn parameters(signature: &str) -> Vec<Parameter> {
    let entries = elements(signature.trim_end_matches('!'));
    let parse = |(place, entry): (usize, &&str)| {
        let parts = elements(entry);
        let (name, options) = parts[0].split_once(':').unwrap_or((parts[0], ""));
        let has = |wanted: &str| options.split(',').any(|option| option == wanted);
        let presence = match name {
            "args" if place + 1 == entries.len() => Presence::Rest,
            _ if has("switch") => Presence::Switch,
            _ if has("required") => Presence::Required,
            _ if has("optional") || name.starts_with('-') || parts.len() > 1 => Presence::Optional,
            _ => Presence::Required,
        };
        let value = match options {
            _ if options.contains("oneof=") => Value::Choice,
            _ if has("object") || has("class") => Value::Object,
            _ => Value::Word,
        };
        Parameter { name: spelling(name), presence, value }
    };
    entries.iter().enumerate().map(parse).collect()
}
