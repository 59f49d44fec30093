//! A derivation in sentences.
//!
//! Most facts are too small for a sentence. One that is left out passes its reasons on to the next that is shown. If the
//! argument speaks of one atom only, that atom is left out too, and only inclusions of sets are shown.

use rustc_hash::{FxHashMap, FxHashSet};

use super::derivation::{Block, Derivation, End, Fact, FactId, Why};
use super::{Narrator, Prose, Reasons};
use crate::checker::Inference;
use crate::logic::{Id, Node, Sort};
use crate::sketch::{Role, Sentence};

/// A derivation, and what has become of its facts.
pub(super) struct Argument<'d> {
    facts: &'d [Fact],
    needed: FxHashSet<FactId>,
    /// For each fact that was passed without a sentence, the reasons that no sentence has given yet.
    unsaid: FxHashMap<FactId, Reasons>,
    /// Whether the block at hand speaks of single atoms.
    names_atoms: bool,
    /// How many cuts were proved inside it.
    pub cuts_inside: usize,
    /// All the reasons that it gives.
    pub reasons: Reasons,
}

impl<'d> Argument<'d> {
    pub fn new(derivation: &'d Derivation) -> Self {
        let mut needed = FxHashSet::default();
        derivation.block.needs(&derivation.facts, &mut needed);
        Self {
            facts: &derivation.facts,
            needed,
            unsaid: FxHashMap::default(),
            names_atoms: false,
            cuts_inside: 0,
            reasons: Reasons::default(),
        }
    }

    /// About how many sentences it takes.
    pub fn size(&self) -> usize {
        let takes_one = |fact: &&FactId| !matches!(self.facts[**fact].why, Why::Plain | Why::Given);
        self.needed.iter().filter(takes_one).count()
    }

    /// The block's own facts that are needed, and those of its cases.
    fn all_facts(&self, block: &Block) -> Vec<FactId> {
        let mut all: Vec<FactId> = block
            .facts
            .iter()
            .copied()
            .filter(|fact| self.needed.contains(fact))
            .collect();
        match &block.end {
            End::Reached(fact) => all.extend((!all.contains(fact)).then_some(fact)),
            End::Absurd(inner) => all.extend(self.all_facts(inner)),
            End::Cases(_, cases) => all.extend(cases.iter().flat_map(|case| self.all_facts(case))),
        }
        all
    }
}

