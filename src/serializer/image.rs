//! A long script, which is read once for the process. A thread then makes values only of what it
//! carries out at once, and leaves most methods, `nsf::proc`s and variables until their first use.

use super::format::{Entry, Keyword, Statement};
use super::statements::parse;
use super::{definition, typed};
use crate::dispatch::variables::is_simple;
use crate::model::{Side, World};
use crate::tcl::{Interp, Obj, Res, SharedElements, SharedList};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;

/// A shorter array has few values that are worth sharing.
const SHORTEST_SHARED_ARRAY: usize = 256;

/// A statement, or several that are deferred together: a method with its properties, or all the
/// variables of an object.
struct Step {
    keyword: Keyword,
    side: Side,
    /// Its words in the list, from the first keyword on.
    words: Range<u32>,
    is_deferred: bool,
}

impl Step {
    /// The fields that a thread needs at once. Of a deferred heading that is the name.
    fn fields(&self) -> Range<u32> {
        let first = self.words.start + 1;
        match self.is_deferred {
            true => first..first + u32::from(self.keyword.is_heading()),
            false => first..self.words.end,
        }
    }
}

/// What all threads know of a well-formed script.
struct Outline {
    version: u8,
    steps: Vec<Step>,
    /// The contents of long arrays, by the place of their word.
    arrays: FxHashMap<u32, Arc<SharedList>>,
}

/// Whether the entry's variables are all plain scalars, which stand together.
fn has_plain_variables(entry: &Entry) -> bool {
    use Keyword::{Array, ArrayDefault, Const, Set, Trace};
    let is_variable =
        |one: &Statement| matches!(one.keyword, Set | Array | ArrayDefault | Const | Trace);
    let mut from_first = entry.body.iter().skip_while(|one| !is_variable(one));
    from_first.all(|one| one.keyword == Set && is_simple(one.fields[0].bytes()))
}

impl Outline {
    fn of(interp: Interp, version: u8, words: &[Obj]) -> Res<Outline> {
        let mut outline = Outline { version, steps: Vec::new(), arrays: FxHashMap::default() };
        for entry in parse(interp, version, words)? {
            let is_procedure = entry.is(Keyword::NsfProc);
            outline.add(&entry.heading, is_procedure && typed::can_defer(interp, &entry.heading));
            outline.add_body(&entry)?;
        }
        Ok(outline)
    }

    fn add(&mut self, &Statement { keyword, side, fields, .. }: &Statement, is_deferred: bool) {
        let start = self.steps.last().map_or(0, |last| last.words.end);
        let words = start..start + 1 + fields.len() as u32;
        self.steps.push(Step { keyword, side, words, is_deferred });
    }

    fn add_body(&mut self, entry: &Entry) -> Res {
        let place = |one: &Statement| (one.side == Side::Own, one.fields[0].clone());
        let mut definitions = FxHashMap::<_, u32>::default();
        for method in entry.body.iter().filter(|one| one.keyword.is_method()) {
            *definitions.entry(place(method)).or_default() += 1;
        }
        let (is_new, has_plain_variables) =
            (!entry.is(Keyword::Extend), has_plain_variables(entry));
        let mut deferred: Option<&Statement> = None;
        for statement in &entry.body {
            let joins = |first: &Statement| match statement.keyword {
                Keyword::Set => first.keyword == Keyword::Set,
                Keyword::Note | Keyword::Property => {
                    first.keyword.is_method()
                        && first.keyword.since() >= statement.keyword.since()
                        && place(first) == place(statement)
                }
                _ => false,
            };
            if let Some(last) = self.steps.last_mut().filter(|_| deferred.is_some_and(joins)) {
                last.words.end += 1 + statement.fields.len() as u32;
                continue;
            }
            let can_defer = || match statement.keyword {
                Keyword::Set => has_plain_variables,
                keyword if keyword.is_method() => {
                    definitions[&place(statement)] == 1
                        && definition::can_defer(entry.interp, statement)
                }
                _ => false,
            };
            deferred = (is_new && can_defer()).then_some(statement);
            self.add(statement, deferred.is_some());
            if let (Keyword::Array, [_, contents]) = (statement.keyword, statement.fields)
                && contents.bytes().len() >= SHORTEST_SHARED_ARRAY
                && let Some(step) = self.steps.last()
            {
                let contents = SharedList::parse(entry.interp, contents.bytes())?;
                self.arrays.insert(step.words.end - 1, Arc::new(contents));
            }
        }
        Ok(())
    }
}

