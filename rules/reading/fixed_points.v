(** The answer for a fixed point of programs, as a fixed point of sets. In the theorems for that, X stands for the heads
    whose answer in the last iterate is yes, and Y for those with any body within W. *)

Theorem answer_of_iterate R W M (o : Prop) h X : reads_heads R W M o X -> (has_body R W M o h <-> X h).
Proof. auto. Qed.

Lemma answer_grows {P R W M o h} : subset P R -> has_body P W M o h -> has_body R W M o h.
Proof. intros H (B & ? & ?). exists B. auto. Qed.

Definition answers_as_lfp (F : program -> program) L : Prop :=
  forall W M (o : Prop) h, has_body L W M o h <-> has_body (lfp F) W M o h.

Theorem answer_of_lfp (J : program -> Prop) F L W M (o : Prop) h (G : set -> set -> set) U V :
  answers_as_lfp F L -> grows_program F -> J zero ->
  (forall R, J R -> J (F R)) ->
  (forall R X Y, J R -> reads_heads R W M o X -> reads_heads R W every True Y ->
    reads_heads (F R) W M o (G X Y)) ->
  (forall Y, grows_set (fun X => G X Y)) -> (forall X, grows_set (fun Y => G X Y)) ->
  reads_heads L W every True U -> least_set (fun X => G X U) = V ->
  (has_body L W M o h <-> V h).
