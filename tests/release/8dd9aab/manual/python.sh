iterlink sweep bicm --ebn0 4 --set code=rsc:7,5 --set "$(iterlink design bicm --set code=rsc:7,5)"
