//! Long lists whose text all threads share. A long element becomes a string when it is first read.

use super::sys::{self, Constant, Tcl_Obj, private, public};
use super::{Code, Interp, Obj, ProcessWide, Res};
use rustc_hash::FxHashMap;
use std::any::Any;
use std::cell::OnceCell;
use std::ops::Range;
use std::ptr;
use std::sync::{Arc, OnceLock, Weak};

/// Shorter lists are not worth keeping, and shorter elements not worth putting off.
const SHORTEST_LIST: usize = 16 * 1024;
const SHORTEST_ELEMENT: usize = 32;

/// In the place of an element: the list itself.
const WHOLE: usize = usize::MAX;

#[xotcl_macros::constructor(new(text, length, distinct, repeated, elements))]
pub struct SharedList {
    /// The list, and after it the elements that do not stand in it literally.
    text: Box<[u8]>,
    length: usize,
    /// The places of the distinct elements.
    distinct: Box<[Range<usize>]>,
    /// How many of those, at the front, occur more than once.
    repeated: usize,
    /// For each element, its place among those.
    elements: Box<[u32]>,
    digest: OnceLock<Box<dyn Any + Send + Sync>>,
}

/// A list lasts for as long as any value points into it. The latest is kept even without, unless it
/// is huge: interpreters that follow each other read it in turn.
#[derive(Default)]
struct Lists {
    all: Vec<Weak<SharedList>>,
    latest: Option<Arc<SharedList>>,
}

static LISTS: ProcessWide<Lists> = ProcessWide::unused();
const LONGEST_KEPT: usize = 32 * 1024 * 1024;

/// The next element of `list` from `start` on, whether it stands there literally, and where the
/// one after it begins.
fn find_element(
    interp: Interp,
    list: &[u8],
    start: usize,
) -> Res<Option<(Range<usize>, bool, usize)>> {
    let rest = &list[start..];
    let (mut element, mut next, mut size, mut is_literal) = (ptr::null(), ptr::null(), 0, 0);
    // SAFETY: Tcl reads within the slice, and returns pointers into it or to its end.
    unsafe {
        let (text, length) = (rest.as_ptr().cast(), sys::size(rest.len()));
        Code::check(private!(tclFindElement(
            interp.raw(),
            text,
            length,
            &mut element,
            &mut next,
            &mut size,
            &mut is_literal
        )))?;
        let [first, next] =
            [element, next].map(|at| at.cast::<u8>().offset_from(list.as_ptr()) as usize);
        Ok((first < list.len()).then_some((first..first + size as usize, is_literal != 0, next)))
    }
}

/// Appends an element with its backslash sequences replaced.
fn collapse(element: &[u8], out: &mut Vec<u8>) {
    out.reserve(element.len() + 1);
    // SAFETY: the result is no longer than the element, and has a terminator.
    unsafe {
        let end = out.as_mut_ptr().add(out.len()).cast();
        let length =
            private!(tclCopyAndCollapse(sys::size(element.len()), element.as_ptr().cast(), end));
        out.set_len(out.len() + length as usize);
    }
}

impl SharedList {
    /// A list that is not among those which [`SharedList::find`] knows.
    pub fn parse(interp: Interp, list: &[u8]) -> Res<SharedList> {
        let (mut distinct, mut elements, mut collapsed) = (Vec::new(), Vec::new(), Vec::new());
        let (mut places, mut start) = (FxHashMap::default(), 0);
        while let Some((mut span, is_literal, next)) = find_element(interp, list, start)? {
            let place = places.entry((&list[span.clone()], is_literal)).or_insert_with(|| {
                if !is_literal {
                    let first = list.len() + collapsed.len();
                    collapse(&list[span.clone()], &mut collapsed);
                    span = first..list.len() + collapsed.len();
                }
                distinct.push((span, 0_u32));
                sys::size::<u32>(distinct.len() - 1)
            });
            distinct[*place as usize].1 += 1;
            elements.push(*place);
            start = next;
        }
        let text = [list, &collapsed].concat().into();
        let (mut order, single): (Vec<_>, Vec<_>) =
            (0..distinct.len()).partition(|&place| distinct[place].1 > 1);
        let (repeated, mut new_places) = (order.len(), vec![0; distinct.len()]);
        order.extend(single);
        (0..).zip(&order).for_each(|(new, &old)| new_places[old] = new);
        let elements = elements.iter().map(|&place| new_places[place as usize]).collect();
        let distinct = order.iter().map(|&place| distinct[place].0.clone()).collect();
        Ok(SharedList::new(text, list.len(), distinct, repeated, elements))
    }

