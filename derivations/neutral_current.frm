* Q Qbar l(l) lbar(n), with and without g(k1): the spin sums of kernels/amplitudes/closed/neutral_current.h.
* The lepton is left-handed, and the boson couples to the quark's chiralities with `same` and `opposite`,
* whose conjugates end in C. A right-handed lepton is the mirror image. The lepton current is conserved, so
* the boson's propagator is a number.
#include rules.inc

Vectors l, n;
Symbols same, opposite, sameC, oppositeC;

#define BOSON "g_(1,mu)*(same*g7_(1) + opposite*g6_(1))/2"
#define BOSONC "g_(1,nu)*(sameC*g7_(1) + oppositeC*g6_(1))/2"
#define FLIP "(same*oppositeC + opposite*sameC)/2*m^2"
#define LEPTONS "g_(2,l,mu)*g7_(2)/2*g_(2,n,nu)"
#define RADIATION(e) "(g_(1,p) + m) \
    *(g_(1,`~e')*`NEXTTOQ(1)'*`BOSON' + `BOSON'*`NEXTTOQBAR(1)'*g_(1,`~e'))*(g_(1,q) - m) \
    *(`BOSONC'*`NEXTTOQ(1)'*g_(1,`~e') + g_(1,`~e')*`NEXTTOQBAR(1)'*`BOSONC')*`LEPTONS'"

#define EIKONAL "(2*p.q/a1/b1 - m^2/a1^2 - m^2/b1^2)"
#define CHIRALSUM(l,n) "(p.`~l'*q.`~n'*`EIKONAL' \
    + q.`~n'*((p.`~l' + k1.`~l'*(1 + p.q/b1 - m^2/a1))/a1 - q.`~l'/b1) \
    + p.`~l'*((q.`~n' + k1.`~n'*(1 + p.q/a1 - m^2/b1))/b1 - p.`~n'/a1))"

#define CURRENT "(v.p/a1 - v.q/b1)"
#define CHIRALPART(l,n) "((`CURRENT'*p.`~l' - v.`~l' + k1.`~l'*v.p/a1) \
    *(`CURRENT'*q.`~n' + v.`~n' - k1.`~n'*v.q/b1) \
    + v.v/2*(l.n + p.q*k1.l*k1.n/a1/b1 - (p.`~l' + q.`~l')*k1.`~n'/b1 - (p.`~n' + q.`~n')*k1.`~l'/a1))"

Index gluon;
Local [no_gluon] = (g_(1,p) + m)*`BOSON'*(g_(1,q) - m)*`BOSONC'*`LEPTONS'
    - 16*(same*sameC*p.l*q.n + opposite*oppositeC*p.n*q.l + `FLIP'*l.n);
Local [unpolarised_gluon] = -`RADIATION(gluon)'
    - 16*(same*sameC*`CHIRALSUM(l,n)' + opposite*oppositeC*`CHIRALSUM(n,l)'
          + `FLIP'*(l.n*`EIKONAL' - 2*k1.l*k1.n/a1/b1));
Local [polarised_gluon] = `RADIATION(v)'
    - 16*(same*sameC*`CHIRALPART(l,n)' + opposite*oppositeC*`CHIRALPART(n,l)'
          + `FLIP'*(l.n*`CURRENT'^2 + v.v*k1.l*k1.n/a1/b1));

trace4,1;
trace4,2;
contract;

* A term with one Levi-Civita tensor is imaginary, so in the square of one chirality these add up to zero.
if (match(same*sameC) || match(opposite*oppositeC)) id e_(p?,q?,l?,n?) = 0;

id v.k1 = 0;
id k1.k1 = 0;
id p.p = m^2;
id q.q = m^2;
id l.l = 0;
id n.n = 0;
id p.k1 = a1;
id q.k1 = b1;
#call conclude
