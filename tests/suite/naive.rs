//! The algebra on sets of sets, as the paper defines it and with no thought for speed.

use std::collections::BTreeSet;

use hornlab::{Alphabet, Op, Program};

pub type Atoms = BTreeSet<usize>;
pub type Rules = BTreeSet<(usize, Atoms)>;

pub fn name(atom: usize) -> String {
    format!("x{atom}")
}

pub fn alphabet(n: usize) -> Alphabet {
    (0..n)
        .map(name)
        .collect::<Vec<_>>()
        .join(", ")
        .parse()
        .unwrap()
}

pub fn to_program(rules: &Rules, n: usize) -> Program {
    let named = rules
        .iter()
        .map(|(head, body)| (name(*head), body.iter().copied().map(name)));
    Program::from_rules(named)
        .unwrap()
        .over(&alphabet(n))
        .unwrap()
}

/// Each atom becomes its place in the alphabet.
pub fn from_program(program: &Program, alphabet: &Alphabet) -> Rules {
    let place = |atom: &str| alphabet.atoms().position(|own| own == atom).unwrap();
    program
        .rules()
        .map(|rule| {
            (
                place(rule.head()),
                rule.body().iter().map(|atom| place(atom)).collect(),
            )
        })
        .collect()
}

pub fn subsets(set: &Atoms) -> Vec<Atoms> {
    set.iter().fold(vec![Atoms::new()], |without, &atom| {
        let with = without.iter().map(|subset| subset | &Atoms::from([atom]));
        without.iter().cloned().chain(with).collect()
    })
}

pub fn facts(atoms: impl IntoIterator<Item = usize>) -> Rules {
    atoms.into_iter().map(|atom| (atom, Atoms::new())).collect()
}

fn heads(p: &Rules) -> Atoms {
    p.iter().map(|(head, _)| *head).collect()
}

fn bodies_of(p: &Rules, head: usize) -> impl Iterator<Item = &Atoms> {
    p.range((head, Atoms::new())..(head + 1, Atoms::new()))
        .map(|(_, body)| body)
}

/// The van Emden-Kowalski operator.
pub fn step(p: &Rules, state: &Atoms) -> Atoms {
    p.iter()
        .filter(|(_, body)| body.is_subset(state))
        .map(|(head, _)| *head)
        .collect()
}

pub fn least_model(p: &Rules) -> Atoms {
    let larger = |state: &Atoms| Some(step(p, state)).filter(|next| next != state);
    std::iter::successors(Some(Atoms::new()), larger)
        .last()
        .unwrap()
}

fn compose(p: &Rules, r: &Rules) -> Rules {
    let unfold = |partial: BTreeSet<Atoms>, &atom: &usize| -> BTreeSet<Atoms> {
        partial
            .iter()
            .flat_map(|done| bodies_of(r, atom).map(move |body| done | body))
            .collect()
    };
    let unfoldings = |body: &Atoms| body.iter().fold(BTreeSet::from([Atoms::new()]), unfold);
    p.iter()
        .flat_map(|(head, body)| unfoldings(body).into_iter().map(|body| (*head, body)))
        .collect()
}

fn pairwise(p: &Rules, r: &Rules, combine: fn(&Atoms, &Atoms) -> Atoms) -> Rules {
    p.iter()
        .flat_map(|(head, own)| bodies_of(r, *head).map(move |other| (*head, combine(own, other))))
        .collect()
}

/// The rules, and those of `default` for the heads that have none.
fn or_else(rules: &Rules, default: Rules) -> Rules {
    let heads = heads(rules);
    default
        .into_iter()
        .filter(|(head, _)| !heads.contains(head))
        .chain(rules.iter().cloned())
        .collect()
}

