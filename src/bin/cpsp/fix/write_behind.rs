//! Writes and syncs a large file on other threads, while the next lines are being made.

use std::fs::File;
use std::io::{self, Write};
use std::sync::mpsc::{self, SyncSender};
use std::thread::Builder;

const BUFFER_LEN: usize = 512 << 10;
const BUFFERS_BETWEEN_SYNCS: u64 = 16;

pub(super) struct Behind {
    buffer: Vec<u8>,
    full: SyncSender<Vec<u8>>,
}

impl Write for Behind {
    #[inline]
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.buffer.len() + bytes.len() > BUFFER_LEN {
            self.flush()?;
        }
        self.buffer.extend_from_slice(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        let buffer = std::mem::replace(&mut self.buffer, Vec::with_capacity(BUFFER_LEN));
        // The thread that has ended knows why.
        self.full.send(buffer).map_err(|_| io::ErrorKind::BrokenPipe.into())
    }
}

/// All that `make` writes is in `file` by the time this returns, and little is left to sync.
pub(super) fn write_behind<T>(
    mut file: &File,
    make: impl FnOnce(&mut Behind) -> T,
) -> io::Result<T> {
    let ((full, to_write), (written, to_sync)) =
        (mpsc::sync_channel::<Vec<u8>>(2), mpsc::sync_channel(1));
    std::thread::scope(|scope| {
        let syncing = Builder::new()
            .spawn_scoped(scope, move || to_sync.iter().try_for_each(|()| file.sync_data()))?;
        let writing = Builder::new().spawn_scoped(scope, move || {
            for (count, buffer) in (1..).zip(to_write) {
                file.write_all(&buffer)?;
                if count % BUFFERS_BETWEEN_SYNCS == 0u64 {
                    // One request that waits is as good as many.
                    let _ = written.try_send(());
                }
            }
            Ok(())
        })?;
        let mut stream = Behind { buffer: Vec::new(), full };
        let (made, flushed) = (make(&mut stream), stream.flush());
        drop(stream);
        // A failed sync is reported only once, so it must not be dropped.
        [writing, syncing]
            .map(|thread| thread.join().expect("writing does not panic"))
            .into_iter()
            .collect::<io::Result<()>>()?;
        flushed.map(|()| made)
    })
}
