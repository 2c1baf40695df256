* The quark form factors of kernels/amplitudes/loops/form_factors.h, in units of C_F alpha_s/(4 pi) and at mu = m.
*
* Each claim is the renormalised vertex less its form factors, for a conserved current, traced with all that can
* stand between the two spinors. gamma_5 anticommutes: taking it out of an axial vertex reverses the second mass.
#include feynman.inc
#include reduce.inc

Symbols unit, slashed;
Function Slash;

* The line runs from momentum P and mass m1 to -Q and m2, and the gluon takes G from it. The current is V.
#procedure claim(name,P,m1,Q,m2,G,V,X,counterterm,expected)
  Local [`name'] = (g_(1,`P') + `m1')
      *(-i_*g_(1,rho)*(g_(1,`P') - Slash(`G') + `m1')*Slash(`V')*(-g_(1,`Q') - Slash(`G') + `m2')*g_(1,rho)
          *Den(`P' - (`G'),abs_(`m1'))*Den(-`Q' - (`G'),abs_(`m2'))*Den(`G',0)
        + `counterterm'*Slash(`V') - (`expected'))
      *(g_(1,`Q') - (`m2'))*(unit*gi_(1) + slashed*g_(1,`X'));
#endprocedure

#define FIELD "(-3/eps - 4)"

#define PAULI "(-4*m^2*Y1)"
#define AXIAL "(2*(1 - 2*m^2)*(Y1/eps + Soft) - 2/eps - 4 + (3 - 4*m^2)*Y1)"
#call claim(axial,p,m,q,-m,p - l,k1 - k2,k1,`FIELD',`AXIAL'*Slash(k1 - k2))
#call claim(vector,p,m,q,m,p - l,k1 - k2,k1,`FIELD',(`AXIAL' + 2*`PAULI')*Slash(k1 - k2) - `PAULI'*(p.k1 - p.k2)/m)

#call claim(massless,k1,0,k2,0,l + k1,p - q,p,0,(-2/eps^2 + (2*Ls - 3)/eps - Ls^2 + 3*Ls - 8 + 6*zeta2)*Slash(p - q))

* The current carries p + k1, whose square over m^2 is lambda, and La = ln(1 - lambda).
#define CURRENT "(m^2 - a)*k2 - a/2*(p + k1)"
#define RATIO "La*m^2*Inverse(m^2 - a)"
#define CHIRAL "(-1/eps^2 + (2*La - 5/2)/eps - 2*La^2 + 3*La - `RATIO' - 2*Da - zeta2 - 6)"
#call claim(heavy_light,p,m,k1,0,l,v,k2,`FIELD'/2,`CHIRAL'*Slash(v) + 2*`RATIO'*p.v/m)

id Slash(x?) = g_(1,x);
Argument Den;
  id q = -p - k1 - k2;
  id abs_(any?) = m;
EndArgument;
tracen,1;
id v = `CURRENT';
#call integrate
#call expand
#call conclude