pub fn apply(op: Op, n: usize, p: &Rules, r: &Rules) -> Rules {
    let all = || (0..n).collect::<Atoms>();
    let each_head =
        |body: &dyn Fn(Atoms) -> Atoms| (0..n).map(|head| (head, body([head].into()))).collect();
    let each_rule = |bodies: &dyn Fn(&Atoms) -> Vec<Atoms>| {
        p.iter()
            .flat_map(|(head, body)| bodies(body).into_iter().map(|body| (*head, body)))
            .collect()
    };
    let select = |keep: &dyn Fn(usize, &Atoms) -> bool| {
        p.iter()
            .filter(|(head, body)| keep(*head, body))
            .cloned()
            .collect()
    };
    match op {
        Op::Empty => Rules::new(),
        Op::Unit => each_head(&|own| own),
        Op::Atoms => facts(0..n),
        Op::Full => (0..n)
            .flat_map(|head| subsets(&all()).into_iter().map(move |body| (head, body)))
            .collect(),
        Op::Diagonal => each_head(&|own| &all() - &own),
        Op::Union => p | r,
        Op::Intersection => p & r,
        Op::Difference => p - r,
        Op::SymmetricDifference => p ^ r,
        Op::Complement => &apply(Op::Full, n, p, r) - p,
        Op::Compose => compose(p, r),
        Op::BodyUnion => pairwise(p, r, |b, c| b | c),
        Op::BodyIntersection => pairwise(p, r, |b, c| b & c),
        Op::BodyDifference => pairwise(p, r, |b, c| b - c),
        Op::BodySymmetricDifference => pairwise(p, r, |b, c| b ^ c),
        Op::BlackDifference => pairwise(
            &pairwise(p, r, |b, c| b - c),
            &pairwise(r, p, |b, c| b - c),
            |b, c| b | c,
        ),
        Op::BodyComplement => each_rule(&|body| vec![&all() - body]),
        Op::BodyPowerSet => each_rule(&subsets),
        Op::BodyOr => each_rule(&|body| {
            if body.is_empty() {
                vec![Atoms::new()]
            } else {
                body.iter().map(|&atom| [atom].into()).collect()
            }
        }),
        Op::Heads => facts(heads(p)),
        Op::Bodies => facts(p.iter().flat_map(|(_, body)| body).copied()),
        Op::Facts => select(&|_, body| body.is_empty()),
        Op::Proper => select(&|_, body| !body.is_empty()),
        Op::HeadReduct => select(&|head, _| r.contains(&(head, Atoms::new()))),
        Op::BodyReduct => {
            select(&|_, body| body.iter().all(|&atom| r.contains(&(atom, Atoms::new()))))
        }
        Op::LeftTimes => {
            select(&|head, body| bodies_of(r, head).any(|other| body.is_disjoint(other)))
        }
        Op::Bowtie => &apply(Op::LeftTimes, n, p, r) | &apply(Op::LeftTimes, n, r, p),
        Op::Star => {
            let mut powers = BTreeSet::new();
            let mut power = apply(Op::Unit, n, p, r);
            while powers.insert(power.clone()) {
                power = compose(&power, p);
            }
            powers.into_iter().flatten().collect()
        }
        Op::Omega => facts(least_model(p)),
        Op::Oplus => each_head(&|own| &own | &heads(p)),
        Op::Square => each_head(&|_| heads(p)),
        Op::Reduce => select(&|head, body| {
            bodies_of(p, head).all(|other| other == body || !other.is_subset(body))
        }),
        Op::Dual => {
            let turned = p
                .iter()
                .flat_map(|(head, body)| body.iter().map(|&atom| (atom, Atoms::from([*head]))));
            turned.chain(apply(Op::Facts, n, p, r)).collect()
        }
        Op::Unfold => compose(p, &or_else(r, apply(Op::Unit, n, p, r))),
        Op::Rename => {
            let map = or_else(r, apply(Op::Unit, n, p, r));
            compose(&apply(Op::Dual, n, &map, &map), &compose(p, &map))
        }
        Op::Guard => pairwise(p, &or_else(r, facts(0..n)), |b, c| b | c),
        other => panic!("{other:?} has no naive definition"),
    }
}

/// The operator's arguments, with the one that must be an interpretation made into one.
pub fn arguments(op: Op, mut programs: [Rules; 2]) -> [Rules; 2] {
    if matches!(op, Op::HeadReduct | Op::BodyReduct | Op::Oplus | Op::Square) {
        programs[op.arity() - 1] = facts(heads(&programs[op.arity() - 1]));
    }
    programs
}
