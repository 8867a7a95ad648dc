iterlink sweep vlc-cm --ebn0 4.6:5.4:0.2 --set modulation=16qam --frames 200
