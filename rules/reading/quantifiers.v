(** Removing quantifiers. *)

Theorem some_outside T (t : T) (F G : T -> Prop) (p : Prop) :
  (forall x : T, F x <-> p /\ G x) -> ((exists x : T, F x) <-> p /\ exists x : T, G x).
Proof. firstorder. Qed.

Theorem some_one_value T (t : T) (F : T -> Prop) y :
  (forall x : T, implies (F x) (x = y)) -> ((exists x : T, F x) <-> F y).
Proof. intro H. split; [intros [x K]; now rewrite <- (H x K) | eauto]. Qed.

Theorem some_other_atom c g : (exists a, ~ (a = c <-> a = g)) <-> c <> g.
Proof. split; [intros [a H] ->; tauto | exists c; tauto]. Qed.

(** G is one case of F. *)
Theorem some_in_case T (t : T) (F G : T -> Prop) y : (forall x : T, implies (G x) (F x)) ->
  implies (G y) (exists x : T, G x) /\ implies (exists x : T, G x) (exists x : T, F x).
Proof. firstorder. Qed.

Theorem some_in_cases T (t : T) (F : T -> Prop) (p : Prop) :
  (forall x : T, implies (F x) p) -> implies (exists x : T, F x) p.
Proof. firstorder. Qed.

(** F is K with a quantifier over E, and N is the same without that quantifier. *)
Theorem some_further_in T (t : T) (F K : set -> Prop) (E N : set -> T -> Prop) (G : T -> Prop) :
  (forall X, F X <-> K X /\ exists y : T, E X y) -> (forall X (y : T), N X y <-> K X /\ E X y) ->
  (forall y : T, (exists X, N X y) <-> G y) -> ((exists X, F X) <-> exists y : T, G y).
Proof.
  intros HF HN HG. split.
  - intros (X & (? & y & ?)%HF). exists y. apply HG. exists X. now apply HN.
  - intros (y & (X & []%HN)%HG). exists X. apply HF. eauto.
Qed.

Theorem some_body P W M (o : Prop) h (F : set -> Prop) (p : Prop) :
  (forall B, F B <-> p /\ P h B /\ sub B W /\ (o \/ ~ sub B (without every M))) ->
  ((exists B, F B) <-> p /\ has_body P W M o h).
Proof. exact (some_outside set none F _ p). Qed.

Theorem some_superset P h (F G K : set -> Prop) : shrinks_with K ->
  (forall B, F B <-> P h B /\ K B) -> (forall B, G B <-> has_within P B h /\ K B) ->
  ((exists B, F B) <-> exists B, G B).
Proof.
  intros H HF HG. split.
  - intros (B & []%HF). exists B. apply HG. split; auto. exists B. cbv [sub]. auto.
  - intros (B & ((X & ? & ? & _) & ?)%HG). exists X. apply HF. eauto.
Qed.

Theorem ackermann_upper (F K : set -> Prop) (G : set -> set) V : grows_with K -> grows_set G ->
  (forall X, F X <-> sub X (G X) /\ K X) -> greatest_set G = V -> ((exists X, F X) <-> K V).
Proof.
  intros HK HG H <-. split.
  - intros (X & []%H). apply (HK X); auto. intros a ?. now exists X.
  - intro N. exists (greatest_set G). apply H. split; auto. intros a. now apply step_greatest.
Qed.

Theorem ackermann_lower (F K : set -> Prop) (G : set -> set) V : shrinks_with K -> grows_set G ->
  (forall X, F X <-> sub (G X) X /\ K X) -> least_set G = V -> ((exists X, F X) <-> K V).
Proof.
  intros HK HG H <-. split.
  - intros (X & []%H). apply (HK _ X); auto. intros a N. now apply N.
  - intro N. exists (least_set G). apply H. split; auto. intros a. now apply step_least.
Qed.

(** * Bounds on a set. F is true of the atoms at which a conjunct fails. *)

Theorem bound_by_member X c : (X c <-> ~ exists a, a = c /\ ~ X a) /\ (~ X c <-> ~ exists a, a = c /\ X a).
Proof. split; (split; [now intros H (a & -> & ?) | intro H; apply NNPP; intro N; apply H; exists c; tauto]). Qed.

Theorem bound_above X (F G : atom -> Prop) U : (forall a, F a <-> X a /\ ~ U a \/ G a) ->
  ((~ exists a, F a) <-> sub X U /\ ~ exists a, G a).
Proof. intros ->%set_ext. split; [split; [intros a ?; apply NNPP |] |]; firstorder. Qed.

Theorem bound_below X (F G : atom -> Prop) U : (forall a, F a <-> U a /\ ~ X a \/ G a) ->
  ((~ exists a, F a) <-> sub U X /\ ~ exists a, G a).
Proof. exact (bound_above U F G X). Qed.

Theorem bound_exactly X (F G : atom -> Prop) U : (forall a, F a <-> ~ (X a <-> U a) \/ G a) ->
  ((~ exists a, F a) <-> X = U /\ ~ exists a, G a).
Proof. intros ->%set_ext. rewrite sets_as_all. split; [split; [intro a; apply NNPP |] |]; firstorder. Qed.

Theorem bounds_meet X U : X = U <-> sub X U /\ sub U X.
Proof. rewrite sets_as_all. firstorder. Qed.

Theorem bounds_above X U V : sub X (cap U V) <-> sub X U /\ sub X V.
Proof. firstorder. Qed.

Theorem bounds_below X U V : sub (cup U V) X <-> sub U X /\ sub V X.
Proof. firstorder. Qed.
