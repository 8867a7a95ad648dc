iterlink tx photo.jpg --to bursts --rate 10e6 --set waveform=ofdm
iterlink rx copy.jpg --from bursts
iterlink sweep bicm --ebn0 4:12:2 --frames 200 --set channel=multipath --set profile=etu