    /// The lock is held while a list is parsed, so threads that start together parse it once.
    fn of(interp: Interp, list: &[u8]) -> Res<Arc<SharedList>> {
        LISTS.with(|lists| {
            lists.all.retain(|known| known.strong_count() > 0);
            let mut living = lists.all.iter().filter_map(Weak::upgrade);
            if let Some(known) = living.find(|known| known.text() == list) {
                return Ok(known);
            }
            let parsed = Arc::new(SharedList::parse(interp, list)?);
            lists.all.push(Arc::downgrade(&parsed));
            lists.latest = (list.len() <= LONGEST_KEPT).then(|| parsed.clone());
            Ok(parsed)
        })
    }

    fn element(&self, place: usize) -> &[u8] {
        &self.text[self.distinct.get(place).cloned().unwrap_or(0..self.length)]
    }
}

/// The two fields of such a value are a counted [`SharedList`] and the place of a distinct element.
static DEFERRED: Constant<sys::Tcl_ObjType> = Constant::new(sys::Tcl_ObjType {
    name: c"deferred string".as_ptr(),
    freeIntRepProc: Some(release),
    dupIntRepProc: Some(duplicate),
    updateStringProc: Some(spell_out),
    // SAFETY: the other fields are optional functions, and in Tcl 9 a version that is 0 for these.
    ..unsafe { std::mem::zeroed() }
});

/// # Safety
/// `value` is of our type, and stays so for `'v`.
unsafe fn fields<'v>(value: *mut Tcl_Obj) -> (&'v SharedList, usize) {
    // SAFETY: the caller's promise; the value holds a count on the list.
    unsafe {
        let pair = (*value).internalRep.twoPtrValue;
        (&*pair.ptr1.cast(), pair.ptr2.addr())
    }
}

/// # Safety
/// `value` has no type, and `list` is a pointer that [`Arc::as_ptr`] gave.
unsafe fn point_at(value: *mut Tcl_Obj, list: *const SharedList, place: usize) {
    // SAFETY: the caller's promise.
    unsafe {
        Arc::increment_strong_count(list);
        (*value).internalRep.twoPtrValue.ptr1 = list.cast_mut().cast();
        (*value).internalRep.twoPtrValue.ptr2 = ptr::without_provenance_mut(place);
        (*value).typePtr = DEFERRED.raw();
    }
}

unsafe extern "C" fn release(value: *mut Tcl_Obj) {
    // SAFETY: Tcl calls this once for a value of our type.
    unsafe {
        Arc::decrement_strong_count((*value).internalRep.twoPtrValue.ptr1.cast::<SharedList>());
        (*value).typePtr = ptr::null();
    }
}

unsafe extern "C" fn duplicate(original: *mut Tcl_Obj, copy: *mut Tcl_Obj) {
    // SAFETY: Tcl passes a value of our type, and a new one.
    unsafe {
        let pair = (*original).internalRep.twoPtrValue;
        point_at(copy, pair.ptr1.cast(), pair.ptr2.addr());
    }
}

unsafe extern "C" fn spell_out(value: *mut Tcl_Obj) {
    // SAFETY: Tcl passes a value of our type without a string, and will free what we allocate.
    unsafe {
        let (list, place) = fields(value);
        let text = list.element(place);
        let bytes = public!(tcl_Alloc((text.len() + 1) as _)).cast::<u8>();
        bytes.copy_from_nonoverlapping(text.as_ptr(), text.len());
        bytes.add(text.len()).write(0);
        ((*value).bytes, (*value).length) = (bytes.cast(), text.len() as _);
    }
}

