iterlink sweep qostbc --snr 12:16:2 --frames 2000 --by-pass
