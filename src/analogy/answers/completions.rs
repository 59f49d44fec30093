//! The answers of `solve`. A program S is as likely as its F is short, and as R to S looks like P to Q.

use bitvec::vec::BitVec;
use rustc_hash::FxHashMap;

use super::answer::{
    Answer, Draft, NEARLY_TIED, Ranked, Tie, far_behind, has_literal, routes, toggles_rules,
};
use super::{across, undo};
use crate::analogy::beam::{Aim, IDLE, NAME, Workbench};
use crate::analogy::budget;
use crate::analogy::completion::{Completion, Question};
use crate::analogy::space::Examples;
use crate::order::Order;
use crate::program::Rules;
use crate::program::sparse::Sparse;
use crate::program::sparse::sets::Regions;
use crate::scheme::Term;

/// For keeping none of R where all of P was kept, and in proportion for less.
const UNLIKE_SHARE: f64 = 3.0 * NAME as f64;
/// For an S without rules.
const EMPTY: usize = 3 * NAME;
/// For each name that the change took out of P and left in R, and for each of P's own names that it brings into R.
const SURVIVOR: usize = 8;
const FOREIGN_NAME: usize = 8;
/// More such names than this say no more.
const MOST_NAMES: usize = 2;
/// For reading the proportion across.
const ACROSS: usize = 8;
/// For leaving R as it is, where the change could be told in its words.
const UNTRANSLATED: usize = NAME;
/// For a paste, which cannot adapt to R.
const PASTE: usize = 4;
/// The most that an S gains because other schemes give it too.
const MOST_SUPPORT: usize = 3;
/// A scheme from the search by cost fits one pair by chance so easily that each of these counts against it.
const SOLVED_LITERAL: usize = 2 * NAME;
const ALPHABET_MATTERS: usize = NAME;
const IGNORES_R: usize = 4 * NAME;

/// What R to S is compared with.
struct Precedent<'a> {
    r: &'a Sparse,
    is_q_empty: bool,
    kept: f64,
    /// The names that P has and Q lacks.
    vanished: BitVec,
    /// The names that P and Q have and R lacks.
    foreign: BitVec,
}

fn share_kept(before: &Sparse, after: &Sparse) -> f64 {
    1.0 - before.merge(after, Regions::DIFFERENCE).len() as f64 / before.len().max(1) as f64
}

impl<'a> Precedent<'a> {
    fn new(bench: &Workbench, [p, q, r]: [&'a Sparse; 3]) -> Self {
        let [in_p, in_q, in_r] = [p, q, r].map(|rules| bench.names(rules));
        Self {
            r,
            is_q_empty: q.len() == 0,
            kept: share_kept(p, q),
            vanished: !in_q.clone() & &in_p,
            foreign: !in_r & in_p & in_q,
        }
    }

    /// Whether S is empty although the change gives no reason for each rule of R to go.
    fn is_empty_by_chance(&self, s: &Sparse, bench: &Workbench) -> bool {
        let has_reason = |rule| {
            bench
                .names_of(rule)
                .iter()
                .any(|&name| self.vanished[name as usize])
        };
        s.len() == 0 && !self.is_q_empty && !self.r.rules().all(has_reason)
    }

    fn unlikeness(&self, s: &Sparse, bench: &Workbench) -> usize {
        let names = bench.names(s);
        let among = |set: &BitVec| {
            set.iter_ones()
                .filter(|&name| names[name])
                .take(MOST_NAMES)
                .count()
        };
        (UNLIKE_SHARE * (self.kept - share_kept(self.r, s)).abs()).round() as usize
            + SURVIVOR * among(&self.vanished)
            + FOREIGN_NAME * among(&self.foreign)
            + if self.is_empty_by_chance(s, bench) {
                EMPTY
            } else {
                0
            }
    }
}

struct Candidate<'a> {
    draft: Draft,
    s: Sparse,
    price: usize,
    is_across: bool,
    /// A way back that the search by cost found.
    g: Option<&'a Term>,
    /// How many other schemes give the same S at nearly the same price.
    support: usize,
}

