//! Writes one command, with its words mapped and quoted.

use crate::serializer::mapping::Mapping;
use crate::serializer::quoting::quote;
use crate::tcl::Obj;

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
        let Some(words) = self.mapping.moving_words(command) else { return self.text(command) };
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
