# Writes the R files beside it, so that the readers are tested on bytes that R itself wrote.
# All numbers are simulated. Run it in this folder with `Rscript make.R`; it needs no package.
set.seed(1)
years <- 2001:2010
ages <- 1:4
grid <- function(values) matrix(values, 4, 10, dimnames = list(ages, years))
f <- grid(runif(40, 0.2, 0.7))
m <- grid(0.3)
weight <- grid(c(0.1, 0.4, 0.9, 1.5) * runif(40, 0.9, 1.1))
maturity <- grid(c(0, 0.5, 1, 1))
n <- grid(c(0, 500, 200, 150))
n[1, ] <- runif(10, 800, 1500)
for (y in 2:10) {
  left <- n[, y - 1] * exp(-f[, y - 1] - 0.3)
  n[2:4, y] <- left[1:3] + c(0, 0, left[4])
}
catch <- n * f / (f + m) * (1 - exp(-f - m))
ssb <- n * weight * maturity * exp(-0.5 * (f + m))
write.csv(
  data.frame(year = years, ssb = colSums(ssb), catch = colSums(catch * weight)),
  "expected.csv", row.names = FALSE
)

frame <- as.data.frame
vpa <- list(
  input = list(
    dat = list(
      caa = frame(catch), waa = frame(weight), maa = frame(maturity), M = frame(m),
      index = frame(rbind(survey = n[1, ] / 10)), release.alive = frame(grid(50)[1, , drop = FALSE])
    ),
    Pope = FALSE, plus.group = TRUE, abund = "N", tf.year = 2007:2009
  ),
  ssb.coef = 0.5, naa = frame(n), faa = frame(f), ssb = frame(ssb)
)
saveRDS(vpa, "vpa.rds")
dput(vpa, "vpa_dput.txt")

home <- new.env()
home$self <- home
delayedAssign("promise", stop("never run"), assign.env = home)
junk <- list(
  compiled = compiler::cmpfun(function(x, y = 2) { for (i in 1:3) x <- x + i; switch(y, a = 1, 2) }),
  home = home, dots = (function(...) environment())(1, 2), formula = y ~ x + I(x^2),
  raw = as.raw(1:3), pointer = new("externalptr"), space = asNamespace("stats"), primitive = sum,
  attached = as.environment("package:stats"), sequence = 1:1e9, deferred = as.character(1:3),
  sorted = sort(c(3, 1, 2)), complex = 1i, calls = expression(a + b),
  sjis = iconv("マサバ", "UTF-8", "CP932")
)
future <- list(naa = array(1, c(4, 3, 2)), faa = array(1, c(4, 3, 2)), input = list(res0 = vpa))
save(junk, future, vpa, file = "workspace.rda")
junk$sequence <- NULL
save(junk, future, vpa, file = "workspace_version2.rda", version = 2, compress = "xz")
save(junk, future, vpa, file = "workspace_ascii.rda", ascii = TRUE, compress = "bzip2")
writeBin(serialize(list(junk = junk, vpa = vpa), NULL, xdr = FALSE), "native.rds")

# Classes with FLR's names and slots.
setClass("FLQuant", contains = "array", representation(units = "character"))
slots <- c(
  "stock.n", "harvest", "m", "stock.wt", "mat", "catch.n", "catch.wt", "harvest.spwn", "m.spwn",
  "landings.n", "landings.wt", "discards.n", "discards.wt"
)
setClass("FLStock", c(as.list(setNames(rep("FLQuant", length(slots)), slots)), range = "numeric"))
quant <- function(values, units = "NA", sexes = 1, seasons = 1, iterations = 1) {
  names <- list(
    age = ages, year = years, unit = 1:sexes, season = 1:seasons, area = "unique", iter = 1:iterations
  )
  new("FLQuant", array(as.numeric(values), lengths(names), names), units = units)
}
stock <- new(
  "FLStock", stock.n = quant(n, "1000"), harvest = quant(f, "f"), m = quant(m),
  stock.wt = quant(weight, "kg"), mat = quant(maturity), catch.n = quant(NA), catch.wt = quant(NA),
  harvest.spwn = quant(0.5), m.spwn = quant(0.5), landings.n = quant(0.75 * catch),
  landings.wt = quant(1.2 * weight), discards.n = quant(0.25 * catch), discards.wt = quant(0.4 * weight),
  range = c(min = 1, max = 4, plusgroup = 4, minfbar = 2, maxfbar = 3)
)
rates <- iterated <- inputs <- split <- stock
rates@harvest <- quant(catch / n, "hr")
iterated@stock.n <- quant(outer(n, c(0.5, 1, 3)), iterations = 3)
inputs@stock.n <- inputs@harvest <- quant(NA)
# Two like sexes, and two seasons with spawning at the start of the second.
halves <- function(first, second = first, units = "NA") {
  quant(c(first, first, second, second), units, sexes = 2, seasons = 2)
}
for (name in slots) slot(split, name) <- halves(grid(NA))
split@stock.n <- halves(n / 2, n / 2 * exp(-(f + m) / 2))
split@harvest <- halves(f / 2, units = "f")
split@m <- halves(m / 2)
split@stock.wt <- split@catch.wt <- halves(weight)
split@mat <- halves(0 * maturity, maturity)
stocks <- list(plain = stock, rates = rates, iterated = iterated, inputs = inputs, split = split)
save(stocks, file = "flstocks.rda")
saveRDS(iterated, "flstock.rds")

