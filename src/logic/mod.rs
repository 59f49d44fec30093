//! Formulas about atoms, sets of atoms and rules: the language that the definitions are written in.
//!
//! Each formula is stored once, and a bound variable is the number of binders between it and its own.
//!
//! This file has the store, and `node` what it holds. `connectives` joins formulas, `substitution` works under binders, `sets` has
//! formulas about sets, and `fixed_point` their fixed points.
//! A statement becomes a formula in one of two ways, and the checker trusts both: rule by rule, in `definitions` and
//! `translate`, or as monotone maps, in `reading`. `model` evaluates formulas for the tests of these.

mod connectives;
mod definitions;
mod fixed_point;
#[cfg(feature = "internal-tests")]
pub(crate) mod model;
mod node;
mod reading;
mod sets;
mod substitution;
mod translate;

use std::time::Duration;

use rustc_hash::FxHashMap;

pub(crate) use self::connectives::Connective;
pub(crate) use self::node::{Id, Node, ProgramId};
pub(crate) use self::reading::journal::{self, Argument, Arguments, Entry, Instance, instance};
pub(crate) use self::reading::{Kinds, Reader, Shapes, gives_a_sort, sorts_of};
use crate::limits::Work;
use crate::operator::formula::Polarity;
pub(crate) use crate::operator::formula::Sort;
use crate::program::Alphabet;
use crate::scheme::Term;

struct StoredNode {
    node: Node,
    /// For atoms, sets and families, the bound variables whose binders are outside the node.
    loose: [u64; 3],
    /// The numbers of its free variables, as a set of bits.
    free: u64,
    /// The nesting, which a walk's stack must hold.
    height: u16,
    is_about_atoms: bool,
}

/// Keeps a walk within a 2 MB stack, and the store under about 300 MB.
const MAX_HEIGHT: u16 = 900;
const MAX_REQUESTS: u64 = 4_000_000;
/// What it takes to make a node, or to find it.
const REQUEST: Duration = Duration::from_nanos(84);

pub(crate) struct Logic {
    entries: Vec<StoredNode>,
    ids: FxHashMap<Node, Id>,
    substitutions: FxHashMap<(Id, u8, Id), Id>,
    shifts: FxHashMap<(Id, u8, u8), Id>,
    exchanges: FxHashMap<(Id, Id, Id), Id>,
    polarities: FxHashMap<(Id, Id), Polarity>,
    programs: Vec<Term>,
    program_ids: FxHashMap<Term, ProgramId>,
    /// By a program, and whether it is the form of [`Self::cover`]: when it has the rule of two bound variables.
    conditions: FxHashMap<(ProgramId, bool), Option<Id>>,
    pub atoms: Alphabet,
    /// The nodes that were asked for.
    requests: u64,
    /// The search that pays for them.
    payer: Option<Work>,
    is_spoilt: bool,
}

impl Logic {
    /// The result of some work in a new store. `None` if it was spoilt, so that no one can rely on such a result.
    pub fn with<T>(atoms: &Alphabet, work: impl FnOnce(&mut Self) -> T) -> Option<T> {
        let mut logic = Self::for_a_search(atoms);
        let result = work(&mut logic);
        (!logic.is_spoilt).then_some(result)
    }

    /// A store that may get spoilt unseen. That does no harm where the checker replays what is found.
    pub fn for_a_search(atoms: &Alphabet) -> Self {
        Self {
            entries: vec![StoredNode {
                node: Node::True,
                loose: [0; 3],
                free: 0,
                height: 0,
                is_about_atoms: true,
            }],
            ids: FxHashMap::from_iter([(Node::True, Id::TRUE)]),
            substitutions: FxHashMap::default(),
            shifts: FxHashMap::default(),
            exchanges: FxHashMap::default(),
            polarities: FxHashMap::default(),
            programs: Vec::new(),
            program_ids: FxHashMap::default(),
            conditions: FxHashMap::default(),
            atoms: atoms.clone(),
            requests: 0,
            payer: None,
            is_spoilt: false,
        }
    }

