target_sources(dipolar_objects PRIVATE
  dipoles.c
  final_emitter.c
  initial_emitter.c
)
