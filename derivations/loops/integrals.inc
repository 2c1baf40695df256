* The real parts of the scalar integrals for s > 4 m^2 and mu = m, with (4 pi)^eps/Gamma(1 - eps) taken out.
* With beta^2 = 1 - 4 m^2, x = (1 - beta)/(1 + beta) and Y = -ln x, they are written in the functions of
* kernels/amplitudes/loops/pair_functions.h:
*
*   Ls = ln(1/m^2)                  La = ln(a/m^2), and Lb likewise
*   Y1 = Y/beta                     Da = Li2(1 - a/m^2), and Db likewise
*   Y2 = (Y^2 - pi^2)/2             Soft = [pi^2 - Y^2/2 - 2 Li2(1 - x)]/beta
*   Hard = [Y^2/2 + 2 Li2(-x) + zeta2]/beta
*   Box = [3 zeta2 + 2 Li2(x) - 2 Li2(-x) - 2 Y ln(beta)]/beta
*
* For a quark of mass M in a loop, LM = ln(M^2/m^2), BM is the bubble at s minus that at 0, and CM the triangle.

Symbols zeta2, Ls, La, Lb, Da, Db, Y1, Y2, Soft, Hard, Box, LM, BM, CM;

#procedure sideIntegrals(a,overA,La,Da)
  id Legs(m^2 - `a')*Masses(0,m) = 1/eps + 2 + `a'*Inverse(m^2 - `a')*`La';
  id Legs(0,m^2,m^2 - `a')*Masses(0,0,m) = -`overA'*(1/2/eps^2 - `La'/eps + `La'^2 + `Da' + zeta2/2);
  id Legs(0,m^2,m^2 - `a')*Masses(0,m,m) = `overA'*(`Da' - zeta2);
#endprocedure

#procedure scalarIntegrals
  id Legs(1,m^2 - a)*Masses(0,0,0,m) = -(2/eps^2 - (2*La + Ls)/eps + 2*La*Ls - 3*zeta2)/a;
  id Legs(1,m^2 - a)*Masses(0,m,m,m) = (Y1/eps - 2*Y1*La + Box)/a;
  id Legs(m^2 - a,m^2 - `B')*Masses(0,0,m,m) = (1/eps^2 - (La + Lb)/eps + 2*La*Lb - 3*zeta2)/a*Inverse(`B');

  #call sideIntegrals(a,1/a,La,Da)
  #call sideIntegrals(`B',Inverse(`B'),Lb,Db)
  id Legs(0,0,1)*Masses(0,0,0) = 1/eps^2 - Ls/eps + Ls^2/2 - 3*zeta2;
  id Legs(0,0,1)*Masses(m,m,m) = Y2;
  id Legs(0,0,1)*Masses(M,M,M) = CM;
  id Legs(m^2,m^2,1)*Masses(0,0,m) = Hard;
  id Legs(m^2,m^2,1)*Masses(0,m,m) = -Y1/eps - Soft;

  id Legs(1)*Masses(0,0) = 1/eps + 2 - Ls;
  id Legs(1)*Masses(m,m) = 1/eps + 2 - (1 - 4*m^2)*Y1;
  id Legs(1)*Masses(M,M) = 1/eps - LM + BM;
  id Legs(m^2)*Masses(0,m) = 1/eps + 2;
  id Legs(0)*Masses(0,0) = 0;
  id Legs(0)*Masses(m,m) = 1/eps;
  id Legs(0)*Masses(M,M) = 1/eps - LM;

  id Masses(0) = 0;
  id Masses(m) = m^2*(1/eps + 1);
  id Masses(M) = M^2*(1/eps + 1 - LM);
#endprocedure

* Expands to order eps^0 and collects each coefficient into one fraction of a and r = m^2.
Symbols r, tree;
CFunction Fraction;
#procedure expand
  id Inverse(d - 1) = (1 + 2/3*eps + 4/9*eps^2)/3;
  id Inverse(d - 2) = (1 + eps + eps^2)/2;
  id d = 4 - 2*eps;
  if ((count(eps,1) > 0) && (count(tree,1) == 0)) Discard;
  id m^2 = r;
  id 1/m^2 = 1/r;
  Argument Inverse;
    id m^2 = r;
  EndArgument;
  .sort
  PolyRatFun Fraction;
  id Inverse(any?) = Fraction(1,any);
  id a^any? = Fraction(a^any,1);
  id r^any? = Fraction(r^any,1);
  .sort
#endprocedure
