(** The composition of two programs that are written out, by computing. Atoms are numbers, which are places in a list v. *)

Inductive set_text := No_atom | One_atom (i : nat) | Two_sets (l r : set_text).

Inductive program_text := No_rule | One_rule (i : nat) (b : set_text) | Two_programs (l r : program_text).

Fixpoint set_written (v : list atom) (t : set_text) : set :=
  match t with
  | No_atom => none | One_atom i => single (nth i v an_atom) | Two_sets l r => cup (set_written v l) (set_written v r)
  end.

Fixpoint program_written (v : list atom) (t : program_text) : program :=
  match t with
  | No_rule => zero
  | One_rule i b => rule (nth i v an_atom) (set_written v b)
  | Two_programs l r => union (program_written v l) (program_written v r)
  end.

Fixpoint atoms_in (t : set_text) : list nat :=
  match t with No_atom => [] | One_atom i => [i] | Two_sets l r => atoms_in l ++ atoms_in r end.

Fixpoint rules_in (t : program_text) : list (nat * list nat) :=
  match t with No_rule => [] | One_rule i b => [(i, atoms_in b)] | Two_programs l r => rules_in l ++ rules_in r end.

Definition set_listed (v : list atom) (b : list nat) : set := fun a => exists i, In i b /\ a = nth i v an_atom.

Definition program_listed (v : list atom) (p : list (nat * list nat)) : program := fun h B =>
  exists i b, In (i, b) p /\ h = nth i v an_atom /\ B = set_listed v b.

Lemma listed_in_turn v b d : set_listed v (b ++ d) = cup (set_listed v b) (set_listed v d).
Proof. apply set_ext. cbv [set_listed cup]. setoid_rewrite in_app_iff. firstorder. Qed.

Lemma set_as_listed v t : set_written v t = set_listed v (atoms_in t).
Proof.
  induction t as [| i | l IHl r IHr]; cbn; [| | now rewrite listed_in_turn, IHl, IHr]; apply set_ext; intro a.
  - firstorder.
  - split; [exists i; cbn; auto | now intros (j & [<- | []] & ?)].
Qed.

Lemma program_as_listed v t : program_written v t = program_listed v (rules_in t).
Proof.
  induction t as [| i b | l IHl r IHr]; cbn; [| rewrite set_as_listed | rewrite IHl, IHr]; apply program_ext; intros h B.
  - easy.
  - now intros (? & ? & [] & _).
  - exists i, (atoms_in b). cbn. auto.
  - now intros (? & ? & [[= <- <-] | []] & ?).
  - intros [(i & b & ? & ?) | (i & b & ? & ?)]; exists i, b; auto using in_or_app.
  - intros (i & b & [|]%in_app_or & ?); [left | right]; now exists i, b.
Qed.

(** The bodies that come of replacing each atom of b by one of its bodies in r. *)
Fixpoint bodies_unfolded (r : list (nat * list nat)) (b : list nat) : list (list nat) :=
  match b with
  | [] => [[]]
  | i :: more => flat_map (fun s => if fst s =? i then map (app (snd s)) (bodies_unfolded r more) else []) r
  end.

Lemma unfolded_is_right v r b low B : NoDup v -> (forall s, In s r -> fst s < length v) ->
  are_rising low (length v) b = true ->
  (exists f, (forall i, In i b -> program_listed v r (nth i v an_atom) (f (nth i v an_atom))) /\
    B = fun c => exists i, In i b /\ f (nth i v an_atom) c) <->
  exists d, In d (bodies_unfolded r b) /\ B = set_listed v d.
