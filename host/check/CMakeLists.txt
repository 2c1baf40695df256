target_sources(dipolar_objects PRIVATE
  compare.c
  compare_operators.c
  limits.c
  limits_path.c
  limits_plot.c
  limits_report.c
  limits_verdict.c
  measures.c
  points.c
)
