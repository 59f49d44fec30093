//! Remarks on the input: what was skipped or guessed while it was read.
//!
//! They come up deep inside a command, and wait here until its result is out.

use std::cell::RefCell;
use std::io::{self, Write};

use hornlab::{FileReader, Remark};
use serde_json::{Value, json};

use super::terminal;

#[derive(PartialEq)]
enum Waiting {
    OnFile(Remark),
    /// Its place, if it has one, is in its words.
    Plain(String),
}

thread_local! {
    static WAITING: RefCell<Vec<Waiting>> = const { RefCell::new(Vec::new()) };
}

/// A command may read one file several times.
fn keep(remark: Waiting) {
    WAITING.with_borrow_mut(|waiting| {
        if !waiting.contains(&remark) {
            waiting.push(remark);
        }
    });
}

pub fn add(message: String) {
    keep(Waiting::Plain(message));
}

/// Keeps the reader's remarks, whether the reading succeeds or not.
pub fn reading<T>(mut reader: FileReader, read: impl FnOnce(&mut FileReader) -> T) -> T {
    let result = read(&mut reader);
    add_all(reader.remarks());
    result
}

pub fn add_all(remarks: &[Remark]) {
    for remark in remarks {
        keep(Waiting::OnFile(remark.clone()));
    }
}

pub fn take_as_json() -> Vec<Value> {
    let to_json = |remark| match remark {
        Waiting::OnFile(remark) => {
            json!({ "message": remark.message(), "file": remark.file(), "lines": remark.lines() })
        }
        Waiting::Plain(message) => json!({ "message": message, "file": null, "lines": [] }),
    };
    WAITING.take().into_iter().map(to_json).collect()
}

pub fn are_waiting() -> bool {
    WAITING.with_borrow(|waiting| !waiting.is_empty())
}

/// On standard error, so that they are seen when the result goes to a file, and never become part of it.
pub fn print() {
    terminal::stop_progress();
    for remark in WAITING.take() {
        let text = match remark {
            Waiting::OnFile(remark) => remark.to_string(),
            Waiting::Plain(message) => message,
        };
        // There is nowhere left to report a failure to write it.
        _ = writeln!(io::stderr(), "% {text}");
    }
}