    /// The store, with each node that is asked for from now on charged to the work.
    pub fn paid_by(mut self, work: &Work) -> Self {
        self.payer = Some(work.priced(REQUEST));
        self
    }

    /// Tells the search that pays, if any, of a look at so many nodes.
    pub fn charge(&self, nodes: usize) {
        /// With each such number of nodes, the store outgrows a further cache of the processor.
        const NODES_PER_SLOWDOWN: usize = 150_000;
        const MOST_SLOWDOWNS: usize = 2;
        if let Some(work) = &self.payer {
            let slowdowns = (self.entries.len() / NODES_PER_SLOWDOWN).min(MOST_SLOWDOWNS);
            work.spend((nodes * (1 + slowdowns)) as u64);
        }
    }

    /// Whether the search that pays has nothing left.
    pub fn is_unpaid(&self) -> bool {
        self.payer.as_ref().is_some_and(Work::is_spent)
    }

    /// Whether something ill-formed or too large was asked for. Nothing that is built from then on means anything.
    pub fn is_spoilt(&self) -> bool {
        self.is_spoilt
    }

    pub fn program(&mut self, term: &Term) -> ProgramId {
        /// The caller has mostly just built the term from a definition, which takes as long as so many nodes.
        const BUILDING: usize = 3;
        self.charge(BUILDING);
        *self.program_ids.entry(term.clone()).or_insert_with(|| {
            self.programs.push(term.clone());
            self.programs.len() as ProgramId - 1
        })
    }

    pub fn term(&self, program: ProgramId) -> &Term {
        &self.programs[program as usize]
    }

    pub fn node(&self, id: Id) -> Node {
        self.entries[id.index()].node
    }

    pub fn sort(&self, id: Id) -> Sort {
        self.node(id).signature().0
    }

    /// The bound variables whose binders are outside, as a set of bits.
    pub fn loose(&self, id: Id) -> u64 {
        let [atoms, sets, families] = self.entries[id.index()].loose;
        atoms | sets | families
    }

    /// The same by their numbers, each with its sort.
    pub fn loose_variables(&self, id: Id) -> impl Iterator<Item = (usize, Sort)> {
        let loose = self.entries[id.index()].loose;
        let of_sort = move |sort: Sort| {
            (0..u64::BITS as usize)
                .filter(move |index| loose[sort as usize] >> index & 1 == 1)
                .map(move |index| (index, sort))
        };
        [Sort::Atom, Sort::Set, Sort::Family]
            .into_iter()
            .flat_map(of_sort)
    }

    /// The numbers of its free variables, as a set of bits.
    fn free(&self, id: Id) -> u64 {
        self.entries[id.index()].free
    }

    pub fn mentions(&self, id: Id, free_variable: Id) -> bool {
        self.free(id) & self.free(free_variable) != 0
    }

    pub fn has_loose_atom(&self, id: Id) -> bool {
        self.entries[id.index()].loose[Sort::Atom as usize] != 0
    }

    /// Whether the formula speaks only of which atoms are in which sets.
    pub fn is_about_atoms(&self, formula: Id) -> bool {
        self.entries[formula.index()].is_about_atoms
    }

    /// Whether it does so of given atoms only.
    pub fn is_quantifier_free(&self, formula: Id) -> bool {
        match self.node(formula) {
            Node::And(a, b) | Node::Iff(a, b) => {
                self.is_quantifier_free(a) && self.is_quantifier_free(b)
            }
            node => !matches!(node, Node::All(..) | Node::Has(..)),
        }
    }

    /// The first rule that a quantifier's body asks for.
    pub fn guard(&self, body: Id) -> Option<Id> {
        match self.node(body) {
            _ if self.is_about_atoms(body) || self.loose(body) == 0 => None,
            Node::Has(..) => Some(body.unsigned()),
            node => node.children().find_map(|child| self.guard(child)),
        }
    }

