tests += {'product': {'sources': files('test-product.c')}}
