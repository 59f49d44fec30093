//! The rewrites that one concrete change suggests: of a term, of a rule, or of two rules together.

use rustc_hash::FxHashSet;

use super::{shapes, ways_to_keep};
use crate::analogy::strategies::beam::workbench::{Rule, Workbench};
use crate::order::Order;
use crate::pattern::generalise::{Freedom, Sides, generalisations};
use crate::pattern::{Ground, Level, Pattern, Rewrite, Rewrites, RulePattern};
use crate::program::sparse::sets::Regions;

/// Past these, a rewrite reads no better than the rules that it changes.
const MOST_NAMES: usize = 4;
const MOST_BODY_ATOMS: usize = 3;
/// Of a rule's unchanged body atoms, these are tried as the reason for its change.
const MOST_CONTEXT: usize = 5;

/// A rule of a rewrite, before any term is made a variable.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Outline {
    head: Ground,
    body: Vec<Ground>,
    has_rest: bool,
}

fn outline((head, body): Rule, has_rest: bool) -> Outline {
    Outline {
        head,
        body: body.to_vec(),
        has_rest,
    }
}

pub(super) struct Proposals<'a, 'b> {
    pub bench: &'a mut Workbench<'b>,
    pub found: Vec<Rewrites<Ground>>,
    /// The term for the number 1.
    pub one: Ground,
    seen_terms: FxHashSet<(Ground, Ground)>,
    seen_rules: FxHashSet<[Vec<Outline>; 2]>,
}

impl<'a, 'b> Proposals<'a, 'b> {
    pub fn new(bench: &'a mut Workbench<'b>) -> Self {
        Self {
            one: bench.store.name("1"),
            bench,
            found: Vec::new(),
            seen_terms: FxHashSet::default(),
            seen_rules: FxHashSet::default(),
        }
    }

    /// Each term becomes all of its images at once.
    pub fn put(&mut self, images: &[(Ground, &[Ground])], keeps: bool) {
        let one = |&(old, new): &(Ground, &[Ground])| {
            Rewrite::of_terms(
                Pattern::Name(old),
                new.iter().copied().map(Pattern::Name),
                keeps,
            )
        };
        self.found.push(Rewrites {
            level: Level::Terms,
            list: images.iter().map(one).collect(),
        });
    }

    fn put_both_ways(&mut self, images: &[(Ground, &[Ground])]) {
        self.put(images, false);
        self.put(images, true);
    }

    fn put_patterns(&mut self, left: Pattern<Ground>, right: Pattern<Ground>) {
        let rewrite = |keeps| {
            Rewrites::single(
                Level::Terms,
                Rewrite::of_terms(left.clone(), [right.clone()], keeps),
            )
        };
        self.found.extend([false, true].map(rewrite));
        // Among shapes, two predicates can exchange their names as two atoms can elsewhere.
        if let (true, Pattern::Apply(old), Pattern::Apply(new)) =
            (self.bench.space.is_of_shapes, &left, &right)
            && old[1..] == new[1..]
        {
            let one_way = |[from, to]: [&Pattern<Ground>; 2]| {
                Rewrite::of_terms(from.clone(), [to.clone()], false)
            };
            self.found.push(Rewrites {
                level: Level::Terms,
                list: [[&left, &right], [&right, &left]].map(one_way).into(),
            });
        }
    }

    /// The change is about the `matched` terms of the left side.
    fn generalised(
        &mut self,
        sides: [&[Ground]; 2],
        most_names: usize,
        matched: &[Ground],
    ) -> Vec<Sides> {
        let store = &mut self.bench.store;
        if self.bench.space.is_of_shapes {
            shapes::generalised(store, sides, matched)
        } else {
            generalisations(store, sides, &Freedom::with_names(most_names))
        }
    }

    /// The ways in which the term `new` can take the place of `old`, here and in the arguments that differ.
    pub fn exchange(&mut self, old: Ground, new: Ground) {
        if old == new || !self.seen_terms.insert((old, new)) {
            return;
        }
        self.put(&[(old, &[new]), (new, &[old])], false);
        self.put(&[(old, &[old, new])], false);
        if !self.bench.has_rewrites() {
            self.put_both_ways(&[(old, &[new])]);
            return;
        }
        let sides = self.generalised([&[old], &[new]], MOST_NAMES, &[old]);
        for [mut left, mut right] in sides {
            let left = left.remove(0);
            let right = right.remove(0);
            // A bare variable that is forgotten would make all atoms one.
            if !matches!(left, Pattern::Variable(_)) || right.variables() != 0 {
                self.put_patterns(left, right);
            }
        }
        let [before, after] = [old, new].map(|term| self.bench.store.parts(term).to_vec());
        if before.len() == after.len() || before.first() == after.first() {
            for (old, new) in before.into_iter().zip(after).skip(1) {
                self.exchange(old, new);
            }
        }
    }

