# Lepton pairs at the LHC, through a photon or a Z.
process: p p > e+ e-
sqrt_s: 13000
masses: {b: 0}
pdf: CT18NNLO
mu_r: m(e+ e-)
mu_f: m(e+ e-)
scale_variation: true
cuts:
  - 66 < m(e+ e-) < 116
precision: 1e-3

histograms:
  pair_mass: {observable: m(e+ e-), bins: 25, range: [66, 116]}
  pair_rapidity: {observable: y(e+ e-), bins: 20, range: [-5, 5]}
