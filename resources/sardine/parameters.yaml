# Table 2 of the source. Numbers are in millions of fish and weights in grams.
source: >-
  Report of the Research Institute Meeting on Reference Points for the Tsushima Warm Current
  Stock of Japanese Sardine in 2020 (Takahashi, Kurota, Yoda, Muko and Yasuda; Japan Fisheries
  Research and Education Agency).
first_age: 0
plus_group: true
catch_equation: pope
m: 0.4
maturity: [0, 0.25, 1, 1, 1]
weight: [16, 43, 71, 90, 114]
f: [0.254, 0.146, 0.249, 0.430, 0.430]  # the mean of 2014-2018

# The source prints no numbers at age. These were recovered from its first three projected
# years. Age 0 comes from the curve.
start:
  year: 2019
  numbers: [null, 2790, 1020, 957, 381]
  recovered: true

history:
  2018: {ssb: 251000, catch: 71000}
