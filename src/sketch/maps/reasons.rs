//! What a sentence cites.

use crate::sketch::in_a_list;

#[derive(Clone, PartialEq)]
pub(super) enum Reason {
    Step(usize),
    /// A hypothesis or a lemma by its name, with the sets that it is applied to.
    Assumption(String, Vec<String>),
    /// That of a fixed point.
    Equation(String),
    Definition(String),
    Monotonicity,
    /// What the argument round this one has shown or supposed.
    Known(String),
    Other(String),
}

/// Each once, in the order in which they are used.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Reasons(Vec<Reason>);

impl Reasons {
    pub fn of(reason: Reason) -> Self {
        Self(vec![reason])
    }

    pub fn push(&mut self, reason: Reason) {
        if !self.0.contains(&reason) {
            self.0.push(reason);
        }
    }

    pub fn extend(&mut self, more: &Self) {
        for reason in &more.0 {
            self.push(reason.clone());
        }
    }

    /// Notes that the assumption which was cited last is applied to the set.
    pub fn for_the_set(&mut self, set: String) {
        if let Some(Reason::Assumption(_, sets)) = self
            .0
            .iter_mut()
            .rfind(|own| matches!(own, Reason::Assumption(..)))
        {
            sets.push(set);
        }
    }

    /// An argument about atoms uses what is known of them without saying so.
    pub fn without_what_is_known(mut self) -> Self {
        self.0.retain(|reason| !matches!(reason, Reason::Known(_)));
        self
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether it only points to where the fact has been stated.
    pub fn is_one_step(&self) -> bool {
        matches!(self.0[..], [Reason::Step(_) | Reason::Other(_)])
    }

    pub fn names_a_set(&self) -> bool {
        self.0
            .iter()
            .any(|own| matches!(own, Reason::Assumption(_, sets) if !sets.is_empty()))
    }

    pub fn in_words(&self) -> String {
        let mut steps = Vec::new();
        let mut equations = Vec::new();
        let mut others = Vec::new();
        for reason in &self.0 {
            match reason {
                Reason::Step(number) => steps.push(*number),
                Reason::Equation(name) => equations.push(name.clone()),
                Reason::Assumption(name, sets) if sets.is_empty() => others.push(name.clone()),
                Reason::Assumption(name, sets) => {
                    others.push(format!("{name} (applied to {})", in_a_list(sets)));
                }
                Reason::Definition(program) => others.push(format!("the definition of {program}")),
                Reason::Known(text) | Reason::Other(text) => others.push(text.clone()),
                Reason::Monotonicity => {}
            }
        }
        steps.sort_unstable();
        let steps: Vec<String> = steps.iter().map(ToString::to_string).collect();
        let mut all = Vec::from_iter(counted(["step", "steps"], &steps));
        all.extend(others);
        all.extend(counted(
            ["the equation for", "the equations for"],
            &equations,
        ));
        all.extend(
            self.0
                .contains(&Reason::Monotonicity)
                .then(|| "monotonicity".to_owned()),
        );
        let has_a_list = steps.len() > 1 || equations.len() > 1;
        match &all[..] {
            [earlier @ .., last] if has_a_list && !earlier.is_empty() => {
                format!("{}, and {last}", earlier.join(", "))
            }
            _ => in_a_list(&all),
        }
    }
}

fn counted([one, several]: [&str; 2], items: &[String]) -> Option<String> {
    let noun = if items.len() == 1 { one } else { several };
    (!items.is_empty()).then(|| format!("{noun} {}", in_a_list(items)))
}
