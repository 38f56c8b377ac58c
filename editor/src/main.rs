//! The line editor of `xotclsh` and `nxsh`. It is a process of its own, so the shell runs its event loop
//! while a line is typed, and links no Rust. `packages/shell/editor.tcl` is the other side.
//!
//! | The shell sends | The editor answers |
//! |---|---|
//! | `read PROMPT` | `line TEXT`, `cancel` or `end`. Before that, it may ask `complete TEXT` |
//! | `candidates ?NAME REST ...?`, in reply to `complete` | |
//! | `remember ENTRY` | |
//! | `redraw`, after it has written over the prompt | |
//!
//! It ends with its input, and leaves the terminal as it was. With `--dumb`, it writes no escape sequence.

mod messages;
mod terminal;

use std::io::ErrorKind;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver};
use std::{env, thread};

use rustyline::completion::{Completer, Pair};
use rustyline::error::ReadlineError;
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::Hinter;
use rustyline::history::MemHistory;
use rustyline::validate::Validator;
use rustyline::{Behavior, ColorMode, CompletionType, Config, Context, Editor, Helper};

use terminal::Terminal;

struct Shell {
    candidates: Receiver<Vec<String>>,
    terminal: Arc<Terminal>,
}

impl Completer for Shell {
    type Candidate = Pair;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<Pair>)> {
        messages::send(&["complete", &line[..cursor]]);
        let fields = self.candidates.recv().unwrap_or_default();
        let pair =
            |fields: &[String]| Pair { display: fields[0].clone(), replacement: fields[1].clone() };
        // The library counts them in 16 bits.
        let fits = fields.len() / 2 <= u16::MAX.into();
        Ok((cursor, if fits { fields.chunks_exact(2).map(pair).collect() } else { Vec::new() }))
    }
}

impl Highlighter for Shell {
    // The one hook that hears of each change to the line or the cursor.
    fn highlight_char(&self, line: &str, cursor: usize, _: CmdKind) -> bool {
        self.terminal.shows(line, cursor);
        false
    }
}

impl Hinter for Shell {
    type Hint = String;
}

impl Validator for Shell {}

impl Helper for Shell {}

fn main() -> rustyline::Result<()> {
    let is_dumb = env::args().any(|argument| argument == "--dumb");
    let terminal = Arc::new(Terminal::open()?);
    let config = Config::builder()
        .behavior(Behavior::PreferTerm)
        .color_mode(ColorMode::Forced)
        .completion_type(CompletionType::List)
        .max_history_size(usize::MAX)?
        .build();
    let history = MemHistory::with_config(&config);
    let mut editor = Editor::with_history(config, history)?;

    let (request, requests) = mpsc::channel();
    let (offer, candidates) = mpsc::channel();
    editor.set_helper(Some(Shell { candidates, terminal: terminal.clone() }));
    let screen = terminal.clone();
    thread::spawn(move || {
        for (kind, fields) in messages::incoming() {
            match &*kind {
                "redraw" => screen.redraw(),
                "candidates" => drop(offer.send(fields)),
                _ => drop(request.send((kind, fields.concat()))),
            }
        }
        screen.close();
    });

    for (kind, text) in requests {
        if kind == "remember" {
            editor.add_history_entry(text)?;
            continue;
        }
        let line = if is_dumb {
            terminal.read_plainly(&text)
        } else {
            let columns = editor.dimensions().map_or(0, |(columns, _)| columns);
            terminal.edit(&text, columns.into(), || editor.readline(&text))
        };
        match line {
            Ok(line) => messages::send(&["line", &line]),
            Err(ReadlineError::Interrupted) => messages::send(&["cancel"]),
            Err(ReadlineError::Eof) => messages::send(&["end"]),
            Err(ReadlineError::Io(error)) if error.kind() == ErrorKind::InvalidData => {
                terminal.write("The input is not UTF-8, and is discarded.\n");
                messages::send(&["cancel"]);
            }
            Err(error) => return Err(error),
        }
    }
    Ok(())
}
