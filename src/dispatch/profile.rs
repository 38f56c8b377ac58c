//! The profiler: a tree of calls with their counts and times.

use super::admit::Admitted;
use crate::model::{Link, Object, World};
use crate::tcl::{Nr, Obj};
use rustc_hash::FxHashMap;
use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::time::{Duration, Instant};

/// A method as called from one path of methods.
struct Node {
    parent: Option<usize>,
    method: Obj,
    calls: i64,
    time: Duration,
}

/// Names the method that a link runs for a message, unless it only passes the message on.
pub type Naming = fn(&Link, &Object, &[Obj]) -> Option<Obj>;

struct Profiler {
    naming: Naming,
    nodes: RefCell<Vec<Node>>,
    places: RefCell<FxHashMap<(Option<usize>, Obj), usize>>,
    current: Cell<Option<usize>>,
}

fn running(world: &World) -> Option<Rc<Profiler>> {
    world.profiler.get()?.downcast().ok()
}

/// Tells whether it was off.
pub fn start(world: &World, naming: Naming) -> bool {
    let was_off = !world.profiler.is_set();
    world.observed.set(true);
    if was_off {
        let (nodes, places, current) = Default::default();
        world.profiler.set(Some(Rc::new(Profiler { naming, nodes, places, current })));
    }
    was_off
}

/// Returns one `{parent method calls nanoseconds}` for each node, parents first. `parent` is an
/// index into the list, or -1.
pub fn stop(world: &World) -> Obj {
    let nodes = running(world).map_or_else(Vec::new, |profiler| profiler.nodes.take());
    world.observed.set(!world.takes_shortcuts);
    world.profiler.set(None);
    let describe = |node: Node| {
        let parent = Obj::int(node.parent.map_or(-1, |parent| parent as i64));
        Obj::list(&[
            parent,
            node.method,
            Obj::int(node.calls),
            Obj::int(node.time.as_nanos() as i64),
        ])
    };
    nodes.into_iter().map(describe).collect()
}

/// Times the call that is about to begin.
pub(super) fn watch(nr: Nr, call: &Admitted, words: &[Obj]) {
    let Some(profiler) = running(&call.object.world) else { return };
    let Some(method) = (profiler.naming)(call.link(), &call.object, words) else { return };
    let parent = profiler.current.get();
    let place =
        *profiler.places.borrow_mut().entry((parent, method.clone())).or_insert_with(|| {
            let mut nodes = profiler.nodes.borrow_mut();
            nodes.push(Node { parent, method, calls: 0, time: Duration::ZERO });
            nodes.len() - 1
        });
    profiler.nodes.borrow_mut()[place].calls += 1;
    profiler.current.set(Some(place));
    let began = Instant::now();
    nr.then(move |_, result| {
        if let Some(node) = profiler.nodes.borrow_mut().get_mut(place) {
            node.time += began.elapsed();
        }
        profiler.current.set(parent);
        result
    });
}
