\\ |C| and each c(k) for n <= 26 as decimal text, by the paper's formulas.
\\ Prints the best of three times in seconds, then the counts.
total(n) = 2*((-1)^n - n) + sum(k = 1, n, (-1)^(k+1) * binomial(n, k) << (k + 1 + 2^(n-k)));
series(n, k, from) = sum(r = from, n, (-1)^(r-k) * binomial(r, k) * binomial(n, r) * 2^(r+1) * (1 << 2^(n-r) - 1));
exactly(n, k) = if(k == n, if(n == 1, 4, 2 + 2^(n+1)), k == 1, 2*n*(1 << (1 + 2^(n-1)) - 3) + series(n, 1, 2), series(n, k, k));
work() = concat(vector(26, n, vector(n + 1, i, Str(if(i == 1, total(n), exactly(n, i - 1))))));
best = oo;
for(i = 1, 3, start = getwalltime(); texts = work(); best = min(best, getwalltime() - start));
printf("%.3f\n", best / 1000);
for(i = 1, #texts, print(texts[i]));
quit
