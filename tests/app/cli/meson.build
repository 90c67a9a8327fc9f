tests += {'panel-commands': {'sources': files('test-panel-commands.c')}}
tests += {'records-commands': {'sources': files('test-records.c'), 'dependencies': [shelf]}}
