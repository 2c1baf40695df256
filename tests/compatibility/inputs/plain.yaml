process: e+ e- > t t~
sqrt_s: 500
events: 500
backend: simd
