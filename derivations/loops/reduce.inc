* Passarino-Veltman reduction to scalar integrals, for numerators up to rank 3.
*
* A family is a ring of four propagators Pn = 1/((l + Rn)^2 - Mn^2), with Sij = (Ri - Rj)^2. In each step the loop
* momentum is split along the legs and across them. The first part cancels propagators; the second is averaged.
* A scalar integral is left as Legs(invariants)*Masses(masses).

Symbols P0,...,P3, y1,...,y3, ww, along1, along2;
Vectors w, across, u1, u2;
Tensor Across;
CFunctions Legs(symmetric), Masses(symmetric);

#procedure tidy
  #call kinematics
  id Inverse(any?number_) = 1/any;
  .sort
#endprocedure

* In the terms with ALL of a diagram's propagators, makes w = l + Ri the loop momentum, with ww = w.w.
#procedure centre(i)
  if (match(`ALL')) id l = w - (`R`i'');
  id w.w = ww;
  #call tidy
#endprocedure

* Cancels y = w.(Rj - Ri) against propagators, as long as all of them are there.
#procedure cancel(y,i,j)
  repeat id `y'*`ALL' = `ALL'*(1/P`j' - 1/P`i' + `M`j''^2 - `M`i''^2 - `S`i'`j'')/2;
  id `y' = w.u1;
  id u1 = `R`j'' - (`R`i'');
  .sort
#endprocedure

* Likewise ww. What keeps all propagators is the SCALAR integral.
#procedure finish(i)
  repeat id ww*`ALL' = `ALL'*(1/P`i' + `M`i''^2);
  id `ALL' = `SCALAR';
  id ww = w.w;
  id w = l + `R`i'';
  #call tidy
#endprocedure

* A box's legs span all external momenta.
#procedure box
  #define ALL "P0*P1*P2*P3"
  #call centre(0)
  id w.k1 = y1;
  id w.k2 = `WK2';
  id w.p = `WP';
  #do j = 1,3
    #call cancel(y`j',0,`j')
  #enddo
  #define SCALAR "Legs(`S02',`S13')*Masses(`M0',`M1',`M2',`M3')"
  #call finish(0)
#endprocedure

#procedure triangle(i,j,k)
  #define ALL "P`i'*P`j'*P`k'"
  #define U11 "`S`i'`j''"
  #define U22 "`S`i'`k''"
  #define U12 "(`S`i'`j'' + `S`i'`k'' - `S`j'`k'')/2"
  #define GRAM "Inverse(`U11'*`U22' - (`U12')^2)"
  #call centre(`i')
  id w = across + along1*u1 + along2*u2;
  ToTensor across, Across;
  id Across(mu1?) = 0;
  id Across(mu1?,mu2?,mu3?) = 0;
  id Across(mu1?,mu2?) = (ww - along1*y1 - along2*y2)*Inverse(d - 2)*(d_(mu1,mu2) - `GRAM'
      *(`U22'*u1(mu1)*u1(mu2) + `U11'*u2(mu1)*u2(mu2) - `U12'*(u1(mu1)*u2(mu2) + u2(mu1)*u1(mu2))));
  id u1 = `R`j'' - (`R`i'');
  id u2 = `R`k'' - (`R`i'');
  #call tidy
  id along1 = (`U22'*y1 - `U12'*y2)*`GRAM';
  id along2 = (`U11'*y2 - `U12'*y1)*`GRAM';
  #call tidy
  #call cancel(y1,`i',`j')
  #call cancel(y2,`i',`k')
  #define SCALAR "Legs(`U11',`U22',`S`j'`k'')*Masses(`M`i'',`M`j'',`M`k'')"
  #call finish(`i')
#endprocedure

#procedure bubble(i,j)
  #define ALL "P`i'*P`j'"
  #define U11 "`S`i'`j''"
  #call centre(`i')
  #if "`U11'" == "0"
* A lightlike leg has equal masses on both sides, so its Feynman parameter is spread evenly.
    id ww*`ALL' = `ALL'*(1/P`i' + `M`i''^2);
    ToTensor w, Across;
    id Across(mu1?,mu2?)*`ALL' = u1(mu1)*u1(mu2)/3*`ALL' + d_(mu1,mu2)/2*Masses(`M`i'');
    id Across(mu1?) = -u1(mu1)/2;
  #else
    id w = across + y1*u1*Inverse(`U11');
    ToTensor across, Across;
    id Across(mu1?) = 0;
    id Across(mu1?,mu2?) = (ww - y1^2*Inverse(`U11'))*Inverse(d - 1)*(d_(mu1,mu2) - u1(mu1)*u1(mu2)*Inverse(`U11'));
  #endif
  id u1 = `R`j'' - (`R`i'');
  #call tidy
  #call cancel(y1,`i',`j')
  #define SCALAR "Legs(`U11')*Masses(`M`i'',`M`j'')"
  #call finish(`i')
#endprocedure

#procedure tadpole(i)
  if (match(P`i')) id l = -(`R`i'');
  id P`i' = Masses(`M`i'');
#endprocedure

* Integrates the terms whose propagators all lie on the ring that R, S, WK2 and WP describe.
#procedure ring(M0,M1,M2,M3)
  #do i = 0,3
    id Den(l + `R`i'',`M`i'') = P`i';
    id Den(-l - (`R`i''),`M`i'') = P`i';
  #enddo
  if (count(Den,1) > 0);
    #do i = 0,3
      id P`i' = Den(l + `R`i'',`M`i'');
    #enddo
  endif;
  #call box
  #do corners = {0\,1\,2,0\,1\,3,0\,2\,3,1\,2\,3}
    #call triangle(`corners')
  #enddo
  #do i = 0,2
    #do j = {`i'+1},3
      #call bubble(`i',`j')
    #enddo
  #enddo
  #do i = 0,3
    #call tadpole(`i')
  #enddo
  #call tidy
#endprocedure

* The legs in the order k1, k2, q, p.
#procedure planar(M0,M1,M2,M3)
  #define R0 "(k1 - k1)"
  #define R1 "k1"
  #define R2 "k1 + k2"
  #define R3 "-p"
  #define S01 "0"
  #define S12 "0"
  #define S23 "m^2"
  #define S03 "m^2"
  #define S02 "1"
  #define S13 "(m^2 - a)"
  #define WK2 "y2 - y1"
  #define WP "-y3"
  #call ring(`M0',`M1',`M2',`M3')
#endprocedure

* The legs in the order k1, p, k2, q.
#procedure crossed(M0,M1,M2,M3)
  #define R0 "(k1 - k1)"
  #define R1 "k1"
  #define R2 "k1 + p"
  #define R3 "k1 + p + k2"
  #define S01 "0"
  #define S12 "m^2"
  #define S23 "0"
  #define S03 "m^2"
  #define S02 "(m^2 - a)"
  #define S13 "(m^2 - `B')"
  #define WK2 "y3 - y2"
  #define WP "y2 - y1"
  #call ring(`M0',`M1',`M2',`M3')
#endprocedure

#include integrals.inc

* The measure is d^d l/(2 pi)^d without its 1/(16 pi^2), so 2 Re(M0* M1) comes in units of alpha_s/(2 pi).
#procedure integrate
  if (count(Den,1) > 0) Multiply i_;
  #call tidy
  #call planar(0,0,0,m)
  #call planar(m,m,m,0)
  #call planar(M,M,M,0)
  #call crossed(0,0,m,m)
  #call scalarIntegrals
  if (count(Den,1,Legs,1,Masses,1,Across,1,l,1) > 0) Exit "An integral is left";
  .sort
#endprocedure
