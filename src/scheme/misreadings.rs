//! Variables that may have been meant as something else.

use std::collections::BTreeSet;

use super::claim::Claim;
use super::names::is_variable;
use super::scope::Scope;
use super::term::Term;

/// The paper's names that are plain variables here.
const PAPERS_NAMES: [(&str, &str); 4] = [
    ("F_A", "Full"),
    ("Delta", "Diag"),
    ("Delta_A", "Diag"),
    ("D_A", "Diag"),
];
/// Superscripts that are letters, and so join a name.
const RAISED: [(char, &str); 3] = [('ω', "^ω"), ('ᶜ', "^c"), ('ᵖ', "^𝔭")];
/// No one runs more factors together, and it bounds the search for a split.
const MOST_FACTORS: usize = 5;

/// The name as a row of the known ones.
fn split<'a>(name: &'a str, is_known: &impl Fn(&str) -> bool, most: usize) -> Option<Vec<&'a str>> {
    if name.is_empty() {
        return Some(Vec::new());
    }
    let ends = name
        .char_indices()
        .map(|(at, first)| at + first.len_utf8())
        .rev()
        .filter(|_| most > 0);
    ends.filter(|&end| is_known(&name[..end])).find_map(|end| {
        Some([vec![&name[..end]], split(&name[end..], is_known, most - 1)?].concat())
    })
}

impl Scope {
    /// A sentence for each variable that may be a slip, such as `PA` for `P * A`, or a rewrite's `Room` for the
    /// atom `'Room'`.
    ///
    /// ```
    /// let scope = hornlab::Scope::default();
    /// let doubts = scope.doubts(scope.claim("heads(P) = PA")?.terms());
    /// assert_eq!(doubts, ["`PA` is one variable; `P * A` may be meant"]);
    /// # Ok::<(), hornlab::Error>(())
    /// ```
    pub fn doubts<'a>(&self, terms: impl IntoIterator<Item = &'a Term>) -> Vec<String> {
        let terms = Vec::from_iter(terms);
        let names = terms.iter().flat_map(|term| term.variables()).collect();
        let mut doubts = self.doubts_about_variables(&names);
        let in_patterns: BTreeSet<&str> = terms
            .iter()
            .flat_map(|term| term.pattern_variables_that_are_names())
            .collect();
        doubts.extend(in_patterns.into_iter().map(|name| {
            format!("`{name}` in the rewrite is a variable, and matches any term; for the name in the program, write `'{name}'`")
        }));
        doubts
    }

    fn doubts_about_variables(&self, names: &BTreeSet<&str>) -> Vec<String> {
        /// Past this, names were not typed by hand.
        const MOST_NAMES: usize = 40;
        let meaning = |name: &str| {
            let others = || {
                names
                    .iter()
                    .copied()
                    .chain(self.names())
                    .filter(move |&other| other != name)
            };
            let is_capitals = |word: &str| word.bytes().all(|byte| byte.is_ascii_uppercase());
            // In `PQ = QP` neither factor stands alone.
            let is_shared = |letter: &str| {
                letter.len() == 1
                    && is_capitals(name)
                    && others().any(|other| {
                        is_capitals(other) && other.len() <= 3 && other.contains(letter)
                    })
            };
            let is_known = |piece: &str| {
                ["A", "1", "0", "Full", "Diag"].contains(&piece)
                    || others().any(|other| other == piece)
                    || is_shared(piece)
            };
            let raised = RAISED.iter().find_map(|(letter, sign)| {
                Some(format!(
                    "{}{sign}",
                    name.strip_suffix(*letter)
                        .filter(|&stem| is_variable(stem))?
                ))
            });
            let known = PAPERS_NAMES
                .iter()
                .find(|(paper, _)| *paper == name)
                .map(|(_, own)| (*own).to_owned());
            known.or(raised).or_else(|| {
                Some(split(name, &is_known, MOST_FACTORS)?.join(" * "))
                    .filter(|product| product != name)
            })
        };
        let short = names
            .iter()
            .filter(|name| name.len() <= MOST_NAMES)
            .take(MOST_NAMES);
        short
            .filter_map(|name| {
                if self.is_bound(name) {
                    return Some(format!(
                        "`{name}` is a variable here, since it was written before that name was given to a term"
                    ));
                }
                Some(format!(
                    "`{name}` is one variable; `{}` may be meant",
                    meaning(name)?
                ))
            })
            .collect()
    }

    /// [`Scope::doubts`] about all the terms of a claim.
    pub fn doubts_about(&self, claim: &Claim) -> Vec<String> {
        self.doubts(claim.all_terms())
    }
}
