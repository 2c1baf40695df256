# The quark-gluon channel of top pairs, which opens at NLO and needs no loop.
# With these settings MCFM 5.8 gives 7.05 +- 0.03 pb.
process: p p > t t~
sqrt_s: 13000
masses: {t: 173, b: 0}
pdf: CT18NNLO
mu_r: 173
mu_f: 173
initial_states: [qg]
precision: 1e-2
