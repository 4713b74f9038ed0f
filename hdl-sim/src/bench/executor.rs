//! Runs a bench's tasks in step with the clock.
//!
//! A cycle has two phases. In the first, tasks drive inputs. In the second, those that asked to can sample, and see what
//! all have driven. So what a task samples does not depend on the order in which tasks run.

use std::cell::{Cell, RefCell};
use std::marker::PhantomData;
use std::mem::ManuallyDrop;
use std::pin::Pin;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::task::{Context, Poll, Wake, Waker};

use crate::simulator::Simulator;

type Forked<'scope> = Pin<Box<dyn Future<Output = ()> + 'scope>>;

pub struct Shared<'scope, 'env> {
    pub simulator: RefCell<&'env mut Simulator>,
    /// Twice the cycles that have passed, and one more in the phase of sampling.
    pub phase: Cell<u64>,
    /// Tasks borrow this struct, so it must have no destructor. `Cleanup` drops them.
    pub forked: ManuallyDrop<RefCell<Vec<Forked<'scope>>>>,
    scope: PhantomData<&'scope mut &'scope ()>,
}

impl<'env> Shared<'_, 'env> {
    pub fn new(simulator: &'env mut Simulator) -> Self {
        Self {
            simulator: RefCell::new(simulator),
            phase: Cell::new(0),
            forked: ManuallyDrop::default(),
            scope: PhantomData,
        }
    }
}

pub struct Cleanup<'scope, 'env>(pub &'scope Shared<'scope, 'env>);

impl Drop for Cleanup<'_, '_> {
    fn drop(&mut self) {
        drop(self.0.forked.take());
    }
}

/// Says that some task can go on without time passing.
#[derive(Default)]
struct Again(AtomicBool);

impl Wake for Again {
    fn wake(self: Arc<Self>) {
        self.0.store(true, Ordering::Relaxed);
    }
}

#[track_caller]
pub fn drive(shared: &Shared<'_, '_>, timeout: u64, main: &mut dyn FnMut(&mut Context<'_>) -> Poll<()>) {
    let again = Arc::new(Again::default());
    let waker = Waker::from(again.clone());
    let (mut context, mut tasks) = (Context::from_waker(&waker), Vec::new());
    while main(&mut context).is_pending() {
        tasks.append(&mut shared.forked.borrow_mut());
        let count = tasks.len();
        tasks.retain_mut(|task| task.as_mut().poll(&mut context).is_pending());
        if again.0.swap(false, Ordering::Relaxed) || tasks.len() < count || !shared.forked.borrow().is_empty() {
            continue;
        }
        let (phase, mut simulator) = (shared.phase.get(), shared.simulator.borrow_mut());
        if phase == timeout.saturating_mul(2).saturating_add(1) {
            simulator.time_out(format!("the bench has not finished after {timeout} cycles"));
        }
        if phase % 2 == 1 {
            simulator.step(1);
        }
        shared.phase.set(phase + 1);
    }
}
