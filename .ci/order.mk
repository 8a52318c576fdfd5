# What cannot run side by side: apt's installs, and whatever reads or writes Maven's folders.
install: | build/commons-math3-3.1.1.jar tools
test-java: | dist
lint-java: | test-java
test-install: | lint-java
# That chain is the longest, so it must not wait behind the R tests.
lint-r $(filter-out $(firstword $(R_TESTS)),$(R_TESTS)): | dist
