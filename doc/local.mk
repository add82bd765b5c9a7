# make doc: the pages, the README and the woven source, as HTML that needs no network.
pages = index source method schemes command files examples library figures verification errata \
  performance porting developing citing
manual_files = $(pages:%=manual/%.html)
manual_template = $(srcdir)/doc/manual/page.html

# Links between the Markdown pages become links between the HTML ones.
typeset = $(AM_V_GEN)$(need) pandoc pandoc; $(MKDIR_P) manual && \
  sed -e 's|](doc/|](|g' -e 's|](\([a-z]*\)\.md|](\1.html|g' $< | \
  pandoc --from gfm+tex_math_dollars --mathml --fail-if-warnings --template $(manual_template) \
    --metadata pagetitle="$$(sed -n '1s/^\# //p' $<)" --output $@

manual/%.html: $(srcdir)/doc/%.md $(manual_template)
	$(typeset)
manual/index.html: $(srcdir)/README.md $(manual_template)
	$(typeset)
manual/source.html: manual/source.md $(manual_template)
	$(typeset)
manual/source.md: $(srcdir)/doc/manual/weave.awk $(method_sources:%=$(srcdir)/%)
	$(AM_V_GEN)$(MKDIR_P) manual && $(AWK) -f $^ >$@

.PHONY: doc
doc: $(manual_files)
	$(AM_V_at)$(MKDIR_P) manual/pictures && cp -f $(srcdir)/doc/pictures/*.png manual/pictures
	@echo "The manual begins at $(abs_builddir)/manual/index.html"

CLEANFILES += $(manual_files) manual/source.md manual/pictures/*.png

include doc/figures/local.mk