# A SAM fit with two catch fleets, whose two oldest ages share one F in the first.
shared <- 0.5 * pmin(f[3, ], f[4, ])
by_fleet <- function(first, second = first) array(c(t(first), t(second)), c(10, 4, 2))
fit <- structure(class = "sam", list(
  pl = list(
    logN = log(n), logSW = rbind(t(log(weight)), matrix(0, 10, 4)),
    logF = log(rbind(f[1:2, ], shared, f[3, ] - shared, f[4, ] - shared))
  ),
  conf = list(
    minAge = 1, maxAge = 4, maxAgePlusGroup = c(1, 1, 0), fbarRange = c(2, 3), stockWeightModel = 1,
    keyLogFsta = rbind(c(0, 1, 2, 2), c(-1, -1, 3, 4), -1)
  ),
  data = list(
    years = years, fleetTypes = c(0, 0, 2), sampleTimes = c(0, 0, 0.25),
    aux = cbind(c(years, 2009, 2010), c(rep(1, 10), 3, 3), 1), logobs = log(c(catch[1, ], 7, NA)),
    stockMeanWeight = t(2 * weight), propMat = t(maturity), natMor = t(m), propM = t(grid(0.5)),
    propF = by_fleet(grid(0.5)), catchMeanWeight = by_fleet(weight)
  ),
  sdrep = list(value = setNames(log(colSums(ssb)), rep("logssb", 10))),
  obj = junk$compiled
))
save(fit, file = "sam.RData")

asap <- list(
  parms = list(styr = 2001, endyr = 2010), options = list(isfecund = 0, frac.yr.spawn = 0.5),
  WAA.mats = list(
    WAA.catch.fleet1 = t(1.2 * weight), WAA.discard.fleet1 = t(0.4 * weight),
    WAA.catch.all = t(1.2 * weight), WAA.ssb = t(weight), WAA.jan1 = t(0.8 * weight)
  ),
  M.age = t(m), maturity = t(maturity), N.age = t(n), F.age = t(f), SSB = unname(colSums(ssb)),
  fleet.FAA = list(FAA.directed.fleet1 = t(0.75 * f), FAA.discarded.fleet1 = t(0.25 * f))
)
dput(asap, "asap.rdat")
saveRDS(structure(list(value = 1), class = "spictcls"), "spict.rds")

# Rival assessments. The runs are peels by their class, whatever their name.
doubled <- fit
doubled$pl$logN <- log(2 * n)
doubled$sdrep$value <- fit$sdrep$value + log(2)
saveRDS(doubled, "doubled.rds")
runs <- structure(list(doubled), fit = fit, class = "samset")
save(fit, runs, file = "peels.RData")
times <- function(k) modifyList(vpa, list(naa = k * vpa$naa))
results <- list(res_vpa = vpa, res0 = times(2), high = times(3))
save(results, file = "results.rda")

# Irregular results, each under its own name.
with_input <- function(...) modifyList(vpa, list(input = list(...)))
with_index <- function(result, index) { result$input$dat$index <- index; result }
with_rows <- function(result, estimates, inputs) {
  named <- function(table, rows) structure(table, row.names = rows)
  result$input$dat <- lapply(result$input$dat[c("caa", "waa", "maa", "M")], named, inputs)
  result[c("naa", "faa")] <- lapply(result[c("naa", "faa")], named, estimates)
  result
}
with_slots <- function(stock, ...) {
  for (name in ...names()) slot(stock, name) <- list(...)[[name]]
  stock
}
lagged <- with_input(ssb.lag = 1)
lagged$ssb[] <- cbind(NA, ssb[, -10])
timed <- halves(grid(NA), grid(0))
irregular <- list(
  counted_rows = with_rows(vpa, c(NA, 4L), c(NA, 4L)),
  subset_rows = with_rows(vpa, as.character(0:3), c(NA, 4L)),
  lagged = lagged,
  pope_early = with_input(Pope = TRUE, p.pope = 0),
  some_indices = with_index(
    with_input(use.index = 2:3, abund = c("SSB", "N")), frame(rbind(a = n[1, ], b = n[2, ], c = n[3, ]))
  ),
  vector_index = with_index(vpa, n[1, ]),
  iterated_rates = with_slots(rates, stock.n = iterated@stock.n),
  zero_catch = with_slots(stock, catch.n = quant(0), catch.wt = quant(0)),
  untimed = with_slots(stock, harvest.spwn = quant(NA), m.spwn = quant(NA)),
  pooled_gap = with_slots(split, stock.wt = halves(replace(weight, 39, NA))),
  landed_weights = with_slots(split, catch.wt = halves(grid(NA)), landings.wt = halves(2 * weight)),
  timed_season = with_slots(split, mat = halves(maturity), m.spwn = timed, harvest.spwn = timed)
)
save(irregular, file = "irregular.rda", compress = "xz")
