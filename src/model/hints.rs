//! What `errorInfo` says beyond a message: the name that may have been meant, and the like.

use super::{Link, Object, Side, World, preorder};
use crate::params::{Nearest, Param, did_you_mean, flags_of, mistyped_flag};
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

/// Offers the names of the methods of these holders, without those of the system's own steps.
pub fn offer_methods<'h>(nearest: &mut Nearest, holders: impl Iterator<Item = (&'h Object, Side)>) {
    for table in holders.filter_map(|(holder, side)| holder.table(side)) {
        table.each_command_name(|name| {
            if !name.starts_with(b"__") {
                nearest.offer(name)
            }
        });
    }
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
        match is_suspect.then(|| mistyped_flag(&flags_of(params), words)).flatten() {
            Some([_, flag]) => self.hint(code, || did_you_mean(Some(flag))),
            None => code,
        }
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
        let (object, name) = (Rc::downgrade(self), name.clone());
        if self.is_dead() || !self.world.gives_hints.get() {
            return code;
        }
        // The object may be gone when the hint is due, as one is whose `configure` has failed.
        let (shape, hidden) = (self.shape(), self.candidates(name.bytes()));
        if let Some(first) = hidden.first() {
            let line = protection_of(first, self, &name);
            return self.world.hint(code, || line);
        }
        let shape = Rc::downgrade(&shape);
        self.world.hint(code, move || {
            let (object, shape, mut nearest) =
                (object.upgrade(), shape.upgrade()?, Nearest::to(name.bytes()));
            let inherited = shape.order.iter().map(|class| (&**class, Side::Instances));
            let own = object.iter().map(|object| (&**object, Side::Own));
            offer_methods(&mut nearest, own.chain(inherited));
            did_you_mean(nearest.found)
        })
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
