//! Cleans up when the process is told to end, and then lets it end as it would have.

/// Has `clean_up` called on SIGINT and SIGTERM, and on Linux on SIGHUP, unless they are ignored.
/// Then the process dies of the signal, which tells a shell to leave its loop.
///
/// That takes a thread. If none can be started, the signals kill at once and leave the files.
#[cfg(unix)]
pub(super) fn before_dying(clean_up: fn()) {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};

    let wanted: Vec<_> = match ignored_signals() {
        Some(ignored) => [SIGINT, SIGTERM, SIGHUP]
            .into_iter()
            .filter(|signal| ignored >> (signal - 1) & 1 == 0)
            .collect(),
        // nohup may have had SIGHUP ignored, and catching it would undo that.
        None => vec![SIGINT, SIGTERM],
    };
    // The thread registers the signals itself, so that if it cannot start, none is swallowed.
    let (is_ready, wait_until_ready) = std::sync::mpsc::channel::<()>();
    let _ = std::thread::Builder::new().spawn(move || {
        let Ok(mut caught) = signal_hook::iterator::Signals::new(wanted) else { return };
        drop(is_ready);
        if let Some(signal) = caught.forever().next() {
            clean_up();
            // Process 1, as in a container, cannot die of a signal of its own. It gives the status
            // that a shell would show.
            if std::process::id() == 1 {
                std::process::exit(128 + signal);
            }
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    });
    let _ = wait_until_ready.recv();
}

/// Bit `n - 1` is set if signal `n` is ignored. Only Linux tells that without `unsafe`.
#[cfg(unix)]
fn ignored_signals() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?;
    u64::from_str_radix(mask.trim(), 16).ok()
}

/// Has `clean_up` called on Ctrl-C. Then the process ends with Windows' own status for that.
#[cfg(windows)]
pub(super) fn before_dying(clean_up: fn()) {
    const STATUS_CONTROL_C_EXIT: u32 = 0xC000_013A;
    // Without a handler, Ctrl-C only leaves the files behind.
    let _ = ctrlc::set_handler(move || {
        clean_up();
        std::process::exit(STATUS_CONTROL_C_EXIT as i32);
    });
}
