* Feynman rules and sums that all the proofs share. All momenta are outgoing, and g_s = e = 1.
*
* p and q are the momenta of Q and Qbar, and k1, k2, ... those of the gluons. The gluons' polarisations are
* e1, e2, ... in the amplitude and f1, f2, ... in its conjugate. a1 = p.k1, b1 = q.k1, c1 = k2.k3, and so on.

#-
Off statistics;
Vectors p, q, k1,...,k4, e1,...,e4, f1,...,f4, v, x, y, Jij, Jjk, Jijk;
Indices mu, nu;
Symbols N, m, d, a1,...,a3, b1,...,b3, c1,...,c3;

* Colour. The arguments are the labels of generators: Line(n, ...) is their product along quark line n,
* Conjugate(n, ...) its complex conjugate, and Tr(...) a trace. Gluon i has the label i.
CFunctions Line, Conjugate, Tr;
Symbols label, line, charge;

#define NG "(N^2 - 1)"
#define CF "(`NG'/2/N)"

* Propagators of the heavy line next to Q and next to Qbar, beyond gluon i.
#define NEXTTOQ(i) "((g_(1,p) + g_(1,k`~i') + m)/2/a`~i')"
#define NEXTTOQBAR(i) "((m - g_(1,q) - g_(1,k`~i'))/2/b`~i')"

* The colour charges of Q, Qbar and a gluon. The last acts on a commutator, so that they sum to zero.
#procedure chargeQ
  id Line(1,?a) = Line(1,charge,?a);
#endprocedure
#procedure chargeQbar
  id Line(1,?a) = -Line(1,?a,charge);
#endprocedure
#procedure chargeGluon(i)
  id Line(line?,?a,`i',?b) = Line(line,?a,`i',charge,?b) - Line(line,?a,charge,`i',?b);
#endprocedure

#procedure sumColours
  id Line(line?,?a)*Conjugate(line?,?b) = Tr(?a,reverse_(?b));
  repeat;
    id once Tr(?a,label?,?b,label?,?c) = (Tr(?b)*Tr(?a,?c) - Tr(?a,?b,?c)/N)/2;
    id once Tr(?a,label?,?b)*Tr(?c,label?,?d) = (Tr(?a,?d,?c,?b) - Tr(?a,?b)*Tr(?c,?d)/N)/2;
  endrepeat;
  id Tr = N;
  .sort
#endprocedure

* The colour-ordered three-gluon vertex, for conserved currents A and B with momenta P and Q.
#procedure vertex(J,A,P,B,Q,factor)
  id `J' = (`A'.`B'*(y - x) - 2*y.`A'*`B' + 2*x.`B'*`A')*`factor';
  id x = `P';
  id y = `Q';
#endprocedure

* The current of gluons i and j, with its propagator. e is the name of their polarisations.
#procedure twoGluons(J,i,j,e)
  #call vertex(`J',`e'`i',k`i',`e'`j',k`j',(1/2/c{6-`i'-`j'}))
#endprocedure

* Expands Jij, Jjk and Jijk. The last is without its propagator.
Vectors Jleft, Jright;
#procedure threeGluons(i,j,k,e)
  id Jijk = Jleft + Jright
          + 2*`e'`i'.`e'`k'*`e'`j' - `e'`i'.`e'`j'*`e'`k' - `e'`j'.`e'`k'*`e'`i';
  #call vertex(Jleft,Jij,k`i'+k`j',`e'`k',k`k',1)
  #call vertex(Jright,`e'`i',k`i',Jjk,k`j'+k`k',1)
  #call twoGluons(Jij,`i',`j',`e')
  #call twoGluons(Jjk,`j',`k',`e')
#endprocedure

* Sums over the two polarisations of gluon i that are also transverse to n, with kn = ki.n.
#procedure sumPolarisations(i,n,kn)
  id e`i'.f`i' = -2;
  id e`i'.x?*f`i'.y? = -x.y + (k`i'.x*`n'.y + k`i'.y*`n'.x)/`kn';
#endprocedure

* Ends the program with a failure unless every expression has vanished.
#procedure conclude
  .sort
  #do claim = {`ACTIVEEXPRNAMES_'}
    #if termsin(`claim') != 0
      #message `claim' is false
      #terminate 1
    #endif
    #message `claim' holds
  #enddo
  .end
#endprocedure
