scripts/run
scripts/run transfer photo.jpg copy.jpg --link sp-mlc --ebn0 5
scripts/run sweep qostbc --snr 10:16:2 --errors 100 --plot curve.png
scripts/run tx photo.jpg --to bursts
scripts/run rx copy.jpg --from bursts
