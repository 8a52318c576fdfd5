# What cannot run side by side: apt's installs, and whatever reads or writes Maven's folders.
install: | build/commons-math3-3.1.1.jar tools
test-java: | dist
lint: | test-java
test-install: | lint
# That chain is the longest, so it must not wait behind the R tests.
$(filter-out $(firstword $(R_TESTS)),$(R_TESTS)): | dist
