# The defaults are the design of Kai et al. (2012). To ask the question of your own stock,
# copy this file and set its history, M, steepness and noise; docs/limit-study.md has an example.
title: Which limit reference point is safer, Floss or Fmsy?
data_sets: 100
