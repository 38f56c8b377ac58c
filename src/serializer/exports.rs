//! The export patterns of the namespaces around a script's objects, which nsf's scripts end with.

use super::mapping::Mapping;
use super::quoting::quote;
use crate::model::{ObjectSet, World};
use crate::sort;
use crate::tcl::{Namespace, Obj, Res};

/// The commands that add the patterns. The global namespace is left alone, and that of a chosen
/// object is described with it.
pub fn around(world: &World, chosen: &ObjectSet, mapping: &Mapping) -> Res<Vec<u8>> {
    let homes = chosen.iter().map(|object| object.home()).filter(|home| !home.is_global());
    let mut homes: Vec<Namespace> = homes.collect();
    sort::by_text(&mut homes, Namespace::name);
    homes.dedup();
    let (interp, mut script) = (world.interp, Vec::new());
    for home in homes.iter().filter(|home| home.is_alive()) {
        let name = Obj::new(home.name());
        if world.find(&name).is_some_and(|owner| chosen.contains(&owner)) {
            continue;
        }
        let patterns = interp.invoke_in(home, &[Obj::new("::tcl::namespace::export")])?;
        if patterns.is_empty() {
            continue;
        }
        let patterns = mapping.texts(&patterns).elements(interp)?;
        let export = Obj::list(&Obj::command(&["::namespace", "export"], &patterns));
        script.extend_from_slice(b"::namespace eval");
        for word in [mapping.text(&name), export] {
            script.push(b' ');
            quote(word.bytes(), &mut script);
        }
        script.push(b'\n');
    }
    Ok(script)
}
