scripts/run     # sends a file through a simulated link, and reports
scripts/run sweep bicm --ebn0 0:2:0.5 --set code=turbo:lte --errors 20 --bits 2e5 --plot curve.png
scripts/run tx photo.jpg --to bursts && scripts/run rx copy.jpg --from bursts
