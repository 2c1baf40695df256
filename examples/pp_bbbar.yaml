# Bottom pairs at the LHC, with four flavours in the proton. CT18NNLO has five: for a prediction, take a
# four-flavour set.
process: p p > b b~
sqrt_s: 13000
masses: {b: 4.75}
pdf: CT18NNLO
mu_r: ht/2
mu_f: ht/2
scale_variation: true
precision: 3e-3

histograms:
  pt_b: {observable: pt(b), bins: 15, range: [0, 30]}
  y_b: {observable: y(b), bins: 16, range: [-8, 8]}
