* Q Qbar g g: the square, and the colour and spin correlators of kernels/amplitudes/closed/four_partons.h.
#include rules.inc

Functions Ordered, OrderedConjugate;
CFunction Correlate;
Symbols polarised;

#define DIAGRAMS "(g_(1,p) + m)*(Line(1,1,2)*Ordered(1) + Line(1,2,1)*Ordered(2)) \
    *(g_(1,q) - m)*(Conjugate(1,1,2)*OrderedConjugate(1) + Conjugate(1,2,1)*OrderedConjugate(2))"

* The claims. Gluon 1 is the one whose polarisation may be fixed to v.
#define FIRST "(a2/c3)^2"
#define SECOND "(a1/c3)^2"
#define W "(m^2*c3/a1/a2)"
#define MASSLESS "(a1/a2 + a2/a1)"
#define SUM "(`MASSLESS' + `W'*(2 - `W'))"
#define SPIN "(-v.v/2*`MASSLESS' + m^2*(v.p/a1 - v.q/a2)^2)"

#procedure claim(name,operator,colour)
  Local [`name'] = `operator'*`DIAGRAMS' - (`colour')*`SUM';
  Local [`name'_with_spin] = polarised*`operator'*`DIAGRAMS' - (`colour')*`SPIN';
#endprocedure

#call claim(square,1,2*`NG'/N*(N^2*(`FIRST' + `SECOND') - 1))
#call claim(Q_Qbar,Correlate(p)*Correlate(q),`NG'*(`FIRST' + `SECOND' - 1 - 1/N^2))
#call claim(Q_g1,Correlate(p)*Correlate(1),`NG'*(1 - N^2*`FIRST'))
#call claim(Qbar_g2,Correlate(q)*Correlate(2),`NG'*(1 - N^2*`FIRST'))
#call claim(Q_g2,Correlate(p)*Correlate(2),`NG'*(1 - N^2*`SECOND'))
#call claim(Qbar_g1,Correlate(q)*Correlate(1),`NG'*(1 - N^2*`SECOND'))
#call claim(g1_g2,Correlate(1)*Correlate(2),-`NG'*N^2*(`FIRST' + `SECOND'))

if (match(Correlate(p)));
  #call chargeQ
endif;
if (match(Correlate(q)));
  #call chargeQbar
endif;
#do i = 1,2
  if (match(Correlate(`i')));
    #call chargeGluon(`i')
  endif;
#enddo
id Correlate(?a) = 1;
#call sumColours

#do i = 1,2
  id Ordered(`i') = g_(1,e`i')*`NEXTTOQ(`i')'*g_(1,e{3-`i'}) + g_(1,Jij);
  #call twoGluons(Jij,`i',{3-`i'},e)
  id OrderedConjugate(`i') = g_(1,f{3-`i'})*`NEXTTOQ(`i')'*g_(1,f`i') + g_(1,Jij);
  #call twoGluons(Jij,`i',{3-`i'},f)
#enddo
trace4,1;
.sort

id q = -p - k1 - k2;
#do i = 1,2
  id e`i'.k`i' = 0;
  id f`i'.k`i' = 0;
#enddo
if (count(polarised,1) > 0) Multiply replace_(e1,v,f1,v,polarised,1);
#call sumPolarisations(1,k2,c3)
#call sumPolarisations(2,k1,c3)

id v.k1 = 0;
id p.p = m^2;
id k1.k2 = c3;
#do i = 1,2
  id k`i'.k`i' = 0;
  id p.k`i' = a`i';
#enddo
Multiply c3^4;
id c3 = -a1 - a2;
#call conclude
