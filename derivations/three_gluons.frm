* Q Qbar g g g: the square of kernels/amplitudes/closed/three_gluons.h.
#include rules.inc

Functions Ordered, OrderedConjugate;
CFunctions Interfere, Amplitude, Ordering;
Symbols phi, psi1,...,psi3, total, weighted, first, second;

* Calls a procedure for each ordering of the gluons.
#procedure forOrderings(body)
  #do i = 1,3
    #do step = 1,2
      #call `body'(`i',{(`i'+`step'-1)%3+1},{(`i'+2*`step'-1)%3+1})
    #enddo
  #enddo
#endprocedure

* The polarisations of each gluon are chosen transverse to the next one.
#procedure kinematics
  id p.p = m^2;
  id p.q = d - m^2;
  id q.q = m^2;
  #do n = 1,3
    id q.k`n' = b`n';
    id p.k`n' = a`n';
    id k`n'.k`n' = 0;
    id k{`n'%3+1}.k{(`n'+1)%3+1} = c`n';
    #do e = {e,f}
      id `e'`n'.q = -`e'`n'.p - `e'`n'.k{(`n'+1)%3+1};
      id `e'`n'.k`n' = 0;
      id `e'`n'.k{`n'%3+1} = 0;
    #enddo
  #enddo
  .sort
#endprocedure

* A gluon's vertex and the propagator beyond it, shortened by the Dirac equation. `sign` is -1 in a conjugate.
#define FROMQ(i,e,sign) "(2*p.`~e'`~i' + (`~sign')*g_(1,`~e'`~i',k`~i'))/2/a`~i'"
#define FROMQBAR(i,e,sign) "(-2*q.`~e'`~i' + (`~sign')*g_(1,`~e'`~i',k`~i'))/2/b`~i'"

#procedure diagrams(i,j,k)
  id Ordered(`i',`j',`k') = `FROMQ(`i',e,1)'*(g_(1,e`j')*`FROMQBAR(`k',e,1)' + g_(1,Jjk))
      + g_(1,Jij)*`FROMQBAR(`k',e,1)' + g_(1,Jijk)/2/d;
  #call threeGluons(`i',`j',`k',e)
  #call kinematics
#endprocedure

* The conjugate has the ordering (1, 2, 3) alone; Bose symmetry gives the others below.
Local [square] = (g_(1,p) + m)*Ordered*(g_(1,q) - m)*OrderedConjugate*Conjugate(1,1,2,3);
#procedure colour(i,j,k)
  + Line(1,`i',`j',`k')*Ordered(`i',`j',`k')
#endprocedure
id Ordered =
  #call forOrderings(colour)
  ;
#call sumColours
#call forOrderings(diagrams)
id OrderedConjugate = (`FROMQBAR(3,f,-1)'*g_(1,f2) + g_(1,Jjk))*`FROMQ(1,f,-1)'
    + `FROMQBAR(3,f,-1)'*g_(1,Jij) + g_(1,Jijk)/2/d;
#call threeGluons(1,2,3,f)
#call kinematics
trace4,1;
#call kinematics
#do i = 1,3
  #call sumPolarisations(`i',k{`i'%3+1},c{(`i'+1)%3+1})
  #call kinematics
#enddo

* The claim, likewise for one of six orderings. Interfere(x, y) is the colour sum of two sets of amplitudes.
#define PHOTONS "(1 + 1/N^2)"
#define NUMERATOR "(<a1*b1*(a1^2 + b1^2 + 2*m^2*(d - 2*c1)) - 2*m^4*c1^2> + ... \
    + <a3*b3*(a3^2 + b3^2 + 2*m^2*(d - 2*c3)) - 2*m^4*c3^2> + 6*m^2*c1*c2*c3)"
#define PARKETAYLOR "(N^2/a1/c3/c1/b3/d - 1/a1/c2/b3/a2/b2 + `PHOTONS'/6*d/a1/b1/a2/b2/a3/b3)"

Local [square] = [square] - `NG'*(`NUMERATOR'*`PARKETAYLOR'
    + m^2*(Interfere(total,total) + <Interfere(psi1,psi1)> + ... + <Interfere(psi3,psi3)>
           - Interfere(phi,weighted)));

#define WITHPHOTON(x) "(Amplitude(`~x',2,1,3) + Amplitude(`~x',1,2,3) + Amplitude(`~x',1,3,2))"
id Interfere(first?,second?) = N^2*Amplitude(first,1,2,3)*Amplitude(second,1,2,3)
    - `WITHPHOTON(first)'*`WITHPHOTON(second)'
    + `PHOTONS'*Amplitude(first,1,2,3)*perm_(Ordering,1,2,3)*Amplitude(second);
id Amplitude(second?)*Ordering(?a) = Amplitude(second,?a);
id Amplitude(total,?a) = m^2*Amplitude(phi,?a) - <Amplitude(psi1,?a)> - ... - <Amplitude(psi3,?a)>;
id Amplitude(weighted,?a) = <c1*Amplitude(psi1,?a)> + ... + <c3*Amplitude(psi3,?a)>;

#procedure scalars(i,j,k)
  id Amplitude(phi,`i',`j',`k') = 1/a`i'/b`k';
  id Amplitude(psi`i',`i',`j',`k') = (b`j'/a`i' - (c`i' + c`k')/d)/c`i';
  id Amplitude(psi`j',`i',`j',`k') = 1/d;
  id Amplitude(psi`k',`i',`j',`k') = (a`j'/b`k' - (c`i' + c`k')/d)/c`k';
#endprocedure
#call forOrderings(scalars)
.sort

#procedure relabel(i,j,k)
  id Ordering(`i',`j',`k') = replace_(a1,a`i',a2,a`j',a3,a`k',b1,b`i',b2,b`j',b3,b`k',c1,c`i',c2,c`j',c3,c`k');
#endprocedure
Multiply perm_(Ordering,1,2,3);
#call forOrderings(relabel)
.sort

* Clears the denominators that are not among the five independent products a1, a2, c1, c2, c3.
Multiply (a3*b1*b2*b3*d)^2;
#do n = 1,3
  id b`n' = c`n' - d - a`n';
  .sort
#enddo
id a3 = -d - a1 - a2;
.sort
id d = c1 + c2 + c3;
#call conclude
