//! Names for choices. One that depends on bound variables is a function of all of them.

use rustc_hash::FxHashMap;

use super::wording::Wording;
use super::{LONGEST_SENTENCE, signs};
use crate::chase::choices_in;
use crate::logic::{Id, Node, Sort};

/// `h`, `b`, `f` and `p` are missing, since they name operators.
const LETTERS: [&str; 3] = ["acdek", "BXYZUVW", "gm"];

impl Wording<'_> {
    pub(super) fn fresh(&self, sort: Sort) -> String {
        let is_taken = |name: &String| self.taken.contains(name) || self.bound.contains(name);
        signs::fresh(LETTERS[sort as usize], is_taken)
    }

    /// The numbers of the bound variables that it depends on, innermost first.
    fn arguments(&self, id: Id) -> Vec<u8> {
        (0..u64::BITS as u8)
            .filter(|index| self.logic.loose(id) >> index & 1 == 1)
            .collect()
    }

    /// The thing with those variables numbered from 0, which is the same wherever it stands.
    fn function_of(&mut self, id: Id) -> Id {
        let arguments = self.arguments(id);
        self.renumbered(id, &arguments, 0, &mut FxHashMap::default())
    }

    fn renumbered(
        &mut self,
        id: Id,
        arguments: &[u8],
        depth: u8,
        done: &mut FxHashMap<(Id, u8), Id>,
    ) -> Id {
        let node = match (self.logic.node(id), done.get(&(id, depth))) {
            _ if self.logic.loose(id).unbounded_shr(depth.into()) == 0 => return id,
            (_, Some(&known)) => return known,
            (Node::Bound(sort, index), _) => Node::Bound(
                sort,
                depth + arguments.partition_point(|&other| other + depth < index) as u8,
            ),
            (node, _) => node.map(|child| {
                self.renumbered(
                    child,
                    arguments,
                    depth + u8::from(node.binds().is_some()),
                    done,
                )
            }),
        };
        *done
            .entry((id, depth))
            .or_insert(self.logic.make(node).negated_if(id.is_negated()))
    }

    /// Gives the thing a name, and returns that, unless it has one.
    pub fn introduce(&mut self, thing: Id) -> Option<String> {
        let function = self.function_of(thing);
        (!self.known.contains_key(&function)).then(|| {
            let name = self.fresh(self.logic.sort(thing));
            self.taken.push(name.clone());
            self.known.insert(function, name.clone());
            self.math(&self.spelt(&name))
        })
    }

    /// `Y(a, c)`. A thing without a name spoils the present [`Self::attempt`].
    pub(super) fn by_name(&mut self, thing: Id) -> String {
        let function = self.function_of(thing);
        let Some(name) = self.known.get(&function).map(|name| self.spelt(name)) else {
            self.has_failed = true;
            return String::new();
        };
        let arguments: Vec<String> = self
            .arguments(thing)
            .into_iter()
            .rev()
            .map(|index| self.variable(index))
            .collect();
        if arguments.is_empty() {
            name
        } else {
            format!("{name}({})", arguments.join(", "))
        }
    }

    /// The text, if it is short and uses no name that was not introduced. If not, its own names are taken back.
    pub fn attempt(&mut self, write: impl FnOnce(&mut Self) -> Option<String>) -> Option<String> {
        let known = self.known.clone();
        let taken = self.taken.len();
        self.has_failed = false;
        self.letters = 0;
        let text = write(self);
        if text.is_some() && !self.has_failed && self.letters <= LONGEST_SENTENCE {
            return text;
        }
        self.known = known;
        self.taken.truncate(taken);
        None
    }

    /// The atoms in the formula that the certificate picked and that have no name. The newest comes last.
    pub fn nameless_atoms(&self, formula: Id) -> Vec<Id> {
        let mut atoms = Vec::new();
        let mut waiting = choices_in(self.logic, formula);
        let mut seen = Vec::new();
        while let Some(choice) = waiting.pop() {
            if self.known.contains_key(&choice) || seen.contains(&choice) {
                continue;
            }
            seen.push(choice);
            match self.logic.node(choice) {
                Node::Choice(Sort::Atom, _) => atoms.push(choice),
                node => waiting.extend(
                    node.children()
                        .flat_map(|body| choices_in(self.logic, body)),
                ),
            }
        }
        atoms.sort_unstable();
        atoms
    }
}
