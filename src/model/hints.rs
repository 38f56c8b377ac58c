//! What `errorInfo` says beyond a message: the name that may have been meant, and the like.

use super::{Link, Object, Side, World, preorder};
use crate::params::{Nearest, Param, did_you_mean, flag_meant};
use crate::tcl::{Code, Interp, Obj, tail_of, text};
use std::rc::Rc;

/// `class ::C` or `object ::o`.
pub fn holder_words((holder, side): (&Object, Side)) -> Obj {
    text![if side == Side::Own { "object " } else { "class " }, holder.name()]
}

/// Names a method that is not public as such.
pub fn protection_of(link: &Link, receiver: &Object, name: &Obj) -> Option<Obj> {
    let (is_private, holder) = (link.method.private.get(), holder_words(link.holder(receiver)));
    let protection = if is_private { "private" } else { "protected" };
    (is_private || link.method.protected.get())
        .then(|| text!["\"", name, "\" is a ", protection, " method of ", holder])
}

/// How many answers [`World::nearest_methods`] keeps.
const REMEMBERED: usize = 64;

/// The nearest among the methods of these holders, without those of the system's own steps.
pub fn nearest_method<'h>(
    name: &Obj,
    holders: impl Iterator<Item = (&'h Object, Side)>,
) -> Option<Obj> {
    let mut nearest = Nearest::to(name.bytes());
    for table in holders.filter_map(|(holder, side)| holder.table(side)) {
        table.each_command_name(|name| {
            if !name.starts_with(b"__") {
                nearest.offer(name)
            }
        });
    }
    nearest.found
}

impl World {
    /// Adds a line to the `errorInfo` of the current error, unless hints are off. `line` must run no script.
    #[cold]
    pub fn hint(&self, code: Code, line: impl FnOnce() -> Option<Obj> + 'static) -> Code {
        if code == Code::ERROR && self.gives_hints.get() {
            self.interp.remark(Box::new(line));
        }
        code
    }

    /// For a word that is none of these names.
    #[cold]
    pub fn hint_among(&self, code: Code, word: &Obj, names: Vec<Obj>) -> Code {
        let word = word.clone();
        self.hint(code, move || did_you_mean(Nearest::among(word.bytes(), names)))
    }

    /// For arguments that do not fit.
    #[cold]
    pub fn hint_at_flag(&self, code: Code, params: &[Param], words: &[Obj]) -> Code {
        let is_suspect = self.gives_hints.get() && words.iter().any(Obj::may_start_with_dash);
        let meant = is_suspect.then(|| flag_meant(params, words)).flatten();
        if meant.is_none() { code } else { self.hint(code, || did_you_mean(meant)) }
    }

    /// For a value that is no class, or no object of the class that is asked for.
    #[cold]
    pub fn hint_at_class(&self, code: Code, value: &Obj, found: Option<&Rc<Object>>) -> Code {
        if let Some((object, class)) = found.and_then(|object| Some((object, object.class()?))) {
            let line = text![object.name(), " is an instance of ", class.name()];
            return self.hint(code, || Some(line));
        }
        let (world, value) = (self.interp.state::<World>(), value.clone());
        let world = world.as_ref().map(Rc::downgrade);
        self.hint(code, move || did_you_mean(world?.upgrade()?.nearest_class(value.bytes())))
    }

    /// The class whose name is nearest, with or without its namespace.
    pub fn nearest_class(&self, name: &[u8]) -> Option<Obj> {
        let (tail, roots) = (tail_of(name), self.systems());
        let roots = roots.iter().filter_map(|system| system.root.get());
        let mut nearest = Nearest::to(tail);
        for class in roots.flat_map(|root| preorder(&root, Object::subclasses)) {
            let whole = class.name().bytes();
            let is_global = whole.len() == tail_of(whole).len() + 2;
            let shown = if is_global && tail == name { tail_of(whole) } else { whole };
            if shown != name {
                nearest.offer_as(tail_of(whole), shown);
            }
        }
        nearest.found
    }
}

impl Object {
    /// For a message that the object does not answer.
    #[cold]
    pub fn hint_at_method(self: &Rc<Self>, code: Code, name: &Obj) -> Code {
        if self.is_dead() || !self.world.gives_hints.get() {
            return code;
        }
        let (shape, hidden) = (self.shape(), self.candidates(name.bytes()));
        if let Some(first) = hidden.first() {
            let line = protection_of(first, self, name);
            return self.world.hint(code, || line);
        }
        // A program may try the same message again and again.
        let (key, known) =
            ((shape.stamp.get(), self.own_stamp(), name.clone()), &self.world.nearest_methods);
        if known.borrow().len() == REMEMBERED {
            known.take();
        }
        let search = || {
            let inherited = shape.order.iter().map(|class| (&**class, Side::Instances));
            nearest_method(name, [(&**self, Side::Own)].into_iter().chain(inherited))
        };
        let meant = known.borrow_mut().entry(key).or_insert_with(search).clone();
        if meant.is_none() { code } else { self.world.hint(code, || did_you_mean(meant)) }
    }
}

impl Interp {
    /// [`Interp::find_choice`], with a hint.
    pub fn choose(
        self,
        noun: &str,
        word: &Obj,
        choices: &[&'static str],
    ) -> Result<&'static str, Code> {
        self.find_choice(noun, word, choices).map_err(|code| self.hint_among(code, word, choices))
    }

    /// Like [`World::hint_among`].
    #[cold]
    pub fn hint_among(self, code: Code, word: &Obj, choices: &[&str]) -> Code {
        let names = choices.iter().map(Obj::new).collect();
        self.state::<World>().map_or(code, |world| world.hint_among(code, word, names))
    }
}
