//! Proving the formulas of the store in Coq.
//!
//! A formula is proved in one of two ways: as an instance of a `theorem`, or from other formulas by their connectives
//! (`propagation`, `refutation`). To know what an instance says, the theorem's own text is read (`syntax`), applied to its arguments
//! (`value`) and simplified as the store would (`normal`). `show` gives a formula's text.

mod normal;
mod propagation;
mod refutation;
mod show;
mod syntax;
mod theorem;
mod value;

use self::normal::Normal;
pub(super) use self::syntax::{Expression, Sign, read_declaration};
pub(super) use self::value::Value;
use super::definitions::sort_name;
use super::section::Section;
use super::spelling::applied;
use crate::error::Result;
use crate::logic::{Id, Sort};

/// A formula without loose variables, and a short text for its proof.
#[derive(Clone)]
pub(super) struct Proved {
    pub formula: Id,
    pub proof: String,
}

fn letter_of(sort: Sort) -> char {
    match sort {
        Sort::Atom => 'a',
        Sort::Set => 'X',
        Sort::Family | Sort::Formula => 'f',
    }
}

fn inhabitant(sort: Sort) -> &'static str {
    match sort {
        Sort::Atom => "an_atom",
        Sort::Set => "none",
        Sort::Family | Sort::Formula => "a_family",
    }
}

/// That of the binder with so many others around it.
fn bound_variable(sort: Sort, level: u8) -> String {
    format!("_{}{level}", letter_of(sort))
}

fn binder(sort: Sort, level: u8) -> String {
    format!("({} : {})", bound_variable(sort, level), sort_name(sort))
}

impl Section<'_> {
    /// The value's normal form, from a proof of the value.
    pub fn proved_as(&mut self, value: &Value, proof: String) -> Proved {
        let normal = self.normal(value);
        self.known(normal.id)
            .unwrap_or_else(|| self.record(normal.id, &normal.proved_by(proof), &[]))
    }

    /// The formula, if it is known or follows from the given ones.
    pub fn concluded(&mut self, formula: Id, given: &[Proved]) -> Option<Proved> {
        if let Some(known) = self.known(formula) {
            return Some(known);
        }
        let proof = self.follows(formula, given, &[])?;
        Some(self.record(formula, &proof, &[]))
    }

    /// The value as this formula, which may group its connectives in another way than the normal form does.
    pub fn normal_as(&mut self, value: &Value, formula: Id) -> Result<Normal> {
        let normal = self.normal(value);
        if normal.id == formula {
            return Ok(normal);
        }
        let same = self.normal(&Value::joined(
            Sign::Iff,
            Value::Stored(normal.id),
            Value::Stored(formula),
        ));
        let proof = self
            .follows(same.id, &[], &[])
            .ok_or_else(|| self.gap("a statement's definition"))?;
        let regrouped = applied(
            "iff_equal",
            &[
                self.show(normal.id),
                self.show(formula),
                same.proving(proof),
            ],
        );
        Ok(Normal::from(formula)
            .after(Some(regrouped))
            .after(normal.equation()))
    }
}
