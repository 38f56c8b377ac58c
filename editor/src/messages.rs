//! A message is a line of fields with tabs between them. In a field, `\\`, `\t` and `\n` are escapes.

use std::io::{self, BufRead, Write};

/// The kind and the other fields of each message on the standard input.
pub fn incoming() -> impl Iterator<Item = (String, Vec<String>)> {
    io::stdin().lock().split(b'\n').map_while(Result::ok).map(|line| {
        let line = String::from_utf8_lossy(&line);
        let mut fields = line.split('\t').map(unescape);
        (fields.next().unwrap_or_default(), fields.collect())
    })
}

/// A failure means that the shell is gone, which the end of the input tells too.
pub fn send(fields: &[&str]) {
    let fields: Vec<_> = fields.iter().map(|field| escape(field)).collect();
    let _ = writeln!(io::stdout(), "{}", fields.join("\t"));
}

fn escape(field: &str) -> String {
    field.replace('\\', r"\\").replace('\t', r"\t").replace('\n', r"\n")
}

fn unescape(field: &str) -> String {
    let parts: Vec<_> =
        field.split(r"\\").map(|part| part.replace(r"\t", "\t").replace(r"\n", "\n")).collect();
    parts.join("\\")
}
