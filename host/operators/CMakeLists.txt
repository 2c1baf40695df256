target_sources(dipolar_objects PRIVATE
  arrays.c
  callback.c
  create.c
  evaluate.c
  integrals.c
  tabulate.c
)
