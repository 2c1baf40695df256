# Heavy quarks from a vector current (appendix D.1), at m/sqrt(s) = 0.3. NLO / LO is 1.10818.
# With masses.t=0.05 it is near the massless 1 + alpha_s/pi.
process: e+ e- > t t~
sqrt_s: 500
masses: {t: 150}
set: {mz: 1e8, sin2w: 0.25}   # so heavy that only the photon is exchanged, at any angle
alpha_s: 0.118
precision: 1e-4
