cores: all
scheduler: greedy
rerun-incomplete: true
# However many cores there are, the jobs that take gigabytes run one at a time.
resources: [large_jobs=1]
# The workflow holds a lock of its own, which a killed run cannot leave behind.
nolock: true
