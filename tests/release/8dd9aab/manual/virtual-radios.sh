export ITERLINK_VIRTUAL_USRP=snr_db=9,doppler=0.01,carrier_offset=0.03
iterlink rx copy.jpg --usrp type=virtual & iterlink tx photo.jpg --usrp type=virtual
iterlink rx copy.jpg --usrp type=virtual,model=b210,serial=B --gain 40 &
iterlink tx photo.jpg --usrp type=virtual,model=b210,serial=A --gain 50
