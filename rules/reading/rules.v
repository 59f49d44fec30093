(** When a term has a given rule, and when it includes another. *)

(** * Rules *)

Theorem rule_in_image P h B V : reads_heads P B every True V -> implies (P h B) (V h).
Proof. intros H K. apply H. exists B. firstorder. Qed.

Theorem rule_with_supersets P h B : has_supersets P -> (P h B <-> has_within P B h).
Proof. intro H. split; [exists B; clear H; firstorder | intros (X & ? & ? & _); eauto]. Qed.

Theorem rule_is_pair P h a : P h (single a) <-> has_body P (single a) every False h.
Proof.
  split; [exists (single a); rewrite single_fits; firstorder |].
  intros (B & H & Hs & [[] | (c & Hc & _)%meets_some]). refine (to_normal _ H). f_equal.
  apply set_ext. split; [apply Hs | intros ->; now rewrite <- (Hs c Hc)].
Qed.

Theorem rule_of_krom P h B : krom P ->
  (P h B <-> B = none /\ has_within P none h \/ exists a, B = single a /\ P h (single a)).
Proof.
  intro K. rewrite <- rule_is_fact. split; [| now intros [[-> ?] | (a & -> & ?)]].
  intro H. destruct (krom_cases K H) as [-> | [a ->]]; eauto.
Qed.

Theorem rule_of_krom_compose P R h B : krom P ->
  (compose P R h B <-> B = none /\ P h none \/ exists a, P h (single a) /\ R a B).
Proof.
  intro K. split.
  - intros (X & H & N). destruct (krom_cases K H) as [-> | [a ->]].
    + left. split; auto. destruct N as (f & _ & ->). apply set_ext. clear. firstorder.
    + right. exists a. split; auto. apply compose_of_one. now exists (single a).
  - intros [[-> H] | (a & H & (X & -> & ?)%one_before)]; [| now exists (single a)].
    exists none. split; auto. exists single. split; [easy |]. apply set_ext. clear. firstorder.
Qed.

Theorem rule_of_compose_test P R h B V : only_loops R -> no_facts R -> reads_heads R every every True V ->
  (compose P R h B <-> P h B /\ sub B V).
Proof.
  intros H N <-%set_ext.
  assert (E : subset R one) by (intros a Y K; destruct (H _ _ K) as [| ->]; [auto | now apply no_fact in K]). split.
  - intros (X & HX & f & Hf & ->). split; [apply compose_with_one; exists X; split; auto; exists f; auto |].
    intros c (a & Ha%Hf & K). rewrite (E _ _ Ha) in K. rewrite K. exists (f a). firstorder.
  - intros [HB Hs]. exists B. split; auto. exists single. split.
    + intros a (Y & K & _)%Hs. now rewrite <- (E _ _ K).
    + apply set_ext. intro c. split; [now exists c | now intros (a & ? & ->)].
Qed.

Theorem supersets_by_form P (G : atom -> set -> Prop) :
  (forall h B, P h B <-> G h B) -> (forall h, grows_with (G h)) -> has_supersets P.
Proof. intros H K h X Y ?%H ?. now apply H, (K h X). Qed.

Theorem supersets_of_limit Q F L : is_limit Q F L -> (forall R, has_supersets (F R)) -> has_supersets L.
Proof. intros H K. now rewrite <- (limit_is_fixed H). Qed.

(** * Inclusions *)

Theorem images_as_sets P R W U V : reads_heads P W every True U -> reads_heads R W every True V ->
  (images_grow P R W <-> sub U V).
Proof. now intros <-%set_ext <-%set_ext. Qed.

Theorem below_by_images P R : below P R <-> forall W, images_grow P R W.
Proof.
  split.
  - intros H W h (B & (X & ? & ?)%H & ? & _). exists X. cbv [sub] in *. auto.
  - intros H h B K. destruct (H B h) as (X & ? & ? & _); [exists B; clear H; firstorder | eauto].
Qed.

Theorem subset_is_below P R : implies (subset P R) (below P R).
Proof. exact subset_as_below. Qed.

Theorem subset_with_supersets P R : has_supersets R -> (subset P R <-> below P R).
Proof. intro H. split; [apply subset_as_below | intros K h B (X & ? & ?)%K; eauto]. Qed.

Theorem inclusions_of_interp P R : interp P ->
  (subset P R <-> images_grow P R none) /\ (below P R <-> images_grow P R none).
Proof.
  intro H. enough (images_grow P R none -> subset P R) by (pose proof (@subset_as_below P R);
    pose proof (fun K => proj1 (below_by_images P R) K none); tauto).
  intros K h B HB. pose proof (H _ _ HB) as ->. now apply rule_is_fact, K, rule_is_fact.
Qed.

Theorem below_of_relation P R : krom P -> no_facts P ->
  (below P R <-> ~ exists h a, has_within P (single a) h /\ ~ has_within R (single a) h).
Proof.
  intros K N. split; [intros H (h & a & ? & []); now apply (proj1 (below_by_images P R) H) |].
  intros H h B HB. destruct (krom_cases K HB) as [-> | [a ->]]; [now apply no_fact in HB |].
  apply NNPP. intro E. apply H. exists h, a. split; [now apply answer_for_atom | intros (X & ? & ? & _); eauto].
Qed.

Theorem subset_of_relation P R : krom P -> no_facts R -> (subset P R <-> below P R).
Proof.
  intros K N. split; [apply subset_as_below |]. intros H h B HB. destruct (H h B HB) as (X & HX & Hs).
  destruct (classic (exists a, X a)) as [[a Ha] | E].
  - pose proof (K h B HB a (Hs a Ha)) as ->. apply rule_is_pair. exists X. rewrite meets_some. cbv [every]. eauto 6.
  - destruct (@no_fact R h N). rewrite <- (empty_body X); auto. clear - E. firstorder.
Qed.
