//! What `operators` and `help` say of the parts of the language that are no operators.

pub struct Form {
    pub name: &'static str,
    pub arity: usize,
    pub example: &'static str,
    pub meaning: &'static str,
}

const fn form(
    name: &'static str,
    arity: usize,
    example: &'static str,
    meaning: &'static str,
) -> Form {
    Form {
        name,
        arity,
        example,
        meaning,
    }
}

#[rustfmt::skip]
pub const FORMS: [Form; 18] = [
    form("=", 2, "P = R", "the same rules"),
    form("!=", 2, "P != R", "the two differ"),
    form("<=", 2, "P <= R", "every rule of P is in R"),
    form("~=", 2, "P ~= R", "subsumption equivalence: the same consequences in one step"),
    form("<~", 2, "P <~ R", "every consequence of P in one step is one of R"),
    form("interp", 1, "interp(P)", "every rule is a fact"),
    form("krom", 1, "krom(P)", "no body has more than one atom"),
    form("minimalist", 1, "minimalist(P)", "no head has more than one rule"),
    form("closed", 1, "closed(P)", "with two bodies, a head has their union too: P [|] P = P"),
    form("disjoint", 2, "disjoint(P, R)", "bodies of rules with the same head share no atom"),
    form("not", 1, "not S", "the statement fails"),
    form("and", 2, "S and T", "both statements hold"),
    form("iff", 2, "S iff T", "each statement holds if the other does"),
    form("^", 2, "P^3", "short for (P * P) * P"),
    form("replace", 2, "replace(P, {p(U,V) => q(V,U).})", "P with terms replaced wherever they stand"),
    form("rewrite", 2, "rewrite(P, {H :- a, ..B => H :- b, ..B.})", "P with the rules that match replaced; `+>` keeps them"),
    form("perm", 1, "perm((a b), (c d e))", "the permutation program with these cycles; needs a fixed alphabet"),
    form("expand", 2, "expand(P, M)", "P with each atom a replaced by the heads of M's rules `a1 :- a`"),
];

pub fn named(name: &str) -> Option<&'static Form> {
    FORMS.iter().find(|form| form.name == name)
}
