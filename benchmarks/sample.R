# Prints the best of five times per draw of BoolNet's generator, in seconds, then the draws.
n <- as.integer(commandArgs(TRUE)[1])
size <- if (n > 8) 100 else 2000
draw <- BoolNet::generateCanalyzing
set.seed(1)
times <- numeric(5)
for (i in 1:5) times[i] <- system.time(tables <- replicate(size, draw(1:n)))[["elapsed"]]
writeLines(c(format(min(times) / size), apply(tables[, 1:100], 2, paste, collapse = "")))
