//! Runs a bench's tasks in step with the clock.
//!
//! A cycle has two phases. In the first, tasks drive inputs. In the second, those that asked to can sample, and see what
//! all have driven. So what a task samples does not depend on the order in which tasks run.

use std::cell::{Cell, RefCell};
use std::fmt;
use std::future::poll_fn;
use std::marker::PhantomData;
use std::mem::ManuallyDrop;
use std::pin::{Pin, pin};
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::task::{Context, Poll, Wake, Waker};

use hdl_core::__private::{Drives, Site};
use hdl_core::prelude::Data;
use hdl_core::report::Diagnostic;

use crate::simulator::Simulator;

type Forked<'scope> = Pin<Box<dyn Future<Output = ()> + 'scope>>;

struct Shared<'scope, 'env> {
    simulator: RefCell<&'env mut Simulator>,
    /// Twice the cycles that have passed, and one more in the phase of sampling.
    phase: Cell<u64>,
    /// Tasks borrow this struct, so it must have no destructor. `Cleanup` drops them.
    forked: ManuallyDrop<RefCell<Vec<Forked<'scope>>>>,
    scope: PhantomData<&'scope mut &'scope ()>,
}

struct Cleanup<'scope, 'env>(&'scope Shared<'scope, 'env>);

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

/// A task's access to the simulator, inside [`Simulator::run`]. It is `Copy`, so each `async move` block has its own.
#[derive(Clone, Copy)]
pub struct Bench<'scope, 'env: 'scope>(&'scope Shared<'scope, 'env>);

/// A forked task. Awaiting it joins it, and gives its result.
pub struct Task<T>(Rc<Cell<Option<T>>>);

impl<T> Future for Task<T> {
    type Output = T;

    fn poll(self: Pin<&mut Self>, _: &mut Context<'_>) -> Poll<T> {
        self.0.take().map_or(Poll::Pending, Poll::Ready)
    }
}

impl Simulator {
    /// Runs an `async` bench to its end, and returns its result. Tasks that it has not joined by then are dropped.
    /// Fails if that takes more than `timeout` cycles.
    ///
    /// ```
    /// # use hdl_core::prelude::*;
    /// # use hdl_sim::Simulator;
    /// # use hdl_std::Queue;
    /// let (mut sim, dut) = Simulator::new(Queue::<UInt<8>, 2>::new)?;
    /// sim.reset();
    /// let items = sim.run(1000, async |bench| {
    ///     bench.fork(bench.feed(dut.enq, 0..20, 0.3));
    ///     bench.drain(dut.deq, 20, 0.5).await
    /// });
    /// assert!(items.iter().map(|item| item.to_u64()).eq(0..20));
    /// # Ok::<(), hdl_core::report::Error>(())
    /// ```
    #[track_caller]
    pub fn run<'env, R>(
        &'env mut self,
        timeout: u64,
        bench: impl for<'scope> AsyncFnOnce(Bench<'scope, 'env>) -> R,
    ) -> R {
        let shared = Shared {
            simulator: RefCell::new(self),
            phase: Cell::new(0),
            forked: ManuallyDrop::default(),
            scope: PhantomData,
        };
        let _cleanup = Cleanup(&shared);
        let (mut main, mut result) = (pin!(bench(Bench(&shared))), None);
        let mut poll_main = |context: &mut Context<'_>| main.as_mut().poll(context).map(|value| result = Some(value));
        drive(&shared, timeout, &mut poll_main);
        result.expect("`drive` returns only when the main task has")
    }
}

#[track_caller]
fn drive(shared: &Shared<'_, '_>, timeout: u64, main: &mut dyn FnMut(&mut Context<'_>) -> Poll<()>) {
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
            let diagnostic = Diagnostic::error(format!("the bench has not finished after {timeout} cycles"));
            simulator.fail(diagnostic.at(Site::here().locator(), ""), true);
        }
        if phase % 2 == 1 {
            simulator.step(1);
        }
        shared.phase.set(phase + 1);
    }
}

impl<'scope> Bench<'scope, '_> {
    /// Starts a task that runs beside this one.
    pub fn fork<T: 'scope>(self, task: impl Future<Output = T> + 'scope) -> Task<T> {
        let result = Rc::new(Cell::new(None));
        let joined = Task(result.clone());
        self.0.forked.borrow_mut().push(Box::pin(async move { result.set(Some(task.await)) }));
        joined
    }

    async fn until_phase(self, phase: u64) {
        poll_fn(|_| if self.0.phase.get() >= phase { Poll::Ready(()) } else { Poll::Pending }).await;
    }

    /// Waits for `cycles` of the main clock.
    pub async fn step(self, cycles: u64) {
        self.until_phase((self.0.phase.get() / 2).saturating_add(cycles).saturating_mul(2)).await;
    }

    /// Waits for one cycle, and gives the value that a port had at its clock edge, when every task had poked.
    pub async fn sample<T: Data>(self, port: T) -> T {
        self.until_phase(self.0.phase.get() | 1).await;
        let value = self.peek(port);
        self.step(1).await;
        value
    }

    /// As [`Simulator::poke`].
    #[track_caller]
    pub fn poke<T: Data>(self, input: T, value: impl Drives<T>) {
        self.0.simulator.borrow_mut().poke(input, value);
    }

    /// As [`Simulator::peek`]. Another task may yet poke in this cycle; [`sample`](Self::sample) waits for that.
    #[track_caller]
    pub fn peek<T: Data>(self, port: T) -> T {
        self.0.simulator.borrow().peek(port)
    }

    /// As [`Simulator::expect`].
    #[track_caller]
    pub fn expect<T: Data>(self, port: T, value: impl Drives<T>) {
        self.0.simulator.borrow().expect(port, value);
    }

    /// Lends the simulator, for what takes no time: paths, memories, the cycle.
    pub fn with_simulator<R>(self, work: impl FnOnce(&mut Simulator) -> R) -> R {
        work(&mut self.0.simulator.borrow_mut())
    }

    /// True with this probability, from the simulator's seed.
    pub fn chance(self, probability: f64) -> bool {
        self.with_simulator(|simulator| {
            simulator.is_random |= probability > 0.0;
            simulator.simulation.random.f64() < probability
        })
    }
}

impl fmt::Debug for Bench<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Bench").finish_non_exhaustive()
    }
}

impl<T> fmt::Debug for Task<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Task").finish_non_exhaustive()
    }
}
