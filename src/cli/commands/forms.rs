//! What `operators` and `help` say of the parts of the language that are no operators.

pub struct Construct {
    pub name: &'static str,
    pub arity: usize,
    pub example: &'static str,
    pub meaning: &'static str,
}

const fn construct(
    name: &'static str,
    arity: usize,
    example: &'static str,
    meaning: &'static str,
) -> Construct {
    Construct {
        name,
        arity,
        example,
        meaning,
    }
}

#[rustfmt::skip]
pub const FORMS: [Construct; 18] = [
    construct("=", 2, "P = R", "the same rules"),
    construct("!=", 2, "P != R", "the two differ"),
    construct("<=", 2, "P <= R", "every rule of P is in R"),
    construct("~=", 2, "P ~= R", "subsumption equivalence: the same consequences in one step"),
    construct("<~", 2, "P <~ R", "every consequence of P in one step is one of R"),
    construct("interp", 1, "interp(P)", "every rule is a fact"),
    construct("krom", 1, "krom(P)", "no body has more than one atom"),
    construct("minimalist", 1, "minimalist(P)", "no head has more than one rule"),
    construct("closed", 1, "closed(P)", "with two bodies, a head has their union too: P [|] P = P"),
    construct("disjoint", 2, "disjoint(P, R)", "bodies of rules with the same head share no atom"),
    construct("not", 1, "not S", "the statement fails"),
    construct("and", 2, "S and T", "both statements hold"),
    construct("iff", 2, "S iff T", "each statement holds if the other does"),
    construct("^", 2, "P^3", "short for (P * P) * P"),
    construct("replace", 2, "replace(P, {p(U,V) => q(V,U).})", "P with terms replaced wherever they stand"),
    construct("rewrite", 2, "rewrite(P, {H :- a, ..B => H :- b, ..B.})", "P with the rules that match replaced; `+>` keeps them"),
    construct("perm", 1, "perm((a b), (c d e))", "the permutation program with these cycles; needs a fixed alphabet"),
    construct("expand", 2, "expand(P, M)", "P with each atom a replaced by the heads of M's rules `a1 :- a`"),
];

pub fn named(name: &str) -> Option<&'static Construct> {
    FORMS.iter().find(|construct| construct.name == name)
}
