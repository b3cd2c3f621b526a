"""Running a model's text by Python's own parser, which shares nothing with the library."""


def rules_of(model):
    lines = (line for line in model.splitlines() if line[0] != "#")
    return dict(line.split(", ") for line in lines if line != "targets, factors")


def outputs(rule, states):
    """The value of a formula in each row of a DataFrame."""
    values = {gene: states[gene].to_numpy(bool) for gene in states}
    return eval(rule.replace("!", "~"), {}, values) * 1


def step(model, states):
    """The next states."""
    return states.assign(**{gene: outputs(rule, states) for gene, rule in rules_of(model).items()})
