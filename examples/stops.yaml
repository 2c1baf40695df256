# A pair of top squarks at the LHC, with the dipoles of appendix C. The sum of these parts does not depend
# on the subtraction's parameters: compare alpha_cut=0.1 and kappa=0.
process: p p > t1 t1~
sqrt_s: 13000
masses: {t1: 400, b: 0}
pdf: CT18NNLO
mu_r: 400
mu_f: 400
parts: [virtual, collinear, real]
precision: 1e-2
