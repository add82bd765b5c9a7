check_PROGRAMS += verify/product/kernels.test
