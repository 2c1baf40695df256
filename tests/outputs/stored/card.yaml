# The card of the stored result and checkpoint. Every later release must open them, so none of them may change.
process: e+ e- > t t~
sqrt_s: 500
events: 1e5
backend: simd
histograms:
  angle: {observable: cos_theta(t), bins: 2, range: [-1, 1]}
