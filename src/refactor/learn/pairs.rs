//! Which statement of an old file became which of the new one.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Progress;
use super::variables;
use crate::pattern::{Ground, Store};
use crate::refactor::align::{ALIKE, Vocabulary, aligned};
use crate::refactor::terms::names_in;
use crate::shape::{Grammar, SourceFile};

/// So many changed statements, and so many others, say all that more would. Any further ones are passed over evenly.
const MOST_CHANGED: usize = 400;
const MOST_UNCHANGED: usize = 2000;

/// Comparing two statements takes quadratic time, so one with more names than this is no evidence.
const LARGEST_STATEMENT: usize = 3000;

/// Where a statement stands: the number of its example, and its place in the file.
pub(super) type Origin = (usize, usize);

#[derive(Clone)]
pub(super) struct Pair {
    pub old: Ground,
    /// `None` if it was deleted.
    pub new: Option<Ground>,
    pub old_origin: Origin,
    pub new_origin: Option<Origin>,
}

/// What the examples show.
pub(super) struct Evidence {
    pub grammar: Grammar,
    pub progress: Progress,
    pub changed: Vec<Pair>,
    /// There are none if the change is only begun.
    pub unchanged: Vec<Pair>,
    pub added: Vec<(Ground, Origin)>,
    /// Every statement of the new files.
    pub new_statements: Vec<NewStatement>,
}

pub(super) struct NewStatement {
    pub shape: Ground,
    pub origin: Origin,
    /// Whether the old file has it just so.
    pub is_old: bool,
}

/// A statement that the other file lacks.
struct Leftover {
    shape: Ground,
    origin: Origin,
    /// How many statements before it the other file has too.
    gap: usize,
    names: Vocabulary,
}

impl Evidence {
    pub fn of(
        examples: &[(&SourceFile, &SourceFile)],
        progress: Progress,
        store: &mut Store,
    ) -> Self {
        let mut evidence = Self {
            grammar: examples[0].1.grammar.clone(),
            progress,
            changed: Vec::new(),
            unchanged: Vec::new(),
            added: Vec::new(),
            new_statements: Vec::new(),
        };
        for (number, (old, new)) in examples.iter().enumerate() {
            let [old, new] = [old, new].map(|file| {
                let mut shapes = file.shapes(store);
                shapes.retain(|&(shape, _)| store.size(shape) <= LARGEST_STATEMENT);
                let shapes = shapes.into_iter();
                Vec::from_iter(shapes.map(|(shape, place)| (shape, (number, place.start))))
            });
            evidence.compare(&old, &new, store);
        }
        thin_out(&mut evidence.changed, MOST_CHANGED);
        thin_out(&mut evidence.added, MOST_CHANGED);
        if progress == Progress::Begun {
            evidence.unchanged.clear();
        }
        evidence.keep_telling_statements(store);
        variables::make_agree(&mut evidence.changed, store);
        evidence
    }

    /// The changed ones come first.
    pub fn pairs(&self) -> impl Iterator<Item = &Pair> {
        self.changed.iter().chain(&self.unchanged)
    }

    fn compare(&mut self, old: &[(Ground, Origin)], new: &[(Ground, Origin)], store: &mut Store) {
        let language = self.grammar.language;
        let shapes = [old, new].map(|all| Vec::from_iter(all.iter().map(|&(shape, _)| shape)));
        let mut is_matched = shapes.each_ref().map(|all| vec![false; all.len()]);
        for (place, other) in equal_items(&shapes, &mut is_matched) {
            let (shape, origin) = old[place];
            self.unchanged.push(Pair {
                old: shape,
                new: Some(shape),
                old_origin: origin,
                new_origin: Some(new[other].1),
            });
        }
        let flagged = new.iter().zip(&is_matched[1]);
        self.new_statements
            .extend(flagged.map(|(&(shape, origin), &is_old)| NewStatement {
                shape,
                origin,
                is_old,
            }));
        // Statements that differ only in the names of their variables, or in an order that means nothing, are no evidence.
        let essences = [0, 1].map(|side| {
            let all = shapes[side].iter().zip(&is_matched[side]);
            Vec::from_iter(all.map(|(&shape, &is_done)| {
                if is_done {
                    shape
                } else {
                    variables::essence(shape, &[], language, store)
                }
            }))
        });
        for (place, other) in equal_items(&essences, &mut is_matched) {
            let [before, after] = [shapes[0][place], shapes[1][other]];
            let lone = variables::lone_ones_of_both(before, after, store);
            if variables::essence(before, &lone, language, store)
                != variables::essence(after, &lone, language, store)
            {
                is_matched[0][place] = false;
                is_matched[1][other] = false;
            }
        }
        let [gone, come] = [(old, &is_matched[0]), (new, &is_matched[1])]
            .map(|(all, is_matched)| leftovers(all, is_matched, store));
        let partners = partners(&gone, &come, store);
        if are_strangers(&gone, &come, &partners, old.len().min(new.len())) {
            return;
        }
        let taken: FxHashSet<usize> = partners.iter().flatten().copied().collect();
        for (own, partner) in gone.iter().zip(partners) {
            self.changed.push(Pair {
                old: own.shape,
                new: partner.map(|place| come[place].shape),
                old_origin: own.origin,
                new_origin: partner.map(|place| come[place].origin),
            });
        }
        let added = come
            .iter()
            .enumerate()
            .filter(|(place, _)| !taken.contains(place));
        self.added
            .extend(added.map(|(_, own)| (own.shape, own.origin)));
    }

