//! Unified diffs. Only the lines round each edit are compared, so the time is linear however many lines change.

use similar::udiff::UnifiedHunkHeader;
use similar::{Algorithm, DiffOp, DiffTag, capture_diff_slices, group_diff_ops};

use crate::shape::Span;

/// As `diff -u` has it.
const CONTEXT_LINES: usize = 3;

struct Lines<'a> {
    text: &'a str,
    /// Where each line starts, and then where the last one ends.
    bounds: Vec<usize>,
}

impl<'a> Lines<'a> {
    fn of(text: &'a str) -> Self {
        let mut bounds = vec![0];
        let mut end = 0;
        for line in text.split_inclusive('\n') {
            end += line.len();
            bounds.push(end);
        }
        Self { text, bounds }
    }

    fn count(&self) -> usize {
        self.bounds.len() - 1
    }

    fn get(&self, numbers: Span) -> impl Iterator<Item = &'a str> {
        numbers.map(|number| &self.text[self.bounds[number]..self.bounds[number + 1]])
    }

    /// The numbers of the lines from the span's start to just after its end.
    fn around(&self, span: &Span) -> Span {
        // The end of a text without a last line end is still in that line.
        let starts = &self.bounds[..self.bounds.len()
            - usize::from(!self.text.is_empty() && !self.text.ends_with('\n'))];
        let line = |place: usize| starts.partition_point(|&start| start <= place) - 1;
        line(span.start)..(line(span.end) + 1).min(self.count())
    }
}

/// `places` has each edit in both texts. `write_line` is told whether the line is the file's first.
pub(super) fn unified(
    texts: [&str; 2],
    places: &[(Span, Span)],
    path: &str,
    write_line: &dyn Fn(&str, bool, &mut Vec<u8>),
) -> Vec<u8> {
    if texts[0] == texts[1] {
        return Vec::new();
    }
    let [old, new] = texts.map(Lines::of);
    let mut bytes = format!(
        "--- {}\n+++ {}\n",
        file_name("a", path),
        file_name("b", path)
    )
    .into_bytes();
    for hunk in group_diff_ops(operations(&old, &new, places), CONTEXT_LINES) {
        bytes.extend(format!("{}\n", UnifiedHunkHeader::new(&hunk)).bytes());
        for operation in hunk {
            let sides = match operation.as_tag_tuple() {
                (DiffTag::Equal, kept, _) => [(b' ', &old, kept), (b'+', &new, 0..0)],
                (_, gone, come) => [(b'-', &old, gone), (b'+', &new, come)],
            };
            for (sign, side, numbers) in sides {
                for (line, number) in side.get(numbers.clone()).zip(numbers) {
                    bytes.push(sign);
                    write_line(line, number == 0, &mut bytes);
                    if !line.ends_with('\n') {
                        bytes.extend(b"\n\\ No newline at end of file\n");
                    }
                }
            }
        }
    }
    bytes
}

/// As git writes it: a tab ends a name with a blank, and one with stranger characters goes into quotes.
fn file_name(side: &str, path: &str) -> String {
    if !path
        .contains(|character: char| character.is_ascii_control() || matches!(character, '"' | '\\'))
    {
        return format!(
            "{side}/{path}{}",
            if path.contains(' ') { "\t" } else { "" }
        );
    }
    let escaped = path.chars().map(|character| match character {
        '"' | '\\' => format!("\\{character}"),
        _ if character.is_ascii_control() => format!("\\{:03o}", u32::from(character)),
        _ => character.to_string(),
    });
    format!("\"{side}/{}\"", String::from_iter(escaped))
}

/// What happens to all the lines, with each run of changed ones as one operation.
fn operations(old: &Lines, new: &Lines, places: &[(Span, Span)]) -> Vec<DiffOp> {
    let mut blocks = Vec::from_iter(
        places
            .iter()
            .map(|(before, after)| (old.around(before), new.around(after))),
    );
    blocks.dedup_by(|later, earlier| {
        let shares_a_line = later.0.start < earlier.0.end || later.1.start < earlier.1.end;
        if shares_a_line {
            earlier.0.end = later.0.end;
            earlier.1.end = later.1.end;
        }
        shares_a_line
    });
    let mut changed: Vec<(Span, Span)> = Vec::new();
    for (before, after) in blocks {
        for (gone, come) in changes_in(
            &Vec::from_iter(old.get(before.clone())),
            &Vec::from_iter(new.get(after.clone())),
        ) {
            let gone = before.start + gone.start..before.start + gone.end;
            let come = after.start + come.start..after.start + come.end;
            match changed.last_mut() {
                Some(last) if last.0.end == gone.start => {
                    *last = (last.0.start..gone.end, last.1.start..come.end);
                }
                _ => changed.push((gone, come)),
            }
        }
    }
    let mut all = Vec::new();
    let mut done = (0, 0);
    for (gone, come) in changed {
        all.push(DiffOp::Equal {
            old_index: done.0,
            new_index: done.1,
            len: gone.start - done.0,
        });
        all.push(DiffOp::Replace {
            old_index: gone.start,
            old_len: gone.len(),
            new_index: come.start,
            new_len: come.len(),
        });
        done = (gone.end, come.end);
    }
    all.push(DiffOp::Equal {
        old_index: done.0,
        new_index: done.1,
        len: old.count() - done.0,
    });
    all
}

fn changes_in(old: &[&str], new: &[&str]) -> Vec<(Span, Span)> {
    /// Comparing takes quadratic time at worst, and in a longer block nearly every line has an edit.
    const LONGEST_COMPARED: usize = 1000;
    if old.len().min(new.len()) > LONGEST_COMPARED || old.len() == 1 && new.len() == 1 && old != new
    {
        return vec![(0..old.len(), 0..new.len())];
    }
    let mut changes = Vec::new();
    let mut done = (0, 0);
    for operation in capture_diff_slices(Algorithm::Myers, old, new) {
        let (tag, gone, come) = operation.as_tag_tuple();
        let next = (done.0 + gone.len(), done.1 + come.len());
        if tag != DiffTag::Equal {
            changes.push((done.0..next.0, done.1..next.1));
        }
        done = next;
    }
    changes
}
