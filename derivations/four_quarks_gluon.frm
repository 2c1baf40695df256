* Q Qbar q(r) qbar(s) g(k1): the square of kernels/amplitudes/closed/four_quarks_gluon.h, whose kp, kq and e are a1,
* b1 and rs here.
#include rules.inc

Vectors r, s;
Indices al, be;
Symbols rs, kr, ks, pr, ps, qr, qs, left, right;

#define NEXTTOR "(g_(2,r) + g_(2,k1))/2/kr"
#define NEXTTOS "(-g_(2,s) - g_(2,k1))/2/ks"

* The three-gluon vertex and its two propagators, between the conserved currents of the quark lines.
#define VERTEX(e,i,j) "(d_(`~i',`~j')*(p.`~e' + q.`~e' - r.`~e' - s.`~e') \
    - 2*k1(`~i')*`~e'(`~j') + 2*k1(`~j')*`~e'(`~i'))*g_(1,`~i')*g_(2,`~j')/4/d/rs"

* The exchanged gluon is `left` in the amplitude and `right` in its conjugate.
#define AMPLITUDE "( \
    (Line(1,1,left)*g_(1,e1)*`NEXTTOQ(1)'*g_(1,mu) + Line(1,left,1)*g_(1,mu)*`NEXTTOQBAR(1)'*g_(1,e1)) \
      *Line(2,left)*g_(2,mu)/2/rs \
  + (Line(2,1,left)*g_(2,e1)*`NEXTTOR'*g_(2,mu) + Line(2,left,1)*g_(2,mu)*`NEXTTOS'*g_(2,e1)) \
      *Line(1,left)*g_(1,mu)/2/d \
  + (Line(1,1,left) - Line(1,left,1))*Line(2,left)*`VERTEX(e1,mu,al)')"
#define CONJUGATE "( \
    (Conjugate(1,1,right)*g_(1,nu)*`NEXTTOQ(1)'*g_(1,f1) \
     + Conjugate(1,right,1)*g_(1,f1)*`NEXTTOQBAR(1)'*g_(1,nu))*Conjugate(2,right)*g_(2,nu)/2/rs \
  + (Conjugate(2,1,right)*g_(2,nu)*`NEXTTOR'*g_(2,f1) \
     + Conjugate(2,right,1)*g_(2,f1)*`NEXTTOS'*g_(2,nu))*Conjugate(1,right)*g_(1,nu)/2/d \
  + (Conjugate(1,1,right) - Conjugate(1,right,1))*Conjugate(2,right)*`VERTEX(f1,nu,be)')"

#define HARD "(pr^2 + ps^2 + qr^2 + qs^2 + m^2*(d + rs))/d/rs"
#define EIKONAL "((N^2 - 2)*(ps/a1/ks + qr/b1/kr) + 2*(pr/a1/kr + qs/b1/ks) - d/a1/b1 - rs/kr/ks)"
#define ABELIANPAIR "(((pr - ps)/b1 - (qr - qs)/a1)/rs)"
#define GLUONICPAIR "(((pr - ps)/b1 + (qr - qs)/a1 - 2*(kr - ks)/d)/rs)"
#define PROPAGATORS "(1 + 2*m^2/rs)"
#define FROMHEAVY "2*(1/a1 + 1/b1)/rs"
#define FROMLIGHT "2*rs*(1/kr + 1/ks)/d^2"
#define HEAVY "(`ABELIANPAIR'^2 + (1/a1 + 1/b1)^2*`PROPAGATORS' + `FROMHEAVY')"
#define LIGHT "(`FROMLIGHT' + 4/d^2)"
#define INTERFERENCE "(-4*`ABELIANPAIR'/d)"
#define GLUONIC "(`GLUONICPAIR'^2 + (1/a1 - 1/b1)^2*`PROPAGATORS' + `FROMHEAVY' + `FROMLIGHT' \
    + 8/d*(1/d + 1/rs))"
#define MASSTERMS "((N^2 - 2)*(`HEAVY' + `LIGHT') + (N^2 - 4)*`INTERFERENCE' + N^2*`GLUONIC')"

Local [square] = (g_(1,p) + m)*g_(2,r)*`AMPLITUDE'*(g_(1,q) - m)*g_(2,s)*`CONJUGATE'
    - `NG'/N*(`HARD'*`EIKONAL' - m^2/4*`MASSTERMS');

#call sumColours
trace4,1;
trace4,2;
id e1.k1 = 0;
id f1.k1 = 0;
.sort
#call sumPolarisations(1,r,kr)
.sort

id p.p = m^2;
id q.q = m^2;
id r.r = 0;
id s.s = 0;
id k1.k1 = 0;
id p.q = d - m^2;
id r.s = rs;
id k1.p = a1;
id k1.q = b1;
#do j = {r,s}
  id k1.`j' = k`j';
  id p.`j' = p`j';
  id q.`j' = q`j';
#enddo
.sort

* Momentum conservation leaves a1, b1, kr, d and pr.
Multiply ks^2*rs^2;
id ps = -d - a1 - pr;
id qs = -d - b1 - qr;
id qr = -kr - rs - pr;
.sort
id rs = d + a1 + b1;
id ks = -a1 - b1 - kr;
#call conclude
