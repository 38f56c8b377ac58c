//! Building and examining strings. Tcl's are not valid UTF-8, so they are handled as bytes.

use super::Obj;
use super::sys::public;

/// Concatenates its pieces into a new value.
macro_rules! text {
    ($($piece:expr),+ $(,)?) => {
        $crate::tcl::Obj::from_pieces(&[$(AsRef::<[u8]>::as_ref(&$piece)),+])
    };
}
pub(crate) use text;

/// Shows `look` the concatenation of `pieces`, without allocating if it is short.
#[inline]
pub(super) fn joined<R>(pieces: &[&[u8]], look: impl FnOnce(&[u8]) -> R) -> R {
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

pub fn glob_match(pattern: &Obj, subject: &(impl AsRef<[u8]> + ?Sized)) -> bool {
    matches_text(pattern, subject.as_ref())
}

fn matches_text(pattern: &Obj, subject: &[u8]) -> bool {
    let ask_tcl = |subject: &[u8]| {
        // SAFETY: both are NUL-terminated.
        unsafe { public!(tcl_StringCaseMatch(subject.as_ptr().cast(), pattern.c_str(), 0)) != 0 }
    };
    match_beginning(pattern.bytes(), subject).unwrap_or_else(|| joined(&[subject, b"\0"], ask_tcl))
}

/// The outcome, if the plain ASCII characters at the beginning of the pattern decide it.
fn match_beginning(pattern: &[u8], subject: &[u8]) -> Option<bool> {
    for (place, &byte) in pattern.iter().enumerate() {
        match (byte, subject.get(place)) {
            (b'*', _) => return (place + 1 == pattern.len()).then_some(true),
            (b'?' | b'[' | b'\\' | 0x80.., _) | (_, Some(0x80..)) => return None,
            (_, found) if found != Some(&byte) => return Some(false),
            _ => {}
        }
    }
    Some(subject.len() == pattern.len())
}

/// False if no text that begins with `start` matches.
pub(super) fn may_begin_match(pattern: &[u8], start: &[u8]) -> bool {
    let common = pattern.len().min(start.len());
    match_beginning(&pattern[..common], &start[..common]) != Some(false)
}

pub fn has_glob(pattern: &[u8]) -> bool {
    pattern.iter().any(|byte| matches!(byte, b'*' | b'?' | b'[' | b'\\'))
}

/// A pattern without its backslashes, unless it has a wildcard or ends in a lone backslash.
fn unescaped(pattern: &[u8]) -> Option<Vec<u8>> {
    let mut bytes = pattern.iter().copied();
    let mut text = Vec::with_capacity(pattern.len());
    while let Some(byte) = bytes.next() {
        text.push(match byte {
            b'*' | b'?' | b'[' => return None,
            b'\\' => bytes.next()?,
            _ => byte,
        });
    }
    Some(text)
}

impl Obj {
    /// For [`text!`], whose hundreds of uses would each have a copy of it.
    #[inline(never)]
    pub fn from_pieces(pieces: &[&[u8]]) -> Obj {
        joined(pieces, |text| Obj::new(text))
    }

    /// Whether it is a name that begins at the global namespace.
    #[inline]
    pub fn is_absolute(&self) -> bool {
        self.bytes().starts_with(b"::")
    }

    /// Whether it is a name that is its own only element as a list. Taking it for a list would make
    /// Tcl forget the command that it has found for it.
    pub fn is_bare_name(&self) -> bool {
        const IS_ORDINARY: &[bool; 256] = &{
            let (mut table, mut byte) = ([false; 256], 0_u8);
            while byte.is_ascii() {
                table[byte as usize] =
                    byte.is_ascii_alphanumeric() || matches!(byte, b':' | b'_' | b'#');
                byte += 1;
            }
            table
        };
        !self.is_list()
            && !self.is_empty()
            && self.bytes().iter().all(|&byte| IS_ORDINARY[usize::from(byte)])
    }

    /// The only string that this pattern matches, if it has no wildcards.
    pub fn only_match(&self) -> Option<Obj> {
        match has_glob(self.bytes()) {
            true => unescaped(self.bytes()).map(|text| Obj::new(&text)),
            false => Some(self.clone()),
        }
    }

    /// The name that a pattern without wildcards stands for. Its backslashes are part of the name
    /// if such a name `exists`, and else they escape.
    pub fn as_name(&self, exists: impl FnOnce(&Obj) -> bool) -> Option<Obj> {
        let bytes = self.bytes();
        let may_be_verbatim =
            bytes.contains(&b'\\') && !bytes.iter().any(|byte| matches!(byte, b'*' | b'?' | b'['));
        if may_be_verbatim && exists(self) { Some(self.clone()) } else { self.only_match() }
    }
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
    fn only_patterns_without_wildcards_are_unescaped() {
        assert_eq!(unescaped(br"a\*\\\b]"), Some(br"a*\b]".to_vec()));
        for pattern in [&br"a*"[..], br"a?", br"[a]", br"a\\*", br"a\"] {
            assert_eq!(unescaped(pattern), None);
        }
    }

    #[test]
    fn only_a_plain_beginning_decides_a_match() {
        let outcome =
            |pattern: &str, name: &str| match_beginning(pattern.as_bytes(), name.as_bytes());
        for (pattern, name) in [("ab*", "ab"), ("ab*", "abä"), ("*", ""), ("ab", "ab"), ("", "")] {
            assert_eq!(outcome(pattern, name), Some(true), "{pattern} {name}");
        }
        for (pattern, name) in [("ab*", "a"), ("ab*c", "b"), ("ab", "abc"), ("a?", "b"), ("", "a")]
        {
            assert_eq!(outcome(pattern, name), Some(false), "{pattern} {name}");
        }
        for (pattern, name) in [("a*b", "ab"), ("a?", "a"), ("[a]", "a"), ("\\a", "a"), ("ä", "a")]
        {
            assert_eq!(outcome(pattern, name), None, "{pattern} {name}");
        }
    }

    #[test]
    fn element_names_split_at_the_first_parenthesis() {
        assert_eq!(split_element(b"a(b(c))"), Some((&b"a"[..], &b"b(c)"[..])));
        assert_eq!(split_element(b"a()"), Some((&b"a"[..], &b""[..])));
        assert_eq!(split_element(b"a(b"), None);
        assert_eq!(split_element(b"a)"), None);
    }
}
