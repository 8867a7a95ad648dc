iterlink sweep lt-dstbc --ebn0 6.8 --frames 2
