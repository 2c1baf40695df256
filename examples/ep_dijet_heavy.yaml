# Two jets in deep inelastic scattering, where a gluon may split into massive b quarks: the {m_F} of
# appendix D.3. The sum of these parts does not depend on alpha_cut or kappa.
process: e- p > e- j j
beam_energies: [27.5, 920]
masses: {b: 4.7}
split_heavy: [b]
pdf: CT18NNLO
mu_r: q
mu_f: q
parts: [virtual, collinear, real]
jets: {algorithm: anti-kt, radius: 1, pt_min: 10, with_heavy: true}
cuts:
  - q2 > 150
  - njets >= 2
precision: 2e-2