    /// Of very many unchanged statements, those count first that have a predicate or a constant of a changed one.
    fn keep_telling_statements(&mut self, store: &Store) {
        if self.unchanged.len() <= MOST_UNCHANGED {
            return;
        }
        let changed: FxHashSet<Ground> = self
            .changed
            .iter()
            .flat_map(|pair| names_in(pair.old, store))
            .collect();
        let mut counts = FxHashMap::<Ground, usize>::default();
        /// Each such name keeps this many of the statements that have it.
        const PER_NAME: usize = 20;
        self.unchanged.retain(|pair| {
            let mut is_telling = false;
            for name in names_in(pair.old, store)
                .into_iter()
                .filter(|name| changed.contains(name))
            {
                let count = counts.entry(name).or_default();
                *count += 1;
                is_telling |= *count <= PER_NAME || count.is_power_of_two();
            }
            is_telling
        });
        thin_out(&mut self.unchanged, MOST_UNCHANGED);
    }
}

fn thin_out<T>(items: &mut Vec<T>, most: usize) {
    let stride = items.len().div_ceil(most);
    let mut places = 0..;
    items.retain(|_| {
        places
            .next()
            .is_some_and(|place: usize| place.is_multiple_of(stride))
    });
}

/// Matches equal items that are not matched yet: first those at the two ends, and then the others in their order.
fn equal_items(
    [old, new]: &[Vec<Ground>; 2],
    is_matched: &mut [Vec<bool>; 2],
) -> Vec<(usize, usize)> {
    let from_start = (0..old.len()).zip(0..new.len());
    let from_end = (0..old.len()).rev().zip((0..new.len()).rev());
    let is_equal = |&(place, other): &(usize, usize)| old[place] == new[other];
    let mut found = Vec::new();
    let mut take = |(place, other): (usize, usize), is_matched: &mut [Vec<bool>; 2]| {
        if !is_matched[0][place] && !is_matched[1][other] {
            is_matched[0][place] = true;
            is_matched[1][other] = true;
            found.push((place, other));
        }
    };
    for pair in from_start
        .take_while(is_equal)
        .chain(from_end.take_while(is_equal))
    {
        take(pair, is_matched);
    }
    let mut waiting = FxHashMap::<Ground, VecDeque<usize>>::default();
    for other in (0..new.len()).filter(|&other| !is_matched[1][other]) {
        waiting.entry(new[other]).or_default().push_back(other);
    }
    for (place, item) in old.iter().enumerate() {
        if !is_matched[0][place]
            && let Some(other) = waiting.get_mut(item).and_then(VecDeque::pop_front)
        {
            take((place, other), is_matched);
        }
    }
    found
}

fn leftovers(statements: &[(Ground, Origin)], is_matched: &[bool], store: &Store) -> Vec<Leftover> {
    let mut gap = 0;
    let mut leftovers = Vec::new();
    for (&(shape, origin), &is_matched) in statements.iter().zip(is_matched) {
        if is_matched {
            gap += 1;
        } else {
            leftovers.push(Leftover {
                shape,
                origin,
                gap,
                names: Vocabulary::of(shape, store),
            });
        }
    }
    leftovers
}

/// Whether the two files have so little in common that the one was not made from the other. Any pattern would then be chance.
fn are_strangers(
    gone: &[Leftover],
    come: &[Leftover],
    partners: &[Option<usize>],
    statements: usize,
) -> bool {
    /// A shorter example can well change every statement past recognition.
    const FEWEST: usize = 10;
    /// At least this part of the shorter file must be recognised in the other.
    const PART: usize = 5;
    let is_recognised = |(own, partner): &(&Leftover, &Option<usize>)| {
        partner.is_some_and(|place| own.names.likeness(&come[place].names) >= ALIKE / 2)
    };
    let recognised = gone.iter().zip(partners).filter(is_recognised).count();
    let unknown = gone.len().min(come.len()) - recognised;
    unknown >= FEWEST && (statements - unknown) * PART < statements
}

/// For each statement that went, the one that it became. They keep their order, unless they are much alike.
fn partners(gone: &[Leftover], come: &[Leftover], store: &Store) -> Vec<Option<usize>> {
    /// What it adds to the likeness that both stand between the same statements, and that they are also as long.
    const SAME_GAP: u32 = ALIKE / 3;
    const SAME_SIZE: u32 = ALIKE / 5;
    const LEAST: u32 = ALIKE / 2;
    const MOVED: u32 = 2 * ALIKE / 3;
    let score = |place: usize, other: usize| {
        let (own, other) = (&gone[place], &come[other]);
        let is_in_place = own.gap == other.gap;
        let is_as_long = is_in_place && store.size(own.shape) == store.size(other.shape);
        let all = own.names.likeness(&other.names)
            + SAME_GAP * u32::from(is_in_place)
            + SAME_SIZE * u32::from(is_as_long);
        (all + 1).saturating_sub(LEAST)
    };
    let mut partners = vec![None; gone.len()];
    let mut free = Vec::from_iter((0..come.len()).map(Some));
    for (place, other) in aligned(gone.len(), come.len(), &score) {
        partners[place] = free[other].take();
    }
    let mut free = Vec::from_iter(free.into_iter().flatten().take(MOST_CHANGED));
    for place in (0..gone.len())
        .filter(|&place| partners[place].is_none())
        .take(MOST_CHANGED)
        .collect::<Vec<_>>()
    {
        let likeness = |index: &usize| gone[place].names.likeness(&come[free[*index]].names);
        if let Some(index) = (0..free.len())
            .rev()
            .max_by_key(likeness)
            .filter(|index| likeness(index) >= MOVED)
        {
            partners[place] = Some(free.remove(index));
        }
    }
    partners
}
