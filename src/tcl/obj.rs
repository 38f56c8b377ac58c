//! Tcl values.

use super::counted::counted;
use super::sys::{self, Tcl_Interp, Tcl_Obj, public};
use std::ffi::{CStr, c_char};
use std::ptr::{self, NonNull};

/// One reference to a Tcl value. A slice of them has the layout of Tcl's `objv`.
#[repr(transparent)]
pub struct Obj(NonNull<Tcl_Obj>);

counted!(pub Obj, Tcl_Obj, |raw| public!(tclFreeObj(raw)));

impl Obj {
    /// Views Tcl's argument vector as a slice.
    ///
    /// # Safety
    /// The `count` values stay referenced for `'a`.
    #[inline]
    pub unsafe fn slice<'a>(raw: *const *mut Tcl_Obj, count: impl TryInto<usize>) -> &'a [Obj] {
        if raw.is_null() {
            return &[];
        }
        // SAFETY: `Obj` is a transparent pointer; the rest is the caller's promise.
        unsafe { std::slice::from_raw_parts(raw.cast(), count.try_into().unwrap_or(0)) }
    }

    pub fn new(bytes: impl AsRef<[u8]>) -> Obj {
        Obj::of_bytes(bytes.as_ref())
    }

    #[inline(never)]
    fn of_bytes(bytes: &[u8]) -> Obj {
        // SAFETY: Tcl copies exactly the bytes of the slice.
        unsafe {
            Obj::retain(public!(tcl_NewStringObj(bytes.as_ptr().cast(), sys::size(bytes.len()))))
        }
    }

    #[inline(never)]
    pub fn int(number: i64) -> Obj {
        // SAFETY: creates a fresh value.
        unsafe { Obj::retain(public!(tcl_NewWideIntObj(number))) }
    }

    #[inline(never)]
    pub fn list(items: &[Obj]) -> Obj {
        // SAFETY: Tcl takes its own references to the items.
        unsafe {
            Obj::retain(public!(tcl_NewListObj(sys::size(items.len()), items.as_ptr().cast())))
        }
    }

