* g g -> Q Qbar and q qbar -> Q Qbar at one loop, summed over colours and spins, at mu = m.
* generate.py turns what this prints into kernels/amplitudes/loops/pair_coefficients.h.
#include feynman.inc
#include reduce.inc

Symbol crossing;
Functions Ring, Ordered;

* Parts that recur. Gluons 4, 5 and 6 follow each other round a loop, and 3 and 7 carry k1 + k2.
#define FUSION(n) "Gluon(`K')*Three(1,-k1,2,-k2,`~n')"
#define LIGHT(n) "Gluon(`K')*Emit2(`~n')"
#define AROUND "Emit(4)*Quark(p - l)*Emit(6)*Gluon(l)*Gluon(l + `K')"
#define FIRST "Three(4,-l,1,-k1,5)*Gluon(l + k1)"
#define SECOND "Three(5,-l - k1,2,-k2,6)"
#define SPLIT "Three(3,`K',6,-l - `K',4)*Gluon(l)*Gluon(l + `K')"
#define JOIN "Three(4,-l,7,-`K',6)"
#define SOURCE "Emit(3)*Gluon(`K')"
#define EXCHANGE "Quark(p + k1)"

* The on-shell counterterms of the mass, over m, and of the field are equal. The coupling's is that of MS-bar.
#define ONSHELL "(-`CF'*(3/eps + 4))"
#define COUPLING "(-(11/3*N - 2/3*nf)/eps)"

* A quark loop closes spin line 3. The symbol M marks a massive one.
CFunctions QuarkBubble, QuarkTriangle;
#define FLAVOURS(Loop) "(nf*`~Loop'(0) + massive*`~Loop'(M))"
Symbol massive;

* What both channels share: all corrections to Q Qbar and a gluon 7 of momentum k1 + k2.
#define CURRENT "(Emit(4)*Quark(l)*Emit(7)*Quark(l + `K')*Emit(4)*Gluon(l - p) \
    + `AROUND'*`JOIN' \
    + `SOURCE'*(`SPLIT'*`JOIN'/2 - Ghost(6,3,4,-l)*Ghost(4,7,6,-l - `K') + `FLAVOURS(QuarkBubble)'))"

* Half of the diagrams with two gluons: exchanging these gives the rest.
#define TREE "(Emit(1)*`EXCHANGE'*Emit(2) + Emit(3)*`FUSION(3)'/2)"
Local Gluons = (tree + `ONSHELL' + `COUPLING')*`TREE'
    + Emit(1)*`EXCHANGE'*(-i_*m*`ONSHELL')*`EXCHANGE'*Emit(2)
    + `CURRENT'*`FUSION(7)'/2
* A gluon spans the first vertex, the second, both or neither.
    + Emit(4)*Quark(l)*Emit(1)*Quark(l + k1)*Gluon(l - p)
        *(Emit(2)*Quark(l + `K')*Emit(4) + Emit(4)*`EXCHANGE'*Emit(2))
    + Emit(1)*`EXCHANGE'*Emit(4)*Quark(l + k1)*Gluon(l - p)
        *(Emit(2)*Quark(l + `K')*Emit(4) + Emit(4)*`EXCHANGE'*Emit(2))
* It emits gluon 1, gluon 2, or both; or gluon 1 while it spans the vertex of 2.
    + Emit(4)*Quark(p - l)*Emit(5)*`EXCHANGE'*Emit(2)*Gluon(l)*`FIRST'
    + Emit(1)*`EXCHANGE'*Emit(5)*Quark(p - l)*Emit(6)*Gluon(l + k1)*`SECOND'*Gluon(l + `K')
    + `AROUND'*(`FIRST'*`SECOND' + Four(4,1,2,6)/2)
    + Emit(4)*Quark(l + k1 + p)*Emit(2)*Quark(l + `K' + p)*Emit(5)
        *Gluon(l + k1)*Three(4,l + k1,1,-k1,5)*Gluon(l)
* Closed loops at the vertex of three gluons.
    + `SOURCE'*(`SPLIT'*(`FIRST'*`SECOND'/2 + Four(4,1,2,6)/4) + `FLAVOURS(QuarkTriangle)'
        - Ghost(6,3,4,-l)*Ghost(4,1,5,-l - k1)*Ghost(5,2,6,-l - `K'));

* The light line adds two vertex corrections and two boxes. The last has k1 and k2 exchanged, as `crossing' marks.
* Massive loops are subtracted at zero momentum; with two gluons, their counterterms of field and coupling cancel.
Local Quarks = (tree + `ONSHELL' + `COUPLING' + massive*2/3*(1/eps - LM))*Emit(3)*`LIGHT(3)'
    + `CURRENT'*`LIGHT(7)'
    + `SOURCE'*Emit2(4)*Quark2(-l)*Emit2(3)*Quark2(-l - `K')*Emit2(4)*Gluon(l + k1)
    + (`SOURCE'*`SPLIT' + `AROUND')*Emit2(4)*Quark2(l + k1)*Emit2(6)
    + crossing*`AROUND'*Emit2(6)*Quark2(-l - k1)*Emit2(4);

id QuarkBubble(mass?) = -Tr(3,7)*g_(3,mu3)*Ring(l,mass)*g_(3,mu7)*Ring(l + `K',mass);
id QuarkTriangle(mass?) = Tr(3,1,2)*g_(3,mu3)*Ring(l,mass)*g_(3,mu1)*Ring(l + k1,mass)*g_(3,mu2)*Ring(l + `K',mass);
#call colourRules

* Times the conjugate of the tree.
if (expression(Gluons));
  Multiply right, i_*e1(mu1)*e2(mu2)*(Conjugate(1,1,2)*Ordered(1) + Conjugate(1,2,1)*Ordered(2));
else;
  Multiply right, -i_*Conjugate(1,8)*Conjugate(2,8)*Ordered(0);
endif;
#call sumColours
Multiply replace_(N,3);
.sort
id Ring(x?,mass?) = (g_(3,x) + mass)*Den(x,mass);
#call lorentzRules
id Ordered(n1?) = (g_(1,q) - m)*Ordered(n1)*(g_(1,p) + m);
id crossing*Ordered(0) = crossing*g_(1,mu8)*g_(2,k1,mu8,k2);
id Ordered(0) = g_(1,mu8)*g_(2,k2,mu8,k1);
id Ordered(1) = -g_(1,f2)*(g_(1,p) + g_(1,k1) + m)*g_(1,f1)/a + f1.f2*(g_(1,k2) - g_(1,k1));
id Ordered(2) = -g_(1,f1)*(g_(1,p) + g_(1,k2) + m)*g_(1,f2)*Inverse(`B') + f1.f2*(g_(1,k1) - g_(1,k2));

* Both polarisations are transverse to k1 and k2.
#procedure transverse
  id x?{e1,e2,f1,f2}.y?{k1,k2} = 0;
#endprocedure
#call transverse
.sort
#do line = 1,3
  tracen,`line';
#enddo
id q = -p - k1 - k2;
#call transverse
#call tidy
id e1.f1 = 2 - d;
#call sumPolarisations(1,k2,(1/2))
#call transverse
id e2.f2 = 2 - d;
#call sumPolarisations(2,k1,(1/2))
#call integrate

* The poles multiply the tree in d dimensions. In the 't Hooft-Veltman scheme they multiply that in four, and the
* rest is the same. generate.py rescales by the ratio of the two, so the tree keeps its terms in eps.
#call expand
Format nospaces;
Format 255;
#write "gluons=%E;", Gluons
#write "quarks=%E;", Quarks
.end
