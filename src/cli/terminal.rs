//! Colour, the progress line and Ctrl-C.

use std::io::{self, IsTerminal};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock, Mutex, PoisonError};
use std::time::Duration;

use hornlab::Limits;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

/// Work that ends sooner shows no progress.
const QUIET_TIME: Duration = Duration::from_millis(400);
const INTERRUPTED_STATUS: i32 = 130;

static SPINNER: Mutex<Option<ProgressBar>> = Mutex::new(None);

/// Set by the first Ctrl-C, which ends a search with its best result. The second ends the process.
static INTERRUPTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(|| {
    let flag = Arc::new(AtomicBool::new(false));
    let own = flag.clone();
    // Without a handler, Ctrl-C keeps its usual meaning, which will do.
    _ = ctrlc::set_handler(move || {
        if own.swap(true, Ordering::Relaxed) {
            stop_progress();
            std::process::exit(INTERRUPTED_STATUS);
        }
    });
    flag
});

pub fn has_colour() -> bool {
    anstream::AutoStream::choice(&io::stdout()) != anstream::ColorChoice::Never
}

/// Whether Ctrl-C was pressed since this was last asked.
pub fn take_interrupt() -> bool {
    INTERRUPTED.swap(false, Ordering::Relaxed)
}

pub fn is_interrupted() -> bool {
    INTERRUPTED.load(Ordering::Relaxed)
}

/// Limits that answer to Ctrl-C and show their progress.
pub fn attended(limits: Limits) -> Limits {
    let limits = limits.with_interrupt(INTERRUPTED.clone());
    if io::stderr().is_terminal() {
        limits.with_progress(show_progress)
    } else {
        limits
    }
}

pub fn show_progress(phrase: &str) {
    if !io::stderr().is_terminal() {
        return;
    }
    let mut spinner = SPINNER.lock().unwrap_or_else(PoisonError::into_inner);
    spinner
        .get_or_insert_with(start_spinner)
        .set_message(phrase.to_owned());
}

fn start_spinner() -> ProgressBar {
    let style = ProgressStyle::with_template("{spinner} {elapsed} {wide_msg}")
        .unwrap_or_else(|_| ProgressStyle::default_spinner());
    let spinner = ProgressBar::hidden().with_style(style);
    let delayed = spinner.clone();
    std::thread::spawn(move || {
        std::thread::sleep(QUIET_TIME);
        let _not_while_stopping = SPINNER.lock();
        if !delayed.is_finished() {
            delayed.set_draw_target(ProgressDrawTarget::stderr());
            delayed.enable_steady_tick(Duration::from_millis(100));
        }
    });
    spinner
}

pub fn stop_progress() {
    if let Some(spinner) = SPINNER
        .lock()
        .unwrap_or_else(PoisonError::into_inner)
        .take()
    {
        spinner.finish_and_clear();
    }
}
