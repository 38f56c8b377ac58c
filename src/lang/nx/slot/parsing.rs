//! The methods of `MetaSlot` with which programs take a property's definition apart.

use super::settings::{HasSettings, PARAMETER_SLOT, VARIABLE_SLOT};
use super::spec::{self, Settings};
use crate::dispatch::arguments::filled;
use crate::lang::nsf::reader::split_spec;
use crate::lang::nx::Member;
use crate::model::{Object, World, method};
use crate::tcl::{Obj, Res, text};

pub const METHODS: &[Member] = &[
    Member::own(method!("optionsToValueCheckingSpec", "options", value_check).usage("options")),
    Member::own(method!(
        "parseParameterSpec",
        r#"{-class ""} {-defaultopts ""} {-target ""} spec default:optional"#,
        |world: &World, class, defaultopts, target, spec, _| {
            parse_spec(world, spec, [filled(class), defaultopts, filled(target)])
        }
    )),
];

/// The name, the options as they were written, the class of slot that they ask for, and the
/// arguments of its `create`.
fn parse_spec(
    world: &World,
    written: &Obj,
    [class, further, target]: [Option<&Obj>; 3],
) -> Res<Obj> {
    let (interp, target) = (world.interp, target.and_then(|name| world.find(name)));
    let home = target.map_or_else(|| interp.global_namespace(), |target| target.home());
    let settings = Settings::parse(written, &home);
    let names_class = settings.setting("type").is_some_and(|kind| kind.is_absolute());
    let usual = match settings.setting("disposition") {
        Some(_) => PARAMETER_SLOT,
        None if names_class || settings.setting("convert").is_some() => VARIABLE_SLOT,
        None => "",
    };
    let further = further.map(|flags| flags.elements(interp)).transpose()?;
    Ok(Obj::list(&[
        settings.name.clone(),
        Obj::new(split_spec(written.bytes()).1),
        class.cloned().unwrap_or_else(|| Obj::new(usual)),
        settings.flags(world).chain(further.into_iter().flatten()).collect(),
    ]))
}

/// What `::nsf::is` needs to check a value of a slot with these arguments of `create`.
fn value_check(asker: &Object, flags: &Obj) -> Res<Obj> {
    Ok(spec::constraint_text(asker, &flags.elements(asker.world.interp)?))
}

/// As the arguments of `create`, of which `-convert` does not count.
impl HasSettings for Vec<Obj> {
    fn setting(&self, name: &str) -> Option<Obj> {
        let (flag, (pairs, _)) = (text!["-", name], self.as_chunks());
        let [_, value] = pairs.iter().rfind(|[own, _]| *own == flag && name != "convert")?;
        Some(value.clone())
    }
}
