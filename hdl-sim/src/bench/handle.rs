//! What a task does with the simulator.

use std::cell::Cell;
use std::fmt;
use std::future::poll_fn;
use std::pin::pin;
use std::rc::Rc;
use std::task::{Context, Poll};

use hdl_core::prelude::Data;
use hdl_core::types::Drives;

use super::executor::{Cleanup, Shared, drive};
use super::task::Task;
use crate::simulator::Simulator;

/// A task's access to the simulator, inside [`Simulator::run`]. It is `Copy`, so each `async move` block has its own.
#[derive(Clone, Copy)]
pub struct Bench<'scope, 'env: 'scope>(&'scope Shared<'scope, 'env>);

impl Simulator {
    /// Runs an `async` bench to its end, and returns its result. Tasks that it has not joined by then are dropped.
    /// Fails if that takes more than `timeout` cycles.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// let (mut sim, dut) = Simulator::new(Queue::<UInt<8>, 2>::new)?;
    /// sim.reset();
    /// let items = sim.run(1000, async |bench| {
    ///     bench.fork(bench.feed(dut.enq, 0..20, 0.3));
    ///     bench.drain(dut.deq, 20, 0.5).await
    /// });
    /// assert!(items.iter().map(|item| item.to_u64()).eq(0..20));
    /// # Ok::<(), hdl::Error>(())
    /// ```
    #[track_caller]
    pub fn run<'env, R>(
        &'env mut self,
        timeout: u64,
        bench: impl for<'scope> AsyncFnOnce(Bench<'scope, 'env>) -> R,
    ) -> R {
        let shared = Shared::new(self);
        let _cleanup = Cleanup(&shared);
        let (mut main, mut result) = (pin!(bench(Bench(&shared))), None);
        let mut poll_main = |context: &mut Context<'_>| main.as_mut().poll(context).map(|value| result = Some(value));
        drive(&shared, timeout, &mut poll_main);
        result.expect("`drive` returns only when the main task has")
    }
}

impl<'scope> Bench<'scope, '_> {
    /// Starts a task that runs beside this one.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// let (mut sim, dut) = Simulator::new(Queue::<UInt<8>, 4>::new)?;
    /// sim.run(100, async |bench| {
    ///     let receiver = bench.fork(bench.drain(dut.deq, 1, 0.0));
    ///     bench.feed(dut.enq, [42], 0.0).await;
    ///     assert_eq!(receiver.await[0].to_u64(), 42);
    /// });
    /// # Ok::<(), hdl::Error>(())
    /// ```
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
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// let (mut sim, dut) = Simulator::new(Counter::<10>::new)?;
    /// sim.run(100, async |bench| {
    ///     bench.poke(dut.enable, true);
    ///     bench.step(3).await;
    /// });
    /// sim.expect(dut.value, 3);
    /// # Ok::<(), hdl::Error>(())
    /// ```
    pub async fn step(self, cycles: u64) {
        self.until_phase((self.0.phase.get() / 2).saturating_add(cycles).saturating_mul(2)).await;
    }

    /// Waits for one cycle, and gives the value that a port had at its clock edge, when every task had poked.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// let (mut sim, dut) = Simulator::new(Counter::<10>::new)?;
    /// sim.run(100, async |bench| {
    ///     bench.poke(dut.enable, true);
    ///     assert_eq!(bench.sample(dut.value).await.to_u64(), 0);
    ///     assert_eq!(bench.sample(dut.value).await.to_u64(), 1);
    /// });
    /// # Ok::<(), hdl::Error>(())
    /// ```
    pub async fn sample<T: Data>(self, port: T) -> T {
        self.until_phase(self.0.phase.get() | 1).await;
        let value = self.peek(port);
        self.step(1).await;
        value
    }

    /// As [`Simulator::poke`].
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// let (mut sim, dut) = Simulator::new(Counter::<10>::new)?;
    /// sim.run(100, async |bench| bench.poke(dut.enable, true));
    /// sim.expect(dut.enable, true);
    /// # Ok::<(), hdl::Error>(())
    /// ```
    #[track_caller]
    pub fn poke<T: Data>(self, input: T, value: impl Drives<T>) {
        self.0.simulator.borrow_mut().poke(input, value);
    }

    /// As [`Simulator::peek`]. Another task may yet poke in this cycle; [`sample`](Self::sample) waits for that.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// let (mut sim, dut) = Simulator::new(Counter::<10>::new)?;
    /// sim.run(100, async |bench| {
    ///     bench.poke(dut.enable, true);
    ///     while !bench.peek(dut.wrap).to_bool() {
    ///         bench.step(1).await;
    ///     }
    /// });
    /// assert_eq!(sim.cycle(), 9);
    /// # Ok::<(), hdl::Error>(())
    /// ```
    #[track_caller]
    pub fn peek<T: Data>(self, port: T) -> T {
        self.0.simulator.borrow().peek(port)
    }

    /// As [`Simulator::expect`].
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// let (mut sim, dut) = Simulator::new(Queue::<UInt<8>, 4>::new)?;
    /// sim.run(100, async |bench| {
    ///     bench.feed(dut.enq, [1, 2, 3], 0.5).await;
    ///     bench.expect(dut.count, 3);
    /// });
    /// # Ok::<(), hdl::Error>(())
    /// ```
    #[track_caller]
    pub fn expect<T: Data>(self, port: T, value: impl Drives<T>) {
        self.0.simulator.borrow().expect(port, value);
    }

    /// Lends the simulator, for what takes no time: paths, memories, the cycle.
    ///
    /// Panics if `work` uses the bench. The tasks do not see cycles that `work` lets pass.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// let (mut sim, _) = Simulator::new(Counter::<10>::new)?;
    /// sim.run(100, async |bench| {
    ///     bench.step(3).await;
    ///     assert_eq!(bench.with_simulator(|sim| sim.cycle()), 3);
    /// });
    /// # Ok::<(), hdl::Error>(())
    /// ```
    pub fn with_simulator<R>(self, work: impl FnOnce(&mut Simulator) -> R) -> R {
        work(&mut self.0.simulator.borrow_mut())
    }

    /// True with this probability, from the simulator's seed.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// let (mut sim, dut) = Simulator::new(Counter::<10>::new)?;
    /// sim.run(100, async |bench| {
    ///     for _ in 0..9 {
    ///         bench.poke(dut.enable, bench.chance(0.5));
    ///         bench.step(1).await;
    ///     }
    ///     assert!(bench.chance(1.0) && !bench.chance(0.0));
    /// });
    /// # Ok::<(), hdl::Error>(())
    /// ```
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
