% A video shop has the library's rules in its own words, and one more.
rent :- customer.
rent :- tourist, card_on_file.
preorder :- customer, no_late_fees.
extend :- customer, no_late_fees, in_stock.
browse.
