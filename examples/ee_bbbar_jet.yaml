# Three jets with massive b quarks at the Z pole (appendix D.2). The sum of these parts does not depend on
# the subtraction's parameters: compare alpha_cut=0.1 and kappa=0.
process: e+ e- > b b~ j
sqrt_s: 91.188
masses: {b: 4.7}
alpha_s: 0.118
parts: [virtual, real]
jets: {algorithm: durham, y_cut: 0.02}
cuts:
  - njets >= 3
precision: 1e-2

histograms:
  thrust: {observable: thrust, bins: 16, range: [0.6, 1]}
  y23: {observable: y23, bins: 12, range: [0.02, 0.32], log: true}
