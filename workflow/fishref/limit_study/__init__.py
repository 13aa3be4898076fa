"""Which limit reference point is safer, Floss or Fmsy: the study of Kai et al. (2012).

Its stock has two stages, spawners and recruits, and no ages or weights. That is the paper's own
model, so it does not use the age-structured engine.
"""
