# Two pools of small blocks, each with blocks that vary within their arms. PoolsTest.java makes the
# same rows.
row <- seq_len(8 * 13) - 1
shape <- rep_len(rep(0:2, c(4, 6, 3)), length(row))
d <- rows_of("pooled blocks")[row + 1, ]
d$arm <- rep_len(c(0, 0, 1, 1, 0, 0, 0, 0, 1, 1, 0, 0, 1), length(row))
d$block <- row %/% 13 * 3 + shape
d$stratum <- as.numeric(shape > 0)
d$single <- shape == 2
d$w <- 1 + row^2 %% 7
expect("two pools", wald(difference(d, column(d, sin(row^2)), 1)))
