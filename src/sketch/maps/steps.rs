//! Each cut in sentences: as a numbered step if it holds throughout the proof, and else at the place where it is used.

use super::argument::Argument;
use super::derivation::Derivation;
use super::opening::{Opening, its_witness};
use super::{Narrator, Prose, Reason, Reasons};
use crate::checker::{Cut, Implication, Inference};
use crate::logic::{Id, Logic, Node, Sort};
use crate::sketch::signs::WITHIN;
use crate::sketch::{Role, Sentence};

/// A longer argument about single atoms is routine. It is left to the reader, who is told what it uses.
const LONGEST_ARGUMENT: usize = 14;
/// An argument by contradiction is taken if it saves more sentences than this.
const FOR_A_DIRECT_ARGUMENT: usize = 1;

impl Cut<Implication> {
    /// The step that draws its conclusion from its lemmas, if it is an induction or by monotonicity.
    pub(super) fn main_step(&self) -> Option<Inference> {
        let main = self.refutation.steps.iter().find(|(step, _, consequence)| {
            *consequence == self.claim
                && matches!(step, Inference::Induct { .. } | Inference::Monotone(_))
        });
        main.map(|&(step, ..)| step)
    }
}

/// The two sets, if the formula has the form of an inclusion.
fn sides(inclusion: Id, logic: &mut Logic) -> Option<[Id; 2]> {
    let (Node::All(Sort::Atom, body), false) = (logic.node(inclusion), inclusion.is_negated())
    else {
        return None;
    };
    let (Node::And(inside, outside), true) = (logic.node(body), body.is_negated()) else {
        return None;
    };
    Some([inside, !outside].map(|side| logic.make(Node::Collect(side))))
}

