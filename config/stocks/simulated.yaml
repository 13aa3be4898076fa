title: Simulated stock with a regime shift
simulated: true
source: >-
  Simulated by resources/simulated/simulate.py. The truth is a hockey stick with a productive
  regime from 1985 to 1999.
assessment: resources/simulated/assessment
units: {numbers: million, weight: g}

recruitment:
  regimes:
    shifts: [[1982, 1988], [1997, 2003]]
    patterns: [ABA, ABC]

scenarios:
  best:
    reason: The top-ranked model, whatever it is.
  no_shift:
    title: No regime shift
    select: {curve: HS, loss: L2, shifts: []}
    reason: What the meeting would adopt if it did not believe in regimes.

rules:
  band: {title: Catch within 10% of last year's, catch_change: 0.1}
  steady_start: {title: Constant catch for three years, constant_catch: 3}
  cautious: {title: F cut below SBmsy, sb_limit: MSY, beta: 0.9}
