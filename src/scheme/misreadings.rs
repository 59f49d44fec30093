//! Variables that may have been meant as something else.

use super::claim::Claim;
use super::names::is_variable;
use super::scope::Scope;
use super::term::Term;
use crate::order::distinct;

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
    if most == 0 {
        return None;
    }
    let ends = name
        .char_indices()
        .map(|(at, first)| at + first.len_utf8())
        .rev();
    ends.filter(|&end| is_known(&name[..end])).find_map(|end| {
        Some([vec![&name[..end]], split(&name[end..], is_known, most - 1)?].concat())
    })
}

/// What to write for a name of the paper, or for a variable with a raised letter.
fn as_the_paper_writes(name: &str) -> Option<String> {
    if let Some((_, own)) = PAPERS_NAMES.iter().find(|(paper, _)| *paper == name) {
        return Some((*own).to_owned());
    }
    RAISED.iter().find_map(|(letter, sign)| {
        let stem = name.strip_suffix(*letter)?;
        is_variable(stem).then(|| format!("{stem}{sign}"))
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
        let names = distinct(terms.iter().flat_map(|term| term.variables()));
        let mut doubts = self.doubts_about_variables(&names);
        let in_patterns = distinct(
            terms
                .iter()
                .flat_map(|term| term.pattern_variables_that_are_names()),
        );
        doubts.extend(in_patterns.into_iter().map(|name| {
            format!("`{name}` in the rewrite is a variable, and matches any term; for the name in the program, write `'{name}'`")
        }));
        doubts
    }

    fn doubts_about_variables(&self, names: &[&str]) -> Vec<String> {
        /// Past these, names were not typed by hand.
        const MOST_NAMES: usize = 40;
        const LONGEST_NAME: usize = 40;
        let mut doubts = Vec::new();
        for name in names
            .iter()
            .filter(|name| name.len() <= LONGEST_NAME)
            .take(MOST_NAMES)
        {
            if self.is_bound(name) {
                doubts.push(format!("`{name}` is a variable here, since it was written before that name was given to a term"));
            } else if let Some(meant) =
                as_the_paper_writes(name).or_else(|| self.as_a_product(name, names))
            {
                doubts.push(format!("`{name}` is one variable; `{meant}` may be meant"));
            }
        }
        doubts
    }

    /// The name as a composition of constants, of the other variables and of the scope's names.
    fn as_a_product(&self, name: &str, variables: &[&str]) -> Option<String> {
        /// A longer run of capitals is a word, and no product.
        const LONGEST_PRODUCT: usize = 3;
        let mut others: Vec<&str> = variables.iter().copied().chain(self.names()).collect();
        others.retain(|&other| other != name);
        let is_capitals = |word: &str| word.bytes().all(|byte| byte.is_ascii_uppercase());
        // In `PQ = QP` neither factor stands alone.
        let is_shared = |letter: &str| {
            let has_it = |other: &&str| {
                is_capitals(other) && other.len() <= LONGEST_PRODUCT && other.contains(letter)
            };
            letter.len() == 1 && is_capitals(name) && others.iter().any(has_it)
        };
        let is_known = |piece: &str| {
            ["A", "1", "0", "Full", "Diag"].contains(&piece)
                || others.contains(&piece)
                || is_shared(piece)
        };
        let factors = split(name, &is_known, MOST_FACTORS)?;
        (factors.len() > 1).then(|| factors.join(" * "))
    }

    /// [`Scope::doubts`] about all the terms of a claim.
    pub fn doubts_about(&self, claim: &Claim) -> Vec<String> {
        self.doubts(claim.all_terms())
    }
}
