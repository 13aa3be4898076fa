# Only `assessment` is required. To use another key, remove the "# " before it.
# `fishref check` shows what was read and assumed.

assessment:
  path: PATH
#   years: [1995, 2017]               # use only these years
#   catch_equation: pope              # or baranov; detected unless given
#   plus_group: true                  # detected unless given

# title: Pacific blue mackerel
# framework: fra                      # or ices, which refuses `betas` and `advice` below
# language: en                        # or ja
# units: {numbers: million, weight: g}  # gives all biomass in tonnes

# biology_years: [2015, 2017]         # weight, maturity and M for the future; default: the last three
# f_current_years: [2015, 2017]       # default: the last three

# recruitment:
#   years: [1995, 2017]               # default: all
#   regimes: {shifts: [[2003, 2006], [2010, 2012]], patterns: [ABA, ABC]}

# scenarios:                          # default: one, `best`, the top-ranked usable model
#   base:
#     select: {curve: HS, loss: L2, autocorrelation: none}
#     reason: The hockey stick is the guideline's default.
#   ricker:
#     select: {curve: RI}

# projection:
#   rule_starts: 2020                 # default: the last assessed year + 3
#   betas: [0.7, 0.8, 0.9, 1.0]       # default: 0 to 1 by 0.1
#   catch_change: 0.1                 # at most 10% up or down each year

# advice: {beta: 0.8, after_years: 10, p_above_target: 0.5, p_above_limit: 0.9}
