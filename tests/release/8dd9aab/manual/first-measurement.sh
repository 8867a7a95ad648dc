iterlink sweep bicm --ebn0 1:3:1 --errors 100
iterlink measure bicm --ebn0 1:3:1 --bursts 3 --air carrier_offset=0.02 --air phase_noise=0.003 --plot air.png
iterlink rx --test --usrp type=virtual,model=b210,serial=B --gain 40 --timeout 20 --record heard --sound room.txt &
iterlink tx --test 10 --usrp type=virtual,model=b210,serial=A --gain 45 --link bicm --set waveform=ofdm; wait
iterlink measure bicm --set waveform=ofdm --gains 32:34:1 --rx-gain 40 --bursts 4 --out points.csv         --usrp type=virtual,model=b210,serial=A --usrp type=virtual,model=b210,serial=B
iterlink measure bicm --from heard --ebn0 1:3:1 --bursts 10
iterlink sweep sp-mlc --ebn0 1:2:1 --set channel=multipath --set profile=file:room.txt --set sample_rate=1e6