Proof.
  intros N Hr. revert low B. induction b as [| i b IH]; intros low B K.
  - assert (E : forall f, (fun c => exists i, In i [] /\ f (nth i v an_atom) c) = set_listed v [])
      by (intro f; apply set_ext; clear; firstorder).
    split; [intros (f & _ & ->); exists []; cbn; auto | intros (d & [<- | []] & ->); exists a_family; now rewrite E].
  - pose proof (rising_places _ _ _ K) as Hi. apply andb_prop in K as [_ K].
    pose proof (rising_places _ _ _ K) as Hb. specialize (Hi i (or_introl eq_refl)). split.
    + intros (f & Hf & ->). destruct (Hf i (or_introl eq_refl)) as (j & e & He & E & F).
      apply NoDup_nth in E as <-; [| auto | lia | apply (Hr _ He)].
      destruct (proj1 (IH _ _ K) (ex_intro _ f (conj (fun j H => Hf j (or_intror H)) eq_refl))) as (d & Hd & E).
      exists (e ++ d). split.
      * apply in_flat_map. exists (i, e). cbn. rewrite Nat.eqb_refl. auto using in_map.
      * rewrite listed_in_turn, <- E, <- F. apply set_ext. clear. cbn. firstorder (subst; tauto).
    + intros (x & ([j e] & He & H)%in_flat_map & ->). cbn in H. destruct (Nat.eqb_spec j i) as [-> |]; [| easy].
      apply in_map_iff in H as (d & <- & Hd).
      destruct (proj2 (IH _ _ K) (ex_intro _ d (conj Hd eq_refl))) as (f & Hf & E).
      pose (k := fun a c => a = nth i v an_atom /\ set_listed v e c \/ a <> nth i v an_atom /\ f a c).
      assert (K1 : k (nth i v an_atom) = set_listed v e) by (apply set_ext; cbv [k]; tauto).
      assert (K2 : forall j, In j b -> k (nth j v an_atom) = f (nth j v an_atom)).
      { intros j ?%Hb. assert (nth j v an_atom <> nth i v an_atom) by (intros ?%NoDup_nth; auto; lia).
        apply set_ext. cbv [k]. tauto. }
      exists k. split; [intros j [<- | ?]; [exists i, e; auto | rewrite K2; auto] |].
      rewrite listed_in_turn, E, <- K1. apply set_ext. intro c. split.
      * intros [| (j & ? & ?)]; [exists i | exists j; rewrite K2]; cbn; auto.
      * intros (j & [<- | ?] & ?); [now left | right; exists j; now rewrite <- K2].
Qed.

Definition rules_composed (p r : list (nat * list nat)) : list (nat * list nat) :=
  flat_map (fun s => map (pair (fst s)) (bodies_unfolded r (snd s))) p.

Definition atoms_among (b d : list nat) : bool := forallb (fun i => existsb (Nat.eqb i) d) b.

Definition rules_among (p r : list (nat * list nat)) : bool :=
  forallb (fun s => existsb (fun t =>
    if fst s =? fst t then atoms_among (snd s) (snd t) && atoms_among (snd t) (snd s) else false) r) p.

Lemma among_is_right v p r : rules_among p r = true -> subset (program_listed v p) (program_listed v r).
Proof.
  assert (E : forall b d, atoms_among b d = true -> sub (set_listed v b) (set_listed v d)).
  { intros b d H a (i & (j & ? & <-%Nat.eqb_eq)%(proj1 (forallb_forall _ _) H)%existsb_exists & ?). now exists i. }
  intros H h B (i & b & ([j d] & ? & K)%(proj1 (forallb_forall _ _) H)%existsb_exists & -> & ->). cbn in K.
  destruct (Nat.eqb_spec i j) as [<- |]; [| easy]. apply andb_prop in K as [?%E ?%E].
  exists i, d. repeat split; auto. apply set_ext. split; auto.
Qed.

Theorem by_composing (v : list atom) p r q : NoDup v ->
  let t := rules_composed (rules_in p) (rules_in r) in
  forallb (fun s => are_rising 0 (length v) (snd s)) (rules_in p) && forallb (fun s => fst s <? length v) (rules_in r)
    && rules_among t (rules_in q) && rules_among (rules_in q) t = true ->
  compose (program_written v p) (program_written v r) = program_written v q.
Proof.
  intros N t [[[Hp Hr]%andb_prop H1]%andb_prop H2]%andb_prop. rewrite !program_as_listed.
  rewrite <- (program_ext (among_is_right v _ _ H1) (among_is_right v _ _ H2)). rewrite forallb_forall in Hp, Hr.
  pose proof (fun s B H => unfolded_is_right v _ (snd s) 0 B N (fun s H => proj1 (Nat.ltb_lt _ _) (Hr s H)) (Hp s H)) as K.
  assert (E : forall b f, (fun c => exists a, set_listed v b a /\ f a c) = fun c => exists i, In i b /\ f (nth i v an_atom) c).
  { intros b f. apply set_ext. split; [intros (? & (i & ? & ->) & ?) | intros (i & ? & ?); eexists; split; [exists i |]]; eauto. }
  apply program_ext; intros h B.
  - intros (X & (i & b & Hb & -> & ->) & f & Hf & HB). rewrite E in HB.
    destruct (proj1 (K _ B Hb)) as (d & ? & ?); [exists f; split; auto; intros j ?; apply Hf; now exists j |].
    exists i, d. split; auto. apply in_flat_map. exists (i, b). auto using in_map.
  - intros (i & d & ([j b] & Hb & (? & [= -> ->] & ?)%in_map_iff)%in_flat_map & -> & HB).
    destruct (proj2 (K _ B Hb)) as (f & Hf & F); [eauto |].
    exists (set_listed v b). split; [now exists i, b |]. exists f. rewrite E. split; [intros a (j & ? & ->) |]; auto.
Qed.