    /// The words of a command: some that are fixed, and then values.
    pub fn command<'v>(fixed: &[&str], values: impl IntoIterator<Item = &'v Obj>) -> Vec<Obj> {
        fixed.iter().map(Obj::new).chain(values.into_iter().cloned()).collect()
    }

    /// Joins words as `concat` does.
    pub fn concat(words: &[Obj]) -> Obj {
        if let [only] = words {
            return only.clone();
        }
        // Tcl joins lists to a list, and trims other words.
        let is_trimmed = |word: &Obj| {
            let text = word.bytes();
            [text.first(), text.last()].iter().all(|end| end.is_some_and(u8::is_ascii_graphic))
        };
        if words.iter().all(|word| !word.is_list() && is_trimmed(word)) {
            return Obj::new(words.iter().map(Obj::bytes).collect::<Vec<_>>().join(&b' '));
        }
        // Our own references keep Tcl from extending an unshared word in place.
        let words = words.to_vec();
        // SAFETY: the words are live.
        unsafe {
            Obj::retain(public!(tcl_ConcatObj(sys::size(words.len()), words.as_ptr().cast())))
        }
    }

    /// The string, in Tcl's encoding: it holds no zero byte.
    #[inline]
    pub fn bytes(&self) -> &[u8] {
        // SAFETY: conversions keep the string. It changes only through the sole reference: ours.
        unsafe { std::slice::from_raw_parts(self.c_str().cast(), (*self.raw()).length as usize) }
    }

    #[inline]
    pub fn c_str(&self) -> *const c_char {
        // SAFETY: the value is live.
        unsafe {
            let bytes = (*self.raw()).bytes;
            if bytes.is_null() { make_string(self.raw()) } else { bytes }
        }
    }

    #[inline]
    pub fn is(&self, text: &str) -> bool {
        self.bytes() == text.as_bytes()
    }

    #[inline]
    pub fn same(&self, other: &Obj) -> bool {
        self.0 == other.0
    }

    pub fn is_empty(&self) -> bool {
        self.bytes().is_empty()
    }

    /// False if the string cannot begin with a dash. Spares large lists their conversion.
    #[inline]
    pub fn may_start_with_dash(&self) -> bool {
        #[cold]
        fn without_string(value: &Obj) -> bool {
            if !value.is_list() && !value.has_type(c"arithseries") {
                return value.bytes().starts_with(b"-");
            }
            value.first_element().is_some_and(|one| one.is_list() || one.may_start_with_dash())
        }
        // SAFETY: a string representation has at least its terminator.
        let first = unsafe { (*self.raw()).bytes.cast::<u8>().as_ref() };
        first.map_or_else(|| without_string(self), |&first| first == b'-')
    }

    /// Whether the internal representation has this name.
    #[inline]
    pub(super) fn has_type(&self, name: &CStr) -> bool {
        // SAFETY: type descriptors are static; the comparison stops at the first difference.
        unsafe {
            let Some(kind) = (*self.raw()).typePtr.as_ref() else { return name.is_empty() };
            name.to_bytes_with_nul()
                .iter()
                .enumerate()
                .all(|(at, &byte)| *kind.name.add(at) as u8 == byte)
        }
    }

    /// Whether the value was built or last used as a list.
    #[inline]
    pub fn is_list(&self) -> bool {
        self.has_type(c"list")
    }

    /// `interp` is null, or gets the error.
    #[inline]
    pub(super) fn with_elements<T>(
        &self,
        interp: *mut Tcl_Interp,
        f: impl FnOnce(&[Obj]) -> T,
    ) -> Option<T> {
        let (mut count, mut items) = (0, ptr::null_mut());
        // SAFETY: `f` only copies from the array, before anything can convert the list.
        unsafe {
            let code = public!(tcl_ListObjGetElements(interp, self.raw(), &mut count, &mut items));
            (code == sys::TCL_OK).then(|| f(Obj::slice(items, count)))
        }
    }

    #[inline(never)]
    pub fn try_elements(&self) -> Option<Vec<Obj>> {
        self.with_elements(ptr::null_mut(), <[Obj]>::to_vec)
    }

    pub fn first_element(&self) -> Option<Obj> {
        let mut first = ptr::null_mut();
        // SAFETY: the value is live, and the element is null, or live until we have counted it.
        unsafe {
            public!(tcl_ListObjIndex(ptr::null_mut(), self.raw(), 0, &mut first));
            Obj::try_retain(first)
        }
    }

    pub fn try_bool(&self) -> Option<bool> {
        self.boolean(ptr::null_mut())
    }

    /// `interp` is null, or gets the error.
    pub(super) fn boolean(&self, interp: *mut Tcl_Interp) -> Option<bool> {
        let mut value = 0;
        // SAFETY: the value is live.
        let code = unsafe { public!(tcl_GetBooleanFromObj(interp, self.raw(), &mut value)) };
        (code == sys::TCL_OK).then_some(value != 0)
    }

    pub fn try_int(&self) -> Option<i64> {
        let mut value = 0;
        // SAFETY: the value is live.
        let code =
            unsafe { public!(tcl_GetWideIntFromObj(ptr::null_mut(), self.raw(), &mut value)) };
        (code == sys::TCL_OK).then_some(value)
    }

    /// As for `string is double -strict`.
    pub fn is_double(&self) -> bool {
        // SAFETY: the value is live.
        let code = unsafe { public!(tcl_GetDoubleFromObj(ptr::null_mut(), self.raw(), &mut 0.0)) };
        // The failed conversion of a NaN leaves it parsed.
        code == sys::TCL_OK || self.has_type(c"double")
    }

    /// Whether Tcl takes it for a C `int`, with a sign or without.
    pub fn is_int32(&self) -> bool {
        // SAFETY: the value is live.
        let code = unsafe { public!(tcl_GetIntFromObj(ptr::null_mut(), self.raw(), &mut 0)) };
        code == sys::TCL_OK && !self.is_huge()
    }

    /// The name of its internal representation, if it has one, and how many refer to it.
    pub fn representation(&self) -> (&[u8], i64) {
        // SAFETY: the value is live, and type descriptors are static.
        unsafe {
            let kind = (*self.raw()).typePtr.as_ref();
            let name = kind.map_or(c"", |kind| CStr::from_ptr(kind.name));
            (name.to_bytes(), (*self.raw()).refCount as _)
        }
    }

    /// Whether it has no open brace, bracket or quote.
    pub fn is_complete_script(&self) -> bool {
        // SAFETY: the string is terminated.
        unsafe { public!(tcl_CommandComplete(self.c_str())) != 0 }
    }

    /// Whether an integer exceeds 64 bits with a sign. Tcl 8 lets some of those wrap around.
    pub fn is_huge(&self) -> bool {
        self.has_type(c"bignum")
    }

    /// Whether this is an integer of any size.
    pub fn is_integer(&self) -> bool {
        // The failed conversion of a huge number leaves it parsed.
        self.try_int().is_some() || self.is_huge()
    }
}

/// # Safety
/// The value is live.
#[cold]
#[inline(never)]
unsafe extern "C" fn make_string(value: *mut Tcl_Obj) -> *const c_char {
    // SAFETY: the caller's promise.
    unsafe { public!(tcl_GetString(value)) }
}

impl AsRef<[u8]> for Obj {
    fn as_ref(&self) -> &[u8] {
        self.bytes()
    }
}

impl std::borrow::Borrow<[u8]> for Obj {
    fn borrow(&self) -> &[u8] {
        self.bytes()
    }
}

impl From<&str> for Obj {
    fn from(text: &str) -> Obj {
        Obj::new(text)
    }
}

impl PartialEq for Obj {
    #[inline]
    fn eq(&self, other: &Obj) -> bool {
        #[inline(never)]
        fn have_one_string(one: &Obj, other: &Obj) -> bool {
            one.bytes() == other.bytes()
        }
        self.same(other) || have_one_string(self, other)
    }
}

impl Eq for Obj {}

impl std::hash::Hash for Obj {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.bytes().hash(state);
    }
}

impl FromIterator<Obj> for Obj {
    fn from_iter<I: IntoIterator<Item = Obj>>(items: I) -> Obj {
        let (mut all, items) = (Elements::new(), items.into_iter());
        if let (_, Some(most @ 17..)) = items.size_hint() {
            all.grow(most);
        }
        items.for_each(|item| push(&mut all, item));
        Obj::list(&all)
    }
}

// What every kind of iterator would else have its own copy of.
type Elements = smallvec::SmallVec<[Obj; 16]>;

#[inline(never)]
fn push(elements: &mut Elements, element: Obj) {
    elements.push(element);
}
