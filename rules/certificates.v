(** One theorem for each kind of step in a certificate. *)

Theorem step_instance T (t : T) (F : T -> Prop) x : implies (forall y : T, F y) (F x).
Proof. intro H. apply H. Qed.

Theorem step_witness T (t : T) (F : T -> Prop) : implies (~ forall x : T, F x) (~ F (pick_against t F)).
Proof. intros N%not_all_ex_not. exact (epsilon_spec _ _ N). Qed.

Theorem step_equals T (t : T) (F : T -> Prop) x y : implies (x = y) (F x <-> F y).
Proof. now intros ->. Qed.

Theorem step_scheme P R h B : short_for P R -> (P h B <-> R h B).
Proof. now intros ->. Qed.

Theorem step_limit Q F L h B : is_limit Q F L -> (L h B <-> F L h B).
Proof. intro H. now rewrite (limit_is_fixed H). Qed.

Theorem step_image P W h : image_of P W h <-> exists B, P h B /\ sub B W.
Proof. easy. Qed.

Theorem step_monotone P X Y : implies (sub X Y) (sub (image_of P X) (image_of P Y)).
Proof. intros H h (B & ? & ?). exists B. cbv [sub] in *. auto. Qed.

Theorem step_least F a : grows_set F -> (least_set F a <-> F (least_set F) a).
Proof.
  intro G. assert (H : sub (F (least_set F)) (least_set F)).
  { intros c H X HX. apply HX. revert H. apply G. intros g K. now apply K. }
  split; [intro K; apply K, G, H | apply H].
Qed.

Theorem step_greatest F a : grows_set F -> (greatest_set F a <-> F (greatest_set F) a).
Proof.
  intro G. assert (H : sub (greatest_set F) (F (greatest_set F))).
  { intros c (X & HX & K). apply (G X); auto. intros g ?. now exists X. }
  split; [apply H | intro K; exists (F (greatest_set F)); auto].
Qed.

Theorem step_induction F X Y : grows_set F ->
  implies (sub (cap (least_set F) X) Y /\ sub (F Y) X) (sub (least_set F) X).
Proof.
  intros G [HY H] a K. apply (K (cap (least_set F) X)). intros c Hc. split; [| now apply H, (G _ _ HY)].
  apply step_least; auto. revert Hc. apply G. now intros g [].
Qed.

Theorem step_coinduction F X Y : grows_set F ->
  implies (sub Y (cup (greatest_set F) X) /\ sub X (F Y)) (sub X (greatest_set F)).
Proof.
  intros G [HY H] a K. exists (cup (greatest_set F) X). split; [| now right].
  intros c [Hc | Hc]; [| now apply (G _ _ HY), H].
  apply (G (greatest_set F)); [now left | now apply (step_greatest F c G)].
Qed.
