//! What rustyline leaves to us: leaving or redrawing in the middle of a line, and dumb terminals.

use std::fs::File;
use std::io::{self, ErrorKind, Read, Write};
use std::process;
use std::sync::{Mutex, MutexGuard, PoisonError};

use nix::sys::termios::SpecialCharacterIndices::{VEOL, VINTR};
use nix::sys::termios::{_POSIX_VDISABLE, SetArg, Termios, tcgetattr, tcsetattr};
use rustyline::error::ReadlineError;

const BRACKETED_PASTE_OFF: &str = "\x1b[?2004l";
const SAVE_CURSOR: &str = "\x1b7";
const RESTORE_CURSOR: &str = "\x1b8";

pub struct Terminal {
    device: File,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    reading: Option<Reading>,
    is_closed: bool,
}

struct Reading {
    /// The settings to go back to.
    settings: Termios,
    prompt: String,
    columns: usize,
    stage: Stage,
}

enum Stage {
    Plain,
    /// Rustyline may yet change the settings, so it is too early to restore them.
    Starting,
    Editing {
        line: String,
        cursor: usize,
    },
}

impl Terminal {
    pub fn open() -> io::Result<Self> {
        Ok(Self {
            device: File::options().read(true).write(true).open("/dev/tty")?,
            state: Mutex::default(),
        })
    }

    pub fn write(&self, text: &str) {
        let _ = (&self.device).write_all(text.as_bytes());
    }

    /// Runs rustyline's `readline`, which must report to `shows`.
    pub fn edit(
        &self,
        prompt: &str,
        columns: usize,
        readline: impl FnOnce() -> rustyline::Result<String>,
    ) -> rustyline::Result<String> {
        let settings = tcgetattr(&self.device)?;
        self.state().reading =
            Some(Reading { settings, prompt: prompt.into(), columns, stage: Stage::Starting });
        self.start_row(columns);
        let line = readline();
        self.state().reading = None;
        line
    }

    /// Leaves the editing to the terminal's driver. Ctrl-C ends the line, instead of the shell.
    pub fn read_plainly(&self, prompt: &str) -> rustyline::Result<String> {
        let settings = tcgetattr(&self.device)?;
        let interrupt = settings.control_chars[VINTR as usize];
        let mut changed = settings.clone();
        changed.control_chars[VINTR as usize] = _POSIX_VDISABLE;
        changed.control_chars[VEOL as usize] = interrupt;
        {
            let mut state = self.state();
            tcsetattr(&self.device, SetArg::TCSANOW, &changed)?;
            let stage = Stage::Plain;
            state.reading = Some(Reading {
                settings: settings.clone(),
                prompt: prompt.into(),
                columns: 0,
                stage,
            });
            self.write(prompt);
            self.exit_if_closed(&state);
        }
        let line = self.read_until(interrupt);
        let mut state = self.state();
        state.reading = None;
        tcsetattr(&self.device, SetArg::TCSANOW, &settings)?;
        if matches!(line, Err(ReadlineError::Interrupted | ReadlineError::Eof)) {
            self.write("\n");
        }
        line
    }

    fn read_until(&self, interrupt: u8) -> rustyline::Result<String> {
        let mut line = Vec::new();
        let mut byte = [0];
        while (&self.device).read(&mut byte)? > 0 {
            match byte[0] {
                b'\n' => return String::from_utf8(line).map_err(|_| ErrorKind::InvalidData.into()),
                other if other == interrupt => return Err(ReadlineError::Interrupted),
                other => line.push(other),
            }
        }
        Err(ReadlineError::Eof)
    }

    pub fn shows(&self, line: &str, cursor: usize) {
        let mut state = self.state();
        if let Some(reading) = &mut state.reading {
            reading.stage = Stage::Editing { line: line.into(), cursor };
        }
        self.exit_if_closed(&state);
    }

    /// Rustyline moves relative to the cursor, so it carries on with this copy of its display.
    pub fn redraw(&self) {
        if let Some(Reading { prompt, columns, stage: Stage::Editing { line, cursor }, .. }) =
            &self.state().reading
        {
            let (before, after) = line.split_at(*cursor);
            self.start_row(*columns);
            self.write(&format!("{prompt}{before}{SAVE_CURSOR}{after}{RESTORE_CURSOR}"));
        }
    }

    /// Ends the process if a line is being read, as soon as that is safe.
    pub fn close(&self) {
        let mut state = self.state();
        state.is_closed = true;
        self.exit_if_closed(&state);
    }

    fn exit_if_closed(&self, state: &State) {
        let (true, Some(reading)) = (state.is_closed, &state.reading) else { return };
        match reading.stage {
            Stage::Starting => return,
            Stage::Plain => {}
            Stage::Editing { .. } => {
                self.write(BRACKETED_PASTE_OFF);
                self.start_row(reading.columns);
            }
        }
        let _ = tcsetattr(&self.device, SetArg::TCSANOW, &reading.settings);
        process::exit(0);
    }

    /// Keeps output that lacks its newline: a row of spaces wraps only if it begins behind the first column.
    fn start_row(&self, columns: usize) {
        self.write(&format!("{}\r", " ".repeat(columns)));
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
