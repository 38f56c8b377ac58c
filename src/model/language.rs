//! The rules of one object system, with the values that they need in its interpreter.

use super::{Chain, Faults, Language, MessageNames, Object, Reach, Role, Rules, fill};
use crate::tcl::{Code, Interp, Lexicon, Namespace, Obj};
use std::rc::Rc;

impl Language {
    /// A message that has no name is one that the system does not have. Of several, the last counts.
    pub fn new(
        rules: &'static Rules,
        names: impl IntoIterator<Item = (Role, Obj)>,
        lexicon: Option<Rc<Lexicon>>,
    ) -> Language {
        let mut message_names = std::array::from_fn(|_| Obj::new(""));
        names.into_iter().for_each(|(message, name)| message_names[message as usize] = name);
        let [no_chain, empty_chain] = [Reach::Given, Reach::Everywhere]
            .map(|reach| Chain::new(rules, b"", Vec::new(), reach));
        Language::with(rules, lexicon, message_names, no_chain, empty_chain)
    }

    pub(super) fn scope_namespace(&self, interp: Interp) -> Namespace {
        if self.rules.naming.scope_namespace.is_empty() {
            return interp.with_stack(|stack| stack.in_view.namespace());
        }
        if let Some(namespace) = self.scope_namespace.get().filter(Namespace::is_alive) {
            return namespace;
        }
        let name = Obj::new(self.rules.naming.scope_namespace);
        let created = interp.preserving_result(|| interp.require_namespace(&name));
        let namespace = created.unwrap_or_else(|_| interp.global_namespace());
        self.scope_namespace.set(Some(namespace.clone()));
        namespace
    }

    /// The class of that simple name in the namespace that the language's bodies see first.
    pub fn own_class(&self, name: &Obj) -> Option<Rc<Object>> {
        let namespace = self.lexicon.as_ref()?.namespace.as_ref().filter(|home| home.is_alive())?;
        Object::behind(namespace.command(name.bytes())?).filter(|object| object.is_class())
    }
}

impl Object {
    /// Looks at the language of the object's system.
    #[inline]
    pub fn with_language<T>(&self, look: impl FnOnce(&Rc<Language>) -> T) -> T {
        let class = self.class();
        look(
            class
                .as_ref()
                .map_or(&self.world.fallback_language, |class| &class.as_class().system.language),
        )
    }

    #[inline]
    pub fn rules(&self) -> &'static Rules {
        let own = self.class.peek(|class| class.as_class().system.language.rules);
        own.unwrap_or_else(|| self.world.fallback_language.rules)
    }

    #[inline]
    pub fn message_name(&self, message: Role) -> Obj {
        self.with_language(|language| language.message_names[message as usize].clone())
    }

    /// Raises an error whose `errorCode` is `XOTCL` followed by the words of `kind`.
    #[cold]
    pub fn fail(&self, kind: &str, fault: impl Fn(&Faults) -> &str, values: &[&Obj]) -> Code {
        self.world.interp.fail(kind, fill(fault(self.rules().wording.faults), values))
    }
}

impl MessageNames {
    pub fn are_literal(self) -> bool {
        matches!(self, MessageNames::Literal)
    }
}
