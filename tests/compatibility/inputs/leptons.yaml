process: e+ e- > t t~
sqrt_s: 600
masses: {t: 172.5, b: 4.5}
set: {alpha_em: 1/128, mz: 91, wz: 2.5, mw: 80, ww: 2, sin2w: 0.23}
alpha_s: 0.11
mu_r: ht/2
mu_f: 2*mt(t)
scale_variation: true
parts: [born, virtual, collinear, real]
kappa: 0.5
alpha_cut: {ff: 0.9, fi: 0.8, if: 0.7, ii: 0.6}
nf: 4
split_heavy: [b]
amplitudes: closed
no_s_channel_w: true
tolerance: 1e-7
jets: {algorithm: durham, y_cut: 0.01}
cuts: [njets >= 1, 300 < m(t t~) <= 700, pt(t) > 1]
histograms:
  pt: {observable: pt(t), bins: 2, range: [1, 300], log: true, label: "p_{T}"}
  thrust: {observable: thrust, edges: [0.5, 0.9, 1]}
smearing: 0.1
events: 500
seed: 7
backend: simd
instructions: baseline
threads: 1
device: 0
batch: 256
output: leptons
checkpoint_seconds: 100
event_file: events.lhe.gz
title: Top pairs
yoda: v2
