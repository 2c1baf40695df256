# Every observable by its name. No process has them all, so this card is read but not run.
process: e+ e- > t t~
sqrt_s: 500
histograms:
  pt: {observable: pt(t), edges: [0, 1]}
  mt: {observable: mt(t), edges: [0, 1]}
  m: {observable: m(t j1), edges: [0, 1]}
  e: {observable: e(t), edges: [0, 1]}
  rapidity: {observable: y(t), edges: [0, 1]}
  abs_y: {observable: abs_y(t), edges: [0, 1]}
  eta: {observable: eta(t), edges: [0, 1]}
  abs_eta: {observable: abs_eta(t), edges: [0, 1]}
  cos_theta: {observable: cos_theta(t), edges: [0, 1]}
  delta_y: {observable: delta_y(t t~), edges: [0, 1]}
  delta_phi: {observable: delta_phi(t t~), edges: [0, 1]}
  delta_r: {observable: delta_r(t t~), edges: [0, 1]}
  ht: {observable: ht, edges: [0, 1]}
  thrust: {observable: thrust, edges: [0, 1]}
  njets: {observable: njets, edges: [0, 1]}
  y23: {observable: y23, edges: [0, 1]}
  y34: {observable: y34, edges: [0, 1]}
  x: {observable: x, edges: [0, 1]}
  y: {observable: y, edges: [0, 1]}
  q2: {observable: q2, edges: [0, 1]}
  q: {observable: q, edges: [0, 1]}
