//! What a reader skipped or guessed, and where.

use std::fmt;
use std::ops::Range;

use crate::order::Order;

/// Something in a file that was skipped or guessed. [`FileReader`](crate::FileReader) collects them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Remark {
    file: String,
    lines: Vec<usize>,
    message: String,
}

impl Remark {
    pub(crate) fn new(file: &str, lines: Vec<usize>, message: String) -> Self {
        Self {
            file: file.to_owned(),
            lines,
            message,
        }
    }

    /// The name of the file.
    pub fn file(&self) -> &str {
        &self.file
    }

    /// Every line that the remark is about, counted from 1, in rising order.
    pub fn lines(&self) -> &[usize] {
        &self.lines
    }

    /// What was done there.
    pub fn message(&self) -> &str {
        &self.message
    }
}

/// A remark names this many pieces of text, and this many runs of lines, so that it stays readable.
const MOST_LISTED: usize = 12;

fn listed(items: impl Iterator<Item = String>) -> String {
    let mut items = items.fuse();
    let mut shown: Vec<String> = items.by_ref().take(MOST_LISTED).collect();
    shown.extend(items.next().map(|_| "and more".to_owned()));
    shown.join(", ")
}

impl fmt::Display for Remark {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let runs = self.lines.chunk_by(|line, next| line + 1 == *next);
        let runs = runs.map(|run| match run {
            [first, .., last] => format!("{first}-{last}"),
            _ => run[0].to_string(),
        });
        let noun = if self.lines.len() == 1 {
            "line"
        } else {
            "lines"
        };
        write!(
            f,
            "{}, {noun} {}: {}",
            self.file,
            listed(runs),
            self.message
        )
    }
}

/// The pieces of one text that deserve a remark, grouped by what was done with them.
#[derive(Default)]
pub(crate) struct Notes(Vec<(&'static str, Vec<Range<usize>>)>);

impl Notes {
    /// The pieces for one `treatment` must come in the order of the text.
    pub fn add(&mut self, treatment: &'static str, piece: Range<usize>) {
        match self.0.iter_mut().find(|(own, _)| *own == treatment) {
            Some((_, pieces)) => pieces.push(piece),
            None => self.0.push((treatment, vec![piece])),
        }
    }

    /// One remark for each treatment, in the order of their first lines.
    pub fn into_remarks(mut self, text: &str, file: &str) -> Vec<Remark> {
        self.0.order_by_key(|(_, pieces)| pieces[0].start);
        let remark = |(treatment, pieces): (&str, Vec<Range<usize>>)| {
            let lines = lines_of(text, pieces.iter().map(|piece| piece.start));
            let quotations = listed(pieces.into_iter().map(|piece| quoted(&text[piece])));
            Remark::new(file, lines, format!("{treatment}: {quotations}"))
        };
        self.0.into_iter().map(remark).collect()
    }
}

/// The lines that these rising places stand in, each once.
pub(crate) fn lines_of(text: &str, places: impl Iterator<Item = usize>) -> Vec<usize> {
    // Old Macs end a line with a carriage return alone.
    let line_end = if text.contains('\n') { '\n' } else { '\r' };
    let mut lines = Vec::new();
    let mut line = 1;
    let mut counted = 0;
    for place in places {
        line += text[counted..place].matches(line_end).count();
        counted = place;
        if lines.last() != Some(&line) {
            lines.push(line);
        }
    }
    lines
}

/// The piece on one line, and without anything that a terminal would obey.
fn quoted(piece: &str) -> String {
    /// Enough to recognise a piece by. Its line is given too.
    const MOST_CHARACTERS: usize = 60;
    let harmless = |next: char| if next.is_control() { ' ' } else { next };
    let mut characters = piece.trim_end().chars().map(harmless);
    let shown: String = characters.by_ref().take(MOST_CHARACTERS).collect();
    let rest = if characters.next().is_some() {
        "..."
    } else {
        ""
    };
    format!("`{shown}{rest}`")
}
