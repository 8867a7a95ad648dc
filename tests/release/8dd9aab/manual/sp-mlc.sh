iterlink sweep sp-mlc --ebn0 3:4:0.5 --frames 200 --set scheme=unequal
