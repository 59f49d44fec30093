//! Learning from positive and negative atoms and a background program.

use super::selection::Selection;
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::order::Order;
use crate::program::sparse::fixpoint::Closure;
use crate::program::sparse::{Atom, Pile, Sparse, atom_set};
use crate::program::{Alphabet, Program};

/// The outcome of [`learn_from_examples`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Hypothesis {
    /// With the background, these rules derive every positive atom and no negative one.
    #[non_exhaustive]
    Found {
        /// The rules. None can be left out.
        program: Program,
        /// Whether no hypothesis has fewer rules. False only if the budget ran out.
        is_smallest: bool,
    },
    /// No hypothesis exists, for this reason.
    Impossible(String),
    /// The budget ran out before either was known.
    Unknown,
}

pub(super) fn atoms_of(program: &Program, alphabet: &Alphabet, what: &str) -> Result<Vec<Atom>> {
    if let Some(rule) = program.rules().find(|rule| !rule.body().is_empty()) {
        return Err(Error::invalid(format!(
            "{what} must be an interpretation, but `{rule}` is no fact"
        )));
    }
    Ok(program
        .rules_over(alphabet)?
        .sparse()
        .rules()
        .map(|(head, _)| head)
        .collect())
}

/// Finds a program P with the fewest rules such that the least model of `P | background` has every
/// positive atom and no negative one. Its rules are drawn from `candidates`; without those they are facts, since a
/// fact does all that a rule with its head can.
///
/// ```
/// use hornlab::{Hypothesis, Program, learn_from_examples};
///
/// let background: Program = "{wet :- rain. cold :- rain.}".parse()?;
/// let (positive, negative) = ("{wet, cold}".parse()?, "{snow}".parse()?);
/// let hypothesis = learn_from_examples(&background, &positive, &negative, None, &Default::default())?;
/// let Hypothesis::Found { program, .. } = hypothesis else { panic!() };
/// assert_eq!(program.to_string(), "{rain}");
/// # Ok::<(), hornlab::Error>(())
/// ```
///
/// # Errors
/// `Invalid` if the positive or the negative examples are no interpretation.
pub fn learn_from_examples(
    background: &Program,
    positive: &Program,
    negative: &Program,
    candidates: Option<&Program>,
    limits: &Limits,
) -> Result<Hypothesis> {
    let alphabet = Alphabet::union(
        [background, positive, negative]
            .into_iter()
            .chain(candidates)
            .map(Program::alphabet),
    );
    let positive = atoms_of(positive, &alphabet, "the positive examples")?;
    let negative = atoms_of(negative, &alphabet, "the negative examples")?;
    let background = background.rules_over(&alphabet)?.sparse();
    let n = alphabet.len();

    if let Some(reason) = why_the_examples_clash(&background, &positive, &negative, &alphabet) {
        return Ok(Hypothesis::Impossible(reason));
    }
    let pool = match candidates {
        Some(candidates) => candidates.rules_over(&alphabet)?.sparse(),
        None => Sparse::facts(0..n as Atom).into(),
    };
    let mut pool: Vec<(Atom, &[Atom])> = relevant(&background, &pool, &positive, n);
    pool.order_by_key(|(_, body)| body.len());
    // Candidate i is a rule with the extra atom n + i in its body, so that choosing it is assuming that atom.
    let mut rules = Pile::default();
    for (head, body) in background.rules() {
        rules.push(head, body.iter().copied());
    }
    for (&(head, body), switch) in pool.iter().zip(n as Atom..) {
        rules.push(head, body.iter().copied().chain([switch]));
    }
    let program = rules.sorted();
    let meter = limits.start_search();
    let mut search = Selection::new(
        Closure::new(&program, n + pool.len()),
        n,
        pool.len(),
        [&positive, &negative],
        &meter,
    );

    let everything: Vec<usize> = (0..pool.len()).collect();
    search.choose(&everything);
    if let Some(&atom) = positive.iter().find(|&&atom| !search.closure.holds(atom)) {
        return Ok(Hypothesis::Impossible(format!(
            "the positive example {} is not derived even with every candidate",
            alphabet.name(atom)
        )));
    }
    // The positive examples as facts are a hypothesis, whenever facts are the candidates.
    let fallback = candidates.is_none().then(|| {
        everything
            .into_iter()
            .filter(|&index| positive.binary_search(&pool[index].0).is_ok())
            .collect()
    });
    let (chosen, is_complete) = search.smallest(fallback);
    let Some(chosen) = chosen else {
        let reason = "each choice of candidates that derives all positive examples also derives a negative one";
        return Ok(if is_complete {
            Hypothesis::Impossible(reason.to_owned())
        } else {
            Hypothesis::Unknown
        });
    };
    let rules = chosen
        .into_iter()
        .map(|index| (pool[index].0, pool[index].1.iter().copied()));
    Ok(Hypothesis::Found {
        program: Program::from_sparse(&alphabet, rules.collect()),
        is_smallest: is_complete,
    })
}

/// The reason, if the background and the positive examples derive a negative one, whatever the hypothesis is.
fn why_the_examples_clash(
    background: &Sparse,
    positive: &[Atom],
    negative: &[Atom],
    alphabet: &Alphabet,
) -> Option<String> {
    let mut forced = Closure::new(background, alphabet.len());
    let first_derived =
        |closure: &Closure| negative.iter().copied().find(|&atom| closure.holds(atom));
    if let Some(atom) = first_derived(&forced) {
        let name = alphabet.name(atom);
        return Some(format!(
            "the background alone derives the negative example {name}"
        ));
    }
    for &atom in positive {
        forced.assume(atom);
    }
    let atom = first_derived(&forced)?;
    let name = alphabet.name(atom);
    let assumed = forced.support([atom]).filter(|(_, rule)| rule.is_none());
    let culprits: Vec<&str> = assumed.map(|(atom, _)| alphabet.name(atom)).collect();
    Some(if culprits == [name] {
        format!("{name} is both a positive and a negative example")
    } else {
        format!(
            "the background derives the negative example {name} from the positive {}",
            culprits.join(", ")
        )
    })
}

/// The candidates whose head can take part in deriving a positive example.
fn relevant<'a>(
    background: &Sparse,
    pool: &'a Sparse,
    positive: &[Atom],
    n: usize,
) -> Vec<(Atom, &'a [Atom])> {
    let mut is_relevant = atom_set(n, positive.iter().copied());
    let mut waiting = positive.to_vec();
    while let Some(head) = waiting.pop() {
        let used = background
            .group(head)
            .bodies()
            .chain(pool.group(head).bodies())
            .flatten();
        waiting.extend(used.filter(|&&atom| !is_relevant.replace(atom as usize, true)));
    }
    pool.rules()
        .filter(|&(head, _)| is_relevant[head as usize])
        .collect()
}
