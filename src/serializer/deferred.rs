//! Carries out the deferred steps of an [`Image`]: first as far as Tcl could tell the difference, and
//! the rest on first use.

use super::format::{Keyword, Statement, TYPED};
use super::image::Image;
use super::{definition, properties, statements, typed};
use crate::dispatch::replay;
use crate::lang::nsf::{procedure, systems};
use crate::model::{Definition, Language, Object, Phase, World};
use crate::tcl::{Completion, Incomplete, Namespace, Obj, Res};
use std::rc::Rc;

/// The deferred methods of one holder that run in one namespace. By their first use, the holder may
/// have lost its name and its class.
pub struct Methods {
    image: Rc<Image>,
    holder: Rc<Object>,
    home: Namespace,
    language: Rc<Language>,
}

impl Completion for Methods {
    fn complete(&self, command: Incomplete, step: u32) {
        let (holder, mut made) = (&self.holder, None);
        let read = |statement: &Statement| {
            if let Some(method) = &made {
                properties::set(Rc::as_ref(method), statement);
                return Ok(());
            }
            let mut definition = definition::read(holder, self.home.clone(), statement)?;
            if let Definition::Script(script) = &mut definition {
                (script.rules, script.lexicon) =
                    (self.language.rules, self.language.lexicon.clone());
            }
            replay((holder, statement.side, &statement.fields[0]), definition, |method| {
                made = Some(method);
                Ok(())
            })
        };
        let outcome =
            holder.world.interp.under_empty_command(|| self.image.each_statement(step, read));
        let method = outcome.ok().and(made).expect("it has been accepted");
        holder.complete_method(command, method, Phase::Running);
    }
}

/// Tells whether the method could be deferred. `earlier` is what served the one before it.
fn defer_method(
    holder: &Rc<Object>,
    &Statement { keyword, side, .. }: &Statement,
    (image, step): (&Rc<Image>, u32),
    earlier: &mut Option<Rc<Methods>>,
) -> Res<bool> {
    holder.require_alive()?;
    let (name, options) =
        (image.name(step), (keyword == Keyword::Method).then(|| image.field(step, 3)));
    let home = definition::home(holder, options.as_ref())?;
    let table = holder.require_table(side)?;
    // A filter may depend on a method that has been in use.
    if table.command(name).is_some_and(|old| !old.is_incomplete() || old.has_traces_or_imports()) {
        return Ok(false);
    }
    if keyword.since() == TYPED {
        systems::prepare_refinement(holder, side, name)?;
    }
    earlier.take_if(|methods| methods.holder != *holder || methods.home != home);
    let methods = earlier.get_or_insert_with(|| {
        let (image, language) = (image.clone(), holder.with_language(Rc::clone));
        Rc::new(Methods { image, holder: holder.clone(), home, language })
    });
    table.defer_command(holder.world.interp, name, (methods.clone(), step)).map(|_| true)
}

fn defer_variables(object: &Object, (image, step): (&Rc<Image>, u32)) -> bool {
    let image = image.clone();
    object.defer_vars(move |vars| {
        let set = |Statement { fields, .. }: &Statement| {
            vars.require(&fields[0]).map(|var| var.try_store(&fields[1]));
            Ok(())
        };
        image.each_statement(step, set).ok();
    })
}

/// [`statements::apply`] for any statement of an image.
pub fn apply(object: &Rc<Object>, statement: &Statement, earlier: &mut Option<Rc<Methods>>) -> Res {
    let Some(step) = statement.deferred else { return statements::apply(object, statement) };
    let is_deferred = match statement.keyword {
        Keyword::Set => !object.is_dead() && defer_variables(object, step),
        _ if statement.needs_class() && !object.is_class() => false,
        _ => defer_method(object, statement, step, earlier)?,
    };
    if is_deferred { Ok(()) } else { statement.each_whole(|one| statements::apply(object, one)) }
}

/// [`typed::create_command`] for the heading of an `nsf::proc`.
pub fn create_procedure(world: &Rc<World>, heading: &Statement) -> Res {
    let Some((image, step)) = heading.deferred else {
        return typed::create_command(world, heading);
    };
    let ((home, tail), image) = (typed::place_of(world, &heading.fields[0])?, image.clone());
    procedure::defer(world, (&home, tail), move |world, home| {
        let fields: [Obj; 5] = std::array::from_fn(|place| image.field(step, place as u32));
        typed::procedure_parts(world, home, &fields).expect("it has been accepted")
    })
}
