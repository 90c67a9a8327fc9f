core_sources += files('bitmap.c', 'defect.c', 'glass-picture.c', 'pattern.c', 'signature.c')

subdir('camera')
