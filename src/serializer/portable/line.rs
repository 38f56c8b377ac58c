//! Writes one command, with its words mapped and quoted.

use crate::lifecycle::find_object;
use crate::model::World;
use crate::serializer::format::quote;
use crate::tcl::{Obj, Res, text};

/// The options `-map` and `-objmap`. They change words before those are quoted.
pub struct Mapping {
    texts: Vec<Obj>,
    objects: Vec<Obj>,
}

impl Mapping {
    pub fn new(world: &World, texts: &Obj, objects: &Obj) -> Res<Mapping> {
        let pairs = |list: &Obj| {
            let odd = || text!["expected a list of pairs but got \"", list, "\""];
            let words = Some(list.elements(world.interp)?).filter(|words| words.len() % 2 == 0);
            words.ok_or_else(|| world.interp.fail("OPTION", odd()))
        };
        let mut objects = pairs(objects)?;
        for name in objects.iter_mut().step_by(2) {
            *name = find_object(world, name).map_or_else(|| name.clone(), |one| one.name().clone());
        }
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
        self.objects.chunks(2).find_map(|pair| {
            let rest = name.bytes().strip_prefix(pair[0].bytes())?;
            (rest.is_empty() || rest.starts_with(b"::")).then(|| text![pair[1], rest])
        })
    }

    pub fn name(&self, name: &Obj) -> Obj {
        self.text(self.moved(name).as_ref().unwrap_or(name))
    }
}

/// A command while it is being written.
pub struct Line<'l> {
    pub out: &'l mut Vec<u8>,
    pub mapping: &'l Mapping,
}

impl Line<'_> {
    pub fn code(&mut self, code: &str) -> &mut Self {
        self.out.extend_from_slice(code.as_bytes());
        self
    }

    pub fn code_if(&mut self, is_due: bool, code: &str) -> &mut Self {
        self.code(if is_due { code } else { "" })
    }

    pub fn word(&mut self, word: &Obj) -> &mut Self {
        self.out.push(b' ');
        quote(word.bytes(), self.out);
        self
    }

    pub fn text(&mut self, text: &Obj) -> &mut Self {
        self.word(&self.mapping.text(text))
    }

    pub fn name(&mut self, name: &Obj) -> &mut Self {
        self.word(&self.mapping.name(name))
    }

    pub fn option(&mut self, flag: &str, value: Option<&Obj>) -> &mut Self {
        match value {
            Some(value) => self.code(flag).text(value),
            None => self,
        }
    }

    /// The name of a method, which must not be taken for an option.
    pub fn method(&mut self, name: &Obj) -> &mut Self {
        self.code_if(name.bytes().starts_with(b"-"), " --").text(name)
    }

    /// A command that is run later, from anywhere. The objects that it names move along.
    pub fn callback(&mut self, command: &Obj) -> &mut Self {
        let words = if self.mapping.objects.is_empty() { None } else { command.try_elements() };
        let moves = |words: &Vec<Obj>| {
            words.iter().any(|word| self.mapping.moved(word).is_some())
                && Obj::list(words) == *command
        };
        let Some(words) = words.filter(moves) else { return self.text(command) };
        self.code(" [::list");
        for word in &words {
            match self.mapping.moved(word) {
                Some(_) => self.code(" [::nsf::object::qualify").name(word).code("]"),
                None => self.text(word),
            };
        }
        self.code("]")
    }

    pub fn end(&mut self) {
        self.out.push(b'\n');
    }
}
