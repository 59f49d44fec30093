(** When a term has a body within a set. *)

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
