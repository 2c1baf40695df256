process: p p > j j
sqrt_s: 13000
masses: {b: 0}
pdf: CT18NNLO
mu_r: 200
jets: {algorithm: anti-kt, radius: 0.7, pt_min: 100}
cuts: [njets >= 3]
parts: real
initial_states: gg
events: 30000
