iterlink tx --test 3 --link sp-mlc --to known
iterlink rx --test --from known
