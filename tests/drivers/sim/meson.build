subdir('panel')
