//! `async` on top of the non-recursive engine, for operations that send several messages in turn.

use super::nre::Scheduler;
use super::{Code, Interp, Nr, Res};
use std::cell::Cell;
use std::pin::Pin;
use std::task::{Context, Poll, RawWaker, RawWakerVTable, Waker};

/// Carries a completion code from a step to the engine, and back.
type Mailbox = Cell<Res>;

struct Task<F> {
    mailbox: Mailbox,
    done: bool,
    future: F,
}

/// Tcl resumes a task, so the waker only serves to carry the mailbox.
static COURIER: RawWakerVTable =
    RawWakerVTable::new(|mailbox| RawWaker::new(mailbox, &COURIER), |_| (), |_| (), |_| ());

impl<'c> Nr<'c> {
    /// Runs `future`, which may await only [`step`]s.
    pub fn spawn<F: Future<Output = Res> + 'c>(self, future: F) -> Res {
        drive(Box::new(Task { mailbox: Cell::new(Ok(())), done: false, future }), self, Ok(()))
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
        (*task).mailbox.set(result);
        // A future that panics is not polled again.
        (*task).done = true;
        let waker = Waker::from_raw(RawWaker::new((&raw const (*task).mailbox).cast(), &COURIER));
        match Pin::new_unchecked(&mut (*task).future).poll(&mut Context::from_waker(&waker)) {
            Poll::Ready(result) => result,
            Poll::Pending => {
                (*task).done = false;
                (*task).mailbox.get()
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
        assert!(std::ptr::eq(context.waker().vtable(), &COURIER), "a step outside a task");
        // SAFETY: a waker with this table carries the mailbox of the running task.
        let mailbox = unsafe { &*context.waker().data().cast::<Mailbox>() };
        let Some(schedule) = schedule.take() else { return Poll::Ready(mailbox.get()) };
        let before = interp.top_callback();
        let result = Code::check(super::catch_panic(interp, || schedule(Scheduler::new(interp))));
        if interp.top_callback() == before {
            return Poll::Ready(result);
        }
        mailbox.set(result);
        Poll::Pending
    })
}
