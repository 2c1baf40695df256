# Heavy quarks from an axial current (appendix D.1), at m/sqrt(s) = 0.3. NLO / LO is 1.17589.
process: ve ve~ > t t~   # neutrinos couple to the Z alone,
set: {sin2w: 3/8}        # and at this angle the top's vector coupling vanishes
sqrt_s: 500
masses: {t: 150}
alpha_s: 0.118
precision: 1e-4
