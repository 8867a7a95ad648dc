iterlink sweep sp-mlc --set preset=best --ebn0 2.6:3:0.2 --frames 100
