# Top pairs at a lepton collider, at next-to-leading order. It needs no PDF.
process: e+ e- > t t~
sqrt_s: 500
masses: {t: 173}
alpha_s: 0.118
mu_r: 173
scale_variation: true
precision: 1e-4

histograms:
  pt_top: {observable: pt(t), bins: 18, range: [0, 180]}
  cos_theta_top: {observable: cos_theta(t), bins: 20, range: [-1, 1]}
  pair_mass: {observable: m(t t~), bins: 15, range: [350, 500]}
