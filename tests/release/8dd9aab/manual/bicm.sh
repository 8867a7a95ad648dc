iterlink sweep bicm --ebn0 4:10:2 --frames 1000 --set code=ldpc:2560,1280         --set modulation=16qam --set space_time=alamouti --set channel=clarke