fn deferred_value(list: &Arc<SharedList>, place: usize) -> Obj {
    let value = Obj::new("");
    // SAFETY: the value is new, and ours alone.
    unsafe {
        point_at(value.raw(), Arc::as_ptr(list), place);
        public!(tcl_InvalidateStringRep(value.raw()));
    }
    value
}

impl SharedList {
    /// The list of that text, if it is long enough to be worth sharing.
    pub fn find(interp: Interp, list: &Obj) -> Res<Option<Arc<SharedList>>> {
        // SAFETY: a deferred value holds a count on the `Arc` whose contents it points to.
        unsafe {
            if list.is_deferred() && fields(list.raw()).1 == WHOLE {
                let shared = (*list.raw()).internalRep.twoPtrValue.ptr1.cast::<SharedList>();
                Arc::increment_strong_count(shared);
                return Ok(Some(Arc::from_raw(shared)));
            }
        }
        let is_long = !list.is_list() && list.bytes().len() >= SHORTEST_LIST;
        is_long.then(|| SharedList::of(interp, list.bytes())).transpose()
    }

    pub fn text(&self) -> &[u8] {
        self.element(WHOLE)
    }

    /// The text as a value that [`SharedList::find`] recognises without reading it.
    pub fn as_value(self: &Arc<Self>) -> Obj {
        deferred_value(self, WHOLE)
    }

    /// What a reader has worked out from the text alone. Threads wait for the first that is at it.
    pub fn digest<T: Any + Send + Sync>(&self, make: impl FnOnce() -> T) -> Option<&T> {
        self.digest.get_or_init(|| Box::new(make())).downcast_ref()
    }
}

/// The elements of a shared list in one interpreter. Equal elements are one value.
pub struct SharedElements {
    pub list: Arc<SharedList>,
    repeated: Box<[OnceCell<Obj>]>,
}

impl SharedElements {
    pub fn new(list: Arc<SharedList>) -> SharedElements {
        SharedElements { repeated: vec![OnceCell::new(); list.repeated].into(), list }
    }

    pub fn text(&self, index: u32) -> &[u8] {
        self.list.element(self.list.elements[index as usize] as usize)
    }

    pub fn value(&self, index: u32) -> Obj {
        let place = self.list.elements[index as usize] as usize;
        let make = || match self.list.element(place) {
            text if text.len() < SHORTEST_ELEMENT => Obj::new(text),
            _ => deferred_value(&self.list, place),
        };
        self.repeated.get(place).map_or_else(make, |kept| kept.get_or_init(make).clone())
    }

    pub fn all(&self) -> Vec<Obj> {
        (0..self.list.elements.len() as u32).map(|index| self.value(index)).collect()
    }
}

impl Obj {
    /// The same string, to be read as a list once. A deferred value then stays small.
    pub fn disposable(&self) -> Obj {
        self.deferred_copy().unwrap_or_else(|| self.clone())
    }

    fn is_deferred(&self) -> bool {
        // SAFETY: the value is live.
        unsafe { ptr::eq((*self.raw()).typePtr, DEFERRED.raw()) && (*self.raw()).bytes.is_null() }
    }

    /// Shows `look` the string, without making one where it is deferred.
    pub fn with_text<T>(&self, look: impl FnOnce(&[u8]) -> T) -> T {
        match self.deferred_copy() {
            // SAFETY: nothing else can reach the copy, and so change its type.
            Some(copy) => look(unsafe { fields(copy.raw()).0.element(fields(copy.raw()).1) }),
            None => look(self.bytes()),
        }
    }

    /// An unshared value with the same string, if that is still deferred.
    pub(super) fn deferred_copy(&self) -> Option<Obj> {
        // SAFETY: the value is live, and the result is new.
        self.is_deferred().then(|| unsafe { Obj::retain(public!(tcl_DuplicateObj(self.raw()))) })
    }
}
