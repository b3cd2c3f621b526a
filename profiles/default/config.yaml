# No limit belongs here, since it would override the user's --profile. The Snakefile sets defaults.
scheduler: greedy
rerun-incomplete: true
# The workflow holds a lock of its own, which a killed run cannot leave behind.
nolock: true
