//! An account of a reading, from which Coq can prove it right.
//!
//! Each rule cites its theorem in `rules/reading`, with the theorem's arguments in their order. Each piece of work
//! ends by stating what it has shown, as a definition from there. That must follow by the connectives alone from
//! what was cited and shown since the piece began, and so must the premises of a cited theorem.
//!
//! A journal is kept only when one is asked for, and the reading is the same either way.

use super::shape::Shapes;
use super::{Kinds, Question, Reader};
use crate::logic::{Id, Sort};
use crate::scheme::{Statement, Term};

pub(crate) struct Journal {
    pub entries: Vec<Entry>,
    /// They know the variables that stand for iterates.
    pub shapes: Shapes,
}

pub(crate) enum Entry {
    Begin,
    /// The end of the piece that began last, with what it has shown unless it came to nothing.
    End(Option<Instance>),
    Cited(Instance),
    /// What is taken to be so of an iterate, until a theorem about its fixed point is cited.
    Supposed(Instance),
    /// The definition of this rule was used.
    Definition(Id),
    /// A formula that is equivalent to the body of some quantifier in the piece, for this value of its variable.
    Opened {
        variable: Id,
        formula: Id,
    },
}

/// A theorem or a definition, with its arguments.
pub(crate) struct Instance {
    pub name: &'static str,
    pub arguments: Vec<Argument>,
}

#[derive(Clone)]
pub(crate) enum Argument {
    /// A formula, an atom or a set.
    Stored(Id),
    AllAtoms,
    Statement(Statement),
    Program(Term),
    Sort(Sort),
    Shape(Kinds),
    /// The body of a binder of this sort, as a function.
    Body(Sort, Id),
    /// A formula or a set as a function of free variables. A theorem's premises are shown for just these variables.
    Function(Vec<Id>, Id),
    /// The same for a program, as a function of the variable that comes first.
    Step(Term, Term),
}

/// What stands for some arguments in a row.
pub(crate) trait Arguments {
    fn in_a_row(&self) -> Vec<Argument>;
}

impl Arguments for Argument {
    fn in_a_row(&self) -> Vec<Argument> {
        vec![self.clone()]
    }
}

impl Arguments for Id {
    fn in_a_row(&self) -> Vec<Argument> {
        vec![Argument::Stored(*self)]
    }
}

impl Arguments for Term {
    fn in_a_row(&self) -> Vec<Argument> {
        vec![Argument::Program(self.clone())]
    }
}

impl Arguments for Statement {
    fn in_a_row(&self) -> Vec<Argument> {
        vec![Argument::Statement(self.clone())]
    }
}

impl Arguments for Sort {
    fn in_a_row(&self) -> Vec<Argument> {
        vec![Argument::Sort(*self)]
    }
}

/// The `W M o` of the theorems: a body lies within W, and meets M unless o is true.
impl Arguments for (Id, Option<Id>) {
    fn in_a_row(&self) -> Vec<Argument> {
        let (within, meeting) = *self;
        vec![
            Argument::Stored(within),
            meeting.map_or(Argument::AllAtoms, Argument::Stored),
            Argument::Stored(Id::TRUE.negated_if(meeting.is_some())),
        ]
    }
}

/// `W M o h`
impl Arguments for Question {
    fn in_a_row(&self) -> Vec<Argument> {
        let bodies = (self.within, self.meeting);
        [bodies.in_a_row(), self.head.in_a_row()].concat()
    }
}

pub(crate) fn function_of(variable: Id, body: Id) -> Argument {
    Argument::Function(vec![variable], body)
}

/// `instance!("name", argument, ...)`
macro_rules! instance {
    ($name:expr $(, $argument:expr)* $(,)?) => {{
        use $crate::logic::Arguments;
        let arguments = [$($argument.in_a_row()),*].concat();
        $crate::logic::Instance { name: $name, arguments }
    }};
}

/// Adds an entry, which is not even worked out unless there is a journal.
macro_rules! note {
    ($reader:expr, $entry:expr) => {
        if $reader.journal.is_some() {
            let entry = $entry;
            $reader.add_entry(entry);
        }
    };
}

/// `cite!(reader, "theorem", argument, ...)`
macro_rules! cite {
    ($reader:expr, $($instance:tt)*) => {
        $crate::logic::reading::journal::note!(
            $reader,
            $crate::logic::Entry::Cited($crate::logic::instance!($($instance)*))
        )
    };
}

/// `conclude!(reader, "definition", argument, ...)` ends the piece that began last.
macro_rules! conclude {
    ($reader:expr, $($instance:tt)*) => {
        $crate::logic::reading::journal::note!(
            $reader,
            $crate::logic::Entry::End(Some($crate::logic::instance!($($instance)*)))
        )
    };
}

pub(crate) use instance;
pub(super) use {cite, conclude, note};

impl Reader<'_> {
    /// The journal of some work with this reader.
    pub fn journal_of(mut self, work: impl FnOnce(&mut Self)) -> Journal {
        self.journal = Some(Vec::new());
        work(&mut self);
        Journal {
            entries: self.journal.unwrap_or_default(),
            shapes: self.shapes,
        }
    }

    pub(super) fn add_entry(&mut self, entry: Entry) {
        if let Some(entries) = &mut self.journal {
            entries.push(entry);
        }
    }

    pub(super) fn begin(&mut self) {
        note!(self, Entry::Begin);
    }

    /// Ends a piece that has shown nothing.
    pub(super) fn abandon(&mut self) {
        note!(self, Entry::End(None));
    }
}
