# Three lenders know the same things about different customers. `fedprep demo` generates synthetic
# data for this job.
version: 1
name: lenders-benchmark
partition: horizontal
parties:
  north: { id: customer, label: status, positive: bad }
  east: { id: customer, label: status, positive: bad }
  south: { id: customer, label: status, positive: bad }
steps:
  - op: bin # the exact deciles of all three tables together
    bins: 10
    apply: false # report them, and leave the columns as they are
  - op: woe
    method: chimerge
    init_bins: 20
    bins: 5