impl Narrator<'_> {
    /// The argument for a block that takes some things. Its last reasons are left to the caller if it needs no atom.
    pub(super) fn block(&mut self, block: &Block, argument: &mut Argument) -> Prose {
        let new: Vec<Id> = block
            .things
            .iter()
            .copied()
            .filter(|thing| !self.words.fixed.contains(thing))
            .collect();
        let needs_no_atom =
            matches!(new[..], [element] if self.needs_no_atom(element, block, argument));
        let outer = std::mem::replace(&mut argument.names_atoms, !needs_no_atom);
        let prose = if needs_no_atom {
            self.by_sets(block, argument)
        } else {
            let named = self.words.named.len();
            let mut sentences = Vec::from_iter(self.take(&new, block, argument));
            sentences.extend(self.by_atoms(block, argument));
            self.words.named.truncate(named);
            Prose {
                sentences,
                last_reasons: None,
            }
        };
        argument.names_atoms = outer;
        prose
    }

    /// Whether the block shows an inclusion from other inclusions, without a word about any one atom.
    fn needs_no_atom(&mut self, element: Id, block: &Block, argument: &Argument) -> bool {
        let is_an_atom = self.words.logic.sort(element) == Sort::Atom;
        is_an_atom
            && argument.all_facts(block).into_iter().all(|fact| {
                let Fact { formula, why, .. } = &argument.facts[fact];
                match why {
                    Why::Witness(_) => false,
                    Why::Cut(_) | Why::General(_) => {
                        block.facts.contains(&fact) && !self.words.speaks_of(*formula, element)
                    }
                    Why::Step(Inference::Instance(_, value))
                        if self.words.logic.sort(*value) == Sort::Set =>
                    {
                        !self.words.speaks_of(*value, element)
                    }
                    Why::Step(Inference::Define(own)) => !matches!(
                        self.words.logic.node(*own),
                        Node::In(_, set) if self.words.speaks_of(set, element)
                    ),
                    _ => true,
                }
            })
    }

    fn by_sets(&mut self, block: &Block, argument: &mut Argument) -> Prose {
        let mut sentences = Vec::new();
        let mut last_reasons = Reasons::default();
        let facts = argument.all_facts(block);
        for &fact in &facts {
            self.pass(fact, &mut sentences, argument);
            if self.is_an_inclusion_to_show(fact, argument) && block.facts.contains(&fact) {
                let things = self.words.things(argument.facts[fact].formula);
                if things
                    .iter()
                    .all(|thing| self.words.named.iter().any(|(own, _)| own == thing))
                {
                    self.show(&[fact], &mut sentences, argument);
                }
            }
        }
        self.reasons_at_the_end(&block.end, &mut last_reasons, argument);
        argument.reasons.extend(&last_reasons);
        Prose {
            sentences,
            last_reasons: Some(last_reasons),
        }
    }

    fn reasons_at_the_end(&mut self, end: &End, reasons: &mut Reasons, argument: &Argument) {
        match end {
            End::Reached(fact) => reasons.extend(&self.unsaid(*fact, argument)),
            End::Absurd(block) => self.reasons_at_the_end(&block.end, reasons, argument),
            End::Cases(disjunction, blocks) => {
                if let Some(fact) = disjunction {
                    reasons.extend(&self.unsaid(*fact, argument));
                }
                for block in blocks {
                    self.reasons_at_the_end(&block.end, reasons, argument);
                }
            }
        }
    }

    /// Whether the fact is what monotonicity gives, or what a formula about all sets says of one.
    fn is_an_inclusion_to_show(&self, fact: FactId, argument: &Argument) -> bool {
        let Fact { formula, why, .. } = &argument.facts[fact];
        let is_an_inclusion = !formula.is_negated()
            && matches!(self.words.logic.node(*formula), Node::All(Sort::Atom, _));
        let unsaid = argument.unsaid.get(&fact);
        let is_news = matches!(why, Why::Cut(_) | Why::General(_))
            || unsaid.is_some_and(Reasons::names_a_set);
        is_an_inclusion && is_news && unsaid.is_some_and(|reasons| !reasons.is_one_step())
    }

    /// `Take x in S.`
    fn take(&mut self, things: &[Id], block: &Block, argument: &Argument) -> Option<Sentence> {
        let names: Vec<String> = things
            .iter()
            .map(|&thing| self.words.introduce_witness(thing))
            .collect();
        let premises: Vec<Id> = block
            .supposed
            .iter()
            .map(|&fact| argument.facts[fact].formula)
            .collect();
        let premise = self.words.logic.all(&premises);
        let text = match (things, premise) {
            ([], Id::TRUE) => return None,
            ([], _) => format!("Suppose that {}.", self.words.fact(premise)),
            _ => format!("Take {}.", self.with_what_is_known(things, &names, premise)),
        };
        Some(Sentence::new(Role::Supposes, premise, text))
    }

    /// `x in S`, or `x and B with ...`
    fn with_what_is_known(&mut self, things: &[Id], names: &[String], formula: Id) -> String {
        let names = crate::sketch::in_a_list(names);
        if formula == Id::TRUE {
            let is_an_atom = things
                .iter()
                .all(|&thing| self.words.logic.sort(thing) == Sort::Atom);
            return format!(
                "any {}{names}",
                if is_an_atom && things.len() == 1 {
                    "atom "
                } else {
                    ""
                }
            );
        }
        let logic = &self.words.logic;
        let is_a_rule = |part: &Id| matches!(logic.node(*part), Node::Has(_, head, body) if logic.only_member(body) != Some(head));
        let has_a_rule = logic.conjuncts(formula).iter().any(is_a_rule);
        if let &[atom] = things
            && self.words.logic.sort(atom) == Sort::Atom
            && (self.words.parts_of(atom, formula).len() == 1 || !has_a_rule)
            && let Some(set) = self
                .words
                .without_conditions(|words| words.atoms_with(atom, formula))
        {
            return self
                .words
                .related(&self.words.name(atom), crate::sketch::signs::IN, &set);
        }
        format!("{names} such that {}", self.words.fact(formula))
    }

    fn by_atoms(&mut self, block: &Block, argument: &mut Argument) -> Vec<Sentence> {
        let mut sentences = Vec::new();
        // Neighbours with the same reasons share a sentence.
        let mut run: Vec<FactId> = Vec::new();
        for &fact in &block.facts {
            if !argument.needed.contains(&fact) {
                continue;
            }
            let Fact { why, from, .. } = &argument.facts[fact];
            let stands_alone = matches!(why, Why::Witness(_) | Why::Cut(_) | Why::General(_));
            if stands_alone || from.iter().any(|source| run.contains(source)) {
                self.show(&std::mem::take(&mut run), &mut sentences, argument);
            }
            self.pass(fact, &mut sentences, argument);
            if self.is_an_inclusion_to_show(fact, argument)
                || self.is_a_literal_to_show(fact, argument)
            {
                if run
                    .first()
                    .is_some_and(|first| argument.unsaid.get(first) != argument.unsaid.get(&fact))
                {
                    self.show(&std::mem::take(&mut run), &mut sentences, argument);
                }
                run.push(fact);
            }
        }
        self.show(&run, &mut sentences, argument);
        match &block.end {
            End::Reached(fact) => self.conclude(*fact, &mut sentences, argument),
            End::Absurd(inner) => {
                let denial = argument.facts[inner.supposed[0]].formula;
                let text = self
                    .words
                    .membership(denial)
                    .unwrap_or_else(|| self.words.fact(denial));
                sentences.push(Sentence::new(
                    Role::Supposes,
                    denial,
                    format!("Suppose that {text}."),
                ));
                sentences.extend(self.by_atoms(inner, argument));
            }
            End::Cases(disjunction, cases) => {
                if let Some(fact) =
                    disjunction.filter(|&fact| !self.unsaid(fact, argument).is_empty())
                {
                    self.show(&[fact], &mut sentences, argument);
                }
                for case in cases {
                    sentences.extend(self.case(case, argument));
                }
            }
        }
        sentences
    }

    fn case(&mut self, case: &Block, argument: &mut Argument) -> Vec<Sentence> {
        let formula = argument.facts[case.supposed[0]].formula;
        let heading = Sentence::new(
            Role::OpensCase,
            formula,
            format!("Case {}:", self.words.fact(formula)),
        );
        let named = self.words.named.len();
        let unsaid = argument.unsaid.clone();
        let inside = self.by_atoms(case, argument);
        argument.unsaid = unsaid;
        self.words.named.truncate(named);
        heading.with_below(inside)
    }

    fn conclude(&mut self, fact: FactId, sentences: &mut Vec<Sentence>, argument: &mut Argument) {
        let reasons = self.unsaid(fact, argument);
        if argument.facts[fact].formula == Id::FALSE {
            argument.reasons.extend(&reasons);
            let text = if reasons.is_empty() {
                "That is a contradiction.".to_owned()
            } else {
                format!("With {}, that gives a contradiction.", reasons.in_words())
            };
            sentences.push(Sentence::new(Role::Asserts, Id::FALSE, text));
        } else if !reasons.is_empty() || self.is_from_an_instance(fact, argument) {
            self.show(&[fact], sentences, argument);
        } else if sentences.is_empty() {
            sentences.push(Sentence::remark("Then nothing is left to show."));
        }
    }

    /// Whether it was derived, since the last sentence, by putting an atom for a variable or for an equal one.
    fn is_from_an_instance(&self, fact: FactId, argument: &Argument) -> bool {
        let Fact { why, from, .. } = &argument.facts[fact];
        argument.unsaid.contains_key(&fact)
            && (matches!(why, Why::Step(_))
                || from
                    .iter()
                    .any(|&source| self.is_from_an_instance(source, argument)))
    }

    fn is_a_literal_to_show(&self, fact: FactId, argument: &Argument) -> bool {
        let logic = &self.words.logic;
        let is_a_literal = match logic.node(argument.facts[fact].formula) {
            Node::In(_, set) => logic.set_named_by(set).is_none(),
            Node::Is(a, b) => {
                self.words.name(a) != self.words.name(b)
                    || argument.facts[fact].formula.is_negated()
            }
            node => matches!(node, Node::Has(..)),
        };
        let is_news = argument
            .unsaid
            .get(&fact)
            .is_some_and(|reasons| !reasons.is_empty());
        is_a_literal && (is_news || self.is_from_an_instance(fact, argument))
    }

    /// The reasons for a fact that no sentence has given yet.
    fn unsaid(&mut self, fact: FactId, argument: &Argument) -> Reasons {
        match argument.facts[fact].why {
            Why::Given => {
                let reasons = self.reasons_for_given(argument.facts[fact].formula);
                if argument.names_atoms {
                    reasons.without_what_is_known()
                } else {
                    reasons
                }
            }
            _ => argument.unsaid.get(&fact).cloned().unwrap_or_default(),
        }
    }

    /// Works out the fact's reasons. A witness, and a fact with an argument of its own, get their sentences at once.
    fn pass(&mut self, fact: FactId, sentences: &mut Vec<Sentence>, argument: &mut Argument) {
        let Fact { formula, why, from } = &argument.facts[fact];
        let mut reasons = Reasons::default();
        if !matches!(why, Why::Cut(_)) {
            for &source in from {
                reasons.extend(&self.unsaid(source, argument));
            }
        }
        let own = match why {
            Why::Given | Why::Supposed => return,
            Why::Plain => Prose::by(reasons),
            Why::Step(step) => {
                self.add_reason_for(*step, &mut reasons);
                Prose::by(reasons)
            }
            Why::Cut(cut) => {
                // What the cut takes from the case round it must have been said.
                for &source in from {
                    if argument
                        .unsaid
                        .get(&source)
                        .is_some_and(|reasons| !reasons.is_empty())
                    {
                        self.show(&[source], sentences, argument);
                    }
                }
                let prose = self.use_cut(*cut);
                argument.cuts_inside += usize::from(prose.last_reasons.is_none());
                prose
            }
            Why::General(block) => {
                let prose = self.block(block, argument);
                self.under_its_claim(*formula, prose)
            }
            Why::Witness(thing) if let Some(same) = self.equal_atom(*thing, *formula) => {
                self.words.call_alike(*thing, same);
                Prose::by(reasons)
            }
            Why::Witness(thing) => {
                argument.reasons.extend(&reasons);
                let name = self.words.introduce_witness(*thing);
                let text = self.with_what_is_known(&[*thing], &[name], *formula);
                let text = match (*formula, reasons.is_empty()) {
                    (Id::TRUE, _) => format!("Take {text}."),
                    (_, true) => format!("Then there is {text}."),
                    (_, false) => format!("By {}, there is {text}.", reasons.in_words()),
                };
                sentences.push(Sentence::new(Role::Asserts, *formula, text));
                return;
            }
        };
        sentences.extend(own.sentences);
        if let Some(reasons) = own.last_reasons {
            argument.unsaid.insert(fact, reasons);
        }
    }

    /// The atom that a conjunct of the formula says the new one is.
    fn equal_atom(&self, new: Id, formula: Id) -> Option<Id> {
        let conjuncts = self.words.logic.conjuncts(formula).into_iter();
        conjuncts
            .filter(|own| !own.is_negated())
            .find_map(|own| match self.words.logic.node(own) {
                Node::Is(own, other) | Node::Is(other, own) if own == new => Some(other),
                _ => None,
            })
    }

    /// One sentence for facts that have the same reasons.
    fn show(&mut self, facts: &[FactId], sentences: &mut Vec<Sentence>, argument: &mut Argument) {
        let Some(&first) = facts.first() else {
            return;
        };
        let reasons = self.unsaid(first, argument);
        let formulas: Vec<Id> = facts
            .iter()
            .map(|&fact| argument.facts[fact].formula)
            .collect();
        for fact in facts {
            argument.unsaid.remove(fact);
        }
        argument.reasons.extend(&reasons);
        let whole = self.words.logic.all(&formulas);
        let text = match argument.facts[first].why {
            Why::Cut(cut) if facts.len() == 1 => self.claim_of(cut),
            _ => self.words.fact(whole),
        };
        let sentence = if reasons.is_empty() {
            format!("So {text}.")
        } else {
            format!("By {}, {text}.", reasons.in_words())
        };
        // A fact about an atom that goes by another's name, or about a named set, may read like the one that it comes from.
        let says_so = |last: &Sentence| {
            last.text == sentence || reasons.is_empty() && last.text.ends_with(&format!(" {text}."))
        };
        if sentences.last().is_some_and(says_so) {
            return;
        }
        sentences.push(Sentence::new(Role::Asserts, whole, sentence));
    }
}
