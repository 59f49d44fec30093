(** The five axioms of hornlab, proved. *)

(** * Choice *)

Theorem compose_by_cover P R h B : implies
  (exists X, P h X /\ (forall a, X a -> exists Y, R a Y /\ sub Y B) /\
    exists f, forall c, B c -> exists a, X a /\ f a c /\ sub (f a) B /\ R a (f a))
  (compose P R h B).
Proof.
  intros (X & HP & HR & f & Hf).
  destruct (choose_each none X (fun a Y => R a Y /\ sub Y B /\ (sub (f a) B -> R a (f a) -> Y = f a))) as [k K].
  { intros a Ha. destruct (classic (sub (f a) B /\ R a (f a))); [exists (f a); tauto |].
    destruct (HR a Ha) as [Y HY]. exists Y; tauto. }
  exists X; split; [auto | exists k; split; [apply K | apply set_ext; intro c; split]].
  - intro Hc. destruct (Hf c Hc) as (a & Ha & ? & ? & ?). exists a. destruct (K a Ha) as (_ & _ & ->); auto.
  - intros (a & Ha & Hc). now apply (K a Ha).
Qed.

(** * Induction *)

Lemma few_atoms : exists l, forall a, In a l.
Proof. exact few_letters. Qed.

Lemma few_sets : exists l, forall X, In X l.
Proof.
  destruct few_atoms as [l Hl]. enough (exists s, forall X, (forall a, X a -> In a l) -> In X s) as [s Hs] by eauto.
  clear Hl. induction l as [| a l [s Hs]].
  - exists [none]. left. apply set_ext. firstorder.
  - exists (s ++ map (cup (single a)) s). intros X H. apply in_or_app. destruct (classic (X a)).
    + right. apply in_map_iff. exists (without X (single a)). split.
      * apply set_ext. intro c. cbv [cup without single]. destruct (classic (c = a)); subst; tauto.
      * apply Hs. intros c [Hc N]. destruct (H c Hc); [now destruct N | auto].
    + left. apply Hs. intros c Hc. destruct (H c Hc); [now subst | auto].
Qed.

Fixpoint nth_iterate Q (F : program -> program) (n : nat) : program :=
  match n with O => Q | S n => F (nth_iterate Q F n) end.

Definition in_the_end (p : nat -> Prop) : Prop := exists n, forall m, n <= m -> p m.

(** From Q, the steps F reach L and stay there. *)
Definition is_limit Q (F : program -> program) L : Prop := in_the_end (fun m => nth_iterate Q F m = L).

Lemma programs_settle (C : nat -> program) L :
  (forall h B, in_the_end (fun m => C m h B <-> L h B)) -> in_the_end (fun m => C m = L).
Proof.
  intro H. assert (K : forall l, in_the_end (fun m => forall h B, In (h, B) l -> C m h B <-> L h B)).
  { intro l. induction l as [| [g X] l [n N]]; [now exists 0 |]. destruct (H g X) as [k K].
    exists (n + k). intros m ? h B [[= <- <-] | ?]; [apply K | apply N]; auto; lia. }
  destruct few_atoms as [l Hl], few_sets as [s Hs], (K (list_prod l s)) as [n N].
  exists n. intros m Hm. apply program_ext; intros h B; apply (N m Hm), in_prod; auto.
Qed.

Lemma limit_is_fixed {Q F L} : is_limit Q F L -> F L = L.
Proof. intros [n N]. rewrite <- (N n) at 1 by lia. apply (N (S n)). lia. Qed.

Theorem limit_induction {Q F L} (H : is_limit Q F L) (J : program -> Prop) :
  J Q -> (forall R, J R -> J (F R)) -> J L.
Proof. intros ? ?. destruct H as [n N]. rewrite <- (N n) by lia. clear N. induction n; cbn; auto. Qed.

Lemma iterate_within_lfp {F} (G : grows_program F) n : subset (nth_iterate zero F n) (lfp F).
Proof.
  induction n as [| n IH]; [easy |]. intros h B H Q HQ. apply HQ. revert H. apply G.
  intros g X K. now apply (IH g X K).
Qed.

Theorem lfp_is_limit {F} (G : grows_program F) : is_limit zero F (lfp F).
Proof.
  assert (Hn : forall n m, n <= m -> subset (nth_iterate zero F n) (nth_iterate zero F m)).
  { intro n. induction n as [| n IHn]; [easy |]. intros [| m] ?; [lia | apply G, IHn; lia]. }
  pose (L := (fun h B => exists n, nth_iterate zero F n h B) : program).
  assert (H : is_limit zero F L).
  { apply programs_settle. intros h B. destruct (classic (L h B)) as [[n N] | N].
    - exists n. intros m Hm. split; [now exists m | intros _; now apply (Hn n)].
    - exists 0. intros m _. split; [now exists m | tauto]. }
  replace (lfp F) with L; auto. apply program_ext.
  - intros h B [n N]. exact (iterate_within_lfp G n h B N).
  - intros h B K. apply (K L). rewrite (limit_is_fixed H). now intros g X.
