check_PROGRAMS += verify/port/vectors.test
EXTRA_DIST += verify/port/check_port.py verify/port/symfd_port.py

# After adding a scheme. The values come from the dense matrices, not from the library.
.PHONY: vectors
vectors: verify/port/vectors.test
	verify/port/vectors.test --write >vectors.tmp && mv vectors.tmp $(srcdir)/data/vectors.txt
