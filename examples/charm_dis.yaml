# Charm from a strange quark, in charged-current deep inelastic scattering. The CKM matrix is 1, and the neutrino
# beam is left-handed.
process: ve p > e- c
beam_energies: [27.5, 920]
masses: {c: 1.5}
pdf: CT18NNLO
mu_r: q
mu_f: q
scale_variation: true
cuts:
  - q2 > 100
precision: 1e-3

histograms:
  q2: {observable: q2, bins: 12, range: [100, 3e4], log: true}
  x: {observable: x, bins: 12, range: [1e-3, 1], log: true}
