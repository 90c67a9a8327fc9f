subdir('panel')
subdir('fixture')
subdir('meter')
