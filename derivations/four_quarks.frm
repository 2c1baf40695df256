* Q Qbar q(r) qbar(s): the square and the colour correlators of kernels/amplitudes/closed/four_partons.h.
#include rules.inc

Vectors r, s;
Symbols pr, ps, rs, left, right;

* The exchanged gluon is `left` in the amplitude and `right` in its conjugate.
#define SPINS "(g_(1,p) + m)*g_(1,mu)*(g_(1,q) - m)*g_(1,nu)*g_(2,r,mu,s,nu)/4/rs^2 \
    *Conjugate(1,right)*Conjugate(2,right)"
#define CLAIM "2*`NG'*(pr^2 + ps^2 + m^2*rs)/rs^2"

#define Q "Line(1,charge,left)"
#define QBAR "(-Line(1,left,charge))"
#define R "Line(2,charge,left)"
#define S "(-Line(2,left,charge))"

Local [square] = Line(1,left)*Line(2,left)*`SPINS' - `CLAIM';
Local [Q_Qbar] = -Line(1,charge,left,charge)*Line(2,left)*`SPINS' - `CLAIM'/2/N;
Local [q_qbar] = -Line(1,left)*Line(2,charge,left,charge)*`SPINS' - `CLAIM'/2/N;
Local [Q_q] = `Q'*`R'*`SPINS' + `CLAIM'/N;
Local [Qbar_qbar] = `QBAR'*`S'*`SPINS' + `CLAIM'/N;
Local [Q_qbar] = `Q'*`S'*`SPINS' - `CLAIM'*(2 - N^2)/2/N;
Local [Qbar_q] = `QBAR'*`R'*`SPINS' - `CLAIM'*(2 - N^2)/2/N;

#call sumColours
trace4,1;
trace4,2;
id q = -p - r - s;
id p.p = m^2;
id r.r = 0;
id s.s = 0;
id r.s = rs;
id p.r = pr;
id p.s = ps;
id ps = -pr - rs;
#call conclude
