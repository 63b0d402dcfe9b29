//! The one way in which the command shares work among threads.
//!
//! Each thread takes the next piece of work for itself, so that a piece stays in the cache of the
//! core that read it. The results are collected in the order of the pieces, and only a few may
//! wait for their turn, so memory does not grow with the input.

use std::collections::BTreeMap;
use std::sync::mpsc::sync_channel;
use std::sync::{Condvar, Mutex, MutexGuard};
use std::thread;

use crate::exit::{Result, Stop};

/// How many results may wait for an earlier one, for each thread.
const WAITING_PER_THREAD: usize = 8;

const NO_PANIC: &str = "a panic ends the process";

/// Has part of a result collected before the rest is ready. It is false once collecting has failed.
pub type SendEarly<'a, T> = &'a mut dyn FnMut(T) -> bool;

/// Calls `work` on each item, on any thread, and `collect` on the results in the order of the items.
pub fn map_in_order<Item, T: Send>(
    threads: usize,
    mut items: impl Iterator<Item = Item> + Send,
    work: impl Fn(Item, SendEarly<'_, T>) -> T + Sync,
    collect: impl FnMut(T) -> Result<()> + Send,
) -> Result<()> {
    let read = |slot: &mut Option<Item>| {
        *slot = items.next();
        Ok(slot.is_some())
    };
    run(threads, read, |slot, send| work(slot.take().expect("it was filled"), send), collect)
}

/// [`map_in_order`], for items that `produce` hands to a callback. It runs on the calling thread.
pub(super) fn map_produced<Item: Send, T: Send>(
    threads: usize,
    produce: impl FnOnce(&mut dyn FnMut(Item) -> Result<()>) -> Result<()>,
    work: impl Fn(Item, SendEarly<'_, T>) -> T + Sync,
    mut collect: impl FnMut(T) -> Result<()> + Send,
) -> Result<()> {
    if threads == 1 {
        return produce(&mut |item| map_in_order(1, [item].into_iter(), &work, &mut collect));
    }
    let (sender, items) = sync_channel(threads);
    thread::scope(|scope| {
        let pool = thread::Builder::new()
            .spawn_scoped(scope, || map_in_order(threads, items.into_iter(), &work, collect))
            .map_err(|cause| Stop::in_file("cannot start a thread; try --jobs 1", cause))?;
        // If the pool has stopped, its own result says why.
        let produced = produce(&mut move |item| sender.send(item).map_err(|_| Stop::ClosedPipe));
        pool.join().expect(NO_PANIC).and(produced)
    })
}

/// Has each thread fill a piece of its own with `read`, until that gives false, and call `work` on
/// it. `collect` gets the results in the order of reading.
pub fn run<Piece: Default, T: Send>(
    threads: usize,
    read: impl FnMut(&mut Piece) -> Result<bool> + Send,
    work: impl Fn(&mut Piece, SendEarly<'_, T>) -> T + Sync,
    collect: impl FnMut(T) -> Result<()> + Send,
) -> Result<()> {
    // The reader is dropped once the run has stopped. The number is that of the next piece.
    let reader = Mutex::new((Some(read), 0));
    let state = State { collect, due: 0, waiting: BTreeMap::new(), outcome: Ok(()) };
    let queue = Queue { state: Mutex::new(state), advanced: Condvar::new() };
    let next = |piece: &mut Piece| {
        let (read, count) = &mut *reader.lock().expect(NO_PANIC);
        let Some(mut own) = read.take().filter(|_| queue.is_open()) else { return Ok(None) };
        if !own(piece)? {
            return Ok(None);
        }
        *read = Some(own);
        Result::Ok(Some(std::mem::replace(count, *count + 1)))
    };
    let worker = || {
        let mut piece = Piece::default();
        while let Some(number) = next(&mut piece)? {
            let result = work(&mut piece, &mut |part| queue.add_early(number, part));
            queue.add(number, result, threads * WAITING_PER_THREAD);
        }
        Ok(())
    };
    let read = thread::scope(|scope| {
        // A thread that cannot start only leaves more to the others.
        let start = |_| thread::Builder::new().spawn_scoped(scope, worker).ok();
        let others: Vec<_> = (1..threads).filter_map(start).collect();
        others.into_iter().fold(worker(), |read, other| read.and(other.join().expect(NO_PANIC)))
    });
    queue.state.into_inner().expect(NO_PANIC).outcome.and(read)
}

/// Puts the results of numbered pieces back in order.
struct Queue<T, Collect> {
    state: Mutex<State<T, Collect>>,
    advanced: Condvar,
}

struct State<T, Collect> {
    collect: Collect,
    /// The number of the result that is to be collected next.
    due: u64,
    waiting: BTreeMap<u64, T>,
    outcome: Result<()>,
}

impl<T, Collect: FnMut(T) -> Result<()>> State<T, Collect> {
    fn collect(&mut self, result: T) {
        if self.outcome.is_ok() {
            self.outcome = (self.collect)(result);
        }
    }
}

impl<T, Collect: FnMut(T) -> Result<()>> Queue<T, Collect> {
    /// False once collecting has failed. It does not wait for a thread that is collecting.
    fn is_open(&self) -> bool {
        self.state.try_lock().map_or(true, |state| state.outcome.is_ok())
    }

    /// Waits until the piece `number` is due, or fewer than `room` results are waiting.
    fn wait(&self, number: u64, room: usize) -> MutexGuard<'_, State<T, Collect>> {
        let must_wait = |it: &mut State<T, Collect>| it.due != number && it.waiting.len() >= room;
        self.advanced.wait_while(self.state.lock().expect(NO_PANIC), must_wait).expect(NO_PANIC)
    }

    fn add_early(&self, number: u64, part: T) -> bool {
        let mut state = self.wait(number, 0);
        state.collect(part);
        state.outcome.is_ok()
    }

    fn add(&self, number: u64, result: T, room: usize) {
        let state = &mut *self.wait(number, room);
        state.waiting.insert(number, result);
        while let Some(result) = state.waiting.remove(&state.due) {
            state.collect(result);
            state.due += 1;
        }
        self.advanced.notify_all();
    }
}
