target_sources(dipolar_objects PRIVATE
  arena.c
  assembler.c
  colour.c
  currents.c
  helicities.c
  matrices.c
  model.c
  recursion.c
  rules.c
)
