# canalpipe build --workflow-profile slurm
executor: slurm
scheduler: greedy
rerun-incomplete: true
nolock: true
latency-wait: 60
show-failed-logs: true
# Unless your --profile or arguments say otherwise, 20 jobs run at once, for up to 120 minutes each.
# jobs: 20
# default-resources:
#   runtime: 120
#   slurm_account: my-account
#   slurm_partition: my-partition
