target_sources(dipolar_objects PRIVATE
  compare.c
  limits.c
  measures.c
  points.c
)