Proof.
  intros HL GF J0 J1 E GX GY HU <-. rewrite (HL W M o h). replace U with (has_within (lfp F) W)
    by (apply set_ext; intro g; rewrite <- (HU g); symmetry; apply HL).
  clear L HL HU. pose proof (lfp_is_limit GF) as H. set (L := lfp F) in *.
  pose (E' := fun R HJ => E R _ _ HJ (fun _ => iff_refl _) (fun _ => iff_refl _)).
  split; revert h.
  - enough (K : J L /\ subset L L /\
      sub (has_body L W M o) (least_set (fun X => G X (has_within L W)))) by apply K.
    pattern L at 1 2 4. apply (limit_induction H); [split; [auto | split; [easy | now intros h (B & [] & _)]] |].
    intros R (HJ & HL & IH). split; [auto | split; [rewrite <- (limit_is_fixed H); auto |]].
    intros h K%(E' R HJ). apply step_least; auto. apply (GX _ _ _ IH). revert K. apply GY. intro. now apply answer_grows.
  - intros h K. apply K. intros g ?. rewrite <- (limit_is_fixed H). apply E'; auto. now apply (limit_induction H).
Qed.

Definition stays_within (F : program -> program) Q : Prop := forall R, subset (F R) Q.

Theorem answer_of_gfp (J : program -> Prop) F L W M (o : Prop) h (G : set -> set -> set) U V Q B :
  is_limit Q F L -> grows_program F -> J Q ->
  (forall R, J R -> J (F R)) ->
  (forall R X Y, J R -> reads_heads R W M o X -> reads_heads R W every True Y ->
    reads_heads (F R) W M o (G X Y)) ->
  (forall Y, grows_set (fun X => G X Y)) -> (forall X, grows_set (fun Y => G X Y)) ->
  reads_heads L W every True U -> greatest_set (fun X => cap B (G X U)) = V ->
  stays_within F Q -> reads_heads Q W M o B ->
  (has_body L W M o h <-> V h).
Proof.
  intros H GF J0 J1 E GX GY <-%set_ext <- HQ <-%set_ext.
  pose (E' := fun R HJ => E R _ _ HJ (fun _ => iff_refl _) (fun _ => iff_refl _)).
  assert (HL : subset L Q) by (rewrite <- (limit_is_fixed H); apply HQ).
  split; revert h.
  - intros h K. exists (has_body L W M o). split; auto. intros g N. split; [exact (answer_grows HL N) |].
    apply E'; [now apply (limit_induction H) | now rewrite (limit_is_fixed H)].
  - intros h (X & HX & K). revert h K.
    enough (K : J L /\ subset L L /\ sub X (has_body L W M o)) by apply K.
    pattern L at 1 3 4. apply (limit_induction H); [split; [auto | split; [auto | intros g K; apply HX, K]] |].
    intros R (HJ & HR & IH). split; [auto | split; [rewrite <- (limit_is_fixed H); auto |]].
    intros h [_ K]%HX. apply (E' R HJ), (GX _ _ _ IH). revert K. apply GY. intro. now apply answer_grows.
Qed.

(** Each answer that is yes for P is so for R. Composition associates up to this. *)
Definition answers_grow P R : Prop := forall W M (o : Prop) h, has_body P W M o h -> has_body R W M o h.

Lemma answers_in_compose {P Q R L} : answers_grow P Q -> answers_grow R L -> answers_grow (compose P R) (compose Q L).
Proof.
  intros H K W M o h. rewrite !body_in_compose. intros (B & ? & Hs & N)%H. exists B.
  repeat split; [auto | intros a ?%Hs; now apply K |].
  destruct N as [| (a & ? & ?%K)%meets_some]; [auto | right; apply meets_some; eauto].
Qed.

Lemma answers_associate P Q R W M (o : Prop) h :
  has_body (compose (compose P Q) R) W M o h <-> has_body (compose P (compose Q R)) W M o h.
Proof.
  rewrite !body_in_compose. apply eq_ind with (x := has_within Q (has_within R W)) (y := has_within (compose Q R) W).
  - now rewrite (set_ext _ _ (body_in_compose Q R W M False)).
  - apply set_ext. intro a. symmetry. apply answer_of_compose with (V := every); [easy | now left].
Qed.

Lemma one_before P : subset P (compose one P).
Proof.
  intros h B H. exists (single h). split; [easy |]. exists (fun _ => B). split; [now intros a -> |].
  apply set_ext. split; [now exists h | now intros (_ & _ & ?)].
Qed.

Lemma one_after P : subset P (compose P one).
Proof.
  intros h B H. exists B. split; auto. exists single. split; [easy |].
  apply set_ext. intro c. split; [now exists c | now intros (a & ? & ->)].
Qed.

Lemma compose_of_one P h B : compose one P h B -> P h B.
Proof.
  intros (X & -> & f & H & ->). refine (to_normal _ (H h eq_refl)). f_equal.
  apply set_ext. split; [now exists h | now intros (? & -> & ?)].
Qed.

Lemma compose_with_one P h B : compose P one h B -> P h B.
Proof.
  intros (X & HX & f & H & ->). refine (to_normal _ HX). f_equal. apply set_ext. intro c.
  split; [exists c; now rewrite (H c) | intros (a & Ha & K); rewrite (H a Ha) in K; now rewrite K].
Qed.

Lemma compose_grows {P Q R L} : subset P Q -> subset R L -> subset (compose P R) (compose Q L).
Proof. intros H K h B (X & ? & f & ? & ?). exists X. split; auto. exists f. auto. Qed.

Lemma powers_on_the_left P : answers_grow (star P) (lfp (fun Q => union one (compose P Q))).
Proof.
  assert (H : is_limit zero (fun Q => union one (compose P Q)) (lfp (fun Q => union one (compose P Q))))
    by (apply lfp_is_limit; by_its_form).
  set (L := lfp _) in *. assert (H1 : subset one L) by (rewrite <- (limit_is_fixed H); now left).
  assert (HP : subset (compose P L) L) by (rewrite <- (limit_is_fixed H) at 2; now right).
  assert (K : answers_grow (compose L P) L).
  { pattern L at 1. apply (limit_induction H); [now intros W M o h (B & (X & [] & _) & _) |].
    intros R IH W M o h (B & (X & [HX | HX] & N) & F); apply (answer_grows HP).
    - exists B. split; auto. apply (compose_grows (subset_itself P) H1), one_after, compose_of_one. now exists X.
    - apply (answers_in_compose (fun _ _ _ _ x => x) IH), answers_associate. exists B. split; auto. now exists X. }
  pattern (star P). apply (limit_induction (star_is_limit P)); [now intros W M o h (B & [] & _) |].
  intros R IH W M o h [N | N]%answer_of_union; [exact (answer_grows H1 N) |].
  apply K. revert N. now apply answers_in_compose.
Qed.

Lemma powers_on_the_right P : krom P \/ subset one P ->
  answers_grow (lfp (fun Q => union one (compose P Q))) (star P).
Proof.
  intro C. pose proof (star_is_limit P) as H.
  assert (H1 : subset one (star P)) by (rewrite <- (limit_is_fixed H); now left).
  assert (HP : subset (compose (star P) P) (star P)) by (rewrite <- (limit_is_fixed H) at 2; now right).
  assert (H0 : subset (compose P one) (star P)).
  { intros h B K%compose_with_one%one_before. apply HP. revert K. apply compose_grows; [auto | apply subset_itself]. }
  assert (Hs : forall R, subset (compose P (union one (union one (compose R P))))
    (union (compose P one) (compose P (compose (union one R) P)))).
  { intros R h B (X & HX & f & Hf & ->).
    assert (E : forall a Y, union one (union one (compose R P)) a Y -> one a Y \/ compose (union one R) P a Y).
    { intros a Y [| [| (V & ? & ?)]]; auto. right. exists V. split; [now right | auto]. }
    destruct C as [C | C].
    - destruct (krom_cases C HX) as [-> | [c ->]]; [left | destruct (E _ _ (Hf c eq_refl)); [left | right]].
      all: eexists; split; [exact HX | exists f; split; [| easy]]; intros a Ha; now inversion Ha.
    - right. exists X. split; auto. exists f. split; auto. intros a [K%C%one_before |]%Hf%E; auto.
      revert K. apply compose_grows; [now left | apply subset_itself]. }
  assert (K : answers_grow (compose P (union one (star P))) (star P)).
  { pattern (star P) at 1. apply (limit_induction H).
    - intros W M o h. apply answer_grows. intros g B K. apply H0. revert K.
      apply compose_grows; [apply subset_itself | now intros a Y []].
    - intros R IH W M o h [N | N%answers_associate]%(answer_grows (Hs R))%answer_of_union;
        [exact (answer_grows H0 N) | apply (answer_grows HP); revert N; now apply answers_in_compose]. }
  assert (G : grows_program (fun Q => union one (compose P Q))) by by_its_form.
  pattern (lfp (fun Q => union one (compose P Q))).
  apply (limit_induction (lfp_is_limit G)); [now intros W M o h (B & [] & _) |].
  intros R IH W M o h [N | N]%answer_of_union; [exact (answer_grows H1 N) |].
  apply K. revert N. apply answers_in_compose; [easy |]. intros ? ? ? ? ?%IH. apply answer_of_union. now right.
Qed.

(** The new factors of a star may come on the left. *)
Theorem star_turned P : krom P \/ subset one P -> answers_as_lfp (fun Q => union one (compose P Q)) (star P).
Proof. split; [apply powers_on_the_left | now apply powers_on_the_right]. Qed.

Theorem one_in_star P : subset one (star P).
Proof. rewrite <- (limit_is_fixed (star_is_limit P)). now left. Qed.

Theorem one_in_union P R : subset one P \/ subset one R -> subset one (union P R).
Proof. intros [H | H] h B K; [left | right]; auto. Qed.
