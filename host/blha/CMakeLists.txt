target_sources(dipolar_objects PRIVATE amplitudes.c check.c contract.c library.c order.c parameters.c)
