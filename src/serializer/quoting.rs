//! Quotes words so that they come through a file, and `source`, unchanged.

/// The first byte of NUL in Tcl's strings.
const NUL_LEAD: u8 = 0xc0;
const END_OF_FILE: u8 = 0x1a;
const SURROGATE_LEAD: u8 = 0xed;

fn is_special(byte: u8) -> bool {
    byte <= b' '
        || matches!(byte, b'{' | b'}' | b'"' | b'\\' | b'$' | b'[' | b']' | b';' | NUL_LEAD)
}

/// The half of a surrogate pair that `text` begins with.
fn surrogate(text: &[u8]) -> Option<u16> {
    let [SURROGATE_LEAD, middle @ 0xa0..=0xbf, last, ..] = *text else { return None };
    Some(0xd000 | u16::from(middle & 0x3f) << 6 | u16::from(last & 0x3f))
}

/// The surrogate at `place`, if it lacks its other half. UTF-8 cannot hold it, so Tcl 9 refuses to
/// read or write it. A whole pair is how Tcl 8 keeps one character.
fn lone_surrogate(text: &[u8], place: usize) -> Option<u16> {
    let is_high = |unit: u16| unit < 0xdc00;
    let unit = surrogate(&text[place..])?;
    let partner = if is_high(unit) { Some(place + 3) } else { place.checked_sub(3) };
    let partner = partner.and_then(|partner| surrogate(&text[partner..]));
    partner.is_none_or(|partner| is_high(partner) == is_high(unit)).then_some(unit)
}

/// The bytes that have a say in [`fits_braces`]. Most of a script is bodies, and most bytes have none.
const NOTABLE: [bool; 256] = {
    let (mut table, mut place) = ([false; 256], 0);
    let bytes = [b'{', b'}', b'\\', b'\r', END_OF_FILE, NUL_LEAD, SURROGATE_LEAD];
    while place < bytes.len() {
        table[bytes[place] as usize] = true;
        place += 1;
    }
    table
};

/// Whether braces keep the text as it is, even through a file and `source`.
fn fits_braces(text: &[u8]) -> bool {
    let (mut depth, mut place) = (0_usize, 0);
    while let Some(gap) = text[place..].iter().position(|&byte| NOTABLE[usize::from(byte)]) {
        place += gap;
        match text[place..] {
            [b'{', ..] => depth += 1,
            [b'}', ..] if depth > 0 => depth -= 1,
            [b'\\', b'{' | b'}' | b'\\', ..] => place += 1,
            [b'\\', next, ..] if next != b'\n' => {}
            [SURROGATE_LEAD, ..] if lone_surrogate(text, place).is_none() => {}
            _ => return false,
        }
        place += 1;
    }
    depth == 0
}

/// Appends `text` as one element of a list that may itself stand in braces.
pub fn quote(text: &[u8], out: &mut Vec<u8>) {
    let is_plain = |(place, &byte): (usize, &u8)| {
        !is_special(byte) && (byte != SURROGATE_LEAD || lone_surrogate(text, place).is_none())
    };
    if !text.is_empty() && text.iter().enumerate().all(is_plain) {
        return out.extend_from_slice(text);
    }
    if fits_braces(text) {
        out.push(b'{');
        out.extend_from_slice(text);
        return out.push(b'}');
    }
    let mut rest = text;
    while let [byte, tail @ ..] = rest {
        if let Some(unit) = lone_surrogate(text, text.len() - rest.len()) {
            out.extend(format!("\\u{unit:04x}").bytes());
            rest = &rest[3..];
            continue;
        }
        rest = tail;
        match (*byte, tail) {
            (NUL_LEAD, [0x80, tail @ ..]) => {
                out.extend_from_slice(b"\\000");
                rest = tail;
            }
            (b'\n', _) => out.extend_from_slice(b"\\n"),
            (b'\r', _) => out.extend_from_slice(b"\\r"),
            (END_OF_FILE, _) => out.extend_from_slice(b"\\032"),
            (byte, _) if byte != NUL_LEAD && is_special(byte) => out.extend([b'\\', byte]),
            (byte, _) => out.push(byte),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quoting_survives_a_text_file() {
        let quoted = |text: &[u8]| {
            let mut out = Vec::new();
            quote(text, &mut out);
            String::from_utf8(out).unwrap()
        };
        assert_eq!(quoted(b"a {b}"), "{a {b}}");
        assert_eq!(quoted(br"\{ \\{} \n"), r"{\{ \\{} \n}");
        assert_eq!(quoted(br"a\"), r"a\\");
        assert_eq!(quoted(b"} {"), r"\}\ \{");
        assert_eq!(quoted(b"a\\\nb"), r"a\\\nb");
        assert_eq!(quoted(b"\r\x1a\xc0\x801"), r"\r\032\0001");
        assert_eq!(quoted(b"\xed\xb8\x80\xed\xa0\xbd 1"), r"\ude00\ud83d\ 1");
    }
}
