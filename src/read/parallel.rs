//! Threads take blocks from one stream, and commit their results in the stream's order.

use std::io::{self, Read};
use std::ops::ControlFlow::{self, Break, Continue};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use super::{Block, Blocks};
use crate::cascade::Tally;
use crate::model::{PopEntry, ReadError, Summary};

impl<R: Read + Send> Blocks<R> {
    /// Reads only for the verdict.
    ///
    /// # Errors
    ///
    /// If a line stops the reading or rejects the file, or the stream fails.
    pub fn validate(self, threads: usize) -> Result<Summary, ReadError> {
        let count = |block: &Block, (): &mut ()| {
            let mut cursor = block.options.entry_count_cursor(block.start);
            cursor.skip_entries(block.as_bytes(), true);
            cursor.tally().clone()
        };
        self.until_verdict(threads, count, |()| Ok(()))
    }

    /// Calls `visit` for each entry on many threads, and `commit` for their results in the file's order.
    ///
    /// **`commit` must empty the part that it is given.** A *part* is a thread's own `T`, in which
    /// `visit` gathers the results of one block. The thread uses the same part for its next block,
    /// without resetting it, so that it can keep its buffers. With `total += *part`, every block
    /// would be counted again and again. Take the value out instead:
    ///
    /// ```
    /// # let file = "1,44,0,Leeds,113,496-0123,,,,,\r\n".repeat(50_000);
    /// # let file = file.as_bytes();
    /// let mut total = 0;
    /// cpsp::Blocks::new(file).for_each_entry(
    ///     4,
    ///     |part: &mut u64, pop| *part += u64::from(pop.flags.supports_modem()),
    ///     |part| {
    ///         total += std::mem::take(part); // This leaves 0 in the part.
    ///         Ok::<(), cpsp::ReadError>(())
    ///     },
    /// )?;
    /// assert_eq!(total, 50_000);
    /// # Ok::<(), cpsp::ReadError>(())
    /// ```
    ///
    /// `commit` is called after each block that does not reject the file, and never for entries
    /// after a stop. So a list keeps the file's order:
    ///
    /// ```
    /// # let file = &b"1,44,0,Leeds,113,496-0123,,,,,\r\n2,44,0,York,1904,496-0456,,,,,\r\n"[..];
    /// let mut indexes = Vec::new();
    /// cpsp::Blocks::new(file).for_each_entry(
    ///     4,
    ///     |part: &mut Vec<u32>, pop| part.push(pop.index),
    ///     |part| {
    ///         indexes.append(part); // This leaves the part empty.
    ///         Ok::<(), cpsp::ReadError>(())
    ///     },
    /// )?;
    /// assert_eq!(indexes, [1, 2]);
    /// # Ok::<(), cpsp::ReadError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the stream or `commit` fails. If a line stops the reading, after the entries that stand
    /// are committed. Or if the file is rejected, which voids what was committed.
    /// [`Self::validate`] finds both out beforehand.
    pub fn for_each_entry<T: Default, E: From<ReadError> + Send>(
        self,
        threads: usize,
        visit: impl Fn(&mut T, PopEntry<'_>) + Sync,
        commit: impl FnMut(&mut T) -> Result<(), E> + Send,
    ) -> Result<Summary, E> {
        let visit_all = |block: &Block, part: &mut T| {
            let mut cursor = block.options.entry_cursor(block.start);
            while let Some(pop) = cursor.next_entry(block.as_bytes(), true) {
                visit(part, pop);
            }
            cursor.tally().clone()
        };
        self.until_verdict(threads, visit_all, commit)
    }

    fn until_verdict<T: Default, E: From<ReadError> + Send>(
        self,
        threads: usize,
        work: impl Fn(&Block, &mut T) -> Tally + Sync,
        mut commit: impl FnMut(&mut T) -> Result<(), E> + Send,
    ) -> Result<Summary, E> {
        let (mut total, allow_stop) = (Tally::default(), self.options.allow_stop);
        let ended = self.for_each_block(
            threads,
            |block, (part, tally): &mut (T, Tally)| *tally = work(block, part),
            |_, (part, tally)| {
                total.append(tally);
                let committed = match total.ensure_not_rejected() {
                    Ok(()) => commit(part),
                    Err(rejection) => Err(ReadError::from(rejection).into()),
                };
                if committed.is_ok() && !total.is_decided() {
                    Continue(())
                } else {
                    Break(committed)
                }
            },
        );
        ended.map_err(ReadError::from)?.transpose()?;
        Ok(total.result(allow_stop).map_err(ReadError::from)?)
    }

    /// Calls `work` for each block, with its thread's part, and then `commit` in the file's order.
    /// As in [`Self::for_each_entry`], a part is not reset.
    /// It goes on past a stop or a rejection, until `commit` breaks with the value to return.
    ///
    /// ```
    /// use std::ops::ControlFlow;
    ///
    /// # let bytes = "1,1,0,Seattle,206,5550100,0,0,0,3,\r\n".repeat(100_000);
    /// # let file = bytes.as_bytes();
    /// let mut total = cpsp::Tally::default();
    /// cpsp::Blocks::new(file).for_each_block(
    ///     4,
    ///     |block, tally| *tally = block.tally(),
    ///     |_, tally| {
    ///         total.append(tally);
    ///         ControlFlow::<()>::Continue(())
    ///     },
    /// )?;
    /// assert_eq!(total.count(cpsp::Code::NotSignOn), 100_000);
    /// # Ok::<(), std::io::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the stream fails.
    pub fn for_each_block<T: Default, B: Send>(
        self,
        threads: usize,
        work: impl Fn(&Block, &mut T) + Sync,
        commit: impl FnMut(&Block, &mut T) -> ControlFlow<B> + Send,
    ) -> io::Result<Option<B>> {
        let source = Mutex::new(Source { blocks: self, next_ticket: 0 });
        let queue = Mutex::new(Queue { commit, next_ticket: 0, outcome: None });
        let turn_passed = Condvar::new();
        let worker = || {
            let (mut block, mut part) = (Block::empty(), T::default());
            loop {
                let mut reading = lock(&source);
                let mut turn = Turn {
                    ticket: reading.next_ticket,
                    queue: &queue,
                    turn_passed: &turn_passed,
                    is_done: false,
                };
                reading.next_ticket += 1;
                let is_filled = reading.blocks.read_into(&mut block);
                drop(reading);
                if let Ok(true) = is_filled {
                    work(&block, &mut part);
                }
                let mut queue = turn.wait();
                if queue.outcome.is_none() {
                    queue.outcome = match is_filled {
                        Ok(true) => match (queue.commit)(&block, &mut part) {
                            Continue(()) => None,
                            Break(value) => Some(Ok(Some(value))),
                        },
                        Ok(false) => Some(Ok(None)),
                        Err(error) => Some(Err(error)),
                    };
                }
                turn.is_done = true;
                if queue.outcome.is_some() {
                    return;
                }
            }
        };
        std::thread::scope(|scope| {
            // If a thread cannot be started, the others do its share.
            let spawn = |_| std::thread::Builder::new().spawn_scoped(scope, worker).ok();
            let helpers: Vec<_> = (1..threads).map_while(spawn).collect();
            worker();
            // The scope alone does not wait for a thread to free its locals, which a fuzzer's leak
            // check then reports.
            for helper in helpers {
                helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
            }
        });
        lock(&queue).outcome.take().unwrap_or(Ok(None))
    }
}

struct Source<R> {
    blocks: Blocks<R>,
    /// The number of the next block to be read.
    next_ticket: u64,
}

struct Queue<F, B> {
    commit: F,
    /// The number of the next block to be committed.
    next_ticket: u64,
    /// Set once no later block may commit.
    outcome: Option<io::Result<Option<B>>>,
}

/// A block's place in the order.
struct Turn<'a, F, B> {
    ticket: u64,
    queue: &'a Mutex<Queue<F, B>>,
    turn_passed: &'a Condvar,
    /// False at the drop only if the caller's code has panicked. `thread::panicking` cannot tell,
    /// since it is also true where the whole reading runs in a `Drop` during another panic.
    is_done: bool,
}

impl<'a, F, B> Turn<'a, F, B> {
    /// Waits for all earlier blocks.
    fn wait(&self) -> MutexGuard<'a, Queue<F, B>> {
        let mut queue = lock(self.queue);
        // `wait_while` would give up on a poisoned lock, and so take a turn too early.
        while queue.next_ticket != self.ticket {
            queue = self.turn_passed.wait(queue).unwrap_or_else(PoisonError::into_inner);
        }
        queue
    }
}

/// Dropping a `Turn` advances the queue even during a panic, so that the other threads exit and the
/// panic reaches the caller.
impl<F, B> Drop for Turn<'_, F, B> {
    fn drop(&mut self) {
        let mut queue = self.wait();
        queue.next_ticket += 1;
        if !self.is_done {
            queue.outcome.get_or_insert(Ok(None));
        }
        drop(queue);
        self.turn_passed.notify_all();
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
