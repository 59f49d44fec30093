(** What the reading as monotone maps shows, and what all its rules need. The files beside this one have a theorem for each
    rule, which `src/logic/reading` cites by its name. *)

(** * What the reading shows *)

(** The head has a body within W. Unless o is true, that body has an atom of M. *)
Definition has_body P W M (o : Prop) h : Prop := exists B, P h B /\ sub B W /\ (o \/ ~ sub B (without every M)).

Definition has_within P W h : Prop := has_body P W every True h.

(** The atoms that such a body may have, if it has one only. *)
Definition may_have W M (o : Prop) : set := fun a => W a /\ (o \/ M a).

Definition has_pair P W M (o : Prop) h : Prop := exists a, P h (single a) /\ may_have W M o a.

Definition images_grow P R W : Prop := forall h, has_within P W h -> has_within R W h.

Definition has_supersets P : Prop := forall h X Y, P h X -> sub X Y -> P h Y.

Definition reads_formula (p q : Prop) : Prop := p <-> q.

Definition reads_set X Y : Prop := X = Y.

Definition reads_rule P h B (p : Prop) : Prop := P h B <-> p.

Definition reads_answer P W M (o : Prop) h (p : Prop) : Prop := has_body P W M o h <-> p.

Definition reads_heads P W M (o : Prop) V : Prop := forall h, has_body P W M o h <-> V h.

Definition reads_some T (t : T) (F : T -> Prop) (p : Prop) : Prop := (exists x : T, F x) <-> p.

Definition reads_below P R (p : Prop) : Prop := below P R <-> p.

Ltac spell_out := cbv [reads_heads images_grow has_pair has_within has_body may_have implies image_of
  sub without every none single cup cap] in *.

(** * Shapes *)

Definition no_facts P : Prop := subset (facts P) zero.

Definition only_loops P : Prop := subset P (union one A).

Definition any_program P : Prop := True.

(** A shape says whether there are facts, and how large the other bodies are. *)
Definition has_shape (J K : program -> Prop) P : Prop := J P /\ K P.

Lemma interp_only_loops P : interp P -> only_loops P.
Proof. intros H h B K. right. exact (H h B K). Qed.

Lemma only_loops_krom P : only_loops P -> krom P.
Proof. intros H h B [-> | ->]%H a Ha; [now rewrite Ha | easy]. Qed.

Lemma krom_cases {P h B} : krom P -> P h B -> B = none \/ exists a, B = single a.
Proof.
  intros K H. destruct (classic (exists a, B a)) as [[a Ha] | N]; [right; eauto | left].
  apply set_ext. clear - N. firstorder.
Qed.

Lemma no_fact {P h} : no_facts P -> ~ P h none.
Proof. intros H K. now apply (H h none). Qed.

(** * Equals for equals *)

Theorem same_some T (t : T) (F G : T -> Prop) :
  (forall x : T, F x <-> G x) -> ((exists x : T, F x) <-> exists x : T, G x).
Proof. firstorder. Qed.

Theorem same_members X (G : set) : (forall a, X a <-> G a) -> X = G.
Proof. apply set_ext. Qed.

Theorem same_member X Y a : X = Y -> (X a <-> Y a).
Proof. now intros ->. Qed.

Theorem same_body P h X Y : X = Y -> (P h X <-> P h Y).
Proof. now intros ->. Qed.

Theorem same_image P W U V : W = U -> reads_heads P U every True V -> image_of P W = V.
Proof. intros -> H. apply set_ext. intro h. rewrite <- (H h). clear. firstorder. Qed.

Theorem heads_are_image P W : reads_heads P W every True (image_of P W).
Proof. firstorder. Qed.

Theorem same_heads P W M (o : Prop) (G : set) : (forall h, has_body P W M o h <-> G h) -> reads_heads P W M o G.
Proof. auto. Qed.

Theorem same_least (F G : set -> set) V : (forall X, F X = G X) -> least_set G = V -> least_set F = V.
Proof. now intros ->%functional_extensionality. Qed.

Theorem same_greatest (F G : set -> set) V : (forall X, F X = G X) -> greatest_set G = V -> greatest_set F = V.
Proof. now intros ->%functional_extensionality. Qed.

Theorem least_of_constant V : least_set (fun X => V) = V.
Proof. apply set_ext. intro a. split; [intro H; now apply H | intros H X K; auto]. Qed.

Theorem greatest_of_constant V : greatest_set (fun X => V) = V.
Proof. apply set_ext. intro a. split; [intros (X & ? & ?); auto | now exists V]. Qed.
