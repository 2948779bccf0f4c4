"""One knapsack equation: where it has no solution, how many it has beyond that, and the best of them."""

import toricgf as tg

weights = [12223, 12224, 36674, 61119, 85569]
largest_gap = tg.NumericalSemigroup(weights).frobenius_number
print(f"{largest_gap} is the largest total that the weights can't make")

signs = [[0, *(int(j == k) for k in range(5))] for j in range(5)]
for total in (largest_gap + 1, 10**30):
    knapsack = tg.Polyhedron(signs, equations=[[-total, *weights]])
    best = tg.maximize(knapsack, [213, -1928, -11111, -2345, 9123])
    print(f"{total}: {knapsack.count()} solutions, and the best is {best.point}")
