//! `async` on top of the non-recursive engine, for operations that send several messages in turn.

use super::{Code, Interp, Nr, Res, Scheduler, catch_panic};
use std::cell::Cell;
use std::pin::Pin;
use std::task::{Context, Poll, RawWaker, RawWakerVTable, Waker};

/// Carries a completion code from a step to the engine, and back.
type Completion = Cell<Res>;

struct Task<F> {
    completion: Completion,
    done: bool,
    future: F,
}

/// Tcl resumes a task, so the waker only serves to point to its [`Completion`]. A clone could outlast that.
static WAKER: RawWakerVTable =
    RawWakerVTable::new(|_| panic!("a task awaits only steps"), |_| (), |_| (), |_| ());

impl<'c> Nr<'c> {
    /// Runs `future`, which may await only [`step`]s.
    pub fn spawn<F: Future<Output = Res> + 'c>(self, future: F) -> Res {
        drive(Box::new(Task { completion: Cell::new(Ok(())), done: false, future }), self, Ok(()))
    }
}

fn drive<'c, F: Future<Output = Res> + 'c>(task: Box<Task<F>>, nr: Nr<'c>, result: Res) -> Res {
    if task.done {
        return result;
    }
    let task = Box::into_raw(task);
    // SAFETY: the task never moves. The callback, which must lie below whatever the step
    // schedules, takes it back only after this function has returned.
    unsafe {
        nr.then(move |nr, result| drive(Box::from_raw(task), nr, result));
        (*task).completion.set(result);
        // A future that panics is not polled again.
        (*task).done = true;
        let waker = Waker::from_raw(RawWaker::new((&raw const (*task).completion).cast(), &WAKER));
        match Pin::new_unchecked(&mut (*task).future).poll(&mut Context::from_waker(&waker)) {
            Poll::Ready(result) => result,
            Poll::Pending => {
                (*task).done = false;
                (*task).completion.get()
            }
        }
    }
}

/// Schedules work, and completes when it is done. Its value is the interpreter's result.
pub fn step<'outer>(
    interp: Interp,
    schedule: impl for<'c> FnOnce(Scheduler<'c, 'outer>) -> Res,
) -> impl Future<Output = Res> {
    let mut schedule = Some(schedule);
    std::future::poll_fn(move |context| {
        assert!(std::ptr::eq(context.waker().vtable(), &WAKER), "a step outside a task");
        // SAFETY: a waker with this table points to the completion of the running task.
        let completion = unsafe { &*context.waker().data().cast::<Completion>() };
        let Some(schedule) = schedule.take() else { return Poll::Ready(completion.get()) };
        let before = interp.top_callback();
        let result = Code::check(catch_panic(interp, || schedule(Scheduler::new(interp))));
        if interp.top_callback() == before {
            return Poll::Ready(result);
        }
        completion.set(result);
        Poll::Pending
    })
}
