//! Aliases and imports, which can only be made after their targets.

use crate::tcl::{Command, Interp, Namespace, Obj, Proc, Res, glob_match, tail_of, text};

/// For each alias, how many others lie between it and its last target. `next` has the place of the
/// alias that each one leads to, if it leads to one. Those in a circle, or before one, get `None`.
pub fn depths(next: &[Option<usize>]) -> Vec<Option<usize>> {
    let (mut depths, mut is_seen) = (vec![None; next.len()], vec![false; next.len()]);
    for start in 0..next.len() {
        let (mut path, mut place) = (Vec::new(), Some(start));
        while let Some(unseen) = place.filter(|&place| !is_seen[place]) {
            is_seen[unseen] = true;
            path.push(unseen);
            place = next[unseen];
        }
        for place in path.into_iter().rev() {
            depths[place] = next[place].map_or(Some(0), |target| Some(depths[target]? + 1));
        }
    }
    depths
}

/// In nsf, only the alias of a command in C can have a frame of another kind.
pub fn fits_frame(target: &Command, frame: &[u8]) -> bool {
    frame == b"default" || Proc::of(target).is_none()
}

/// The pattern that matches only this name.
fn literal_pattern(name: &[u8]) -> Obj {
    let escaped = |byte: &u8| b"*?[\\".contains(byte).then_some(b'\\').into_iter().chain([*byte]);
    Obj::new(name.iter().flat_map(escaped).collect::<Vec<_>>())
}

/// What `namespace import` takes for the command of that name.
pub fn import_pattern(origin: &Obj) -> Obj {
    let tail = tail_of(origin.bytes());
    text![&origin.bytes()[..origin.bytes().len() - tail.len()], literal_pattern(tail)]
}

fn export(interp: Interp, namespace: &Namespace, words: &[Obj]) -> Res<Vec<Obj>> {
    let words = Obj::command(&["::tcl::namespace::export"], words);
    interp.invoke_in(namespace, &words)?.elements(interp)
}

pub fn is_exported(interp: Interp, command: &Command) -> bool {
    let patterns = command.namespace().and_then(|home| export(interp, &home, &[]).ok());
    patterns.iter().flatten().any(|pattern| glob_match(pattern, &command.tail()))
}

/// Tells whether the command could be imported under that name.
pub fn import(interp: Interp, table: &Namespace, name: &Obj, origin: &Obj) -> Res<bool> {
    let resident = table.command(name.bytes());
    // Tcl refuses to replace a command with an import of itself.
    let fits = |one: &Command| one.tail() == *name && Some(one.clone().origin()) != resident;
    let Some(command) = interp.find_command(origin).filter(fits) else { return Ok(false) };
    let Some(home) = command.namespace().filter(|home| home != table) else { return Ok(false) };
    let words = [Obj::new("::tcl::namespace::import"), Obj::new("-force"), import_pattern(origin)];
    let is_imported = || {
        interp.invoke_in(table, &words).is_ok()
            && table.command(name.bytes()).map(Command::origin) == Some(command.clone().origin())
    };
    if is_imported() {
        return Ok(true);
    }
    // An import outlasts the export.
    let patterns = export(interp, &home, &[])?;
    export(interp, &home, &[Obj::new("*")])?;
    let is_done = is_imported();
    export(interp, &home, &[vec![Obj::new("-clear")], patterns].concat())?;
    Ok(is_done)
}

#[cfg(test)]
mod tests {
    #[test]
    fn chains_are_measured_and_circles_found() {
        let next = [Some(2), None, Some(1), Some(4), Some(3), Some(4)];
        assert_eq!(super::depths(&next), [Some(2), Some(0), Some(1), None, None, None]);
    }
}
