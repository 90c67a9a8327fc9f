tests += {'text': {'sources': files('test-text.c')}}
