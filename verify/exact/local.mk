claims += verify/exact/exact.test verify/exact/limits.test verify/exact/long-times.test \
  verify/exact/fit.test verify/exact/stiff.test verify/exact/engines.test verify/exact/steady.test
verify_exact_engines_test_SOURCES = verify/exact/engines.c verify/exact/force.c
claims += verify/exact/magnification.test
verify_exact_magnification_test_LDFLAGS = -static
EXTRA_DIST += verify/exact/box.h
