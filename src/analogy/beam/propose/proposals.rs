//! The rewrites that one concrete change suggests: of a term, of a rule, or of two rules together.

use rustc_hash::FxHashSet;

use super::generalise::generalisations;
use crate::analogy::beam::workbench::Workbench;
use crate::order::Order;
use crate::pattern::{Ground, Level, Pattern, Rewrite, Rewrites, RulePattern};
use crate::program::sparse::sets::Regions;

pub(super) type Rule<'a> = (Ground, &'a [Ground]);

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
    seen_terms: FxHashSet<(Ground, Ground)>,
    seen_rules: FxHashSet<[Vec<Outline>; 2]>,
}

impl<'a, 'b> Proposals<'a, 'b> {
    pub fn new(bench: &'a mut Workbench<'b>) -> Self {
        Self {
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

    fn put_patterns(&mut self, left: Pattern<Ground>, right: Pattern<Ground>) {
        let rewrite = |keeps| {
            Rewrites::single(
                Level::Terms,
                Rewrite::of_terms(left.clone(), [right.clone()], keeps),
            )
        };
        self.found.extend([false, true].map(rewrite));
    }

    /// The ways in which the term `new` can take the place of `old`, here and in the arguments that differ.
    pub fn exchange(&mut self, old: Ground, new: Ground) {
        if old == new || !self.seen_terms.insert((old, new)) {
            return;
        }
        self.put(&[(old, &[new]), (new, &[old])], false);
        self.put(&[(old, &[old, new])], false);
        if !self.bench.has_rewrites() {
            return [false, true]
                .into_iter()
                .for_each(|keeps| self.put(&[(old, &[new])], keeps));
        }
        let mut sides = Vec::new();
        generalisations(
            &mut self.bench.store,
            [&[old], &[new]],
            MOST_NAMES,
            |found| sides.push(found),
        );
        for [mut left, mut right] in sides {
            let (left, right) = (left.remove(0), right.remove(0));
            // A bare variable that is forgotten would make all atoms one.
            if !matches!(left, Pattern::Variable(_)) || right.variables() != 0 {
                self.put_patterns(left, right);
            }
        }
        let [before, after] = [old, new].map(|term| self.bench.store.parts(term).to_vec());
        self.exchange_for_any_arity(&before, &after, new);
        if before.len() == after.len() || before.first() == after.first() {
            before
                .into_iter()
                .zip(after)
                .skip(1)
                .for_each(|(old, new)| self.exchange(old, new));
        }
    }

    /// For a term that keeps all its arguments, or loses them all.
    fn exchange_for_any_arity(&mut self, before: &[Ground], after: &[Ground], new: Ground) {
        let Some((&function, arguments)) = before.split_first() else {
            return;
        };
        let with_rest = |function| Pattern::Apply(vec![function, Pattern::Rest(0)]);
        let names = |terms: &[Ground]| terms.iter().copied().map(Pattern::Name).collect::<Vec<_>>();
        if new == function {
            self.put_patterns(with_rest(Pattern::Variable(1)), Pattern::Variable(1));
        }
        let Some(start) = (1..after.len()).find(|&start| after[start..].starts_with(arguments))
        else {
            return;
        };
        let mut parts = [
            names(&after[..start]),
            vec![Pattern::Rest(0)],
            names(&after[start + arguments.len()..]),
        ]
        .concat();
        self.put_patterns(
            with_rest(Pattern::Name(function)),
            Pattern::Apply(parts.clone()),
        );
        if after[0] == function {
            parts[0] = Pattern::Variable(1);
            self.put_patterns(with_rest(Pattern::Variable(1)), Pattern::Apply(parts));
        }
    }

    /// The changes of terms that turn the one rule into the other.
    pub fn exchanges_between(&mut self, old: Rule, new: Rule) {
        let (lost, gained) = (
            Regions::DIFFERENCE.merge(old.1, new.1),
            Regions::DIFFERENCE.merge(new.1, old.1),
        );
        self.exchange(old.0, new.0);
        for &atom in lost.iter().take(MOST_BODY_ATOMS) {
            gained
                .iter()
                .take(MOST_BODY_ATOMS)
                .for_each(|&other| self.exchange(atom, other));
        }
        match (&lost[..], &gained[..]) {
            (&[atom], [_, _] | [_, _, _]) => self.put(&[(atom, &gained)], false),
            ([], &[more]) => old
                .1
                .iter()
                .take(MOST_CONTEXT)
                .for_each(|&atom| self.put(&[(atom, &[atom, more])], false)),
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
            [false, true]
                .into_iter()
                .for_each(|keeps| self.put(&images, keeps));
        }
    }

    /// The names that differ, if the rules have the same shape.
    fn renaming_between(&self, old: Rule, new: Rule) -> Option<Vec<(Ground, Ground)>> {
        let store = &self.bench.store;
        let in_order = |(head, body): Rule, other: Rule| {
            let mut own = Regions::DIFFERENCE.merge(body, other.1);
            own.order_by_key(|&atom| store.parts(atom).first().copied());
            let mut names = Vec::new();
            [head]
                .iter()
                .chain(&own)
                .for_each(|&atom| store.for_each_name(atom, &mut |name| names.push(name)));
            names
        };
        let (before, after) = (in_order(old, new), in_order(new, old));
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
        let most_atoms = if self.bench.has_rewrites() {
            MOST_BODY_ATOMS
        } else {
            1
        };
        let most_names = if self.bench.has_rewrites() {
            most_names
        } else {
            1
        };
        if sides[0].iter().any(|rule| rule.body.len() > most_atoms)
            || !self.seen_rules.insert(sides.clone())
        {
            return;
        }
        generalisations(
            &mut self.bench.store,
            [&atoms(&sides[0]), &atoms(&sides[1])],
            most_names,
            |patterns| {
                let rest = patterns[0]
                    .iter()
                    .fold(0, |all, part| all | part.variables())
                    .count_ones() as u8;
                let [left, right] = patterns;
                let [left, right] = [(left, &sides[0]), (right, &sides[1])]
                    .map(|(parts, rules)| shaped(parts, rules, rest));
                // One fixed rule for any head is a paste in disguise.
                if left[0].head.variables() != 0
                    && matches!(&right[..], [only] if only.variables() == 0)
                {
                    return;
                }
                for &keeps in ways_to_keep {
                    self.found.push(Rewrites::single(
                        Level::Rules,
                        Rewrite::new(left.clone(), right.clone(), keeps),
                    ));
                }
            },
        );
    }

    /// The rewrites that turn the one rule into the other, with none, one or two unchanged atoms as the reason.
    /// `old_goes` says that the output lacks the old rule.
    pub fn edits_between(&mut self, old: Rule, new: Rule, old_goes: bool) {
        let (lost, gained) = (
            Regions::DIFFERENCE.merge(old.1, new.1),
            Regions::DIFFERENCE.merge(new.1, old.1),
        );
        let ways: &[bool] = if old_goes { &[false, true] } else { &[true] };
        for context in self.contexts(&Regions::DIFFERENCE.merge(old.1, &lost)) {
            let [needs, gives] = [&lost, &gained].map(|atoms| [&atoms[..], &context].concat());
            self.generalise(
                [
                    vec![outline((old.0, &needs), true)],
                    vec![outline((new.0, &gives), true)],
                ],
                MOST_NAMES,
                ways,
            );
        }
        if !self.bench.has_rewrites() {
            return;
        }
        self.generalise(
            [vec![outline(old, false)], vec![outline(new, false)]],
            MOST_NAMES,
            ways,
        );
        // The rest of the old body is forgotten.
        for needs in self
            .contexts(old.1)
            .into_iter()
            .filter(|needs| needs.len() < 2 || needs.iter().all(|atom| new.1.contains(atom)))
        {
            self.generalise(
                [
                    vec![outline((old.0, &needs), true)],
                    vec![outline(new, false)],
                ],
                MOST_NAMES,
                ways,
            );
        }
    }

    /// The rewrites that delete the rule.
    pub fn deletions_of(&mut self, old: Rule) {
        for needs in self.contexts(old.1) {
            self.generalise(
                [vec![outline((old.0, &needs), true)], Vec::new()],
                MOST_NAMES,
                &[false],
            );
        }
        if self.bench.has_rewrites() {
            self.generalise(
                [vec![outline(old, false)], Vec::new()],
                MOST_NAMES,
                &[false],
            );
            let mut parts = Vec::new();
            old.1.iter().chain([&old.0]).for_each(|&atom| {
                self.bench
                    .store
                    .for_each_part(atom, &mut |part| parts.push(part));
            });
            parts
                .into_iter()
                .take(4 * MOST_CONTEXT)
                .for_each(|part| self.put(&[(part, &[])], false));
        }
    }

    /// The rewrites that conclude `new` from two rules. `both_go` says that the output has neither.
    pub fn joins(&mut self, sources: [Rule; 2], new: Rule, both_go: bool) {
        if sources
            .iter()
            .chain([&new])
            .map(|(_, body)| body.len())
            .sum::<usize>()
            <= MOST_BODY_ATOMS + 1
        {
            let sides = [
                sources.map(|rule| outline(rule, false)).into(),
                vec![outline(new, false)],
            ];
            self.generalise(
                sides,
                MOST_NAMES - 1,
                if both_go { &[false, true] } else { &[true] },
            );
        }
    }

    /// The rewrites that change or delete a rule because of a fact about one of its terms.
    pub fn because_of(&mut self, fact: Ground, old: Rule, new: Option<Rule>) {
        let after = new.map_or(old.1, |(_, body)| body);
        let (lost, gained) = (
            Regions::DIFFERENCE.merge(old.1, after),
            Regions::DIFFERENCE.merge(after, old.1),
        );
        let reason = outline((fact, &[]), false);
        let changed = new.map(|(head, _)| outline((head, &gained), true));
        let sides = [
            vec![outline((old.0, &lost), true), reason.clone()],
            changed.into_iter().chain([reason]).collect(),
        ];
        self.generalise(sides, MOST_NAMES - 1, &[false]);
    }

    /// None, one or two of the atoms. The algebra's operators have no use for two.
    fn contexts(&self, atoms: &[Ground]) -> Vec<Vec<Ground>> {
        let (atoms, mut all) = (&atoms[..atoms.len().min(MOST_CONTEXT)], vec![Vec::new()]);
        for (place, &atom) in atoms.iter().enumerate() {
            all.push(vec![atom]);
            all.extend(
                atoms[..place]
                    .iter()
                    .filter(|_| self.bench.has_rewrites())
                    .map(|&earlier| vec![earlier, atom]),
            );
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
