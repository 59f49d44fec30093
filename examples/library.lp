% Who may do what at a town library, before it asked for a valid card.
borrow :- member.
borrow :- student, deposit_paid.
reserve :- member, no_fines.
renew :- member, no_fines, not_reserved.
