title: Simulated yellowfin-like stock, in quarters
simulated: true
source: >-
  Simulated by resources/yellowfin/simulate_quarters.py, with the M and fecundity of the IATTC's 2018
  assessment and the regimes of Maunder and Aires-da-Silva (2012).
remarks: >-
  Every year, age, rate and catch here is a quarter's. The true steepness is 1, yet the regimes make
  a fitted Beverton-Holt curve give about two thirds.
assessment: {path: resources/yellowfin/assessment.csv, catch_equation: baranov}
units: {numbers: thousand, weight: kg}

recruitment: {curves: [BH, RI]}
scenarios:
  truth:
    title: Constant mean recruitment
    parameters: {curve: HS, a: 100, b: 1000, sd: 0.6}
    reason: Recruitment does not depend on SSB, as the paper's assessment assumed.
    control_rule: {f_multiplier: F30%SPR}

steepness:
  regimes: [[1001, 1032], [1033, 1112], [1113, 1140]]
  true_values: [1]
  observation_sd: 0

reference_points: {replicates: 1000}
projection: {replicates: 1000, betas: [0.8, 1]}
mse: {pairs: []}