Qed.

Lemma gfp_within_iterate R {F} (G : grows_program F) n : subset (gfp R F) (nth_iterate R (fun Q => inter R (F Q)) n).
Proof.
  induction n as [| n IH]; intros h B (Q & HR & HF & H); [now apply HR |]. split; [auto |].
  apply (G Q); auto. intros g X K. apply IH. now exists Q.
Qed.

Lemma iterate_within_bound R (F : program -> program) n : subset (nth_iterate R (fun Q => inter R (F Q)) n) R.
Proof. destruct n; intros h B H; apply H. Qed.

Theorem gfp_is_limit R {F} (G : grows_program F) : is_limit R (fun Q => inter R (F Q)) (gfp R F).
Proof.
  pose (C := nth_iterate R (fun Q => inter R (F Q))).
  assert (Hn : forall n m, n <= m -> subset (C m) (C n)).
  { intro n. induction n as [| n IHn]; [intros; apply iterate_within_bound |]. intros [| m] ? h B; [lia |].
    intros [? K]. split; auto. revert K. apply G, IHn. lia. }
  pose (L := fun h B => forall n, C n h B).
  assert (H : is_limit R (fun Q => inter R (F Q)) L).
  { apply programs_settle. intros h B. destruct (classic (L h B)) as [N | [n N]%not_all_ex_not].
    - exists 0. intros m _. split; [auto | intros _; apply N].
    - exists n. intros m Hm. split; [now intros ?%(Hn n m Hm) | intro K; apply K]. }
  replace (gfp R F) with L; auto. apply program_ext.
  - intros h B K. exists L. repeat split; auto; intros g X N; rewrite <- (limit_is_fixed H) in N; apply N.
  - intros h B K n. now apply gfp_within_iterate.
Qed.

(** Several fixed points are stepped together by these three. *)
Lemma always_in_the_end (p : nat -> Prop) : p 0 -> (forall n, p n -> p (S n)) -> in_the_end p.
Proof. intros ? ?. exists 0. intros m _. induction m; auto. Qed.

Lemma limit_in_the_end {Q F L} (H : is_limit Q F L) (J : nat -> program -> Prop) :
  in_the_end (fun m => J m (nth_iterate Q F m)) -> in_the_end (fun m => J m L).
Proof. intros [k K]. destruct H as [n N]. exists (n + k). intros m ?. rewrite <- (N m) by lia. apply K. lia. Qed.

Lemma at_the_end (p : Prop) : in_the_end (fun _ => p) -> p.
Proof. intros [n N]. exact (N n (le_n n)). Qed.

(** A fixed point is evaluated by these three. The steps F lead from Q to R, and in the end to L. *)
Lemma starts_at {Q F L R} : is_limit Q F L -> Q = R -> is_limit R F L.
Proof. now intros ? <-. Qed.

Lemma goes_on_to {Q F L R} : is_limit Q F L -> F Q = R -> is_limit R F L.
Proof.
  intros [n N] <-. exists n. intros m Hm. rewrite <- (N (S m)) by lia. clear. induction m as [| m IH]; [easy |].
  cbn. now rewrite IH.
Qed.

Lemma ends_at {Q F L} : is_limit Q F L -> F Q = Q -> L = Q.
Proof. intros H E. apply (limit_induction H); [easy | now intros R ->]. Qed.

Lemma star_is_limit P : is_limit zero (fun Q => union one (compose Q P)) (star P).
Proof. apply lfp_is_limit. by_its_form. Qed.

Lemma omega_is_limit P : is_limit zero (fun Q => compose P Q) (omega P).
Proof. apply lfp_is_limit. by_its_form. Qed.

(** * The three that are claims *)

Theorem minimal_bodies_proved P : below P (reduce P).
Proof.
  intros h B HB. destruct few_atoms as [l Hl].
  assert (exists X, P h X /\ sub X B /\ forall Y, P h Y -> sub Y X -> forall a, In a l -> X a -> Y a)
    as (X & HX & Hs & Hm).
  { clear Hl. induction l as [| a l (X & HX & Hs & Hm)]; [exists B; firstorder |].
    destruct (classic (exists Y, P h Y /\ sub Y X /\ ~ Y a)) as [(Y & HY & T & N) | N].
    - exists Y. cbv [sub] in *. repeat split; auto. intros Z ? ? c [<- | ?] ?; [tauto | apply Hm; auto].
    - exists X. repeat split; auto. intros Z ? ? c [<- | ?] ?; [apply NNPP; eauto 6 | apply Hm; auto]. }
  exists X. repeat split; auto. intros (Y & HY & T & []). apply set_ext. split; [apply T | apply Hm; auto].
