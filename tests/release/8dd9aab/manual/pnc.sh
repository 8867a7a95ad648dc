iterlink relay mine.txt yours.jpg copy-of-yours.jpg copy-of-mine.txt --snr 1.5
iterlink sweep pnc --snr 0.6:1.2:0.2 --frames 200