/// The best `top` answers. `by_cost` has what the search by cost found.
pub(in crate::analogy) fn completions(
    question: &Question,
    by_cost: &[Completion],
    top: usize,
) -> Ranked {
    let Question { space, p, q, r, .. } = *question;
    let (forward, crossed) = (Examples::new([(p, q)]), Examples::new([(p, r)]));
    let mut bench = Workbench::new(space, Aim::Likeliest, &forward, r.occurrences());
    let programs = [p, q, r].map(Rules::sparse);
    let precedent = Precedent::new(&bench, [&programs[0], &programs[1], &programs[2]]);
    let mut candidates = distinct(candidates(&mut bench, question, by_cost, &forward));
    for candidate in &mut candidates {
        candidate.price += precedent.unlikeness(&candidate.s, &bench)
            + MOST_SUPPORT.saturating_sub(candidate.support);
    }
    candidates.order_by_key(|candidate| (candidate.price, std::cmp::Reverse(candidate.support)));

    let mut answers: Vec<(usize, Answer)> = Vec::new();
    for Candidate {
        draft,
        s,
        price,
        is_across,
        g,
        ..
    } in candidates
    {
        if let Some(&(best, _)) = answers.first() {
            let is_wanted = answers.len() < top || answers.len() == 1 && price < best + NEARLY_TIED;
            if !is_wanted || price >= far_behind(best) || space.meter.expired() {
                break;
            } else if precedent.is_empty_by_chance(&s, &bench) {
                continue;
            }
        }
        let (examples, output, carried) = if is_across {
            (&crossed, r, q)
        } else {
            (&forward, q, r)
        };
        let Some(mut answer) = draft.checked(&bench, examples, Some(carried)) else {
            continue;
        };
        // An F that speaks of the whole alphabet gives way to a shorter one that does the same here.
        let is_plainer = |other: &&Completion| {
            *other.s.sparse() == s
                && other.f.cost() < answer.f.cost()
                && !other.f.depends_on_alphabet()
                && !other.f.is_closed()
                && !toggles_rules(&other.f)
        };
        if let Some(other) = by_cost
            .iter()
            .find(is_plainer)
            .filter(|_| !is_across && answer.f.depends_on_alphabet())
        {
            answer = Draft::Scheme(other.f.clone())
                .checked(&bench, examples, Some(carried))
                .unwrap_or(answer);
        }
        if answers.iter().all(|(_, known)| known.s != answer.s) {
            let s = Rules::new(s, bench.store.len());
            answer.g = undo::way_back(
                &mut bench,
                &answer,
                [p, output],
                (carried, &s),
                g,
                answers.is_empty(),
            );
            answers.push((
                price,
                Answer {
                    is_across,
                    ..answer
                },
            ));
        }
    }
    let tie = match &answers[..] {
        [(best, first), (next, rival), ..] if *next < best + NEARLY_TIED => first
            .s
            .as_ref()
            .zip(rival.s.as_ref())
            .and_then(|both| Tie::new(rival.clone(), space.program(r), both.into())),
        _ => None,
    };
    Ranked {
        answers: answers
            .into_iter()
            .take(top)
            .map(|(_, answer)| answer)
            .collect(),
        tie,
    }
}

fn candidates<'a>(
    bench: &mut Workbench,
    question: &Question,
    by_cost: &'a [Completion],
    forward: &Examples,
) -> Vec<Candidate<'a>> {
    let Question { p, q, r, .. } = *question;
    let of_route = |mut route: crate::analogy::beam::Route, price: usize, is_across| {
        Some(Candidate {
            s: route.carried.take()?,
            draft: Draft::Route(route),
            price,
            is_across,
            g: None,
            support: 0,
        })
    };
    let direct = routes(bench, forward, Some(r), budget::ANSWERS_SHARE, usize::MAX);
    let shortest = direct
        .iter()
        .map(|route| route.price - route.idleness)
        .min();
    let mut all: Vec<Candidate> = Vec::new();
    for Completion { s, f, g } in by_cost
        .iter()
        .filter(|found| direct.is_empty() || !toggles_rules(&found.f))
    {
        let doubts = [
            (has_literal(f), SOLVED_LITERAL),
            (f.depends_on_alphabet(), ALPHABET_MATTERS),
            (f.is_closed(), IGNORES_R),
            (s == r && p != q, IDLE),
        ];
        let price = bench.price_of_scheme(f)
            + doubts
                .iter()
                .filter_map(|&(holds, doubt)| holds.then_some(doubt))
                .sum::<usize>();
        all.push(Candidate {
            draft: Draft::Scheme(f.clone()),
            s: (*s.sparse()).clone(),
            price,
            is_across: false,
            g: g.as_ref(),
            support: 0,
        });
    }
    all.extend(direct.into_iter().filter_map(|route| {
        of_route(
            route.clone(),
            route.price + if route.is_paste() { PASTE } else { 0 },
            false,
        )
    }));
    let Some(shortest) = shortest.filter(|_| !bench.space.meter.expired()) else {
        return all;
    };
    let translations = across::translations(bench, [p, q, r]);
    if !translations.is_empty() {
        all.iter_mut()
            .filter(|candidate| candidate.s == *r.sparse())
            .for_each(|candidate| candidate.price += UNTRANSLATED);
    }
    for (route, doubt) in translations {
        let price = shortest + doubt + ACROSS;
        all.extend(of_route(route, price, true));
    }

    all
}

/// The cheapest candidate for each S. Of two at one price, the earlier stays.
fn distinct(mut all: Vec<Candidate>) -> Vec<Candidate> {
    all.order_by_key(|candidate| candidate.price);
    let mut firsts = FxHashMap::<&Sparse, usize>::default();
    let first_of: Vec<usize> = all
        .iter()
        .zip(0..)
        .map(|(candidate, place)| *firsts.entry(&candidate.s).or_insert(place))
        .collect();
    for (place, &first) in first_of
        .iter()
        .enumerate()
        .filter(|&(place, &first)| place != first)
    {
        all[first].support += usize::from(all[place].price < all[first].price + NEARLY_TIED);
        all[first].g = all[first]
            .g
            .or(all[place].g.filter(|_| !all[first].is_across));
    }
    all.into_iter()
        .zip(first_of)
        .zip(0..)
        .filter_map(|((candidate, first), place)| (first == place).then_some(candidate))
        .collect()
}