Qed.

Lemma closed_under_unions R h X f : closed R -> (exists a, X a) -> (forall a, X a -> R h (f a)) ->
  R h (fun c => exists a, X a /\ f a c).
Proof.
  intros C [g G] H. destruct few_atoms as [l Hl].
  assert (K : R h (fun c => f g c \/ exists a, In a l /\ X a /\ f a c)).
  { clear Hl. induction l as [| a l IH]; [| destruct (classic (X a)) as [Ha | Ha]].
    1: refine (to_normal _ (H g G)). 2: refine (to_normal _ (C _ _ IH _ (H a Ha))). 3: refine (to_normal _ IH).
    all: f_equal; apply set_ext; clear - Ha || clear; cbn; firstorder (subst; tauto). }
  refine (to_normal _ K). f_equal. apply set_ext. clear - G Hl. firstorder.
Qed.

Theorem closed_associates_proved P Q R : closed R -> compose (compose P Q) R = compose P (compose Q R).
Proof.
  intro C. apply program_ext; intros h B.
  - intros (Y & (X & HX & f & Hf & ->) & k & K & ->). exists X; split; auto.
    exists (fun a c => exists g, f a g /\ k g c). split; [| apply set_ext; clear; firstorder].
    intros a Ha. exists (f a); split; auto. exists k; split; eauto.
  - intros (X & HX & F & HF & ->). apply (choose_each none) in HF as [f Hf].
    destruct (choose_each a_family X _ (fun a Ha => proj2 (Hf a Ha))) as [k K].
    exists (fun g => exists a, X a /\ f a g). split; [exists X; split; auto; exists f; split; auto; apply Hf |].
    exists (fun g c => exists a, (X a /\ f a g) /\ k a g c). split.
    + intros g G. apply (closed_under_unions R g (fun a => X a /\ f a g)); auto. intros a []. now apply K.
    + apply set_ext. intro c. split.
      * intros (a & Ha & Hc). rewrite (proj2 (K a Ha)) in Hc. destruct Hc as (g & ? & ?). exists g. split; eauto.
      * intros (g & _ & a & [Ha ?] & ?). exists a. rewrite (proj2 (K a Ha)). eauto.
Qed.

Lemma omega_has_facts P : interp (omega P).
Proof.
  apply (limit_induction (omega_is_limit P)); [easy |]. intros Q J h B (X & _ & f & H & ->).
  apply set_ext. split; [| easy]. intros (c & Hc & K). now rewrite (J _ _ (H c Hc)) in K.
Qed.

Theorem omega_by_star_proved P : facts (star P) = omega P.
Proof.
  apply program_ext; intros h B.
  - intros [-> H]. apply (H (fun h B => sub B (fun a => omega P a none) -> omega P h none)); [| easy].
    intros g Y [-> | (X & HX & f & Hf & ->)] Hs; [now apply Hs |]. apply HX. intros a Ha.
    rewrite <- (limit_is_fixed (omega_is_limit P)). exists (f a); split; auto. exists a_family. split.
    + intros c Hc. apply Hs. eauto.
    + apply set_ext. clear. firstorder.
  - intro H. split; [exact (omega_has_facts P h B H) |].
    enough (K : forall X, star P h X -> (forall a, X a -> exists Y, omega P a Y) -> star P h none).
    { apply (K (single h)); [rewrite <- (limit_is_fixed (star_is_limit P)); now left | intros a ->; eauto]. }
    pattern (omega P). apply (limit_induction (omega_is_limit P)).
    + intros X HX E. replace none with X; auto. apply set_ext. clear - E. firstorder.
    + intros Q J X HX E. destruct (choose_each none X (fun a Y => P a Y /\ forall c, Y c -> exists V, Q c V)) as [f Hf].
      { intros a Ha. destruct (E a Ha) as (_ & Y & ? & f & ? & _). eauto 6. }
      apply (J (fun c => exists a, X a /\ f a c)); [| intros c (a & Ha & ?); now apply (Hf a Ha)].
      rewrite <- (limit_is_fixed (star_is_limit P)). right. exists X; split; auto. exists f; split; auto. apply Hf.
Qed.
