# Table 1 and Appendix 1 of the source. Numbers are in thousands of fish and weights in kg.
source: >-
  Future projections for bigeye tuna in the Indian Ocean (Shono, Nishida and Okamoto, 2004;
  National Research Institute of Far Seas Fisheries).
first_age: 0
plus_group: true
catch_equation: baranov
m: [0.8, 0.8, 0.4, 0.4, 0.4, 0.4, 0.4, 0.4, 0.4]
maturity: [0, 0, 0, 0.5, 1, 1, 1, 1, 1]
weight: [1.2, 7.8, 24, 39, 53, 66, 76, 84, 89]
fleets:
  longline:
    f: [0, 0.0332, 0.3143, 0.6179, 0.6644, 0.5827, 0.4757, 0.3156, 0.3156]
  purse_seine:
    f: [0.1352, 0.2008, 0.0972, 0.0777, 0.0695, 0.0494, 0.0245, 0.0096, 0.0005]

# R = 31,427 S / (1,734.9 + S) thousand fish, with a log variance of 0.04545.
recruitment: {curve: BH, a: 18.11458874, b: 5.76402098e-4, sd: 0.213185}

# The source prints no numbers at age. These were recovered from its tables for 2008.
start:
  year: 2003
  numbers: [32700, 11500, 4130, 2100, 958, 320, 100, 36.5, 33.1]
  recovered: true

history:
  2002: {catch: 124389}
