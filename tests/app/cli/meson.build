tests += {'panel-commands': {'sources': files('test-panel-commands.c')}}
