! Dipolar from Fortran: dipoles and operators. Compile this one file with your program's compiler, since module
! files depend on it, and link libdipolar. It needs Fortran 2018's arrays of assumed rank.
!
!     use dipolar
!     call plan%create("g g > t t~ g", error)
!     call engine%create(error)
!     call plan%evaluate(engine, p, error, status=status, weight=weight)    ! p(0:3, legs, events)
!     if (error%failed()) print *, error%message
!
! Legs, dipoles, Borns, channels and pairs count from 1; only the library's messages count legs from 0. An array
! has the C header's indices in reverse, and an index whose extent is 1 may be left out. A call does nothing while
! `error` holds a failure, so one check can follow several calls. Nothing here prints or stops the program.

include "constants.f90"
include "structs.f90"
include "functions.f90"
include "errors.f90"
include "arrays.f90"
include "engines.f90"
include "providers.f90"
include "settings.f90"
include "processes.f90"
include "plans.f90"
include "insertions.f90"
include "formulas.f90"

module dipolar
    use dipolar_constants
    use dipolar_structs, only: dipolar_totals
    use dipolar_errors, only: dipolar_error, dipolar_version, dipolar_event_status_name
    use dipolar_engines, only: dipolar_engine
    use dipolar_providers, only: dipolar_points, dipolar_born_request
    use dipolar_settings, only: dipolar_options
    use dipolar_processes, only: dipolar_process, dipolar_dipole, dipolar_particle_code, dipolar_particle_label, &
                                 dipolar_kind_name, dipolar_splitting_name
    use dipolar_plans, only: dipolar_plan, dipolar_limit_curve, dipolar_verdict_name
    use dipolar_insertions, only: dipolar_operators
    use dipolar_formulas, only: dipolar_integral, dipolar_integrate_dipole, dipolar_eikonal_integral, &
                                dipolar_splitting_evaluate
    implicit none
end module
