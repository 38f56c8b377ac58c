//! The options `-map` and `-objmap`. They change words before those are quoted.

use super::format::Keyword;
use super::quoting::quote;
use crate::lifecycle::find_object;
use crate::model::{Renaming, Side, World};
use crate::tcl::{Obj, Res, text};

#[derive(Default)]
pub struct Mapping {
    texts: Vec<Obj>,
    objects: Vec<Renaming>,
}

impl Mapping {
    pub fn new(world: &World, texts: &Obj, objects: &Obj) -> Res<Mapping> {
        let pairs = |list: &Obj| {
            let odd = || text!["expected a list of pairs but got \"", list, "\""];
            let words = Some(list.elements(world.interp)?).filter(|words| words.len() % 2 == 0);
            words.ok_or_else(|| world.interp.fail("OPTION", odd()))
        };
        let renaming = |pair: &[Obj]| Renaming {
            from: find_object(world, &pair[0]).map_or(pair[0].clone(), |one| one.name().clone()),
            to: pair[1].clone(),
        };
        let objects = pairs(objects)?.chunks(2).map(renaming).collect();
        Ok(Mapping { texts: pairs(texts)?, objects })
    }

    /// As `string map` does.
    pub fn text(&self, text: &Obj) -> Obj {
        if self.texts.is_empty() {
            return text.clone();
        }
        let (mut rest, mut out) = (text.bytes(), Vec::new());
        while let [first, ..] = rest {
            let fits = |pair: &&[Obj]| !pair[0].is_empty() && rest.starts_with(pair[0].bytes());
            let (length, new) = (self.texts.chunks(2).find(fits))
                .map_or((1, std::slice::from_ref(first)), |pair| {
                    (pair[0].bytes().len(), pair[1].bytes())
                });
            out.extend_from_slice(new);
            rest = &rest[length..];
        }
        Obj::new(out)
    }

    /// The new name of an object, or of anything within one.
    pub fn moved(&self, name: &Obj) -> Option<Obj> {
        self.objects.iter().find_map(|renaming| renaming.apply(name))
    }

    pub fn name(&self, name: &Obj) -> Obj {
        self.text(self.moved(name).as_ref().unwrap_or(name))
    }

    /// The words of a command, if it is a pure list that names an object which moves.
    pub fn moving_words(&self, command: &Obj) -> Option<Vec<Obj>> {
        let words = if self.objects.is_empty() { None } else { command.try_elements() };
        words.filter(|words| {
            words.iter().any(|word| self.moved(word).is_some()) && Obj::list(words) == *command
        })
    }

    pub fn names(&self, list: &Obj) -> Obj {
        list.try_elements().iter().flatten().map(|name| self.name(name)).collect()
    }

    pub fn texts(&self, list: &Obj) -> Obj {
        list.try_elements().iter().flatten().map(|word| self.text(word)).collect()
    }

    fn command(&self, command: &Obj) -> Obj {
        self.moving_words(command).map_or_else(|| self.text(command), |_| self.names(command))
    }

    /// Appends a statement, with `gap` between its words.
    #[inline]
    pub fn write(
        &self,
        out: &mut Vec<u8>,
        gap: u8,
        (side, keyword): (Side, Keyword),
        fields: &[&Obj],
    ) {
        out.extend_from_slice(side.prefix().as_bytes());
        out.extend_from_slice(keyword.spelling().as_bytes());
        let is_idle = self.texts.is_empty() && self.objects.is_empty();
        for (place, field) in fields.iter().enumerate() {
            let mapped = (!is_idle).then(|| self.field(keyword, fields, place));
            out.push(gap);
            mapped.as_ref().unwrap_or(field).with_text(|text| quote(text, out));
        }
    }

    /// One field of a statement. The format's own words stay.
    pub fn field(&self, keyword: Keyword, fields: &[&Obj], place: usize) -> Obj {
        use Keyword::*;
        let field = fields[place];
        let each = |map: &dyn Fn(usize, &Obj) -> Obj| {
            let words = field.try_elements().unwrap_or_default();
            words.iter().enumerate().map(|(place, word)| map(place, word)).collect()
        };
        match (keyword, place) {
            (Quality | Check, _) | (NsfSystem, 2) => field.clone(),
            (Note | Property | Synonym | Alias | Trace | Forward | NsfProc, 1) => field.clone(),
            (Object | Class | Extend | System | NsfSystem | ParameterClass, _)
            | (Mixin | NsfProc, 0)
            | (Import, 1)
            | (Alias | Synonym, 2) => self.name(field),
            (Set, 1) if fields[0].is("domain") || fields[0].is("manager") => self.name(field),
            (Superclass, _) | (Namespace, 1) => self.names(field),
            (Trace, 2) => self.command(field),
            (Array, 1) => self.texts(field),
            (Forward | Forwarder, 2) => {
                each(&|place, word| if place == 0 { self.name(word) } else { self.text(word) })
            }
            (Forwarder, 1) | (Method, 3) => {
                each(&|place, word| if place % 2 == 0 { word.clone() } else { self.command(word) })
            }
            _ => self.text(field),
        }
    }
}
