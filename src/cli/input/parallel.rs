//! Threads take blocks from one stream, and commit their results in the stream's order. So
//! nothing that they produce depends on how many there are.

use std::io::{self, Read};
use std::ops::ControlFlow;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use super::blocks::{Block, Blocks};
use crate::cli::failure::Failure;

/// Whether later blocks are still wanted.
pub(in crate::cli) type Flow = Result<ControlFlow<()>, Failure>;

struct Queue<T> {
    total: T,
    next_ticket: u64,
    /// Set once no later block may commit.
    outcome: Option<Result<(), Failure>>,
}

/// A block's place in the order.
pub(in crate::cli) struct Turn<'a, T> {
    ticket: u64,
    queue: &'a Mutex<Queue<T>>,
    moved: &'a Condvar,
    held: Option<MutexGuard<'a, Queue<T>>>,
}

impl<T> Turn<'_, T> {
    /// Waits for all earlier blocks. `None` if one of them ended the work.
    pub(in crate::cli) fn wait(&mut self) -> Option<&mut T> {
        let queue = self.queue();
        queue.outcome.is_none().then_some(&mut queue.total)
    }

    fn queue(&mut self) -> &mut Queue<T> {
        self.held.get_or_insert_with(|| {
            let mut queue = lock(self.queue);
            // `wait_while` would give up on a poisoned lock, and so take a turn too early.
            while queue.next_ticket != self.ticket {
                queue = self.moved.wait(queue).unwrap_or_else(PoisonError::into_inner);
            }
            queue
        })
    }
}

/// The turn passes on even in a panic, so that the other threads end and the panic comes out.
impl<T> Drop for Turn<'_, T> {
    fn drop(&mut self) {
        let queue = self.queue();
        queue.next_ticket += 1;
        if std::thread::panicking() {
            queue.outcome.get_or_insert(Ok(()));
        }
        self.held = None;
        self.moved.notify_all();
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Calls `work` for each block, with the calling thread's scratch space and the block's turn at
/// `total`.
pub(in crate::cli) fn for_each_block<T: Send, Scratch: Default>(
    (name, stream): (&str, impl Read + Send),
    threads: usize,
    total: T,
    work: impl Fn(&Block, &mut Scratch, &mut Turn<'_, T>) -> Flow + Sync,
) -> Result<T, Failure> {
    let source = Mutex::new((Blocks::new(stream), 0));
    let (queue, moved) =
        (Mutex::new(Queue { total, next_ticket: 0, outcome: None }), Condvar::new());
    let worker = || {
        let (mut block, mut scratch) = (Block::default(), Scratch::default());
        loop {
            let (filled, ticket): (io::Result<bool>, u64) = {
                let (blocks, tickets) = &mut *lock(&source);
                (blocks.next(&mut block), std::mem::replace(tickets, *tickets + 1))
            };
            let mut turn = Turn { ticket, queue: &queue, moved: &moved, held: None };
            let flow = match filled {
                Ok(true) => work(&block, &mut scratch, &mut turn),
                Ok(false) => Ok(ControlFlow::Break(())),
                Err(error) => Err(Failure::reading(name, &error)),
            };
            let outcome = &mut turn.queue().outcome;
            if !matches!(flow, Ok(ControlFlow::Continue(()))) {
                outcome.get_or_insert(flow.map(drop));
            }
            if outcome.is_some() {
                return;
            }
        }
    };
    std::thread::scope(|scope| {
        for _ in 1..threads {
            // Fewer threads only take longer.
            let _ = std::thread::Builder::new().spawn_scoped(scope, worker);
        }
        worker();
    });
    let Queue { total, outcome, .. } = queue.into_inner().unwrap_or_else(PoisonError::into_inner);
    outcome.unwrap_or(Ok(())).map(|()| total)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    #[should_panic]
    fn panic_in_one_block_ends_all_threads() {
        let lines = b"x\n".repeat(2 << 20);
        let _ = for_each_block(("", &lines[..]), 8, (), |block, (): &mut (), turn| {
            turn.wait();
            assert_ne!(block.offset, 0);
            Ok(ControlFlow::Continue(()))
        });
    }
}
