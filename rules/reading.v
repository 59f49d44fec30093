(** One theorem for each rule of the reading as monotone maps. `src/logic/reading` cites them by name. *)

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

(** * Questions, by the shape *)

Lemma empty_body B : sub B none -> B = none.
Proof. intro H. apply set_ext. firstorder. Qed.

Theorem rule_is_fact P h : P h none <-> has_within P none h.
Proof. split; [exists none; firstorder | now intros (B & H & <-%empty_body & _)]. Qed.

Theorem answer_is_image P W h : has_within P W h <-> image_of P W h.
Proof. firstorder. Qed.

Lemma single_fits W M (o : Prop) a :
  sub (single a) W /\ (o \/ ~ sub (single a) (without every M)) <-> may_have W M o a.
Proof.
  spell_out. split; intros [H K]; (split; [| destruct K as [| K]; [now left | right]]).
  - auto.
  - apply NNPP. intro N. apply K. now intros c ->.
  - now intros c ->.
  - intro N. now apply (N a).
Qed.

Lemma answer_by_cases P W M (o : Prop) h : krom P -> (has_body P W M o h <-> o /\ P h none \/ has_pair P W M o h).
Proof.
  intro K. split.
  - intros (B & H & F). destruct (krom_cases K H) as [-> | [a ->]].
    + left. split; auto. destruct F as [_ [| []]]; easy.
    + right. exists a. now rewrite <- single_fits.
  - intros [[? ?] | (a & ? & ?%single_fits)]; [exists none; firstorder | now exists (single a)].
Qed.

Theorem answer_of_krom P W M (o : Prop) h : krom P ->
  (has_body P W M o h <-> o /\ image_of P none h \/ has_pair P W M o h).
Proof. rewrite <- answer_is_image, <- rule_is_fact. apply answer_by_cases. Qed.

Theorem image_without_facts P h : no_facts P -> ~ image_of P none h.
Proof. rewrite <- answer_is_image, <- rule_is_fact. apply no_fact. Qed.

Theorem pair_of_interp P W M (o : Prop) h : interp P -> ~ has_pair P W M o h.
Proof. intros H (a & E%H & _). change (none a). now rewrite <- E. Qed.

Theorem pair_of_loops P W M (o : Prop) h : only_loops P -> (has_pair P W M o h <-> P h (single h) /\ may_have W M o h).
Proof.
  intro H. split; [| now exists h]. intros (a & K & ?).
  assert (Ha : single a a) by easy. destruct (H _ _ K) as [E | E]; rewrite E in Ha; [| easy].
  cbv [single] in Ha. now subst.
Qed.

Theorem pair_with_atom P W M (o : Prop) h c : may_have W M o = single c ->
  (has_pair P W M o h <-> P h (single c) /\ may_have W M o c).
Proof. cbv [has_pair]. intros ->. split; [intros (a & ? & <-); easy | now exists c]. Qed.

Theorem answer_of_interp P W M (o : Prop) h : interp P -> (has_body P W M o h <-> o /\ has_within P none h).
Proof.
  intro H. rewrite answer_by_cases, rule_is_fact by now apply only_loops_krom, interp_only_loops.
  pose proof (pair_of_interp P W M o h H). tauto.
Qed.

Theorem answer_of_nothing P W M (o : Prop) h : interp P -> no_facts P -> ~ has_body P W M o h.
Proof. intros H N. rewrite answer_of_interp, <- rule_is_fact by auto. pose proof (@no_fact P h N). tauto. Qed.

Theorem answer_of_relation P W M (o : Prop) h : krom P -> no_facts P ->
  (has_body P W M o h <-> has_within P (may_have W M o) h).
Proof. intros K N%(@no_fact P h). cbv [has_within]. rewrite !answer_by_cases by auto. clear K. firstorder. Qed.

Theorem answer_of_test P W M (o : Prop) h : only_loops P -> no_facts P ->
  (has_body P W M o h <-> has_within P every h /\ may_have W M o h).
Proof.
  intros H N%(@no_fact P h). cbv [has_within].
  rewrite !answer_by_cases, !pair_of_loops by auto using only_loops_krom. spell_out. tauto.
Qed.

Theorem answer_without_atoms P W M (o : Prop) h : no_facts P -> may_have W M o = none -> ~ has_body P W M o h.
Proof.
  intros N E (B & H & Hs & K). assert (F : forall a, ~ may_have W M o a) by now rewrite E. destruct K as [K | K].
  - apply (@no_fact P h N). rewrite <- (empty_body B); auto. clear - F Hs K. firstorder.
  - apply K. clear - F Hs. firstorder.
Qed.

Theorem answer_for_atom P h a : krom P -> no_facts P -> (has_within P (single a) h <-> P h (single a)).
Proof.
  intros K N%(@no_fact P h). cbv [has_within]. rewrite answer_by_cases by auto.
  split; [intros [[] | (c & ? & <- & _)]; tauto | right; exists a; firstorder].
Qed.

(** * Questions, by the operator *)

Theorem answer_by_scheme P R W M (o : Prop) h : short_for P R -> (has_body P W M o h <-> has_body R W M o h).
Proof. now intros ->. Qed.

