takes(bake,1,2).  takes(bake,2,7).
takes(boil,1,6).  takes(boil,2,3).
takes(fry,1,4).   takes(fry,2,5).
takes(steam,1,5). takes(steam,2,1).
