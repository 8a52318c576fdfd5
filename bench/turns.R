# Times one of calls.R on two sides, each a fresh process with its own `library`, `kernel` or `env`.
source("bench/calls.R")

# A process that has made its data, timed its first call, and warmed up.
start_side <- function(side, name, seed) {
  session <- callr::r_session$new(callr::r_session_options(
    libpath = c(side$library, .libPaths()), env = c(TERM = "dumb", side$env)
  ))
  found <- session$run(function(name, seed, kernel) {
    options(crossEstimation.kernel = kernel)
    source("bench/calls.R")
    set.seed(seed)
    assign("timed", timed_calls[[name]](), globalenv())
    set.seed(2)
    first <- system.time(fit <- timed())[[3]]
    source("bench/common.R")
    seconds(timed, budget = 3)
    list(first = first, kernel = c(attr(fit, "kernel"), "java")[1])
  }, list(name, seed, side$kernel))
  c(found, session = session)
}

# A ratio is our side's time over the other's, and each figure a median over the data seeds, of
# which SEEDS gives the number. The machine's speed drifts, so the warm calls alternate.
take_turns <- function(name, ours, other, seeds = 7) {
  over_seeds(as.numeric(Sys.getenv("SEEDS", seeds)), function(seed) {
    order <- if (seed %% 2) 1:2 else 2:1
    sides <- lapply(list(ours, other)[order], start_side, name, seed)[order]
    on.exit(for (side in sides) side$session$close())
    first <- vapply(sides, function(side) side$first, 0)
    warm <- replicate(if (first[1] > 6) 3 else 5, vapply(sides, function(side) {
      side$session$run(function() seconds(timed, budget = 0.3))
    }, 0))
    data.frame(workload = name, kernel = sides[[1]]$kernel, first = first[1],
               other.first = first[2], first.ratio = first[1] / first[2], warm = median(warm[1, ]),
               other.warm = median(warm[2, ]), warm.ratio = median(warm[1, ] / warm[2, ]))
  })
}
