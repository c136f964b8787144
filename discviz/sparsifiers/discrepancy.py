from discviz.sparsifiers.sampling import sampling_steps


def discrepancy_steps(problem, budget, recipe, rng):
    return sampling_steps(problem, budget, rng)
