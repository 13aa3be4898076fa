title: Japanese sardine, Tsushima Warm Current stock
assessment: resources/sardine/parameters.yaml
units: {numbers: million, weight: g}
remarks: >-
  The 2020 meeting report printed lower reference points for its two regime models than its own
  parameters give. Its software (frasyr 2.01) drew future residuals with the two regimes' standard
  deviations in turn, yet corrected the bias for the larger one throughout, which lowered mean
  recruitment. The two scenarios of the normal regime are the corrected models. The two marked
  "as printed" repeat the error, and use the printed rule, to reproduce the printed tables.
  The whole-period model has no regimes and was not affected.

scenarios:
  normal:
    title: Normal regime
    parameters: {curve: HS, a: 0.0276, b: 736128, sd: 0.683}
    reason: >-
      The meeting's choice: the normal recruitment periods (1960-1975 and 1988-2017) include the
      latest years, and the hockey stick is the guideline's default.
    printed: &printed_normal
      MSY: {ssb: 990000, catch: 316000}
      0.6MSY: {ssb: 454000}
      0.1MSY: {ssb: 63000}
      B0: {ssb: 2553000}

  whole:
    title: Whole period
    # The last residual is recovered, like the starting numbers.
    parameters: {curve: HS, a: 0.0314, b: 1198983, sd: 0.651, rho: 0.517, last_residual: -0.33}
    reason: One autocorrelated curve for 1960-2017, in case there were no regimes. Its rule is the printed one.
    control_rule:
      f_at_age: [0.219, 0.125, 0.214, 0.370, 0.370]
      sb_target: 2114000
      sb_limit: 806000
      sb_ban: 103000
    printed:
      MSY: {ssb: 2114000, catch: 577000}
      0.6MSY: {ssb: 806000}
      0.1MSY: {ssb: 103000}
      B0: {ssb: 5109000}

  no_transition:
    title: Normal regime without the transition
    parameters: {curve: HS, a: 0.0276, b: 483613, sd: 0.678}
    reason: The normal periods without the transitional years 1988-1990.
    printed: &printed_no_transition
      MSY: {ssb: 674000, catch: 217000}
      0.6MSY: {ssb: 296000}
      0.1MSY: {ssb: 42000}
      B0: {ssb: 1722000}

  # In each mixture the second model has the other regime's sd, and `a` multiplied by
  # exp((sd_other² - sd²) / 2), which is what the mismatched bias correction amounts to.
  normal_as_printed:
    title: Normal regime, as printed
    mixture:
      - {weight: 1, parameters: {curve: HS, a: 0.0276, b: 736128, sd: 0.683}}
      - {weight: 1, parameters: {curve: HS, a: 0.0233552, b: 736128, sd: 0.364}}
    reason: The normal regime with the software error behind the printed tables.
    control_rule:
      f_at_age: [0.257, 0.148, 0.252, 0.435, 0.435]
      sb_target: 990000
      sb_limit: 454000
      sb_ban: 63000
    printed: *printed_normal

  no_transition_as_printed:
    title: Without the transition, as printed
    mixture:
      - {weight: 1, parameters: {curve: HS, a: 0.0276, b: 483613, sd: 0.678}}
      - {weight: 1, parameters: {curve: HS, a: 0.0246939, b: 483613, sd: 0.487}}
    reason: The normal regime without the transition, with the same error.
    control_rule:
      f_at_age: [0.254, 0.146, 0.249, 0.429, 0.429]
      sb_target: 674000
      sb_limit: 296000
      sb_ban: 42000
    printed: *printed_no_transition

reference_points: {replicates: 40000}

mse:
  pairs:
    # The meeting's choice, corrected, under each truth.
    - {truth: normal, assumed: normal}
    - {truth: whole, assumed: normal}
    # The four pairs of the printed report.
    - {truth: whole, assumed: normal_as_printed}
    - {truth: normal_as_printed, assumed: whole}
    - {truth: normal_as_printed, assumed: no_transition_as_printed}
    - {truth: whole, assumed: no_transition_as_printed}
