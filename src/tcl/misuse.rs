//! What safe code must not be able to do. Each function compiles as it stands. With `cfg(misuse)`
//! it gets a statement that would let a reference dangle, and must fail with the error named there.

#![forbid(unsafe_code)]
#![allow(dead_code)]

use super::{Activation, Entered, FrameRef, Interp, Namespace, Nr, Obj, Proc, Res, Scope, step};
use std::cell::Cell;

/// Stands for a callback that runs later, and uses `value` then.
fn use_later<'c, T: 'c>(nr: Nr<'c>, value: T) {
    nr.then(move |_, result| result.map(|()| drop(value)));
}

fn held_value_in_older_work(nr: Nr) {
    nr.holding(Cell::new(None::<&Obj>), |nr, older| {
        use_later(nr, older);
        nr.holding(Obj::int(1), |nr, newer| {
            use_later(nr, (older, newer));
            #[cfg(misuse)]
            older.set(Some(newer)); // error[E0521]
        });
    });
}

fn held_value_after_a_nested_evaluation(outer: Nr) -> Res {
    let _kept = Cell::new(None::<&[Obj]>);
    outer.interp.run(|_| {
        outer.holding([Obj::new("list")], |nr, words| {
            #[cfg(misuse)]
            _kept.set(Some(words)); // error[E0521]
            nr.invoke(words)
        })
    })
}

fn held_words_in_outer_work(outer: Nr, words: &[Obj]) {
    outer.holding_words([words], |nr, held| {
        use_later(nr, held);
        #[cfg(misuse)]
        use_later(outer, held); // error[E0521]
    });
}

fn record_of_a_ghost_in_outer_work(outer: Nr) {
    let finish = |_, result| result;
    outer.with_ghost(
        (1, &[]),
        |nr, record| {
            use_later(nr, record);
            #[cfg(misuse)]
            use_later(outer, record); // error[E0521]
        },
        finish,
    );
}

fn value_that_around_will_move(nr: Nr) -> Res {
    let schedule = |value: &Obj| {
        use_later(nr, value.clone());
        #[cfg(misuse)]
        use_later(nr, value); // error[E0521]
        Ok(())
    };
    nr.around(Obj::int(1), schedule, |_, _, result| result)
}

fn local_in_scheduled_work(nr: Nr, words: [Obj; 1]) -> Res {
    #[cfg(misuse)]
    nr.invoke(&words)?; // error[E0597]
    nr.holding(words.clone(), |nr, words| nr.invoke(words))
}

async fn permission_after_its_step(interp: Interp, _kept: &Cell<Option<Nr<'_>>>) -> Res {
    let evaluation = step(interp, |nr| {
        #[cfg(misuse)]
        _kept.set(Some(nr)); // error[E0521]
        nr.invoke(&[])
    });
    evaluation.await
}

fn frame_after_its_scope(outer: Nr, scope: Scope) {
    let _kept = Cell::new(None::<FrameRef>);
    outer.interp.in_scope(scope, &[], || {
        outer.with_stack(|nr, stack| {
            use_later(nr, stack.top);
            #[cfg(misuse)]
            _kept.set(Some(stack.top)); // error[E0521]
        });
    });
}

fn frame_that_was_only_shown(nr: Nr) {
    nr.interp.with_stack(|stack| {
        use_later(nr, stack.top.id());
        #[cfg(misuse)]
        use_later(nr, stack.top); // error[E0521]
    });
}

fn entered_frame_after_its_body(nr: Nr, procedure: &Proc, record: impl Activation) -> Res {
    let start = |entered: &Entered| {
        use_later(nr, entered.frame().id());
        #[cfg(misuse)]
        use_later(nr, entered); // error[E0521]
    };
    procedure.enter(nr, || record, (&[], 0), start)
}

fn variables_without_their_namespace(namespace: Namespace) -> Option<Obj> {
    let vars = namespace.vars()?;
    #[cfg(misuse)]
    drop(namespace); // error[E0505]
    vars.plain_value("name")
}

fn string_without_its_value(value: Obj) -> Obj {
    let bytes = value.bytes();
    #[cfg(misuse)]
    drop(value); // error[E0505]
    Obj::new(bytes)
}

fn value_in_another_thread(value: Obj) {
    let bytes = value.bytes().to_vec();
    std::thread::spawn(move || drop(bytes));
    #[cfg(misuse)]
    std::thread::spawn(move || drop(value)); // error[E0277]
}

#[test]
fn each_misuse_is_refused_for_its_reason() {
    let this_test = std::env::current_exe().unwrap();
    let mut cargo = std::process::Command::new(env!("CARGO"));
    cargo.args(["rustc", "--lib", "--profile=check", "--message-format=short", "--color=never"]);
    cargo.arg("--target-dir").arg(this_test.ancestors().nth(3).unwrap());
    let output = cargo.args(["--", "--cfg=misuse"]).output().unwrap();
    let output = String::from_utf8_lossy(&output.stderr);

    let mut found = std::collections::BTreeSet::new();
    for line in output.lines() {
        if let [file, number, _, kind, ..] = line.split(':').collect::<Vec<_>>()[..]
            && kind.starts_with(" error")
        {
            found.insert(format!("{file}:{number}{kind}"));
        }
    }
    let expected = include_str!("misuse.rs").lines().zip(1..).filter_map(|(line, number)| {
        let (_, kind) = line.split_once("; //").filter(|_| line.ends_with(']'))?;
        Some(format!("{}:{number}{kind}", file!()))
    });
    assert!(!found.is_empty() && found == expected.collect(), "{output}");
}
