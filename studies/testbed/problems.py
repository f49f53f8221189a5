"""Problems on which the two engines are compared, and on which the mutants are tried."""

from taracena._crosscheck.cases import edge_cases, random_problems

PARITY_PROBLEMS = [*edge_cases(), *random_problems(60, 1983)]
