title: Simulated stock, from its catch at age
simulated: true
source: >-
  Simulated by resources/simulated/simulate.py. The folder also has the true numbers, which the VPA is
  set against and does not use.
assessment:
  path: resources/simulated/assessment
  catch_equation: baranov
  vpa:
    last_f: selectivity_update
    objective: likelihood
    indices:
      larvae: {kind: N, ages: 0}
      eggs: SSB
      trawl: {kind: Nm, ages: [1, 5]}
units: {numbers: million, weight: g}

scenarios:
  normal:
    title: Normal regime
    select: {curve: HS, loss: L2, shifts: [1985, 2000], pattern: ABA}
    reason: The model that the stock was simulated from.

projection: {years: 20, betas: [0.8, 1]}
mse:
  manager: vpa
  replicates: 100
  truths:
    unreported_catch: {title: Unreported catch, unreported_catch: 0.3}
    higher_m: {title: M 30% higher, m_factor: 1.3}
    creeping_indices: {title: Catchability creeping up, catchability_drift: 0.03}
