"""One module a command, each with a docstring, `add_arguments(parser)` and `run(args) -> int`.

A command imports Django inside `run`, since the settings can be loaded only once the environment is final.
"""