    /// The changes of terms that turn the one rule into the other.
    pub fn exchanges_between(&mut self, old: Rule, new: Rule) {
        let lost = Regions::DIFFERENCE.merge(old.1, new.1);
        let gained = Regions::DIFFERENCE.merge(new.1, old.1);
        self.exchange(old.0, new.0);
        for &atom in lost.iter().take(MOST_BODY_ATOMS) {
            for &other in gained.iter().take(MOST_BODY_ATOMS) {
                self.exchange(atom, other);
            }
        }
        match (&lost[..], &gained[..]) {
            (&[atom], [_, _] | [_, _, _]) => self.put(&[(atom, &gained)], false),
            ([], &[more]) => {
                for &atom in old.1.iter().take(MOST_CONTEXT) {
                    self.put(&[(atom, &[atom, more])], false);
                }
            }
            _ => {}
        }
        if let Some(names) = self
            .renaming_between(old, new)
            .filter(|names| (2..=MOST_NAMES).contains(&names.len()))
        {
            let images: Vec<_> = names
                .iter()
                .map(|(old, new)| (*old, std::slice::from_ref(new)))
                .collect();
            self.put_both_ways(&images);
        }
    }

    /// The names that differ, if the rules have the same shape.
    fn renaming_between(&self, old: Rule, new: Rule) -> Option<Vec<(Ground, Ground)>> {
        let store = &self.bench.store;
        let in_order = |(head, body): Rule, other: Rule| {
            let mut own = Regions::DIFFERENCE.merge(body, other.1);
            own.order_by_key(|&atom| store.parts(atom).first().copied());
            let mut names = Vec::new();
            for &atom in [head].iter().chain(&own) {
                store.for_each_name(atom, &mut |name| names.push(name));
            }
            names
        };
        let before = in_order(old, new);
        let after = in_order(new, old);
        let is_alike = old.1.len() == new.1.len() && before.len() == after.len();
        let mut pairs: Vec<_> = before.into_iter().zip(after).collect();
        pairs.sort_unstable();
        pairs.dedup();
        let is_function = pairs.windows(2).all(|two| two[0].0 != two[1].0);
        pairs.retain(|(old, new)| old != new);
        (is_alike && is_function && self.bench.has_rewrites()).then_some(pairs)
    }

    /// All generalisations of one change of rules. Only the first rule on the left can have a rest.
    fn generalise(&mut self, sides: [Vec<Outline>; 2], most_names: usize, ways_to_keep: &[bool]) {
        let atoms = |rules: &Vec<Outline>| -> Vec<Ground> {
            rules
                .iter()
                .flat_map(|rule| std::iter::once(rule.head).chain(rule.body.iter().copied()))
                .collect()
        };
        // The algebra's operators can name one atom.
        let (most_atoms, most_names) = if self.bench.has_rewrites() {
            (MOST_BODY_ATOMS, most_names)
        } else {
            (1, 1)
        };
        if sides[0].iter().any(|rule| rule.body.len() > most_atoms)
            || !self.seen_rules.insert(sides.clone())
        {
            return;
        }
        let terms = sides.each_ref().map(atoms);
        for [left, right] in self.generalised([&terms[0], &terms[1]], most_names, &sides[0][0].body)
        {
            let rest = left
                .iter()
                .fold(0, |all, part| all | part.variables())
                .count_ones() as u8;
            let left = shaped(left, &sides[0], rest);
            let right = shaped(right, &sides[1], rest);
            // One fixed rule for any head is a paste in disguise.
            if left[0].head.variables() != 0
                && matches!(&right[..], [only] if only.variables() == 0)
            {
                continue;
            }
            // A joined rule that says nothing about the others would only be swept away.
            let is_idle = |rule: &RulePattern<Ground>| {
                let sharing = left
                    .iter()
                    .chain(&right)
                    .filter(|other| other.variables() & rule.variables() != 0);
                sharing.count() == 1
            };
            if left.len() > 1 && left.iter().any(is_idle) {
                continue;
            }
            for &keeps in ways_to_keep {
                let rewrite = Rewrite::new(left.clone(), right.clone(), keeps);
                self.found.push(Rewrites::single(Level::Rules, rewrite));
            }
        }
    }

