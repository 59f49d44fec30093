//! Rules that wait to have their atoms numbered, which is quicker for many at once.

use super::draft::ProgramDraft;
use crate::program::NameBatch;

#[derive(Default)]
pub(super) struct Queue {
    names: NameBatch,
    /// For each rule, where its atoms end, and whether it is kept.
    rules: Vec<(usize, bool)>,
}

/// Enough to overlap the cache misses, and few enough to stay in the cache themselves.
const ATOMS_AT_ONCE: usize = 2048;

impl Queue {
    /// Adds the head of a rule, or the next atom of its body.
    #[inline]
    pub fn push(&mut self, name: &str) {
        self.names.push(name);
    }

    /// The atoms of a rule that is not kept still belong to the alphabet.
    pub fn end_rule(&mut self, is_kept: bool, draft: &mut ProgramDraft) {
        self.rules.push((self.names.len(), is_kept));
        if self.names.len() >= ATOMS_AT_ONCE {
            self.flush(draft);
        }
    }

    pub fn flush(&mut self, draft: &mut ProgramDraft) {
        let atoms = draft.atoms.intern_all(&std::mem::take(&mut self.names));
        let mut start = 0;
        for (end, is_kept) in self.rules.drain(..) {
            if is_kept {
                draft
                    .rules
                    .push(atoms[start], atoms[start + 1..end].iter().copied());
            }
            start = end;
        }
    }
}
