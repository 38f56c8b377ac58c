//! Long lists whose text all threads share. A long element becomes a string when it is first read.

use super::sys::{self, Constant, Tcl_Obj, private, public};
use super::{Code, Interp, Obj, ProcessWide, Res};
use rustc_hash::FxHashMap;
use std::ops::Range;
use std::ptr;
use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Arc, Weak};

/// Shorter lists are not worth keeping, and shorter elements not worth putting off.
const SHORTEST_LIST: usize = 16 * 1024;
const SHORTEST_ELEMENT: usize = 32;

#[xotcl_macros::constructor(new(text, length, distinct, elements))]
struct SharedList {
    /// The list, and after it the elements that do not stand in it literally.
    text: Box<[u8]>,
    length: usize,
    /// The places of the distinct elements.
    distinct: Box<[Range<usize>]>,
    /// For each element, its place among those.
    elements: Box<[u32]>,
    /// The versions of its format, as bits, for which a reader has found it well-formed.
    approvals: AtomicU32,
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
    fn parse(interp: Interp, list: &[u8]) -> Res<SharedList> {
        let (mut distinct, mut elements, mut collapsed) = (Vec::new(), Vec::new(), Vec::new());
        let (mut places, mut start) = (FxHashMap::default(), 0);
        while let Some((mut span, is_literal, next)) = find_element(interp, list, start)? {
            let place = places.entry((&list[span.clone()], is_literal)).or_insert_with(|| {
                if !is_literal {
                    let first = list.len() + collapsed.len();
                    collapse(&list[span.clone()], &mut collapsed);
                    span = first..list.len() + collapsed.len();
                }
                distinct.push(span);
                sys::size::<u32>(distinct.len() - 1)
            });
            elements.push(*place);
            start = next;
        }
        let text = [list, &collapsed].concat().into();
        Ok(SharedList::new(text, list.len(), distinct.into(), elements.into()))
    }

    /// The lock is held while a list is parsed, so threads that start together parse it once.
    fn of(interp: Interp, list: &[u8]) -> Res<Arc<SharedList>> {
        LISTS.with(|lists| {
            lists.all.retain(|known| known.strong_count() > 0);
            let mut living = lists.all.iter().filter_map(Weak::upgrade);
            if let Some(known) = living.find(|known| known.text[..known.length] == *list) {
                return Ok(known);
            }
            let parsed = Arc::new(SharedList::parse(interp, list)?);
            lists.all.push(Arc::downgrade(&parsed));
            lists.latest = (list.len() <= LONGEST_KEPT).then(|| parsed.clone());
            Ok(parsed)
        })
    }

    fn element(&self, place: usize) -> &[u8] {
        &self.text[self.distinct[place].clone()]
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

fn value_of(list: &Arc<SharedList>, place: usize) -> Obj {
    if list.element(place).len() < SHORTEST_ELEMENT {
        return Obj::new(list.element(place));
    }
    let value = Obj::new("");
    // SAFETY: the value is new, and ours alone.
    unsafe {
        point_at(value.raw(), Arc::as_ptr(list), place);
        public!(tcl_InvalidateStringRep(value.raw()));
    }
    value
}

/// The elements of a list that many interpreters may read. Equal elements are one value.
pub struct SharedElements {
    pub elements: Vec<Obj>,
    list: Option<Arc<SharedList>>,
}

impl SharedElements {
    pub fn of(interp: Interp, list: &Obj) -> Res<SharedElements> {
        if list.is_list() || list.bytes().len() < SHORTEST_LIST {
            return Ok(SharedElements { elements: list.elements(interp)?, list: None });
        }
        let list = SharedList::of(interp, list.bytes())?;
        let values: Vec<_> = (0..list.distinct.len()).map(|place| value_of(&list, place)).collect();
        let elements = list.elements.iter().map(|&place| values[place as usize].clone()).collect();
        Ok(SharedElements { elements, list: Some(list) })
    }

    /// Whether some reader has called [`SharedElements::approve`] for this text and version.
    pub fn is_approved(&self, version: u8) -> bool {
        self.list
            .as_ref()
            .is_some_and(|list| list.approvals.load(Ordering::Relaxed) >> version & 1 != 0)
    }

    pub fn approve(&self, version: u8) {
        self.list.as_ref().map(|list| list.approvals.fetch_or(1 << version, Ordering::Relaxed));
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
