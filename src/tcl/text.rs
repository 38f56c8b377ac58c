//! Building and examining strings. Tcl's are not valid UTF-8, so they are handled as bytes.

use super::Obj;
use super::sys::public;

/// Something that [`text!`] can append.
pub trait Piece {
    fn append_to(&self, out: &mut Vec<u8>);
}

impl Piece for [u8] {
    fn append_to(&self, out: &mut Vec<u8>) {
        out.extend_from_slice(self);
    }
}

impl Piece for str {
    fn append_to(&self, out: &mut Vec<u8>) {
        out.extend_from_slice(self.as_bytes());
    }
}

impl Piece for Obj {
    fn append_to(&self, out: &mut Vec<u8>) {
        out.extend_from_slice(self.bytes());
    }
}

impl<T: Piece + ?Sized> Piece for &T {
    fn append_to(&self, out: &mut Vec<u8>) {
        (**self).append_to(out);
    }
}

/// Concatenates its pieces into a new value.
macro_rules! text {
    ($($piece:expr),+ $(,)?) => {{
        #[allow(unused_imports)]
        use $crate::tcl::Piece;
        let mut out = Vec::with_capacity(64);
        $($piece.append_to(&mut out);)+
        $crate::tcl::Obj::new(&out)
    }};
}
pub(crate) use text;

/// Shows `look` the concatenation of `pieces`, without allocating if it is short.
#[inline(always)]
pub(super) fn joined<const N: usize, R>(pieces: [&[u8]; N], look: impl FnOnce(&[u8]) -> R) -> R {
    let mut buffer = [0; 64];
    let (long, mut length);
    let text = if pieces.iter().map(|piece| piece.len()).sum::<usize>() <= buffer.len() {
        length = 0;
        for piece in pieces {
            buffer[length..length + piece.len()].copy_from_slice(piece);
            length += piece.len();
        }
        &buffer[..length]
    } else {
        long = pieces.concat();
        &long
    };
    look(text)
}

pub fn glob_match(pattern: &Obj, subject: &Obj) -> bool {
    // SAFETY: both are NUL-terminated strings of live values.
    unsafe { public!(tcl_StringCaseMatch(subject.c_str(), pattern.c_str(), 0)) != 0 }
}

pub fn has_glob(pattern: &[u8]) -> bool {
    pattern.iter().any(|byte| matches!(byte, b'*' | b'?' | b'[' | b'\\'))
}

/// Splits `array(key)`; any other variable name gives `None`.
pub fn split_element(name: &[u8]) -> Option<(&[u8], &[u8])> {
    let inner = name.strip_suffix(b")")?;
    let open = inner.iter().position(|&byte| byte == b'(')?;
    Some((&inner[..open], &inner[open + 1..]))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn element_names_split_at_the_first_parenthesis() {
        assert_eq!(split_element(b"a(b(c))"), Some((&b"a"[..], &b"b(c)"[..])));
        assert_eq!(split_element(b"a()"), Some((&b"a"[..], &b""[..])));
        assert_eq!(split_element(b"a(b"), None);
        assert_eq!(split_element(b"a)"), None);
    }
}
