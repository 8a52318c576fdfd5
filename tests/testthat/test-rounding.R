# Rounding error gets what a constant outcome gets.
d <- coded_trial()
d$fee <- ifelse(d$z == 1 & d$event == 1, 0.1 + 0.2, 0.3)
d$after <- d$y + ifelse(d$z == 1, 0.1 + 0.2, 0.3)

test_that("an outcome that is constant but for rounding has no test", {
  by_arm <- transform(d, fee = ifelse(z == 1, 0.1 + 0.2, 0.3))
  fits <- alist(ate(fee ~ z, d), ate(fee ~ z, d, ~ x, blocks = ~ site), ate(I(after - y) ~ z, d),
                ate(I(fee / 7) ~ z, d), from_chunks(fee ~ z, d),
                from_chunks(fee ~ z, do.call(pages, split(by_arm, d$z))))
  for (fit in fits) {
    expect_warning(effects <- quietly(eval(fit))$effects, "constant", label = deparse1(fit))
    expect_identical(c(effects$estimate, effects$p.value), c(0, NA))
  }
  expect_equal(unwarned(ate(I(fee / 0.3) ~ z, d))$effects[1:8],
               unwarned(ate(I(1 + 0 * fee) ~ z, d))$effects[1:8])
  expect_equal(randomization_test(fee ~ z, d, draws = 199)$tests$p.value, 1)
})

test_that("small differences that are data are kept", {
  expect_equal(effect_of(ate(I(1e15 + event) ~ z, d)), gap(d$event, d$z), tolerance = 0.5)
  expect_equal(effect_of(ate(I(1e9 + 0.5 + event / 1024) ~ z, d)), gap(d$event, d$z) / 1024,
               tolerance = 1e-3)
  expect_equal(1e20 * effect_of(ate(I(1e-20 * event) ~ z, d)), gap(d$event, d$z))
})
