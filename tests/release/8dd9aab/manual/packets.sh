iterlink tx mine.txt --stream --to live --set waveform=ofdm
iterlink rx copy.txt --stream --from live
