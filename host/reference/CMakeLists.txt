target_sources(dipolar_objects PRIVATE
  analysis.c
  dipoles.c
  evaluate_operators.c
  final_emitter.c
  initial_emitter.c
  integrals_final.c
  integrals_initial.c
  operator_i.c
  operator_pk.c
)
