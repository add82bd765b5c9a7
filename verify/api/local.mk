# What symfd.h promises.
check_PROGRAMS += verify/api/header.test verify/api/setters.test verify/api/runs.test \
  verify/api/clock.test verify/api/tolerance.test verify/api/custom.test verify/api/errors.test \
  verify/api/memory.test verify/api/guest.test verify/api/through.test verify/api/queries.test \
  verify/api/products.test verify/api/steady.test verify/api/traps.test \
  verify/api/meddling.test
EXTRA_DIST += verify/api/guest.h

verify_api_memory_test_SOURCES = verify/api/memory.c verify/exact/force.c $(library_sources)
verify_api_memory_test_CPPFLAGS = $(AM_CPPFLAGS) \
  -Dmalloc=counted_malloc -Dcalloc=counted_calloc -Dfree=counted_free
verify_api_memory_test_LDADD = verify/libtap.a $(noinst_LTLIBRARIES) $(LIBM)

verify_api_guest_test_LDADD = verify/libtap.a libsymfd.la $(LIBM) -lpthread