impl Narrator<'_> {
    /// `part <= whole`, in the order that the fixed point's kind asks for.
    fn between(&mut self, point: Id, own: Id, invariant: Id) -> String {
        let mut sides = [own, invariant].map(|set| self.words.set(set));
        if let Node::Greatest(_) = self.words.logic.node(point) {
            sides.reverse();
        }
        self.words.related(&sides[0], WITHIN, &sides[1])
    }

    /// The cut's claim. An invariant that is too long to repeat gets a name here.
    pub(super) fn claim_of(&mut self, cut: usize) -> String {
        let Some(Inference::Induct {
            point, invariant, ..
        }) = self.cuts[cut].main_step()
        else {
            return self.words.fact(self.cuts[cut].claim);
        };
        let has_parts = self.cuts[cut].refutation.cuts.len() > 1;
        let definition = self.words.abbreviate(invariant, has_parts);
        let claim = self.between(point, point, invariant);
        definition.map_or(claim.clone(), |definition| {
            format!("{claim}, where {definition}")
        })
    }

    /// Whether it holds throughout the proof.
    pub(super) fn is_global(&mut self, cut: usize) -> bool {
        let Cut { given, claim, .. } = &self.cuts[cut];
        given.iter().all(|own| self.sources.contains_key(own)) && self.words.is_fixed(*claim)
    }

    /// The sentences of the next numbered step.
    pub(super) fn as_a_step(&mut self, cut: usize, claim: &str, prose: Prose) -> Vec<Sentence> {
        self.step_claims.push(self.cuts[cut].claim);
        self.shown.insert(cut, Reason::Step(self.step_claims.len()));
        let heading = format!("Step {}: {claim}.", self.step_claims.len());
        self.claimed(self.cuts[cut].claim, &heading, prose)
            .sentences
    }

    /// What a sentence that uses the cut says of it, after any sentences that must stand just before.
    pub(super) fn use_cut(&mut self, cut: usize) -> Prose {
        let claim = self.cuts[cut].claim;
        if let Some(reason) = self.shown.get(&cut) {
            return Prose::by(Reasons::of(reason.clone()));
        }
        // The other direction may have needed the same.
        if let Some(place) = self.step_claims.iter().position(|&own| own == claim) {
            return Prose::by(Reasons::of(Reason::Step(place + 1)));
        }
        if let Some(Inference::Monotone(_)) = self.cuts[cut].main_step() {
            return self.by_monotonicity(cut);
        }
        if !self.is_global(cut) {
            let text = self.claim_of(cut);
            let prose = self.prove(cut);
            self.shown
                .insert(cut, Reason::Other("the same argument as above".to_owned()));
            return self.claimed(claim, &format!("We show that {text}."), prose);
        }
        // Its names are free again when it is over, so it may use those of the argument that it interrupts.
        let local = self.words.named.split_off(self.words.fixed.len());
        let text = self.claim_of(cut);
        let prose = self.prove(cut);
        self.words.named.extend(local);
        let step = self.as_a_step(cut, &text, prose);
        self.steps.extend(step);
        Prose::by(Reasons::of(Reason::Step(self.step_claims.len())))
    }

    /// A formula with its argument. One that needs only reasons is left to the sentence that uses it.
    pub(super) fn under_its_claim(&mut self, formula: Id, prose: Prose) -> Prose {
        if prose.last_reasons.is_some() {
            return prose;
        }
        let text = format!("We show that {}.", self.words.fact(formula));
        self.claimed(formula, &text, prose)
    }

    pub(super) fn claimed(&mut self, formula: Id, heading: &str, prose: Prose) -> Prose {
        let heading = Sentence::new(Role::Claims, formula, heading.to_owned());
        Prose {
            sentences: heading.with_below(prose.in_full()),
            last_reasons: None,
        }
    }

    fn by_monotonicity(&mut self, cut: usize) -> Prose {
        let mut all = Prose::by(Reasons::default());
        let mut reasons = Reasons::default();
        for lemma in self.cuts[cut].refutation.cuts.clone() {
            let prose = match self.cuts[lemma].main_step() {
                Some(_) => self.use_cut(lemma),
                None => {
                    let prose = self.prove_inclusion(lemma);
                    self.under_its_claim(self.cuts[lemma].claim, prose)
                }
            };
            all.sentences.extend(prose.sentences);
            reasons.extend(&prose.last_reasons.unwrap_or_default());
        }
        reasons.push(Reason::Monotonicity);
        Prose {
            last_reasons: Some(reasons),
            ..all
        }
    }

    /// The argument for a cut whose claim has just been stated.
    pub(super) fn prove(&mut self, cut: usize) -> Prose {
        match self.cuts[cut].main_step() {
            Some(Inference::Induct {
                point,
                invariant,
                earlier,
            }) => self.by_induction(cut, [point, invariant, earlier]),
            Some(_) => self.by_monotonicity(cut),
            None => {
                let opening = Opening::of(self.cuts[cut].claim, self.words.logic, its_witness);
                self.argue(&opening, &self.cuts[cut].clone())
            }
        }
    }

    fn by_induction(&mut self, cut: usize, [point, invariant, earlier]: [Id; 3]) -> Prose {
        let lemmas = self.cuts[cut].refutation.cuts.clone();
        let logic = &mut *self.words.logic;
        let method = if let Node::Least(_) = logic.node(point) {
            "induction"
        } else {
            "coinduction"
        };
        let next = logic.next_set(point, earlier).unwrap_or(point);
        let premise = logic
            .induction(point, invariant, earlier)
            .map_or(Id::TRUE, |[_, step, _]| step);
        let step = self.between(point, next, invariant);
        let text = format!(
            "By {method} on {}, it suffices that {step}.",
            self.words.family_name(point)
        );
        let mut sentences = vec![Sentence::new(Role::Claims, premise, text)];
        if let [only] = lemmas[..] {
            sentences.extend(self.prove_inclusion(only).in_full());
        } else if lemmas.is_empty() {
            let mut reasons = Reasons::default();
            for given in self.cuts[cut].given.clone() {
                reasons.extend(&self.reasons_for_given(given));
            }
            sentences.extend(Prose::by(reasons).in_full());
        } else {
            for lemma in lemmas {
                let text = format!("We show that {}.", self.part_of_a_step(lemma, point, next));
                let prose = self.prove_inclusion(lemma);
                sentences.extend(self.claimed(self.cuts[lemma].claim, &text, prose).sentences);
            }
        }
        Prose {
            sentences,
            last_reasons: None,
        }
    }

    /// The claim of a lemma that compares the next set of an induction with one part of its invariant.
    fn part_of_a_step(&mut self, lemma: usize, point: Id, next: Id) -> String {
        let logic = &mut *self.words.logic;
        let Some([part, whole]) = sides(self.cuts[lemma].claim, logic) else {
            return self.claim_of(lemma);
        };
        match logic.node(point) {
            Node::Least(_) if part == next => self.between(point, next, whole),
            Node::Greatest(_) if whole == next => self.between(point, next, part),
            _ => self.claim_of(lemma),
        }
    }

    /// [`Self::prove`] for a claim that was made as the inclusion of one set in another, and is taken so.
    fn prove_inclusion(&mut self, cut: usize) -> Prose {
        let claim = self.cuts[cut].claim;
        let logic = &mut *self.words.logic;
        let (None, Some(sides)) = (self.cuts[cut].main_step(), sides(claim, logic)) else {
            return self.prove(cut);
        };
        let element = its_witness(logic, claim, 0);
        let [premise, conclusion] = sides.map(|side| logic.member(element, side));
        let opening = Opening {
            things: vec![element],
            premises: vec![premise],
            conclusion,
        };
        self.argue(&opening, &self.cuts[cut].clone())
    }

    /// The shorter of a direct argument and one by contradiction.
    pub(super) fn argue(&mut self, opening: &Opening, cut: &Cut<Implication>) -> Prose {
        let [direct, indirect] = [true, false]
            .map(|is_direct| Derivation::of(opening, cut, &self.cuts, is_direct, &mut self.words));
        let size = |derivation: &Derivation| Argument::new(derivation).size();
        let derivation = match (direct, indirect) {
            (Some(direct), Some(indirect))
                if size(&indirect) + FOR_A_DIRECT_ARGUMENT < size(&direct) =>
            {
                Some(indirect)
            }
            (direct, indirect) => direct.or(indirect),
        };
        let Some(derivation) = derivation else {
            return self.without_an_order(cut);
        };
        let mut argument = Argument::new(&derivation);
        let prose = self.block(&derivation.block, &mut argument);
        if prose.sentences.len() <= LONGEST_ARGUMENT
            || argument.cuts_inside > 0
            || argument.reasons.names_a_set()
        {
            return prose;
        }
        let text = match argument.reasons.in_words() {
            reasons if reasons.is_empty() => "That is checked atom by atom.".to_owned(),
            reasons => format!("That follows atom by atom from {reasons}."),
        };
        Prose {
            sentences: vec![Sentence::remark(&text)],
            last_reasons: None,
        }
    }

    /// For a cut that has no argument of a readable size: its lemmas, each under what it is given.
    fn without_an_order(&mut self, cut: &Cut<Implication>) -> Prose {
        let mut sentences = Vec::new();
        for &lemma in &cut.refutation.cuts {
            let named = self.words.named.len();
            let mut given = self.cuts[lemma].given.clone();
            given.retain(|own| !self.sources.contains_key(own));
            let given = self.words.logic.all(&given);
            let whole = self.words.logic.implies(given, self.cuts[lemma].claim);
            let mut things = self.words.things(whole);
            things.retain(|thing| self.words.named.iter().all(|(own, _)| own != thing));
            for &thing in &things {
                self.words.introduce_witness(thing);
            }
            let names = self.words.list_of(&things);
            let heading = match (things.is_empty(), given) {
                (true, Id::TRUE) => None,
                (true, _) => Some(format!("Case {}:", self.words.fact(given))),
                (false, Id::TRUE) => Some(format!("Take any {names}:")),
                (false, _) => Some(format!("Take any {names} with {}:", self.words.fact(given))),
            };
            let claim = format!("We show that {}.", self.claim_of(lemma));
            let prose = self.prove(lemma);
            let shown = self.claimed(self.cuts[lemma].claim, &claim, prose);
            sentences.extend(match heading {
                Some(text) => {
                    Sentence::new(Role::OpensCase, given, text).with_below(shown.sentences)
                }
                None => shown.sentences,
            });
            self.words.named.truncate(named);
        }
        sentences.push(Sentence::gap(
            "The rest is a long check of cases, which the certificate has.",
        ));
        Prose {
            sentences,
            last_reasons: None,
        }
    }

    /// What a fact that is given to a cut is called.
    pub(super) fn reasons_for_given(&mut self, formula: Id) -> Reasons {
        if let Some(reason) = self.sources.get(&formula) {
            return Reasons::of(reason.clone());
        }
        let logic = &self.words.logic;
        let names_an_invariant = |&part: &Id| logic.set_named_by(part).is_some();
        let is_an_inclusion = matches!(logic.node(formula), Node::All(Sort::Atom, _));
        let outside_fixed_points = |part| {
            !matches!(
                logic.node(part),
                Node::All(..) | Node::And(..) | Node::In(..)
            )
        };
        if formula == Id::TRUE
            || is_an_inclusion
                && logic
                    .parts(formula, outside_fixed_points)
                    .iter()
                    .any(names_an_invariant)
        {
            return Reasons::default();
        }
        Reasons::of(Reason::Known(self.words.operand(formula)))
    }

    pub(super) fn add_reason_for(&mut self, step: Inference, reasons: &mut Reasons) {
        let logic = &*self.words.logic;
        match step {
            Inference::Define(formula) => match logic.node(formula) {
                Node::In(_, set) if logic.set_named_by(set).is_some() => {}
                Node::In(_, set) if logic.is_fixed_point(set) => {
                    reasons.push(Reason::Equation(self.words.family_name(set)));
                }
                Node::Has(program, ..) => reasons.push(Reason::Definition(
                    self.words.math(&self.words.program(program)),
                )),
                _ => {}
            },
            Inference::Read(rule) | Inference::Cover(rule) => {
                if let Node::Has(program, ..) = logic.node(rule) {
                    reasons.push(Reason::Definition(
                        self.words.math(&self.words.program(program)),
                    ));
                }
            }
            Inference::Instance(_, value)
                if logic.sort(value) == Sort::Set
                    && !matches!(logic.node(value), Node::Choice(..)) =>
            {
                let set = self.words.set(value);
                reasons.for_the_set(self.words.math(&set));
            }
            Inference::Monotone(_) => reasons.push(Reason::Monotonicity),
            Inference::Induct { point, .. } => reasons.push(Reason::Other(format!(
                "induction on {}",
                self.words.family_name(point)
            ))),
            _ => {}
        }
    }
}