/// Such a script in one interpreter. It lasts until the last of its deferred steps is gone.
pub struct Image {
    elements: SharedElements,
    outline: Arc<Outline>,
}

impl Image {
    fn word(&self, index: u32) -> Obj {
        match self.outline.arrays.get(&index) {
            Some(contents) => Obj::list(&SharedElements::new(contents.clone()).all()),
            None => self.elements.value(index),
        }
    }

    /// The text of a step's first field.
    pub fn name(&self, step: u32) -> &[u8] {
        self.elements.text(self.outline.steps[step as usize].words.start + 1)
    }

    /// A field of the first statement of a deferred step.
    pub fn field(&self, step: u32, place: u32) -> Obj {
        self.elements.value(self.outline.steps[step as usize].words.start + 1 + place)
    }

    /// Whether a deferred step of variables has one of that name.
    pub fn sets(&self, step: u32, name: &str) -> bool {
        let words = self.outline.steps[step as usize].words.clone();
        words.skip(1).step_by(3).any(|index| self.elements.text(index) == name.as_bytes())
    }

    /// Shows `look` each statement of a deferred step, with all its fields.
    pub fn each_statement(&self, step: u32, mut look: impl FnMut(&Statement) -> Res) -> Res {
        let mut words = self.outline.steps[step as usize].words.clone();
        while let Some(index) = words.next() {
            let (keyword, side, count) =
                Keyword::parse(self.elements.text(index)).expect("it has been accepted");
            let fields: SmallVec<[Obj; 5]> =
                words.by_ref().take(count).map(|index| self.elements.value(index)).collect();
            look(&Statement::new(keyword, side, &fields))?;
        }
        Ok(())
    }
}

/// The values that the entries of a script refer to.
pub struct Words {
    version: u8,
    values: Vec<Obj>,
    /// With it, the values are only the [fields](Step::fields) of its steps.
    image: Option<Rc<Image>>,
}

impl Words {
    pub fn of(world: &World, version: u8, list: &Obj) -> Res<Words> {
        let interp = world.interp;
        let Some(list) = SharedList::find(interp, list)? else {
            return Ok(Words { version, values: list.elements(interp)?, image: None });
        };
        let outline = || {
            let words = SharedElements::new(list.clone()).all();
            let outline = || interp.preserving_result(|| Outline::of(interp, version, &words));
            interp.under_empty_command(outline).ok().map(Arc::new)
        };
        let outline = world.defers_commands().then(|| list.digest(outline)?.clone()).flatten();
        let elements = SharedElements::new(list);
        // A script that is damaged is read again, for the error.
        let Some(outline) = outline.filter(|outline| outline.version == version) else {
            return Ok(Words { version, values: elements.all(), image: None });
        };
        let image = Rc::new(Image { elements, outline });
        let fields = image.outline.steps.iter().flat_map(Step::fields);
        let values = fields.map(|index| image.word(index)).collect();
        Ok(Words { version, values, image: Some(image) })
    }

    pub fn entries(&self, interp: Interp) -> Res<Vec<Entry<'_>>> {
        let Some(image) = &self.image else { return parse(interp, self.version, &self.values) };
        let (mut entries, mut values) = (Vec::<Entry>::new(), &self.values[..]);
        for (index, step) in (0..).zip(&image.outline.steps) {
            let fields;
            (fields, values) = values.split_at(step.fields().len());
            let deferred = step.is_deferred.then_some((image, index));
            let statement =
                Statement { deferred, ..Statement::new(step.keyword, step.side, fields) };
            match entries.last_mut() {
                Some(entry) if !step.keyword.is_heading() => entry.body.push(statement),
                _ => entries.push(Entry::new(statement, interp, self.version)),
            }
        }
        Ok(entries)
    }
}
