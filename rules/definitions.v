(** The algebra of propositional Horn programs, as hornlab states it in Coq. A reader has to trust this file,
    and Coq checks the others. They are pieces of one section, and hornlab prints those that a claim needs.
    A blank line ends each declaration. *)

From Coq Require Import Classical ClassicalEpsilon FunctionalExtensionality PropExtensionality Bool List Arith Lia.
Import ListNotations.

(** An alphabet is any finite type that is not empty. *)
Class alphabet := { letter : Type; a_letter : letter; few_letters : exists l, forall a : letter, In a l }.

Section Algebra.
Context {al : alphabet}.

(** The atoms are the alphabet's letters. *)
Definition atom : Type := letter.

(** A set of atoms. [X a] says that a is in X. *)
Definition set : Type := atom -> Prop.

(** A program is a set of rules. [P h B] says that P has the rule h :- B. *)
Definition program : Type := atom -> set -> Prop.

Implicit Types (a c g h : atom) (B M U V W X Y : set) (f : atom -> set) (L P Q R : program).

(** * Sets of atoms *)

(** The empty set. *)
Definition none : set := fun a => False.

(** The set of all atoms. *)
Definition every : set := fun a => True.

(** The set of one atom. *)
Definition single h : set := fun a => a = h.

(** The union of two sets. *)
Definition cup X Y : set := fun a => X a \/ Y a.

(** The intersection of two sets. *)
Definition cap X Y : set := fun a => X a /\ Y a.

(** The atoms of X that are not in Y. *)
Definition without X Y : set := fun a => X a /\ ~ Y a.

(** X is a subset of Y. *)
Definition sub X Y : Prop := forall a, X a -> Y a.

(** * Statements *)

(** P <= R: each rule of P is in R. *)
Definition subset P R : Prop := forall h B, P h B -> R h B.

(** P <~ R: a rule of R subsumes each rule of P. *)
Definition below P R : Prop := forall h B, P h B -> exists X, R h X /\ sub X B.

(** P ~= R: subsumption equivalence. *)
Definition equivalent P R : Prop := below P R /\ below R P.

(** P is an interpretation: each rule is a fact. *)
Definition interp P : Prop := forall h B, P h B -> B = none.

(** No body has more than one atom. *)
Definition krom P : Prop := forall h B, P h B -> forall a, B a -> B = single a.

(** No head has more than one rule. *)
Definition minimalist P : Prop := forall h B, P h B -> forall X, P h X -> X = B.

(** With two bodies, a head has their union too. *)
Definition closed P : Prop := forall h B, P h B -> forall X, P h X -> P h (cup B X).

(** Bodies of rules with the same head share no atom. *)
Definition disjoint P R : Prop := forall h B, P h B -> forall X, R h X -> cap B X = none.

(** * Constants *)

(** 0: the empty program. *)
Definition zero : program := fun h B => False.

(** 1: the rule a :- a for every atom. *)
Definition one : program := fun h B => B = single h.

(** Every atom as a fact. *)
Definition A : program := fun h B => B = none.

(** Every rule over the alphabet. *)
Definition Full : program := fun h B => True.

(** For every atom, the rule whose body is all the other atoms. *)
Definition Diag : program := fun h B => B = without every (single h).

(** The program of the one rule g :- X. A program that is written out is a union of these. *)
Definition rule g X : program := fun h B => h = g /\ B = X.

(** * Operators *)

(** P | R: the rules of either program. *)
Definition union P R : program := fun h B => P h B \/ R h B.

(** P & R: the rules of both programs. *)
Definition inter P R : program := fun h B => P h B /\ R h B.

(** P - R: the rules of P that are not in R. *)
Definition diff P R : program := fun h B => P h B /\ ~ R h B.

(** The rules of exactly one program. *)
Definition symdiff P R : program := fun h B => P h B /\ ~ R h B \/ R h B /\ ~ P h B.

(** The rules over the alphabet that are not in P. *)
Definition compl P : program := fun h B => ~ P h B.

(** P * R: each body atom a of a rule of P is replaced by [f a], one of its bodies in R. *)
Definition compose P R : program := fun h B =>
  exists X, P h X /\ exists f, (forall a, X a -> R a (f a)) /\ B = (fun c => exists a, X a /\ f a c).

(** P [|] R: for rules with the same head, the union of their bodies. *)
Definition bunion P R : program := fun h B => exists X, P h X /\ exists Y, R h Y /\ B = cup X Y.

(** P [&] R: for rules with the same head, the atoms in both bodies. *)
Definition binter P R : program := fun h B => exists X, P h X /\ exists Y, R h Y /\ B = cap X Y.

(** P [-] R: for rules with the same head, the first body without the second. *)
Definition bdiff P R : program := fun h B => exists X, P h X /\ exists Y, R h Y /\ B = without X Y.

(** For rules with the same head, the atoms in exactly one body. *)
Definition bsymdiff P R : program := fun h B =>
  exists X, P h X /\ exists Y, R h Y /\ B = cup (without X Y) (without Y X).

(** The body-union of the two body-subtractions. *)
Definition blackdiff P R : program := bunion (bdiff P R) (bdiff R P).

(** Each body is replaced by the atoms that it lacks. *)
Definition bcompl P : program := fun h B => P h (without every B).

(** Each body is replaced by all its subsets. *)
Definition bpow P : program := fun h B => exists X, P h X /\ sub B X.

(** The facts, and one rule for each body atom. *)
Definition bor P : program := fun h B =>
  P h none /\ B = none \/ exists X, P h X /\ exists a, X a /\ B = single a.

(** The atoms that head a rule, as facts. *)
Definition heads P : program := fun h B => B = none /\ exists X, P h X.

(** The atoms that occur in a body, as facts. *)
Definition bodies P : program := fun h B => B = none /\ exists g X, P g X /\ X h.

(** The rules with an empty body. *)
Definition facts P : program := fun h B => B = none /\ P h none.

(** The rules with a body. *)
Definition proper P : program := fun h B => P h B /\ B <> none.

(** The rules of P whose head is in the interpretation R. *)
Definition hreduct P R : program := fun h B => P h B /\ R h none.

(** The rules of P whose body is within the interpretation R. *)
Definition breduct P R : program := fun h B => P h B /\ forall a, B a -> exists Y, R a Y.

(** The rules of P whose body is disjoint from that of a rule of R with the same head. *)
Definition ltimes P R : program := fun h B => P h B /\ exists Y, R h Y /\ cap B Y = none.

(** The same both ways. *)
Definition bowtie P R : program := union (ltimes P R) (ltimes R P).

(** The least fixed point of a monotone F: the rules of each program that F does not lead out of. *)
Definition lfp (F : program -> program) : program := fun h B => forall Q, subset (F Q) Q -> Q h B.

(** The greatest fixed point within R: the rules of any part of R that F gives back. *)
Definition gfp R (F : program -> program) : program := fun h B =>
  exists Q, subset Q R /\ subset Q (F Q) /\ Q h B.

(** The union of all powers of P. *)
Definition star P : program := lfp (fun Q => union one (compose Q P)).

(** The least model. *)
Definition omega P : program := lfp (fun Q => compose P Q).

(** For every atom, the rule whose body is that atom and the interpretation P. *)
Definition oplus P : program := fun h B => B = cup (single h) (fun a => exists X, P a X).

(** For every atom, the rule whose body is the interpretation P. *)
Definition square P : program := fun h B => B = (fun a => exists X, P a X).

(** P without its subsumed rules. *)
Definition reduce P : program := fun h B => P h B /\ ~ exists X, P h X /\ sub X B /\ X <> B.

(** The facts, and h :- g for each body atom h of a rule for g. *)
Definition dual P : program := fun h B =>
  P h none /\ B = none \/ exists g, B = single g /\ exists X, P g X /\ X h.

(** P with each body atom that has rules in R replaced by one of their bodies. *)
Definition unfold P R : program := compose P (union R (bunion one (diff A (heads R)))).

(** P with c for a in heads and bodies, for each rule a :- c of R. *)
Definition rename P R : program := compose (dual (union R (bunion one (diff A (heads R))))) (unfold P R).

(** P with the condition c added to the rules for h, for each rule h :- c of R. *)
Definition guard P R : program := bunion P (union R (diff A (heads R))).
