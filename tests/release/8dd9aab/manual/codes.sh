iterlink sweep bicm --ebn0 1:2:0.5 --frames 200 --set code=turbo:lte,1/2 --set bits=1024
iterlink sweep bicm --ebn0 10:12:1 --frames 200 --set code=nr-ldpc:4000,3000 --set modulation=256qam
