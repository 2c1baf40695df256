* Feynman rules in d = 4 - 2 eps dimensions and Feynman gauge, for Q(p) Qbar(q) and two massless particles k1, k2.
*
* Momenta are outgoing and in units of sqrt(s): 2 k1.k2 = 1, 2 p.k1 = -a, 2 p.k2 = -b = a - 1.
* A gluon is a number n, with the index mu`n' and the colour label n. 1 and 2 are the external ones.
#include ../rules.inc

Symbols eps, a, M, nf, mass, any, n1,...,n4;
Dimension d;
Indices mu1,...,mu9, rho;
Set MU: mu1,...,mu9;
Vector l;

#define K "(k1 + k2)"
#define B "(1 - a)"

* Emit(n) and Quark(P) are the vertex and the propagator along the line of Q, which is spin line 1. Emit2 and Quark2
* are those of a massless line 2. Three(i,P,j,Q,k) is the vertex into which gluons i and j bring P and Q.
* Ghost(i,j,k,P) is a ghost of colour i that meets gluon j and goes on with colour k and momentum P.
Functions Emit, Quark, Emit2, Quark2, T;
CFunctions Gluon, Three, Four, Ghost, Pairs, Vertex, F, Den, Inverse;

* Colour comes first, while the terms are few.
#procedure colourRules
  id Emit(n1?) = Emit(n1)*T(1,n1);
  id Emit2(n1?) = Emit2(n1)*T(2,n1);
  id Ghost(n1?,n2?,n3?,x?) = F(n1,n2,n3)*Ghost(n2,x);
  id Three(n1?,x?,n2?,y?,n3?) = F(n1,n2,n3)*Vertex(MU[n1],x,MU[n2],y,MU[n3],-x - y);
  id Four(n1?,n2?,n3?,n4?) = -i_*(Pairs(n1,n2,n3,n4) + Pairs(n1,n3,n2,n4) + Pairs(n1,n4,n2,n3));
  id Pairs(n1?,n2?,n3?,n4?) = F(n1,n2,9)*F(n3,n4,9)*Pairs(MU[n1],MU[n2],MU[n3],MU[n4]);
  Multiply Line(1)*Line(2);
  repeat id once Line(line?,?x)*T(line?,label?) = Line(line,?x,label);
  id Line(line?) = 1;
  id F(?x) = -2*i_*(Tr(?x) - Tr(reverse_(?x)));
  .sort
#endprocedure

#procedure lorentzRules
  id Emit(n1?) = i_*g_(1,MU[n1]);
  id Emit2(n1?) = i_*g_(2,MU[n1]);
  id Quark(x?) = i_*(g_(1,x) + m)*Den(x,m);
  id Quark2(x?) = i_*g_(2,x)*Den(x,0);
  id Gluon(x?) = -i_*Den(x,0);
  id Ghost(n1?,x?) = i_*x(MU[n1])*Den(x,0);
  id Vertex(mu1?,x?,mu2?,y?,mu3?,v?) = d_(mu1,mu2)*(x(mu3) - y(mu3)) + d_(mu2,mu3)*(y(mu1) - v(mu1))
                                     + d_(mu3,mu1)*(v(mu2) - x(mu2));
  id Pairs(mu1?,mu2?,mu3?,mu4?) = d_(mu1,mu3)*d_(mu2,mu4) - d_(mu1,mu4)*d_(mu2,mu3);
  id Den(k1 + k2,0) = 1;
  id Den(p + k1,m) = -1/a;
#endprocedure

#procedure kinematics
  id q = -p - k1 - k2;
  id k1.k1 = 0;
  id k2.k2 = 0;
  id k1.k2 = 1/2;
  id p.p = m^2;
  id p.k1 = -a/2;
  id p.k2 = -`B'/2;
#endprocedure
