# Times the checkout beside an earlier commit: `make bench BESIDE=<commit>`.
source("bench/common.R")
source("bench/turns.R")

earlier <- install_commit(Sys.getenv("BESIDE"))
run_parts(sapply(names(timed_calls), simplify = FALSE, function(name) {
  function() take_turns(name, list(), list(library = earlier))
}))
