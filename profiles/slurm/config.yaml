# snakemake --workflow-profile slurm
executor: slurm
jobs: 20
scheduler: greedy
rerun-incomplete: true
nolock: true
latency-wait: 60
default-resources:
  runtime: 120 # minutes
  # slurm_account: my-account
  # slurm_partition: my-partition
