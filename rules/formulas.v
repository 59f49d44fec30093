(** What any proof about formulas needs: extensionality, normal forms, unit propagation and monotonicity. *)

Definition an_atom : atom := a_letter.

Definition a_family : atom -> set := fun a => none.

(** An implication that is no premise of its theorem. *)
Definition implies (p q : Prop) : Prop := p -> q.

(** The second program is the first with a definition written out. *)
Definition short_for P R : Prop := P = R.

Lemma set_ext X Y : (forall a, X a <-> Y a) -> X = Y.
Proof. intro H. extensionality a. apply propositional_extensionality, H. Qed.

Lemma program_ext {P R} : subset P R -> subset R P -> P = R.
Proof. intros H K. extensionality h. extensionality B. apply propositional_extensionality. split; auto. Qed.

Lemma choose_each {T} (t : T) X (F : atom -> T -> Prop) :
  (forall a, X a -> exists y, F a y) -> exists k, forall a, X a -> F a (k a).
Proof. intro H. exists (fun a => epsilon (inhabits t) (F a)). intros a Ha. apply epsilon_spec; auto. Qed.

(** * The sets and atoms that certificates speak of *)

(** Something of which F is false, if there is any such thing. *)
Definition pick_against {T} (t : T) (F : T -> Prop) : T := epsilon (inhabits t) (fun x => ~ F x).

Definition image_of P W : set := fun h => exists B, P h B /\ sub B W.

Definition least_set (F : set -> set) : set := fun a => forall X, sub (F X) X -> X a.

Definition greatest_set (F : set -> set) : set := fun a => exists X, sub X (F X) /\ X a.

(** * Normal forms

    A formula is made of True, ~, /\, <-> and forall, with each of these equations applied from left to right. *)

Definition has_atom X a : Prop := X a.

Definition set_for f a : set := f a.

Definition same_atoms X Y : Prop := forall a, X a <-> Y a.

Ltac by_logic := intros; apply propositional_extensionality; tauto.

Lemma to_normal {p q : Prop} : p = q -> p -> q.
Proof. now intros <-. Qed.

Lemma from_normal {p q : Prop} : p = q -> q -> p.
Proof. now intros <-. Qed.

Lemma iff_equal (p q : Prop) : (p <-> q) -> p = q.
Proof. apply propositional_extensionality. Qed.

Lemma under_binder {T T'} {F G : T -> T'} : (forall x, F x = G x) -> (fun x => F x) = (fun x => G x).
Proof. apply functional_extensionality. Qed.

Lemma false_as_not : False = ~ True.
Proof. by_logic. Qed.

Lemma not_twice (p : Prop) : (~ ~ p) = p.
Proof. by_logic. Qed.

Lemma or_as_and (p q : Prop) : (p \/ q) = ~ (~ p /\ ~ q).
Proof. by_logic. Qed.

Lemma implies_as_and (p q : Prop) : (p -> q) = ~ (p /\ ~ q).
Proof. by_logic. Qed.

Lemma and_false_left (p : Prop) : (~ True /\ p) = ~ True.
Proof. by_logic. Qed.

Lemma and_false_right (p : Prop) : (p /\ ~ True) = ~ True.
Proof. by_logic. Qed.

Lemma and_not_left (p : Prop) : (~ p /\ p) = ~ True.
Proof. by_logic. Qed.

Lemma and_not_right (p : Prop) : (p /\ ~ p) = ~ True.
Proof. by_logic. Qed.

Lemma and_true_left (p : Prop) : (True /\ p) = p.
Proof. by_logic. Qed.

Lemma and_true_right (p : Prop) : (p /\ True) = p.
Proof. by_logic. Qed.

Lemma and_itself (p : Prop) : (p /\ p) = p.
Proof. by_logic. Qed.

Lemma iff_not_left (p q : Prop) : (~ p <-> q) = ~ (p <-> q).
Proof. by_logic. Qed.

Lemma iff_not_right (p q : Prop) : (p <-> ~ q) = ~ (p <-> q).
Proof. by_logic. Qed.

Lemma iff_turned (p q : Prop) : (p <-> q) = (q <-> p).
Proof. by_logic. Qed.

Lemma iff_itself (p : Prop) : (p <-> p) = True.
Proof. by_logic. Qed.

Lemma iff_true (p : Prop) : (True <-> p) = p.
Proof. by_logic. Qed.

Lemma some_as_all {T} (F : T -> Prop) : (exists x, F x) = ~ forall x, ~ F x.
Proof. apply propositional_extensionality. split; [firstorder | apply not_all_not_ex]. Qed.

Lemma all_idle {T} (t : T) (p : Prop) : (forall x : T, p) = p.
Proof. apply propositional_extensionality. split; auto. Qed.

Lemma is_itself a : (a = a) = True.
Proof. by_logic. Qed.

Lemma is_turned a c : (a = c) = (c = a).
Proof. now apply propositional_extensionality. Qed.

Lemma sets_as_all X Y : (X = Y) = forall a, X a <-> Y a.
Proof. apply propositional_extensionality. split; [now intros -> | apply set_ext]. Qed.

Lemma programs_as_and P R : (P = R) = (subset P R /\ subset R P).
Proof.
  apply propositional_extensionality. split; [intros ->; now split; intros h B | intros []; now apply program_ext].
