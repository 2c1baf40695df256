process: p p~ > t t~
beam_energies: [980, 1000]
pdf: toy
pdf_member: 0
scheme: dis
initial_states: [gg, qg, qq]
parts: [born, collinear]
alpha_cut: {all: 0.5}
jets: {algorithm: anti-kt, radius: 0.4, pt_min: 30, rapidity_max: 4.5, with_heavy: true}
precision: 0.5
backend: simd
blha:
  library: ./absent.so
  contract: absent.lh
  prefix: olp_
  model: SM
  lines: [CouplingPower QED 0]
  parameters: {width: 1.5}
  tolerance: 1e-5
  accuracy: 0.01
  rescale: true
