% The town library's rules, after its members became subscribers.
borrow :- subscriber.
borrow :- student, deposit_paid.
reserve :- subscriber, no_fines.
renew :- subscriber, no_fines, not_reserved.
