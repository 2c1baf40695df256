* g g g g: the square, and the colour and spin correlators of kernels/amplitudes/closed/four_partons.h.
* The other pairs of gluons follow by Bose symmetry.
#include rules.inc

CFunctions Ordered, OrderedConjugate;
Symbols polarised, correlated;

* Line(0, ...) is a closed line. Gluon 4 is projected out of the current of the others with 2 Tr.
#define DIAGRAMS "4*perm_(Ordered,1,2,3)*perm_(OrderedConjugate,1,2,3)"
#define SQUARES "(c1^2 + c2^2 + c3^2)"
#define COMMON "2*N^2*`NG'*(`SQUARES'/c1/c2/c3)^2"
#define COLOUR "(-N/2*`COMMON'*(c1^2 + c2^2))"

Local [square] = `DIAGRAMS' - `COMMON'*`SQUARES';
Local [g1_g2] = correlated*`DIAGRAMS' - `COLOUR';
Local [g1_g2_with_spin] = polarised*correlated*`DIAGRAMS' + `COLOUR'*v.v/2;

id Ordered(?a) = Ordered(?a)*Line(0,?a,4);
id OrderedConjugate(?a) = OrderedConjugate(?a)*Tr(4,reverse_(?a));
if (count(correlated,1) > 0);
  #call chargeGluon(1)
  #call chargeGluon(2)
  id correlated = 1;
endif;
id Line(0,?a) = Tr(?a);
#call sumColours

#procedure kinematics
  id k4 = -k1 - k2 - k3;
  id v.k1 = 0;
  id k1.k2 = c3;
  id k1.k3 = c2;
  id k2.k3 = c1;
  #do n = 1,3
    id k`n'.k`n' = 0;
    id e`n'.k`n' = 0;
    id f`n'.k`n' = 0;
  #enddo
  .sort
#endprocedure

#do i = 1,3
  #do step = 1,2
    #redefine j "{(`i'+`step'-1)%3+1}"
    #redefine k "{6-`i'-`j'}"
    id Ordered(`i',`j',`k') = e4.Jijk;
    #call threeGluons(`i',`j',`k',e)
    id OrderedConjugate(`i',`j',`k') = f4.Jijk;
    #call threeGluons(`i',`j',`k',f)
    #call kinematics
  #enddo
#enddo

if (count(polarised,1) > 0) Multiply replace_(e1,v,f1,v,polarised,1);
#call sumPolarisations(4,k1,c1)
#call kinematics
#do i = 1,3
  #redefine j "{`i'%3+1}"
  #call sumPolarisations(`i',k`j',c{6-`i'-`j'})
  #call kinematics
#enddo
Multiply c3^6;
id c3 = -c1 - c2;
#call conclude
