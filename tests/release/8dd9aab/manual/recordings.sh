iterlink tx photo.jpg --to bursts
iterlink rx copy.jpg --from bursts
iterlink tx photo.jpg --to wide --freq 915e6
iterlink rx copy.jpg --from wide --freq 915e6 --symbol-rate 5e5