    fn generalise_one(&mut self, old: Outline, new: Option<Outline>, ways_to_keep: &[bool]) {
        self.generalise([vec![old], Vec::from_iter(new)], MOST_NAMES, ways_to_keep);
    }

    /// The rewrites that turn the one rule into the other, with none, one or two unchanged atoms as the reason.
    /// `old_goes` says that the output lacks the old rule.
    pub fn rewrites_between(&mut self, old: Rule, new: Rule, old_goes: bool) {
        let lost = Regions::DIFFERENCE.merge(old.1, new.1);
        let gained = Regions::DIFFERENCE.merge(new.1, old.1);
        let ways = ways_to_keep(old_goes);
        for context in self.contexts(&Regions::DIFFERENCE.merge(old.1, &lost)) {
            let [needs, gives] = [&lost, &gained].map(|atoms| [&atoms[..], &context].concat());
            self.generalise_one(
                outline((old.0, &needs), true),
                Some(outline((new.0, &gives), true)),
                ways,
            );
        }
        if !self.bench.has_rewrites() {
            return;
        }
        self.generalise_one(outline(old, false), Some(outline(new, false)), ways);
        // The rest of the old body is forgotten.
        for needs in self.contexts(old.1) {
            if needs.len() < 2 || needs.iter().all(|atom| new.1.contains(atom)) {
                self.generalise_one(
                    outline((old.0, &needs), true),
                    Some(outline(new, false)),
                    ways,
                );
            }
        }
    }

    /// The rewrites that delete the rule.
    pub fn deletions_of(&mut self, old: Rule) {
        /// The terms whose every rule may be what goes.
        const MOST_TERMS: usize = 20;
        for needs in self.contexts(old.1) {
            self.generalise_one(outline((old.0, &needs), true), None, &[false]);
        }
        if !self.bench.has_rewrites() {
            return;
        }
        self.generalise_one(outline(old, false), None, &[false]);
        let mut terms = Vec::new();
        for &atom in old.1.iter().chain([&old.0]) {
            self.bench
                .store
                .for_each_part(atom, &mut |part| terms.push(part));
        }
        for term in terms.into_iter().take(MOST_TERMS) {
            self.put(&[(term, &[])], false);
        }
    }

    /// The rewrites that conclude `new` from two rules. `both_go` says that the output has neither.
    pub fn joins(&mut self, sources: [Rule; 2], new: Rule, both_go: bool) {
        let body_atoms = sources[0].1.len() + sources[1].1.len() + new.1.len();
        if body_atoms <= MOST_BODY_ATOMS + 1 {
            let sides = [
                sources.map(|rule| outline(rule, false)).into(),
                vec![outline(new, false)],
            ];
            self.generalise(sides, MOST_NAMES - 1, ways_to_keep(both_go));
        }
    }

    /// None, one or two of the atoms. The algebra's operators have no use for two.
    fn contexts(&self, atoms: &[Ground]) -> Vec<Vec<Ground>> {
        let mut all = vec![Vec::new()];
        for (place, &atom) in atoms.iter().enumerate().take(MOST_CONTEXT) {
            all.push(vec![atom]);
            if self.bench.has_rewrites() {
                all.extend(atoms[..place].iter().map(|&earlier| vec![earlier, atom]));
            }
        }
        all
    }
}

/// The patterns for the outlines' atoms, cut into rules again.
fn shaped(parts: Vec<Pattern<Ground>>, rules: &[Outline], rest: u8) -> Vec<RulePattern<Ground>> {
    let mut parts = parts.into_iter();
    let rule = |outline: &Outline| {
        let head = parts.next()?;
        let body = parts
            .by_ref()
            .take(outline.body.len())
            .chain(outline.has_rest.then_some(Pattern::Rest(rest)));
        Some(RulePattern {
            head,
            body: body.collect(),
        })
    };
    rules.iter().filter_map(rule).collect()
}
