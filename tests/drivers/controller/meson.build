tests += {'controller': {'sources': files('test-controller.c')}}
