//! The profiler: a tree of calls with their counts and times.

use super::admit::Admitted;
use crate::model::{Link, Object, OrderedMap, World};
use crate::tcl::{Nr, Obj};
use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::time::{Duration, Instant};

/// A method as called from one path of methods: the place of its caller, and its name.
type Node = (Option<usize>, Obj);

/// Names the method that a link runs for a message, unless it only passes the message on.
pub type Naming = fn(&Link, &Object, &[Obj]) -> Option<Obj>;

struct Profiler {
    naming: Naming,
    /// The calls of each, and their time.
    nodes: RefCell<OrderedMap<Node, (i64, Duration)>>,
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
        let (nodes, current) = Default::default();
        world.profiler.set(Some(Rc::new(Profiler { naming, nodes, current })));
    }
    was_off
}

/// Returns one `{parent method calls nanoseconds}` for each node, parents first. `parent` is an
/// index into the list, or -1.
pub fn stop(world: &World) -> Obj {
    let nodes = running(world).map(|profiler| profiler.nodes.take()).unwrap_or_default();
    world.observed.set(!world.takes_shortcuts);
    world.profiler.set(None);
    let describe = |((parent, method), (calls, time)): (Node, (i64, Duration))| {
        let parent = Obj::int(parent.map_or(-1, |parent| parent as i64));
        Obj::list(&[parent, method, Obj::int(calls), Obj::int(time.as_nanos() as i64)])
    };
    nodes.into_iter().map(describe).collect()
}

/// Times the call that is about to begin.
pub(super) fn watch(nr: Nr, call: &Admitted, words: &[Obj]) {
    let Some(profiler) = running(&call.object.world) else { return };
    let Some(method) = (profiler.naming)(call.link(), &call.object, words) else { return };
    let parent = profiler.current.get();
    let mut nodes = profiler.nodes.borrow_mut();
    let node = nodes.entry((parent, method));
    let place = node.index();
    node.or_default().0 += 1;
    drop(nodes);
    profiler.current.set(Some(place));
    let began = Instant::now();
    nr.then(move |_, result| {
        if let Some((_, (_, time))) = profiler.nodes.borrow_mut().get_index_mut(place) {
            *time += began.elapsed();
        }
        profiler.current.set(parent);
        result
    });
}
