# The sardine's regime search on the RAM Legacy Stock Assessment Database (ramlegacy.org).
#
# 1. Download the database, and save its year × stock tables of SSB and of recruits as
#    resources/ram/ssb.csv and resources/ram/rec.csv.
# 2. Copy this file into config/stocks/.
title: Japanese sardine, Tsushima Warm Current stock (RAM Legacy series)
source: RAM Legacy Stock Assessment Database, stock PILCHTSST.
assessment: {path: resources/ram, stock_id: PILCHTSST}
units: {numbers: one, biomass: t}

recruitment:
  years: [1960, 2017]
  regimes:
    shifts: [[1975, 1979], [1987, 1990]]
    patterns: [ABA, ABC]

scenarios:
  searched:
    select: {curve: HS, loss: L2}
    reason: The best least-squares hockey stick in the windows.
  meeting:
    select: {curve: HS, loss: L2, shifts: [1976, 1988], pattern: ABA}
    reason: The split that the 2020 meeting adopted.
