//! The change itself: given or learnt, saved, and made in a file.

use super::edit;
use super::edited::Edited;
use super::learn::{self, Progress};
use super::steps::{Step, X, steps_of};
use crate::analogy::Doubt;
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::scheme::Term;
use crate::shape::SourceFile;

/// A change that can be made in any clingo, Prolog or Soufflé file. It edits the shape of statements, and does not prove
/// that their meaning is kept.
///
/// ```
/// use hornlab::{Limits, Refactoring, SourceFile};
///
/// let file = |text: &str| SourceFile::read(text.as_bytes(), "roads.lp".as_ref(), None);
/// let old = file("edge(a,b). path(X,Y) :- edge(X,Y).")?;
/// let new = file("arc(b,a). path(X,Y) :- arc(Y,X).")?;
///
/// let change = Refactoring::learn(&[(&old, &new)], &Limits::default())?.expect("a change");
/// assert_eq!(change.scheme().to_string(), "replace(X, {edge(U,V) => arc(V,U).})");
/// assert!(change.doubts().is_empty());
///
/// let other = file("sink(N) :- node(N), not edge(N,_).  % no way out\n#show edge/2.\n")?;
/// let edited = change.apply(&other, &Limits::default())?;
/// assert_eq!(edited.text(), "sink(N) :- node(N), not arc(_,N).  % no way out\n#show arc/2.\n");
/// # Ok::<(), hornlab::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Refactoring {
    scheme: Term,
    pub(super) steps: Vec<Step>,
    doubts: Vec<Doubt>,
    /// Other readings of the examples, which fit them as well.
    pub(super) rivals: Vec<Refactoring>,
    /// The examples' new texts, each with the places of the statements that have the change already.
    pub(super) settled: Vec<(String, Vec<usize>)>,
}

impl Refactoring {
    /// The change that a scheme in `X` describes.
    ///
    /// # Errors
    /// `Unsupported` if it has an operator that does not keep to shape, such as composition.
    pub fn from_scheme(scheme: &Term) -> Result<Self> {
        Ok(Self {
            scheme: scheme.clone(),
            steps: steps_of(scheme)?,
            doubts: Vec::new(),
            rivals: Vec::new(),
            settled: Vec::new(),
        })
    }

    /// Learns the change from the first file of each pair to the second. `None` if no change was learnt.
    ///
    /// # Errors
    /// `Invalid` if there is no pair, or the files are not all in one language.
    pub fn learn(examples: &[(&SourceFile, &SourceFile)], limits: &Limits) -> Result<Option<Self>> {
        Self::learnt(examples, Progress::Finished, limits)
    }

    /// The same where the second files have the change in some places only, so that their other statements are no
    /// evidence. [`Refactoring::apply`] then finishes such a file, and leaves what is done already.
    ///
    /// # Errors
    /// Those of [`Refactoring::learn`].
    pub fn learn_unfinished(
        examples: &[(&SourceFile, &SourceFile)],
        limits: &Limits,
    ) -> Result<Option<Self>> {
        Self::learnt(examples, Progress::Begun, limits)
    }

    fn learnt(
        examples: &[(&SourceFile, &SourceFile)],
        progress: Progress,
        limits: &Limits,
    ) -> Result<Option<Self>> {
        let Some((first, _)) = examples.first() else {
            return Err(Error::invalid("at least one pair of files is needed"));
        };
        let mut files = examples.iter().flat_map(|&(old, new)| [old, new]);
        if let Some(other) = files.find(|file| file.dialect() != first.dialect()) {
            let [one, other] = [first, other]
                .map(|file| format!("{} is {}", file.name, file.grammar.language.name()));
            return Err(Error::invalid(format!(
                "the examples must be in one language, but {one} and {other}"
            )));
        }
        let Some(learnt) = learn::learn(examples, progress, &limits.start_search())? else {
            return Ok(None);
        };
        let texts = examples.iter().map(|(_, new)| new.text.clone());
        Ok(Some(Self {
            doubts: learnt.doubts,
            rivals: learnt
                .rivals
                .iter()
                .map(Self::from_scheme)
                .collect::<Result<_>>()?,
            settled: texts.zip(learnt.settled).collect(),
            ..Self::from_scheme(&learnt.scheme)?
        }))
    }

    /// The change as one scheme in `X`.
    pub fn scheme(&self) -> &Term {
        &self.scheme
    }

    /// The scheme, one step after another. In a later step, `X` is the result of the step before.
    pub fn steps(&self) -> Vec<Term> {
        let mut steps = Vec::new();
        let mut rest = &self.scheme;
        while let Some(inner) = rest.arguments().iter().find(|part| !part.is_closed()) {
            steps.push(rest.map_arguments(|part| {
                if part == inner {
                    Term::named(X)
                } else {
                    part.clone()
                }
            }));
            rest = inner;
        }
        steps.reverse();
        steps
    }

    /// What is thin about a learnt change, whatever file it is made in. [`Edited::doubts`] has those about one file.
    pub fn doubts(&self) -> &[Doubt] {
        &self.doubts
    }

    /// A worksheet that defines the change as `F(X)`, with a line for each step and the doubts as comments.
    ///
    /// ```
    /// use hornlab::{Refactoring, Scope};
    ///
    /// let change = Refactoring::from_scheme(&"replace(X, {edge(U,V) => arc(V,U).})".parse()?)?;
    /// assert!(change.to_worksheet().ends_with("F(X) = replace(X, {edge(U,V) => arc(V,U).})\n"));
    /// # Ok::<(), hornlab::Error>(())
    /// ```
    pub fn to_worksheet(&self) -> String {
        let mut lines = vec![
            "hornlab worksheet 1".to_owned(),
            "% F is a change for `hornlab refactor --by`.".to_owned(),
        ];
        let doubts = self
            .doubts
            .iter()
            .map(|doubt| doubt.to_string().replace(['\n', '\r'], " "));
        lines.extend(doubts.map(|doubt| format!("% doubt: {doubt}")));
        let steps = self.steps();
        let mut whole = self.scheme.to_string();
        if steps.len() > 1 {
            whole = X.to_owned();
            for (step, number) in steps.iter().zip(1..) {
                lines.push(format!("Step{number}(X) = {step}"));
                whole = format!("Step{number}({whole})");
            }
        }
        lines.push(format!("F(X) = {whole}\n"));
        lines.join("\n")
    }

    /// Makes the change in a file. The new text has been read back, and has just the shapes that the change gives.
    ///
    /// # Errors
    /// `Unsupported` if a statement's new shape cannot be written in the file's language or encoding, `Invalid` if a
    /// rewrite divides by zero, `Limit` if a statement would grow too large or too deep, and `Stopped` by the limits.
    pub fn apply<'a>(&self, file: &'a SourceFile, limits: &Limits) -> Result<Edited<'a>> {
        edit::edited(self, file, limits).map_err(|error| error.in_file(&file.name))
    }
}