    /// The node in its simplest form. Membership in a collection, and a family at an atom, are worked out.
    pub fn make(&mut self, node: Node) -> Id {
        self.requests += 1;
        self.charge(1);
        let fits = |(child, sort): (Id, Sort)| {
            self.sort(child) == sort && (sort == Sort::Formula || !child.is_negated())
        };
        if self.is_spoilt
            || self.requests > MAX_REQUESTS
            || !node.children().zip(node.signature().1).all(fits)
        {
            return self.spoil();
        }
        match node {
            Node::And(a, b) if a == Id::FALSE || b == Id::FALSE || a == !b => Id::FALSE,
            Node::And(a, b) if a == Id::TRUE || a == b => b,
            Node::And(a, Id::TRUE) => a,
            Node::Iff(a, b) => {
                let low = a.unsigned().min(b.unsigned());
                let high = a.unsigned().max(b.unsigned());
                let unsigned = match low {
                    _ if low == high => Id::TRUE,
                    Id::TRUE => high,
                    _ => self.store(Node::Iff(low, high)),
                };
                unsigned.negated_if(a.is_negated() != b.is_negated())
            }
            // No sort is empty.
            Node::All(_, body) if self.loose(body) == 0 => body,
            Node::Is(a, b) if a == b => Id::TRUE,
            Node::Is(a, b)
                if matches!(
                    (self.node(a), self.node(b)),
                    (Node::Named(_), Node::Named(_))
                ) =>
            {
                Id::FALSE
            }
            Node::Is(a, b) => self.store(Node::Is(a.min(b), a.max(b))),
            Node::In(atom, whole) | Node::At(whole, atom) => match self.node(whole) {
                Node::Collect(body) | Node::Family(body) => self.substitute(body, 0, atom),
                _ => self.store(node),
            },
            Node::Collect(body) => match self.node(body) {
                Node::In(atom, set)
                    if !body.is_negated()
                        && self.loose(set) & 1 == 0
                        && self.node(atom) == Node::Bound(Sort::Atom, 0) =>
                {
                    self.substitute(set, 0, atom)
                }
                _ => self.store(node),
            },
            _ => self.store(node),
        }
    }

    fn spoil(&mut self) -> Id {
        self.is_spoilt = true;
        Id::TRUE
    }

    fn store(&mut self, node: Node) -> Id {
        if let Some(&id) = self.ids.get(&node) {
            return id;
        }
        let mut loose = [0; 3];
        let mut free = 0;
        let mut height = 0;
        for child in node.children().map(|child| &self.entries[child.index()]) {
            loose = std::array::from_fn(|sort| loose[sort] | child.loose[sort]);
            free |= child.free;
            height = height.max(child.height + 1);
        }
        let is_well_formed = match (node, node.binds()) {
            (Node::Bound(Sort::Formula, _), _) | (_, Some(Sort::Formula)) => false,
            (Node::Bound(sort, index), _) => {
                loose[sort as usize] = 1u64.unbounded_shl(index.into());
                loose[sort as usize] != 0
            }
            (Node::Free(_, number), _) => {
                free = 1u64.unbounded_shl(number.into());
                free != 0
            }
            (Node::Named(atom), _) => (atom as usize) < self.atoms.len(),
            (Node::Has(program, ..) | Node::Image(program, _), _) => {
                (program as usize) < self.programs.len()
            }
            (_, Some(bound)) => (0..3).all(|sort| sort == bound as usize || loose[sort] & 1 == 0),
            _ => true,
        };
        if !is_well_formed || height > MAX_HEIGHT {
            return self.spoil();
        }
        let is_about_atoms = match node {
            Node::And(..) | Node::Iff(..) | Node::All(Sort::Atom, _) => {
                node.children().all(|child| self.is_about_atoms(child))
            }
            _ => !matches!(node, Node::Has(..) | Node::All(..)),
        };
        let id = Id::new(self.entries.len(), false);
        self.entries.push(StoredNode {
            node,
            loose: loose.map(|bits| bits >> u8::from(node.binds().is_some())),
            free,
            height,
            is_about_atoms,
        });
        self.ids.insert(node, id);
        id
    }
}
