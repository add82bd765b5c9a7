# make fuzz: libFuzzer and the sanitizers, on each parser for FUZZ_SECONDS. A find is left in fuzz/.
FUZZ_SECONDS = 600
fuzz_compile = $(AM_V_GEN)$(need) clang clang; $(MKDIR_P) fuzz && \
  clang -std=c11 -g -O1 -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all \
    $(AM_CPPFLAGS) $(filter %.c,$^) -lm -o $@

fuzz/text: verify/fuzz/reader.c $(input_sources)
	$(fuzz_compile)
fuzz/npy: verify/fuzz/reader.c $(input_sources)
	$(fuzz_compile) -DNPY
fuzz/series: verify/fuzz/series.c $(input_sources)
	$(fuzz_compile)
fuzz/name: verify/fuzz/name.c $(method_sources) src/api/scheme.c
	$(fuzz_compile)

.PHONY: fuzz fuzz-seeds clean-fuzz
fuzz: fuzz-text fuzz-npy fuzz-series fuzz-name
fuzz-seeds: symfd$(EXEEXT)
	$(SHELL) $(srcdir)/verify/fuzz/seeds.sh ./symfd $(srcdir)/data fuzz
fuzz-%: fuzz/% fuzz-seeds
	$< -max_total_time=$(FUZZ_SECONDS) -max_len=2048 -close_fd_mask=2 -artifact_prefix=$<- \
	  $<.corpus >$<.log 2>&1; status=$$?; tail -n 30 $<.log | grep -v '^[#"]'; exit $$status

EXTRA_DIST += verify/fuzz/name.c verify/fuzz/reader.c verify/fuzz/seeds.sh verify/fuzz/series.c
clean-fuzz:
	rm -rf fuzz