Theorem answer_of_union P R W M (o : Prop) h :
  has_body (union P R) W M o h <-> has_body P W M o h \/ has_body R W M o h.
Proof. split; [intros (B & [|] & ?); [left | right] | intros [(B & ? & ?) | (B & ? & ?)]]; exists B; cbv [union]; auto. Qed.

Lemma meets_some B M : ~ sub B (without every M) <-> exists a, B a /\ M a.
Proof. split; [intro H; apply NNPP |]; firstorder. Qed.

Lemma body_in_compose P R W M (o : Prop) h :
  has_body (compose P R) W M o h <-> has_body P (has_within R W) (has_body R W M False) o h.
Proof.
  split.
  - intros (B & (X & HX & f & Hf & ->) & Hs & K).
    assert (Hw : forall a, X a -> sub (f a) W) by (intros a ? c ?; apply Hs; eauto).
    exists X. repeat split; [auto | intros a Ha; exists (f a); auto |].
    destruct K as [| (c & (a & Ha & ?) & ?)%meets_some]; [now left | right]. apply meets_some.
    exists a. split; auto. exists (f a). repeat split; auto. right. apply meets_some. eauto.
  - intros (X & HX & Hs & K).
    destruct (choose_each none X (fun a Y => R a Y /\ sub Y W /\ (has_body R W M False a -> exists c, Y c /\ M c)))
      as [f Hf].
    { intros a Ha. destruct (classic (has_body R W M False a)) as [(Y & ? & ? & [[] | ?%meets_some]) | N]; [eauto |].
      destruct (Hs a Ha) as (Y & ? & ? & _). exists Y. tauto. }
    eexists. split; [exists X; split; auto; exists f; split; [apply Hf | reflexivity] | split].
    + intros c (a & Ha & ?). now apply (Hf a Ha).
    + destruct K as [| (a & Ha & K)%meets_some]; [now left | right]. apply meets_some.
      destruct (proj2 (proj2 (Hf a Ha)) K) as (c & ? & ?). eauto.
Qed.

Theorem answer_of_compose P R W M (o : Prop) h U V : reads_heads R W every True U -> o \/ reads_heads R W M False V ->
  (has_body (compose P R) W M o h <-> has_body P U V o h).
Proof.
  intros <-%set_ext [K | <-%set_ext]; rewrite body_in_compose; [| easy].
  split; intros (B & ? & ? & _); exists B; auto.
Qed.

Theorem answer_of_krom_compose P R W M (o : Prop) h V : ~ o -> krom P -> reads_heads R W M o V ->
  (has_body (compose P R) W M o h <-> has_body P every V o h).
Proof.
  intros N K <-%set_ext. replace o with False by by_logic. rewrite body_in_compose, !answer_by_cases by auto.
  split; (intros [[[] _] | (a & ? & ? & [[] | (B & ? & ? & ?)])]; right; exists a; repeat split; auto).
  all: try right; exists B; auto.
Qed.

Theorem answer_of_bunion P R W M (o : Prop) h : has_body (bunion P R) W M o h <->
  has_body P W M o h /\ has_within R W h \/ ~ o /\ has_body R W M o h /\ has_within P W h.
Proof.
  split.
  - intros (B & (X & HX & Y & HY & ->) & Hs & K). assert (sub X W /\ sub Y W) as [] by (clear - Hs; firstorder).
    destruct (classic o); [left; split; [exists X | exists Y]; auto |].
    destruct K as [| (a & [|] & ?)%meets_some]; [easy | left; split; [exists X | exists Y]
      | right; repeat split; [| exists Y | exists X]]; rewrite ?meets_some; eauto 6.
  - intros [[(X & ? & ? & K) (Y & ? & ? & _)] | (_ & (Y & ? & ? & K) & X & ? & ? & _)]; exists (cup X Y).
    all: split; [exists X; eauto | split; [intros a []; auto | rewrite meets_some in *; clear - K; firstorder]].
Qed.

Theorem answer_of_bor P W M (o : Prop) h : has_body (bor P) W M o h <->
  o /\ has_within P none h \/ has_body P every (may_have W M o) False h.
Proof.
  rewrite <- rule_is_fact. split.
  - intros (B & [[? ->] | (X & ? & a & ? & ->)] & K).
    + left. split; auto. destruct K as [_ [| []]]; easy.
    + right. exists X. repeat split; auto. right. apply meets_some. exists a. now rewrite <- single_fits.
  - intros [[? ?] | (X & ? & _ & [[] | (a & ? & ?%single_fits)%meets_some])].
    + exists none. split; [now left | firstorder].
    + exists (single a). split; [right |]; eauto.
Qed.

Theorem answer_of_reduce P W h : has_within (reduce P) W h <-> has_within P W h.
Proof.
  split; [intros (B & [? _] & ?); now exists B |].
  intros (B & (X & ? & ?)%minimal_bodies_proved & ? & _). exists X. cbv [sub] in *. auto.
Qed.

(** * Fixed points

    X stands for the heads whose answer in the last iterate is yes, and Y for those with any body within W. *)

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

(** * Quantifiers *)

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
