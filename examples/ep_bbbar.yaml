# Beauty in deep inelastic scattering at HERA (appendix D.3). The sum of these parts does not depend on the
# subtraction's parameters: compare alpha_cut=0.1 and kappa=0.
process: e- p > e- b b~
beam_energies: [27.5, 920]
masses: {b: 4.7}
pdf: CT18NNLO
mu_r: 10
mu_f: 10
parts: [virtual, collinear, real]
cuts:
  - q2 > 10
  - 0.05 < y < 0.7
precision: 1e-2

histograms:
  q2: {observable: q2, bins: 12, range: [10, 1e4], log: true}
  x: {observable: x, bins: 12, range: [1e-4, 1e-1], log: true}
  pt_b: {observable: pt(b), bins: 15, range: [0, 30]}