Qed.

(** * Named atoms *)

(** The places rise from the first number on, and stay below the second. *)
Fixpoint are_rising (low high : nat) (places : list nat) : bool :=
  match places with [] => true | i :: more => (low <=? i) && (i <? high) && are_rising (S i) high more end.

Lemma rising_places low high places : are_rising low high places = true -> forall i, In i places -> low <= i < high.
Proof.
  revert low. induction places as [| i more IH]; [easy |]. cbn [are_rising].
  intros low [[?%Nat.leb_le ?%Nat.ltb_lt]%andb_prop K]%andb_prop j [<- | ?%(IH _ K)]; lia.
Qed.

Lemma distinct_at {l : list atom} (H : NoDup l) places :
  are_rising 0 (length l) places = true -> NoDup (map (fun i => nth i l an_atom) places).
Proof.
  generalize 0. induction places as [| i more IH]; intros low K; constructor.
  - pose proof (rising_places _ _ _ K i (or_introl eq_refl)). apply andb_prop in K as [_ K].
    intros (j & E & ?%(rising_places _ _ _ K))%in_map_iff. apply NoDup_nth in E; auto; lia.
  - apply andb_prop in K as [_ K]. exact (IH _ K).
Qed.

Lemma is_another {a c} : NoDup [a; c] -> (a = c) = ~ True.
Proof. intros [N _]%NoDup_cons_iff. apply propositional_extensionality. split; [intros ->; cbn in N |]; tauto. Qed.

(** * Unit propagation: what cannot be true together *)

Lemma not_not (p : Prop) : p -> ~ ~ p.
Proof. tauto. Qed.

Lemma and_needs_left (p q : Prop) : p /\ q -> ~ p -> False.
Proof. tauto. Qed.

Lemma and_needs_right (p q : Prop) : p /\ q -> ~ q -> False.
Proof. tauto. Qed.

Lemma and_from_both (p q : Prop) : ~ (p /\ q) -> p -> q -> False.
Proof. tauto. Qed.

Lemma iff_needs_right (p q : Prop) : (p <-> q) -> p -> ~ q -> False.
Proof. tauto. Qed.

Lemma iff_needs_left (p q : Prop) : (p <-> q) -> ~ p -> q -> False.
Proof. tauto. Qed.

Lemma iff_from_both (p q : Prop) : ~ (p <-> q) -> p -> q -> False.
Proof. tauto. Qed.

Lemma iff_from_neither (p q : Prop) : ~ (p <-> q) -> ~ p -> ~ q -> False.
Proof. tauto. Qed.

(** * Monotonicity that shows in the form of a formula *)

Definition grows_with (F : set -> Prop) : Prop := forall X Y, sub X Y -> F X -> F Y.

Definition shrinks_with (F : set -> Prop) : Prop := forall X Y, sub X Y -> F Y -> F X.

Definition grows_set (F : set -> set) : Prop := forall X Y, sub X Y -> sub (F X) (F Y).

Definition grows_program (F : program -> program) : Prop := forall P R, subset P R -> subset (F P) (F R).

Lemma and_grows (p q r s : Prop) : (p -> r) -> (q -> s) -> p /\ q -> r /\ s.
Proof. tauto. Qed.

Lemma or_grows (p q r s : Prop) : (p -> r) -> (q -> s) -> p \/ q -> r \/ s.
Proof. tauto. Qed.

Lemma implies_grows (p q r s : Prop) : (r -> p) -> (q -> s) -> (p -> q) -> r -> s.
Proof. tauto. Qed.

Lemma all_grows {T} (F G : T -> Prop) : (forall x, F x -> G x) -> (forall x, F x) -> forall x, G x.
Proof. auto. Qed.

Lemma some_grows {T} (F G : T -> Prop) : (forall x, F x -> G x) -> (exists x, F x) -> exists x, G x.
Proof. intros H [x K]. eauto. Qed.

(** Proves p -> q, where the two differ only in the sides of the inclusion H. *)
Ltac part_by_part H := lazymatch goal with
  | |- ?p -> ?p => exact (fun x => x)
  | |- ?p -> ?q =>
    let p := eval hnf in p in let q := eval hnf in q in
    lazymatch constr:(p -> q) with
    | ?p -> ?p => exact (fun x => x)
    | ?p /\ ?q -> ?r /\ ?s => refine (and_grows p q r s _ _); part_by_part H
    | ?p \/ ?q -> ?r \/ ?s => refine (or_grows p q r s _ _); part_by_part H
    | ex ?F -> ex ?G => refine (some_grows F G _); intro; cbv beta; part_by_part H
    | (forall x : ?T, @?F x) -> forall y : ?T', @?G y =>
      lazymatch type of T with
      | Prop => refine (implies_grows T _ T' _ _ _)
      | _ => refine (all_grows F G _); intro; cbv beta
      end; part_by_part H
    | _ => first [exact (H _) | exact (H _ _) | exact (fun x => x)]
    end
  end.

Ltac by_its_form :=
  repeat lazymatch goal with |- forall _, _ => intro end;
  let H := fresh in intros ? ? H; cbv beta;
  lazymatch goal with |- sub _ _ => intro | |- subset _ _ => intros ? ? | _ => idtac end;
  part_by_part H.
