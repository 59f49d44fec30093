//! Holding a sketch against a world of programs.

use super::{Role, Sentence, Sketch};
use crate::checker::{Certificate, Formulas, Sequent};
use crate::logic::Logic;
use crate::logic::model::Model;
use crate::program::Rules;
use crate::scheme::{Names, Notation, Term};

/// The number of atoms, and the value of each term.
pub(crate) type World<'a> = (usize, &'a dyn Fn(&Term) -> Rules);

/// Panics at a sentence that is false in one of the worlds, or that has a name which none before it brings in.
/// The sequent's assumptions must hold in each. Gives how often a sentence was evaluated.
pub(crate) fn check(certificate: &Certificate, sequent: Sequent, worlds: &[World]) -> usize {
    let check = |logic: &mut Logic, formulas: &Formulas| {
        let steps = &formulas.refutation.steps;
        let names = Names::default();
        let mut sketch = Sketch::new(logic, steps, sequent, &names, Notation::Ascii);
        let mut introduced = sketch.wording.taken.clone();
        let sentences = sketch.sentences();
        for sentence in &sentences {
            check_names(&sentence.text, &mut introduced);
        }
        Ok(check_truth(&sentences, logic, worlds))
    };
    certificate.with_formulas(sequent, check).unwrap()
}

/// Panics at a sentence that is false in one of the worlds, where it applies. Gives how often a sentence was evaluated.
pub(crate) fn check_truth(sentences: &[Sentence], logic: &Logic, worlds: &[World]) -> usize {
    let whole: Vec<&str> = sentences.iter().map(|own| &*own.text).collect();
    let mut evaluated = 0;
    for &(atoms, value) in worlds {
        let mut model = Model::new(logic, atoms, value);
        let mut scopes = vec![true];
        for sentence in sentences {
            scopes.truncate(sentence.depth + 1);
            let applies = scopes[sentence.depth];
            let holds = applies && model.holds(sentence.formula);
            evaluated += usize::from(applies);
            match sentence.role {
                Role::Supposes => scopes[sentence.depth] = holds,
                Role::OpensCase => scopes.push(holds),
                Role::Asserts | Role::Claims => {
                    assert!(holds || !applies, "{} in: {whole:#?}", sentence.text);
                    scopes.push(applies);
                }
            }
        }
    }
    evaluated
}

/// Reads the text alone: each name is brought in by this sentence or an earlier one, or is bound in this one.
fn check_names(text: &str, introduced: &mut Vec<String>) {
    let plain = ["rule", "witness", "statement", "contradiction"]
        .iter()
        .fold(text.to_owned(), |text, noun| {
            text.replace(&format!(" a {noun}"), "")
        });
    let plain = plain.replace(" : ", " where ");
    let words: Vec<&str> = plain
        .split(|letter: char| !letter.is_alphanumeric() && !"_'".contains(letter))
        .filter(|word| !word.is_empty())
        .collect();
    let is_name = |word: &str| {
        word != "A"
            && word.starts_with(char::is_alphabetic)
            && word[1..].chars().all(|letter| letter.is_ascii_digit())
    };
    let mut bound = Vec::new();
    let mut is_introducing = false;
    for (place, &word) in words.iter().enumerate() {
        is_introducing = ["take", "Take", "picks", "Let"].contains(&word)
            || is_introducing && (is_name(word) || word == "and");
        if is_introducing {
            introduced.push(word.to_owned());
        }
        let follows_a_binder = place > 0
            && ["each", "some", "no", "atom", "atoms", "where"].contains(&words[place - 1]);
        if follows_a_binder || words.get(place + 1) == Some(&"where") {
            bound.push(word);
        }
    }
    for word in words.iter().filter(|word| is_name(word)) {
        assert!(
            bound.contains(word) || introduced.iter().any(|name| name == word),
            "{word} in: {text}"
        );
    }
}
