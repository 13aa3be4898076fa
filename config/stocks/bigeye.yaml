title: Bigeye tuna, Indian Ocean (2004)
assessment: resources/bigeye/parameters.yaml
units: {numbers: thousand, weight: kg}

fleets:
  catch: {longline: 95062, purse_seine: 29327}  # those of 2002
  catch_cuts:
    longline: [0, 5000, 10000, 15000, 20000]
    purse_seine: [0, 5000, 10000, 15000, 20000]
  f_cuts:
    longline: [0, 0.05, 0.1, 0.15, 0.2]
    purse_seine: [0, 0.05, 0.1, 0.15, 0.2]
  years: [2008, 2013, 2023]
  criteria: {ssb: 108825, biomass: 395854, catch: 101605}  # the paper's values at MSY
  featured: {catch: {purse_seine: 15000}, f: {purse_seine: 0.05}}  # those that the paper draws

steepness: true
