(** What a chain needs besides its laws: the four relations, and the reordering of operands. *)

Lemma subset_itself P : subset P P.
Proof. now intros h B. Qed.

Lemma subset_as_below {P R} : subset P R -> below P R.
Proof. intros H h B K. exists B. split; [auto | easy]. Qed.

Lemma equal_as_subset {P R} : P = R -> subset P R.
Proof. intros ->. apply subset_itself. Qed.

Lemma equal_as_below {P R} : P = R -> below P R.
Proof. intro H. apply subset_as_below, equal_as_subset, H. Qed.

Lemma equal_as_equivalent {P R} : P = R -> equivalent P R.
Proof. split; now apply equal_as_below. Qed.

Lemma equivalent_as_below {P R} : equivalent P R -> below P R.
Proof. now intros []. Qed.

Lemma equal_turned {P R} : P = R -> R = P.
Proof. easy. Qed.

Lemma equivalent_turned {P R} : equivalent P R -> equivalent R P.
Proof. now intros []. Qed.

Lemma equal_then P Q R : P = Q -> Q = R -> P = R.
Proof. congruence. Qed.

Lemma subset_then P Q R : subset P Q -> subset Q R -> subset P R.
Proof. intros H K h B ?. auto. Qed.

Lemma below_then P Q R : below P Q -> below Q R -> below P R.
Proof. intros H K h B (X & (Y & ? & ?)%K & ?)%H. exists Y. cbv [sub] in *. auto. Qed.

Lemma equivalent_then P Q R : equivalent P Q -> equivalent Q R -> equivalent P R.
Proof. intros [] []. split; now apply (below_then _ Q). Qed.

(** * Subsumption beneath the operators that need an axiom for it. The others get a certificate. *)

Lemma below_in_reduce P R : below P R -> below (reduce P) (reduce R).
Proof. intros H h B [K _]. exact (below_then _ _ _ H (minimal_bodies_proved R) h B K). Qed.

Lemma below_in_compose P Q R L : below P Q -> below R L -> below (compose P R) (compose Q L).
Proof.
  intros H K h B (X & (Y & HY & Hs)%H & f & Hf & ->).
  destruct (choose_each none Y (fun a V => L a V /\ sub V (f a))) as [k Hk]; [auto |].
  eexists. split; [exists Y; split; auto; exists k; split; [apply Hk | reflexivity] |].
  intros c (a & Ha & Hc). exists a. split; [auto | now apply (Hk a Ha)].
Qed.

Lemma below_in_star P R : below P R -> below (star P) (star R).
Proof.
  intro H. pattern (star P). apply (limit_induction (star_is_limit P)); [easy |]. intros Q J h B.
  rewrite <- (limit_is_fixed (star_is_limit R)). intros [K | K].
  - exists B. split; [now left | easy].
  - destruct (below_in_compose _ _ _ _ J H h B K) as (X & ? & ?). exists X. split; [now right | auto].
Qed.

Lemma below_in_omega P R : below P R -> below (omega P) (omega R).
Proof.
  intro H. pattern (omega P). apply (limit_induction (omega_is_limit P)); [easy |]. intros Q J.
  rewrite <- (limit_is_fixed (omega_is_limit R)). now apply below_in_compose.
Qed.

(** * Reordering: two nests of one operator are equal if their sorted operands are *)

Inductive a_nest := An_operand (i : nat) | Two_nests (l r : a_nest).

Fixpoint nest_value (F : program -> program -> program) (v : list program) (t : a_nest) : program :=
  match t with An_operand i => nth i v zero | Two_nests l r => F (nest_value F v l) (nest_value F v r) end.

Fixpoint insert_operand (merges : bool) (i : nat) (t : a_nest) : a_nest :=
  match t with
  | An_operand j =>
    if merges && (i =? j) then t else if i <=? j then Two_nests (An_operand i) t else Two_nests t (An_operand i)
  | Two_nests (An_operand j) r =>
    if merges && (i =? j) then t else if i <=? j then Two_nests (An_operand i) t
    else Two_nests (An_operand j) (insert_operand merges i r)
  | _ => Two_nests (An_operand i) t
  end.

Fixpoint insert_nest (merges : bool) (s t : a_nest) : a_nest :=
  match s with
  | An_operand i => insert_operand merges i t
  | Two_nests l r => insert_nest merges l (insert_nest merges r t)
  end.

Fixpoint sorted_nest (merges : bool) (t : a_nest) : a_nest :=
  match t with An_operand _ => t | Two_nests l r => insert_nest merges l (sorted_nest merges r) end.

Theorem by_reordering (F : program -> program -> program) (merges : bool) v s t :
  (forall P R, F P R = F R P) -> (forall P Q R, F (F P Q) R = F P (F Q R)) ->
  (if merges then forall P, F P P = P else True) ->
  sorted_nest merges s = sorted_nest merges t -> nest_value F v s = nest_value F v t.
Proof.
  intros C Ha Hi E. pose (N := nest_value F v).
  assert (H1 : forall i u, N (insert_operand merges i u) = F (nth i v zero) (N u)).
  { intros i u. induction u as [j | [j | ? ?] _ r IH]; cbn [insert_operand]; [| | reflexivity].
    all: destruct (merges && (i =? j))%bool eqn:K;
      [apply andb_prop in K as [-> ->%Nat.eqb_eq] | destruct (i <=? j); [reflexivity |]]; cbn.
    - now rewrite Hi.
    - apply C.
    - now rewrite <- Ha, Hi.
    - fold N. now rewrite IH, <- !Ha, (C (nth j v zero)). }
  assert (H2 : forall w u, N (insert_nest merges w u) = F (N w) (N u)).
  { intro w. induction w as [i | l IHl r IHr]; intro u; [apply H1 |]. cbn. fold N. now rewrite IHl, IHr, Ha. }
  assert (H3 : forall u, N (sorted_nest merges u) = N u).
  { intro u. induction u as [| l _ r IH]; [easy |]. cbn. fold N. now rewrite H2, IH. }
  fold N. now rewrite <- (H3 s), E, H3.
Qed.
