//! The words of headings, and the sections that they begin. These lists are closed: no further word is to be learnt.

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Section {
    Rules,
    /// A list of names here is so many facts.
    Facts,
    /// There `;` always ends a rule.
    Tell,
    /// Goals and declarations, which are no part of the program.
    Skipped,
}

struct Vocabulary {
    section: Section,
    /// Words of logic, which are a heading even alone and in small letters.
    technical: &'static str,
    /// Words that a fact may well be called.
    everyday: &'static str,
}

/// If a heading has words of two sections, the earlier section wins.
const VOCABULARIES: [Vocabulary; 4] = [
    Vocabulary {
        section: Section::Skipped,
        technical: "goal goals query queries ask conclusion conclusions attributes propositions",
        everyday: "question questions prove target targets hypothesis end variables symbols atoms schema",
    },
    Vocabulary {
        section: Section::Tell,
        technical: "tell",
        everyday: "",
    },
    Vocabulary {
        section: Section::Facts,
        technical: "facts",
        everyday: "fact given memory",
    },
    Vocabulary {
        section: Section::Rules,
        technical: "rules kb clauses premises axioms implications dependencies fds productions",
        everyday: "rule base knowledge",
    },
];

/// Words that may stand beside those.
const FILLERS: &str = "the initial known working functional production horn definite to of";

fn is_among(word: &str, words: &str) -> bool {
    words
        .split_whitespace()
        .any(|own| own.eq_ignore_ascii_case(word))
}

impl Vocabulary {
    fn has(&self, word: &str) -> bool {
        is_among(word, self.technical) || is_among(word, self.everyday)
    }
}

pub(super) fn has_word(word: &str) -> bool {
    VOCABULARIES.iter().any(|own| own.has(word))
}

/// Whether the word, alone on a line, is rather a fact than a heading.
pub(super) fn is_everyday_word(word: &str) -> bool {
    word.starts_with(char::is_lowercase)
        && VOCABULARIES.iter().any(|own| is_among(word, own.everyday))
}

/// The section that one of the words names.
pub(super) fn named_in<'a>(words: impl Iterator<Item = &'a str> + Clone) -> Option<Section> {
    let is_named = |own: &&Vocabulary| words.clone().any(|word| own.has(word));
    VOCABULARIES.iter().find(is_named).map(|own| own.section)
}

/// The section that the words name, if each is a word of headings.
pub(super) fn made_of<'a>(words: impl Iterator<Item = &'a str> + Clone) -> Option<Section> {
    let all_fit = words
        .clone()
        .all(|word| has_word(word) || is_among(word, FILLERS));
    all_fit.then(|| named_in(words))?
}
