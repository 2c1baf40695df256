target_sources(dipolar_objects PRIVATE
  callback.c
  create.c
  evaluate.c
  integrals.c
  tabulate.c
)
